import { deviceOf } from "../customer/device.js";
import { byId, field, fill, h, time } from "../kit/dom.js";
import { banner } from "../kit/feedback.js";
import { locale, t, wordFor } from "../kit/text.js";
import { show } from "./frame.js";
import { grantDialog } from "./granting.js";
import { button, card, confirmed, facts, input, records, row, select, status, tierName } from "./parts.js";
import { call, can, change, pageURL, save, state } from "./state.js";

/**
 * @typedef {{role: string, source: string, granted_at: string}} HeldRole
 * @typedef {{id: string, scope: string, ip_prefix: string, user_agent: string, created_at: string, last_seen_at: string}} Session
 * @typedef {object} Customer
 * @property {string} id
 * @property {string} [external_id]
 * @property {string} status
 * @property {string} email
 * @property {boolean} email_verified
 * @property {string} display_name
 * @property {string} [jurisdiction]
 * @property {string} language
 * @property {string} tier
 * @property {boolean} subscribed
 * @property {number} [paper_cycles]
 * @property {boolean} [paper_first_gate]
 * @property {number} passkey_count
 * @property {number} backup_codes_left
 * @property {string} created_at
 * @property {HeldRole[]} role_sources
 * @property {string[]} known_roles
 * @property {boolean} [may_have_api_keys]
 */

const path = `/customers/${state.customer_id}`;
const page = h("div", { class: "stack" });

const toCancel = t(state.checkout ? "admin.customer.will_cancel" : "admin.customer.to_cancel");

/** @type {Record<string, string>} */
const sources = { default: t("admin.customer.by_signup"), operator: t("admin.an_operator"), billing: t("admin.customer.by_billing") };

/** @param {Customer} c */
function profile(c) {
  const cycles = { Count: c.paper_cycles ?? 0 };
  return card(t("admin.customer.profile"), t("admin.customer.profile_text"), [
    can("audit.read") && h("a", { class: "button small", href: pageURL(`/audit?customer_id=${c.id}`) }, t("admin.customer.trail")),
    can("rbac.manage") && can("rbac.read") && c.status !== "erasing" && button(t("admin.grants.grant_ticket"), () => grantDialog(async () => {}, c.id)),
  ], facts([
    [t("admin.state"), status(c.status)],
    [t("kit.name"), c.display_name],
    [t("kit.email"), c.email_verified ? t("admin.customer.verified", { Email: c.email }) : t("admin.customer.not_verified", { Email: c.email })],
    [t("admin.customer.id"), h("code", {}, c.id)],
    [t("admin.customer.external_id"), c.external_id && h("code", {}, c.external_id)],
    [t("admin.customer.jurisdiction"), c.jurisdiction],
    [t("account.language"), c.language && new Intl.DisplayNames(locale, { type: "language" }).of(c.language)],
    [t("admin.customer.tier"), tierName(c.tier)],
    [t("admin.customer.paper_cycles"), c.paper_cycles !== undefined && (c.paper_first_gate ? t("admin.customer.gate_met", cycles) : t("admin.customer.gate_not_met", cycles))],
    [t("passkeys.title"), String(c.passkey_count)],
    [t("codes.title"), t("admin.customer.codes_left", { Count: c.backup_codes_left })],
    [t("admin.signed_up"), time(c.created_at)],
  ]));
}

