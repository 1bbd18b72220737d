import { badge, field, h, time } from "../kit/dom.js";
import { pieces, t } from "../kit/text.js";
import { clock } from "./clock.js";
import { customerOf, details, names } from "./events.js";
import { show } from "./frame.js";
import { button, card, confirmed, records, row } from "./parts.js";
import { call, can } from "./state.js";

/** @import { Breach } from "./types.js" */

const manages = can("breaches.manage");

/** @param {string} actor */
let name = (actor) => actor;

/** @param {boolean} required */
const words = (required) => h("textarea", { rows: "3", maxlength: "2000", required });

/** @param {HTMLTextAreaElement} typed the API takes one line */
const oneLine = (typed) => typed.value.replace(/\s+/g, " ");

function report() {
  const summary = words(true);
  return confirmed({
    title: t("admin.breaches.record"), confirm: t("admin.breaches.raise"), danger: true, done: t("admin.breaches.raised"),
    body: [t("admin.breaches.record_text"), field(t("admin.breaches.summary"), summary, t("admin.breaches.summary_hint"))],
    action: () => call("POST", "/breaches", { summary: oneLine(summary) }),
  }, load);
}

/** @param {Breach} breach */
function markNotified(breach) {
  const note = words(false);
  return confirmed({
    title: t("admin.breaches.mark_title"), confirm: t("admin.breaches.stop"), done: t("admin.breaches.stopped"),
    body: [t("admin.breaches.mark_text"), field(t("admin.breaches.note"), note)],
    action: () => call("POST", `/breaches/${breach.id}/notified`, { note: oneLine(note) }),
  }, load);
}

/** @param {Breach} breach */
function clockOf({ deadline, notified_at: notified }) {
  if (!notified) return h("span", { class: "pairs" }, clock(deadline), h("span", { class: "hint" }, ...pieces("admin.breaches.due", { Time: time(deadline) })));
  const late = Date.parse(notified) > Date.parse(deadline);
  return h("span", { class: "pairs" }, h("span", {}, late ? badge(t("admin.breaches.notified_late"), "warning") : badge(t("admin.breaches.notified"), "success")), h("span", { class: "hint" }, time(notified)));
}

const list = records([t("admin.breaches.clock"), t("admin.breaches.breach"), t("admin.breaches.detected"), t("admin.customer.title"), ""], (/** @type {Breach} */ breach) => [
  clockOf(breach),
  h("span", { class: "pairs" }, h("strong", {}, breach.action), details(breach.metadata, name)),
  h("span", { class: "pairs" }, time(breach.detected_at), h("span", { class: "hint" }, t("admin.breaches.by", { Name: name(breach.actor) }))),
  customerOf(breach.customer_id),
  manages && !breach.notified_at && row(button(t("admin.breaches.mark"), () => markNotified(breach), { about: t("admin.breaches.row", { Action: breach.action, Row: breach.id }) })),
], t("admin.breaches.empty"));

/** @returns {Promise<void>} */
const load = () => list.load("/breaches", "breaches");

show([card(t("admin.breaches.heading"), t("admin.breaches.text"),
  [manages && button(t("admin.breaches.record"), report, { tone: "danger" })], list.element)], async () => {
  name = await names();
  await load();
});
