import { field, h, time } from "../kit/dom.js";
import { run, toast } from "../kit/feedback.js";
import { show } from "./frame.js";
import { button, card, confirmed, customerLink, records, row, select } from "./parts.js";
import { call, can } from "./state.js";

/** @typedef {{id: string, type: string, state: string, received_at: string, stripe_customer_id?: string, attempts: number, last_error: string}} StripeEvent */

const which = select([["parked", "Parked"], ["pending", "Waiting"], ["applied", "Applied"], ["ignored", "Ignored"], ["dismissed", "Dismissed"], ["all", "All"]]);

/** @param {StripeEvent} event */
function actions(event) {
  const path = `/billing/events/${encodeURIComponent(event.id)}`;
  return row(
    button("Replay", async () => {
      await call("POST", `${path}/replay`);
      await load();
      toast("Queued. If it fails again, it comes back here.");
    }, { about: event.id }),
    button("Dismiss", () => confirmed({
      title: "Dismiss this event?", body: ["It will never be applied."], confirm: "Dismiss event", danger: true,
      action: () => call("POST", `${path}/dismiss`), done: "Dismissed.",
    }, load), { tone: "danger", about: event.id }));
}

const list = records(["Event", "Received", "State", "Last error", ""], (/** @type {StripeEvent} */ event) => [
  h("span", { class: "pairs" }, event.type, h("code", { class: "muted" }, event.id), event.stripe_customer_id && h("code", { class: "muted" }, event.stripe_customer_id)),
  time(event.received_at),
  h("span", { class: "pairs nowrap" }, event.state, h("span", { class: "hint" }, `Attempts: ${event.attempts}`)),
  event.last_error,
  event.state === "parked" && can("billing.replay") && actions(event),
], "No such events.");

/** @returns {Promise<void>} */
const load = () => list.load(`/billing/events?state=${which.value}`, "events");

which.addEventListener("change", () => run(which, load));

/** @typedef {{id: string, stripe_customer_id: string, customer_id: string, status: string, reason: string}} Subscription */

/** @type {Record<string, string>} */
const advice = {
  erasure: "The customer is being erased, and is still charged. Cancel the subscription in Stripe.",
  lapsed: "Its period ended with no word from Stripe, and it still gives its role. Resend its last event from Stripe.",
};

const review = records(["Subscription", "Customer", "Status", "What to do"], (/** @type {Subscription} */ s) => [
  h("span", { class: "pairs" }, h("code", {}, s.id), h("code", { class: "muted" }, s.stripe_customer_id)),
  can("customers.read") ? customerLink(s.customer_id) : h("code", {}, s.customer_id), s.status, advice[s.reason],
], "None needs attention.");

show([
  card("Stripe's events", "An event is parked when it keeps failing. Fix the cause, then replay it.", [field("Show", which)], list.element),
  card("Subscriptions to look at", "Each leaves this list when an event from Stripe settles it.", [], review.element),
], () => Promise.all([load(), review.load("/billing/review", "subscriptions")]));