/** @param {Customer} c */
function roles(c) {
  const mayChange = can("customers.roles") && c.status !== "erasing";
  /** @param {string} role */
  const rolePath = (role) => `${path}/roles/${encodeURIComponent(role)}`;
  const list = records([t("admin.role"), t("admin.customer.given_by"), t("admin.customer.since"), ""], (/** @type {HeldRole} */ r) => [
    r.role, sources[r.source], time(r.granted_at),
    mayChange && r.source !== "billing" && row(button(t("admin.customer.take_role"), () => confirmed({
      title: t("admin.customer.take_named", { Name: r.role }), body: [t("admin.customer.take_text")],
      confirm: t("admin.customer.take_confirm"), danger: true, action: () => change("DELETE", rolePath(r.role)), done: t("admin.customer.role_taken"),
    }, load), { about: r.role })),
  ], t("admin.no_roles"));
  list.show(c.role_sources);
  const offered = c.known_roles.filter((role) => !c.role_sources.some((r) => r.role === role && r.source !== "billing"));
  return card(t("admin.roles.title"), t("admin.customer.roles_text"), [mayChange && offered.length > 0 && button(t("admin.add_role"), () => {
    const role = select(offered);
    return confirmed({
      title: t("admin.add_role"), body: [field(t("admin.role"), role, t("admin.customer.add_role_hint"))], confirm: t("admin.customer.grant_role"),
      action: () => change("PUT", rolePath(role.value)), done: t("admin.customer.role_granted"),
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
    title, body: [t("admin.customer.end_text")], confirm: t("admin.customer.end_confirm"), danger: true,
    action: () => change("DELETE", `${path}/sessions${which}`), done: t("admin.customer.ended"),
  }, which || !c.may_have_api_keys ? reload : load);
  const list = records([t("admin.customer.device"), t("admin.customer.network"), t("admin.customer.opened"), t("admin.customer.last_seen"), ""], (/** @type {Session} */ s) => {
    const device = deviceOf(s.user_agent).name;
    return [
      device + (s.scope === "full" ? "" : ` (${wordFor("admin.status", s.scope)})`), s.ip_prefix, time(s.created_at), time(s.last_seen_at),
      mayEnd && row(button(t("admin.customer.end"), () => end(`/${s.id}`, t("admin.customer.end_title")), { about: device })),
    ];
  }, t("admin.customer.no_sessions"));
  /** @returns {Promise<void>} */
  const reload = () => list.load(`${path}/sessions`, "sessions");
  await reload();
  return card(t("admin.customer.sessions"), "", [mayEnd && button(t("admin.customer.end_all"), () => end("", t("admin.customer.end_all_title")), { tone: "danger" })], list.element);
}

/** @param {Customer} c */
async function apiKeys(c) {
  const mayEnd = can("customers.sessions") && c.status !== "erasing";
  /** @typedef {import("../customer/apikeys.js").APIKey} APIKey */
  const list = records([t("kit.name"), t("admin.api_keys.created"), t("admin.api_keys.last_used"), t("admin.api_keys.expires"), ""], (/** @type {APIKey} */ key) => [
    key.name, time(key.created_at), key.last_used_at ? time(key.last_used_at) : t("passkeys.not_used"), key.expires_at ? time(key.expires_at) : t("api_keys.no_expiry"),
    mayEnd && row(button(t("admin.api_keys.end"), () => confirmed({
      title: t("admin.api_keys.end_title"), body: [t("api_keys.remove_text")], confirm: t("admin.api_keys.end_confirm"), danger: true,
      action: () => change("DELETE", `${path}/api-keys/${key.id}`), done: t("admin.api_keys.ended"),
    }, reload), { about: key.name })),
  ], t("admin.api_keys.none"));
  /** @returns {Promise<void>} */
  const reload = () => list.load(`${path}/api-keys`, "api_keys");
  await reload();
  return card(t("api_keys.title"), t("admin.api_keys.text"), [], list.element);
}

/** @param {Customer} c */
function erase(c) {
  const typed = input({ required: true });
  typed.addEventListener("input", () => typed.setCustomValidity(typed.value.trim().toLowerCase() === c.email ? "" : t("admin.customer.wrong_address")));
  return confirmed({
    title: t("admin.customer.erase_title"), confirm: t("admin.customer.erase_confirm"), danger: true,
    body: [
      t("admin.customer.erase_text"),
      c.subscribed && banner("warning", toCancel), field(t("admin.customer.type_address", { Email: c.email }), typed),
    ],
    action: () => change("POST", `${path}/erase`), done: t("admin.customer.erased"),
  }, load);
}

/** @param {Customer} c */
function account(c) {
  const live = c.status !== "erasing";
  const actions = [
    can("customers.export") && button(t("admin.customer.export"), () => save(`${path}/export`, `customer-${c.id}.json`)),
    live && can("customers.suspend") && (c.status === "suspended"
      ? button(t("admin.customer.lift"), () => confirmed({
        title: t("admin.customer.lift_title"), body: [t("admin.customer.lift_text")], confirm: t("admin.customer.lift_confirm"),
        action: () => change("POST", `${path}/unsuspend`), done: t("admin.customer.lifted"),
      }, load))
      : button(t("admin.customer.suspend"), () => confirmed({
        title: t("admin.customer.suspend_title"), body: [t("admin.customer.suspend_text")], confirm: t("admin.customer.suspend_confirm"),
        danger: true, action: () => change("POST", `${path}/suspend`), done: t("admin.customer.suspended"),
      }, load), { tone: "danger" })),
    live && can("customers.erase") && button(t("admin.erase"), () => erase(c), { tone: "danger" }),
  ];
  return actions.some(Boolean) && card(t("admin.customer.account"), t("admin.customer.account_text"), actions);
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {Customer} */
  const c = await call("GET", path);
  byId("title").textContent = c.email;
  fill(page, c.status === "erasing" && banner("warning", t("admin.customer.erasing"), " ", c.subscribed && toCancel), profile(c), roles(c), await sessions(c), c.may_have_api_keys && await apiKeys(c), account(c));
}

show([page], load);
