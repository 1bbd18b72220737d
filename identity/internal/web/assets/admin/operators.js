import { field, fill, h, time } from "../kit/dom.js";
import { ask, banner, toast } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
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
    h("p", { class: "address" }, ...pieces("admin.operators.give_link", { Email: invited.email, Time: time(invited.expires_at) })),
    link,
    row(button(t("admin.operators.copy_link"), async () => {
      getSelection()?.selectAllChildren(link);
      await navigator.clipboard.writeText(invited.link).then(() => toast(t("admin.operators.copied")), () => toast(t("admin.operators.not_copied")));
    })))));
  latestLink.hidden = false;
  latestLink.scrollIntoView({ block: "nearest" });
}

function inviteNew() {
  const [email, name] = [input({ type: "email", required: true }), input({ maxlength: "100" })];
  const role = select([["", t("admin.operators.no_role")], ...grantable]);
  return confirmed({
    title: t("admin.operators.invite"), confirm: t("admin.operators.make_link"), done: t("admin.operators.invited"),
    body: [field(t("kit.email"), email, t("admin.operators.email_hint")), field(t("admin.optional_name"), name), grantable.length > 0 && field(t("admin.role"), role)],
    action: () => invite({ email: email.value, display_name: name.value, roles: role.value ? [role.value] : [] }),
  }, load);
}

/** @param {Operator} o */
async function manage(o) {
  const path = `/operators/${o.id}`;
  const shutOut = o.status === "disabled" || o.status === "erasing";
  /** @type {[offered: boolean, label: string, effect: string, action: () => Promise<void>][]} */
  const steps = [
    [!shutOut, t("admin.operators.new_link"), t("admin.operators.new_link_text"), () => invite({ email: o.email })],
    [o.status === "active", t("admin.operators.end_sessions"), t("admin.operators.end_sessions_text"), () => change("DELETE", `${path}/sessions`)],
    [!shutOut, t("admin.operators.disable"), t("admin.operators.disable_text"), () => change("POST", `${path}/disable`)],
    [shutOut, t("admin.operators.enable"), t("admin.operators.enable_text"), () => change("POST", `${path}/enable`)],
    [true, t("admin.operators.export"), t("admin.operators.export_text"), () => save(`${path}/export`, `operator-${o.id}.json`)],
    [o.status !== "erasing", t("admin.erase"), t("admin.operators.erase_text"), () => change("DELETE", path)],
  ];
  const offered = steps.filter(([shown]) => shown).map(([, label, effect, action]) => ({
    label, effect, action, radio: h("input", { type: "radio", name: "step", required: true }),
  }));
  const choices = h("fieldset", {}, h("legend", { class: "address" }, o.email), h("div", { class: "choices tall" }, ...offered.map(({ label, effect, radio }) =>
    h("label", { class: "check" }, radio, h("span", { class: "pairs" }, label, h("span", { class: "hint" }, effect))))));
  if (!(await ask({ title: t("admin.operators.manage_title"), body: [choices], confirm: t("admin.operators.apply"), action: () => offered.find(({ radio }) => radio.checked)?.action() }))) return;
  await load();
  toast(t("admin.operators.done"));
}

/** @param {Operator} o */
function linkNote(o) {
  if (!o.invite_expires_at) return null;
  return h("span", { class: "hint" }, Date.parse(o.invite_expires_at) > now() ? t("admin.operators.link_unused") : t("admin.operators.link_expired"));
}

const list = records([t("admin.operators.operator"), t("admin.state"), t("admin.roles.title"), t("admin.groups"), t("passkeys.title"), ""], (/** @type {Operator} */ o) => [
  h("span", { class: "pairs" }, o.id === state.operator_id ? t("admin.operators.you", { Email: o.email }) : o.email, o.display_name && h("span", { class: "hint" }, o.display_name)),
  h("span", {}, status(o.status), " ", linkNote(o)),
  chips(o.roles) || t("admin.none"), chips(o.groups), String(o.passkey_count),
  manages && covers(...o.roles) && row(button(t("admin.operators.manage"), () => manage(o), { about: o.email })),
], t("admin.operators.empty"));

/** @returns {Promise<void>} */
async function load() {
  const roles = await allRoles();
  covers = await coverage();
  grantable = can("rbac.manage") ? roles.map((role) => role.name).filter((name) => covers(name)) : [];
  await list.load("/operators", "operators");
}

show([card(t("admin.operators.people"), t("admin.operators.text"),
  [manages && button(t("admin.operators.invite"), inviteNew, { tone: "primary" })], latestLink, list.element)], load);
