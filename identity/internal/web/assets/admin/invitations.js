import { field, h, time } from "../kit/dom.js";
import { t } from "../kit/text.js";
import { show } from "./frame.js";
import { button, card, confirmed, input, records, row, select } from "./parts.js";
import { change, state } from "./state.js";

/** @typedef {{id: string, email: string, created_at: string, expires_at: string}} Invitation */

function invite() {
  const email = input({ type: "email", required: true, maxlength: "254" });
  const language = select(Object.entries(state.languages), document.documentElement.lang);
  return confirmed({
    title: t("admin.invitations.invite"), confirm: t("admin.invitations.send"), done: t("admin.invitations.sent"),
    body: [field(t("kit.email"), email, t("admin.invitations.email_hint")), field(t("admin.invitations.language"), language)],
    action: () => change("POST", "/invitations", { email: email.value, language: language.value }),
  }, load);
}

/** @param {Invitation} invitation */
function withdraw({ id, email }) {
  return confirmed({
    title: t("admin.invitations.withdraw_title"), confirm: t("admin.invitations.withdraw"), done: t("admin.invitations.withdrawn"), danger: true,
    body: [h("p", { class: "muted address" }, t("admin.invitations.withdraw_text", { Email: email }))],
    action: () => change("DELETE", `/invitations/${id}`),
  }, load);
}

const list = records([t("kit.email"), t("admin.invitations.made"), t("admin.expires"), ""], (/** @type {Invitation} */ i) => [
  i.email, time(i.created_at), time(i.expires_at), row(button(t("admin.invitations.withdraw"), () => withdraw(i), { about: i.email })),
], t("admin.invitations.none"));

/** @returns {Promise<void>} */
function load() {
  return list.load("/invitations", "invitations");
}

show([card(t("admin.invitations.open"), t("admin.invitations.text"), [button(t("admin.invitations.invite"), invite, { tone: "primary" })], list.element)], load);
