import { field, fill, h, time } from "../kit/dom.js";
import { ask, banner, toast } from "../kit/feedback.js";
import { show } from "./frame.js";
import { allRoles, coverage } from "./granting.js";
import { button, card, chips, confirmed, input, records, row, select, status } from "./parts.js";
import { can, change, now, save, state } from "./state.js";

/** @import { Operator } from "./types.js" */
/** @typedef {{email: string, link: string, expires_at: string}} Invited */

const manages = can("operators.manage");
const latestLink = h("div", { hidden: true });

/** @type {(...roles: string[]) => boolean} */
let covers = () => false;
/** @type {string[]} */
let grantable = [];

/** @param {{email: string, display_name?: string, roles?: string[]}} invitation */
async function invite(invitation) {
  /** @type {Invited} */
  const invited = await change("POST", "/operators", invitation);
  const link = h("code", { id: "invite-link" }, invited.link);
  fill(latestLink, banner("success", h("div", { class: "stack tight" },
    h("p", { class: "address" }, `Give this link to ${invited.email}. It is shown only now, and works once, until `, time(invited.expires_at), "."),
    link,
    row(button("Copy link", async () => {
      getSelection()?.selectAllChildren(link);
      await navigator.clipboard.writeText(invited.link).then(() => toast("Copied."), () => toast("Copy the selected link by hand."));
    })))));
  latestLink.hidden = false;
  latestLink.scrollIntoView({ block: "nearest" });
}

function inviteNew() {
  const [email, name] = [input({ type: "email", required: true }), input({ maxlength: "100" })];
  const role = select([["", "None for now"], ...grantable]);
  return confirmed({
    title: "Invite an operator", confirm: "Make link", done: "Invited.",
    body: [field("Email", email, "The address with which they pass Cloudflare Access."), field("Name (optional)", name), grantable.length > 0 && field("Role", role)],
    action: () => invite({ email: email.value, display_name: name.value, roles: role.value ? [role.value] : [] }),
  }, load);
}

/** @param {Operator} o */
async function manage(o) {
  const path = `/operators/${o.id}`;
  const shutOut = o.status === "disabled" || o.status === "erasing";
  /** @type {[offered: boolean, label: string, effect: string, action: () => Promise<void>][]} */
  const steps = [
    [!shutOut, "Make a new enrolment link", "For someone who lost their passkeys. Using it ends the old ones.", () => invite({ email: o.email })],
    [o.status === "active", "End their sessions", "They can sign in again.", () => change("DELETE", `${path}/sessions`)],
    [!shutOut, "Disable", "Shuts them out at once, and keeps their passkeys and grants.", () => change("POST", `${path}/disable`)],
    [shutOut, "Enable", "Lets them back in, and calls off any erasure.", () => change("POST", `${path}/enable`)],
    [true, "Export their data", "Saves what is held on them, as JSON.", () => save(`${path}/export`, `operator-${o.id}.json`)],
    [o.status !== "erasing", "Erase", "Deletes their passkeys and grants now, and their record in 30 days.", () => change("DELETE", path)],
  ];
  const offered = steps.filter(([shown]) => shown).map(([, label, effect, action]) => ({
    label, effect, action, radio: h("input", { type: "radio", name: "step", required: true }),
  }));
  const choices = h("fieldset", {}, h("legend", { class: "address" }, o.email), h("div", { class: "choices tall" }, ...offered.map(({ label, effect, radio }) =>
    h("label", { class: "check" }, radio, h("span", { class: "pairs" }, label, h("span", { class: "hint" }, effect))))));
  if (!(await ask({ title: "Manage operator", body: [choices], confirm: "Apply", action: () => offered.find(({ radio }) => radio.checked)?.action() }))) return;
  await load();
  toast("Done.");
}

/** @param {Operator} o */
function linkNote(o) {
  if (!o.invite_expires_at) return null;
  return h("span", { class: "hint" }, Date.parse(o.invite_expires_at) > now() ? "Link unused" : "Link expired");
}

const list = records(["Operator", "Status", "Roles", "Groups", "Passkeys", ""], (/** @type {Operator} */ o) => [
  h("span", { class: "pairs" }, o.email + (o.id === state.operator_id ? " (you)" : ""), o.display_name && h("span", { class: "hint" }, o.display_name)),
  h("span", {}, status(o.status), " ", linkNote(o)),
  chips(o.roles) || "None", chips(o.groups), String(o.passkey_count),
  manages && covers(...o.roles) && row(button("Manage", () => manage(o), { about: o.email })),
], "No operators.");

/** @returns {Promise<void>} */
async function load() {
  const roles = await allRoles();
  covers = await coverage();
  grantable = can("rbac.manage") ? roles.map((role) => role.name).filter((name) => covers(name)) : [];
  await list.load("/operators", "operators");
}

show([card("People", "Each also needs to be allowed by your Cloudflare Access policy.",
  [manages && button("Invite an operator", inviteNew, { tone: "primary" })], latestLink, list.element)], load);
