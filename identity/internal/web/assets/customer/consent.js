// The consent page, for an app or a device. A form could not lead back to the app, since
// form-action also covers the redirect that follows it.

import { api, is } from "../kit/api.js";
import { byId, pageData } from "../kit/dom.js";
import { onClick } from "../kit/feedback.js";
import { freshness } from "../kit/stepup.js";
import { t } from "../kit/text.js";

/**
 * consentPage in oauth/consent.go.
 * @type {{customer_id: string, request: string, user_code: string, fresh_left: number, fresh_for: number}}
 */
const { customer_id, request, user_code, fresh_left, fresh_for } = pageData();

const fresh = freshness("/api/v1/auth/webauthn/step-up", fresh_left, fresh_for);

/** @param {string} name the id of a section that takes the question's place */
function show(name) {
  byId("consent").hidden = true;
  byId(name).hidden = false;
  byId(name).querySelector("h1")?.focus();
}

/** @param {boolean} allow */
async function answer(allow) {
  /** @returns {Promise<{location?: string}>} */
  const send = () => api("POST", "/auth/oauth/consent", { customer_id, request, user_code, allow });
  let reply;
  try {
    reply = await (user_code && allow ? fresh(send) : send());
  } catch (error) {
    // Loaded again, the page leads through sign-in, or names whoever is signed in now.
    if (is(error, "unauthenticated", "account_changed")) return location.reload();
    throw error;
  }
  if (!reply.location) return show(allow ? "allowed" : "denied");
  location.replace(reply.location);
  // A native app's scheme opens the app, and leaves this page where it is.
  if (!/^(\/|https?:)/i.test(reply.location)) byId("consent").replaceChildren(t("oauth.continue_in_app"));
}

onClick(byId("allow"), () => answer(true));
onClick(byId("deny"), () => answer(false));
