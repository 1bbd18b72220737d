import { badge, field, h, time } from "../kit/dom.js";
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
    title: "Record a breach", confirm: "Raise the alarm", danger: true, done: "The 72 hours have begun.",
    body: ["This alerts your breach contacts at once and starts the 72 hours.", field("What is known", summary, "It goes into the audit trail, so name no customer.")],
    action: () => call("POST", "/breaches", { summary: oneLine(summary) }),
  }, load);
}

/** @param {Breach} breach */
function markNotified(breach) {
  const note = words(false);
  return confirmed({
    title: "Was the authority notified?", confirm: "Stop the clock", done: "The clock has stopped.",
    body: ["This only records it. Nothing is sent to the authority.", field("Who was told, and their reference (optional)", note)],
    action: () => call("POST", `/breaches/${breach.id}/notified`, { note: oneLine(note) }),
  }, load);
}

/** @param {Breach} breach */
function clockOf({ deadline, notified_at: notified }) {
  if (!notified) return h("span", { class: "pairs" }, clock(deadline), h("span", { class: "hint" }, "Due ", time(deadline)));
  const late = Date.parse(notified) > Date.parse(deadline);
  return h("span", { class: "pairs" }, h("span", {}, late ? badge("Notified late", "warning") : badge("Notified", "success")), h("span", { class: "hint" }, time(notified)));
}

const list = records(["Clock", "Breach", "Detected", "Customer", ""], (/** @type {Breach} */ breach) => [
  clockOf(breach),
  h("span", { class: "pairs" }, h("strong", {}, breach.action), details(breach.metadata, name)),
  h("span", { class: "pairs" }, time(breach.detected_at), h("span", { class: "hint" }, `By ${name(breach.actor)}`)),
  customerOf(breach.customer_id),
  manages && !breach.notified_at && row(button("Mark notified", () => markNotified(breach), { about: `${breach.action}, row ${breach.id}` })),
], "No breach has been recorded.");

/** @returns {Promise<void>} */
const load = () => list.load("/breaches", "breaches");

show([card("The 72-hour clock", "Each breach must be reported to the data protection authority within 72 hours of its detection.",
  [manages && button("Record a breach", report, { tone: "danger" })], list.element)], async () => {
  name = await names();
  await load();
});
