// The page that leads to Stripe's Checkout, and that Checkout leads back to. A form could
// not lead there: form-action holds for each redirect after it.

import { api, is } from "../kit/api.js";
import { byId } from "../kit/dom.js";
import { onClick, showError } from "../kit/feedback.js";
import { withLanguage } from "../kit/text.js";
import { destination, leave } from "./state.js";

/** @import { Plan } from "./plan.js" */

const query = new URLSearchParams(location.search);
const price = query.get("price") ?? "";
const slowAfter = 8000;

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Calls the API. If the session has ended, the server leads from here to sign-in and back.
 * @template Reply
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<Reply>}
 */
async function call(method, path, body) {
  try {
    return await api(method, path, body);
  } catch (error) {
    if (!is(error, "unauthenticated")) throw error;
    return leave(location.href);
  }
}

async function goToStripe() {
  /** @type {{url: string}} */
  const { url } = await call("POST", withLanguage("/api/v1/billing/checkout"), { price, return_to: destination });
  await leave(url);
}

async function hasRole() {
  /** @type {Plan} */
  const plan = await call("GET", "/api/v1/billing/plan");
  return plan.tiers.every((tier) => tier.held || !tier.prices.includes(price));
}

/** Stripe's event gives the role, and can come after its redirect. */
async function waitForRole() {
  const began = performance.now();
  // An outage is one more reason to wait.
  while (!(await hasRole().catch(() => false))) {
    const waited = performance.now() - began;
    byId("slow").hidden = byId("ways-on").hidden = waited < slowAfter;
    await pause(Math.min(400 + waited / 10, 15_000));
  }
  // The next request may go to another node, which learns of the role within a quarter of a second.
  await pause(400);
  await leave(destination);
}

onClick(byId("retry"), goToStripe);

switch (query.get("outcome")) {
  case "paid":
    byId("paid").hidden = false;
    byId("retry").hidden = true;
    waitForRole();
    break;
  case "cancelled":
    byId("cancelled").hidden = byId("ways-on").hidden = false;
    break;
  default:
    byId("opening").hidden = false;
    goToStripe().catch((error) => {
      byId("on-the-way").hidden = true;
      byId("ways-on").hidden = false;
      byId("retry").hidden = is(error, "invalid_price");
      showError(error, byId("ways-on"));
    });
}
