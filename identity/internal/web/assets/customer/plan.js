// The account page's plan. It is made here, so that a template copied from an earlier release gets it too.

import { byId, fill, h, time } from "../kit/dom.js";
import { banner, onClick } from "../kit/feedback.js";
import { pieces, t, withLanguage, wordFor } from "../kit/text.js";
import { call, pageURL, state } from "./state.js";

/**
 * @typedef {{status: string, renews: boolean, period_end?: string}} Subscription
 * @typedef {{tier: string, subscription?: Subscription, tiers: {name: string, prices: string[], held: boolean}[]}} Plan
 */

const card = h("section", { id: "plan", class: "card stack" });

/**
 * @param {string} label
 * @param {string} [price] for Checkout. Without one the button leads to the portal
 */
function toStripe(label, price) {
  return onClick(h("button", { type: "button", class: price ? "small primary" : "small" }, label), async () => {
    /** @type {{url: string}} */
    const { url } = await call("POST", withLanguage(`/api/v1/billing/${price ? "checkout" : "portal"}`), { price, return_to: pageURL("account") });
    location.assign(url);
  });
}

/** @param {Subscription} subscription */
function standing({ status, renews, period_end }) {
  if (status !== "active" && status !== "trialing") return banner("warning", wordFor("plan.status", status, t("plan.status.on_hold")));
  const message = !renews ? "plan.ends" : status === "trialing" ? "plan.trial_ends" : "plan.renews";
  return period_end && h("p", { class: "muted small" }, ...pieces(message, { Date: time(period_end, "date") }));
}

export async function showPlan() {
  if (!state.checkout) return;
  /** @type {Plan} */
  const { tier, subscription, tiers } = await call("GET", "/api/v1/billing/plan");
  // A subscriber changes plans in the portal.
  const offers = subscription ? [] : tiers.slice(tiers.findLastIndex((one) => one.held) + 1);
  fill(card,
    h("div", { class: "row spread" },
      h("div", { class: "grow" }, h("h2", {}, t("plan.title")),
        h("p", { class: "muted small" }, ...(tier === "free" ? [t("plan.free")] : pieces("plan.held", { Tier: h("strong", {}, tier) })))),
      h("div", { class: "row" },
        ...offers.map((one) => toStripe(t("plan.subscribe", { Tier: one.name }), one.prices[0])),
        toStripe(t("plan.manage")))),
    subscription && standing(subscription));
  if (!card.isConnected) byId("sections").prepend(card);
}
