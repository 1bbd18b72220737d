import { field, h, time } from "../kit/dom.js";
import { run, toast } from "../kit/feedback.js";
import { t, wordFor } from "../kit/text.js";
import { show } from "./frame.js";
import { button, card, confirmed, customerLink, records, row, select } from "./parts.js";
import { call, can } from "./state.js";

/** @typedef {{id: string, type: string, state: string, received_at: string, stripe_customer_id?: string, attempts: number, last_error: string}} StripeEvent */

const which = select([["parked", t("admin.billing.parked")], ["pending", t("admin.billing.waiting")], ["applied", t("admin.billing.applied")], ["ignored", t("admin.billing.ignored")], ["dismissed", t("admin.billing.dismissed")], ["all", t("admin.billing.all")]]);

/** @param {StripeEvent} event */
function actions(event) {
  const path = `/billing/events/${encodeURIComponent(event.id)}`;
  return row(
    button(t("admin.billing.replay"), async () => {
      await call("POST", `${path}/replay`);
      await load();
      toast(t("admin.billing.queued"));
    }, { about: event.id }),
    button(t("admin.billing.dismiss"), () => confirmed({
      title: t("admin.billing.dismiss_title"), body: [t("admin.billing.dismiss_text")], confirm: t("admin.billing.dismiss_confirm"), danger: true,
      action: () => call("POST", `${path}/dismiss`), done: t("admin.billing.dismiss_done"),
    }, load), { tone: "danger", about: event.id }));
}

const list = records([t("admin.billing.event"), t("admin.billing.received"), t("admin.billing.state"), t("admin.billing.last_error"), ""], (/** @type {StripeEvent} */ event) => [
  h("span", { class: "pairs" }, event.type, h("code", { class: "muted" }, event.id), event.stripe_customer_id && h("code", { class: "muted" }, event.stripe_customer_id)),
  time(event.received_at),
  h("span", { class: "pairs nowrap" }, wordFor("admin.status", event.state), h("span", { class: "hint" }, t("admin.billing.attempts", { Count: event.attempts }))),
  event.last_error,
  event.state === "parked" && can("billing.replay") && actions(event),
], t("admin.billing.no_events"));

/** @returns {Promise<void>} */
const load = () => list.load(`/billing/events?state=${which.value}`, "events");

which.addEventListener("change", () => run(which, load));

/** @typedef {{id: string, stripe_customer_id: string, customer_id: string, status: string, reason: string}} Subscription */

/** @type {Record<string, string>} */
const advice = {
  erasure: t("admin.billing.erasure"),
  lapsed: t("admin.billing.lapsed"),
};

const review = records([t("admin.billing.subscription"), t("admin.customer.title"), t("admin.state"), t("admin.billing.advice")], (/** @type {Subscription} */ s) => [
  h("span", { class: "pairs" }, h("code", {}, s.id), h("code", { class: "muted" }, s.stripe_customer_id)),
  can("customers.read") ? customerLink(s.customer_id) : h("code", {}, s.customer_id), wordFor("admin.status", s.status), advice[s.reason],
], t("admin.billing.no_review"));

show([
  card(t("admin.billing.events"), t("admin.billing.events_text"), [field(t("admin.billing.show"), which)], list.element),
  card(t("admin.billing.review"), t("admin.billing.review_text"), [], review.element),
], () => Promise.all([load(), review.load("/billing/review", "subscriptions")]));
