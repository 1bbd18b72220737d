import { deviceOf } from "../customer/device.js";
import { byId, field, fill, h, time } from "../kit/dom.js";
import { banner } from "../kit/feedback.js";
import { show } from "./frame.js";
import { grantDialog } from "./granting.js";
import { button, card, confirmed, facts, input, records, row, select, status } from "./parts.js";
import { call, can, change, home, save, state } from "./state.js";

/**
 * @typedef {{role: string, source: string, granted_at: string}} HeldRole
 * @typedef {{id: string, scope: string, ip_prefix: string, user_agent: string, created_at: string, last_seen_at: string}} Session
 * @typedef {object} Customer
 * @property {string} id
 * @property {string} status
 * @property {string} email
 * @property {boolean} email_verified
 * @property {string} display_name
 * @property {string} jurisdiction
 * @property {string} tier
 * @property {boolean} subscribed
 * @property {number} paper_cycles
 * @property {boolean} paper_first_gate
 * @property {number} passkey_count
 * @property {number} backup_codes_left
 * @property {string} created_at
 * @property {HeldRole[]} role_sources
 * @property {string[]} known_roles
 */

const path = `/customers/${state.customer_id}`;
const page = h("div", { class: "stack" });

const toCancel = "They have a subscription, which erasure does not cancel. Cancel it in Stripe, or they go on being charged.";

/** @type {Record<string, string>} */
const sources = { default: "Sign-up", operator: "An operator", billing: "Their subscription" };

/** @param {Customer} c */
function profile(c) {
  return card("Profile", "The customer can see in their activity that an operator looked.", [
    can("audit.read") && h("a", { class: "button small", href: `${home}/audit?customer_id=${c.id}` }, "Audit trail"),
    can("rbac.manage") && can("rbac.read") && c.status !== "erasing" && button("Grant access for a ticket", () => grantDialog(async () => {}, c.id)),
  ], facts([
    ["Status", status(c.status)],
    ["Name", c.display_name],
    ["Email", `${c.email} (${c.email_verified ? "verified" : "not verified"})`],
    ["Id", h("code", {}, c.id)],
    ["Jurisdiction", c.jurisdiction],
    ["Tier", c.tier],
    ["Paper cycles", `${c.paper_cycles} (gate ${c.paper_first_gate ? "met" : "not met"})`],
    ["Passkeys", String(c.passkey_count)],
    ["Backup codes", `${c.backup_codes_left} left`],
    ["Signed up", time(c.created_at)],
  ]));
}

/** @param {Customer} c */
function roles(c) {
  const mayChange = can("customers.roles") && c.status !== "erasing";
  /** @param {string} role */
  const rolePath = (role) => `${path}/roles/${encodeURIComponent(role)}`;
  const list = records(["Role", "Given by", "Since", ""], (/** @type {HeldRole} */ r) => [
    r.role, sources[r.source], time(r.granted_at),
    mayChange && r.source !== "billing" && row(button("Remove", () => confirmed({
      title: `Remove ${r.role}?`, body: ["It stops holding from their next request, unless their subscription gives it too."],
      confirm: "Remove role", danger: true, action: () => change("DELETE", rolePath(r.role)), done: "Role removed.",
    }, load), { about: r.role })),
  ], "No roles.");
  list.show(c.role_sources);
  const offered = c.known_roles.filter((role) => !c.role_sources.some((r) => r.role === role && r.source !== "billing"));
  return card("Roles", "Apps see these in X-Queue-Roles.", [mayChange && offered.length > 0 && button("Add a role", () => {
    const role = select(offered);
    return confirmed({
      title: "Add a role", body: [field("Role", role, "It holds from their next request.")], confirm: "Grant role",
      action: () => change("PUT", rolePath(role.value)), done: "Role granted.",
    }, load);
  }, { tone: "primary" })], list.element);
}

/** @param {Customer} c */
async function sessions(c) {
  const mayEnd = can("customers.sessions") && c.status !== "erasing";
  /**
   * @param {string} which
   * @param {string} title
   */
  const end = (which, title) => confirmed({
    title, body: ["They are signed out at once, and can sign in again with a passkey."], confirm: "Sign them out", danger: true,
    action: () => change("DELETE", `${path}/sessions${which}`), done: "Signed out.",
  }, reload);
  const list = records(["Device", "Network", "Opened", "Last seen", ""], (/** @type {Session} */ s) => {
    const device = deviceOf(s.user_agent).name;
    return [
      device + (s.scope === "full" ? "" : ` (${s.scope})`), s.ip_prefix, time(s.created_at), time(s.last_seen_at),
      mayEnd && row(button("End", () => end(`/${s.id}`, "End this session?"), { about: device })),
    ];
  }, "Not signed in anywhere.");
  /** @returns {Promise<void>} */
  const reload = () => list.load(`${path}/sessions`, "sessions");
  await reload();
  return card("Sessions", "", [mayEnd && button("End all sessions", () => end("", "End all sessions?"), { tone: "danger" })], list.element);
}

/** @param {Customer} c */
function erase(c) {
  const typed = input({ required: true });
  typed.addEventListener("input", () => typed.setCustomValidity(typed.value.trim().toLowerCase() === c.email ? "" : "That is not their address."));
  return confirmed({
    title: "Erase this customer?", confirm: "Erase customer", danger: true,
    body: [
      "Their sessions and passkeys end at once, and their data is purged in 30 days. This cannot be undone.",
      c.subscribed && banner("warning", toCancel), field(`Type ${c.email} to confirm`, typed),
    ],
    action: () => change("POST", `${path}/erase`), done: "Erasure has begun.",
  }, load);
}

/** @param {Customer} c */
function account(c) {
  const live = c.status !== "erasing";
  const actions = [
    can("customers.export") && button("Export data", () => save(`${path}/export`, `customer-${c.id}.json`)),
    live && can("customers.suspend") && (c.status === "suspended"
      ? button("Lift suspension", () => confirmed({
        title: "Lift the suspension?", body: ["They can then sign in again."], confirm: "Let them back in",
        action: () => change("POST", `${path}/unsuspend`), done: "Suspension lifted.",
      }, load))
      : button("Suspend", () => confirmed({
        title: "Suspend this customer?", body: ["Their sessions end at once, and they cannot sign in until you lift it."], confirm: "Suspend customer",
        danger: true, action: () => change("POST", `${path}/suspend`), done: "Suspended.",
      }, load), { tone: "danger" })),
    live && can("customers.erase") && button("Erase", () => erase(c), { tone: "danger" }),
  ];
  return actions.some(Boolean) && card("Account", "No operator can add a passkey or change the address. A customer who is locked out needs a backup code.", actions);
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {Customer} */
  const c = await call("GET", path);
  byId("title").textContent = c.email;
  fill(page, c.status === "erasing" && banner("warning", "This customer is being erased. ", c.subscribed && toCancel), profile(c), roles(c), await sessions(c), account(c));
}

show([page], load);
