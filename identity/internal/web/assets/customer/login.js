// Signing in, by the button or by autofill, and step-up.

import { api } from "../kit/api.js";
import { byId } from "../kit/dom.js";
import { onClick, onSubmit, run, showError } from "../kit/feedback.js";
import { assert, getPasskey, present, unsupported } from "../kit/webauthn.js";
import { signalProfile, signalRemoved } from "./signals.js";
import { destination, inSession, leave, me, pageURL, state, stepUpRoutes } from "./state.js";

/** @import { CredentialJSON, RequestOptions } from "../kit/webauthn.js" */

const routes = "/api/v1/auth/webauthn/login";
const button = byId("sign-in-button");

/** @type {{options: RequestOptions, at: number} | undefined} */
let unspent;

/** @param {RequestOptions} options */
const lifetime = (options) => options.publicKey.timeout ?? 300_000;

/**
 * Reuses a challenge that has most of its time left, as beginning is rate-limited.
 * Each tab has its own.
 */
async function challenge() {
  if (!unspent || Date.now() - unspent.at > lifetime(unspent.options) / 10) {
    unspent = { options: await api("POST", `${routes}/begin`, {}), at: Date.now() };
  }
  return unspent.options;
}

/**
 * @param {RequestOptions} options
 * @param {CredentialJSON} credential
 */
async function finish(options, credential) {
  unspent = undefined;
  /** @type {import("./state.js").Standing} */
  const { scope, lacking } = await present(`${routes}/complete`, options, credential);
  if (scope !== "full" || lacking) return leave(pageURL("signup"));
  await updatePicker().catch(() => {});
  return leave(destination);
}

/** Tells this device of changes that were made on another. */
async function updatePicker() {
  if (!("signalUnknownCredential" in PublicKeyCredential)) return;
  /** @type {Promise<import("./passkeys.js").PasskeyList>} */
  const list = api("GET", `${me}/passkeys`);
  /** @type {Promise<import("./profile.js").Profile>} */
  const profile = api("GET", me);
  await Promise.all([list.then(({ removed }) => signalRemoved(removed)), profile.then(signalProfile)]);
}

/** @type {{controller: AbortController, over: Promise<unknown>} | undefined} */
let autofill;
let canAutofill = false;

/** Offers passkeys in the email field, until one is chosen or stopAutofill is called. */
function startAutofill() {
  if (!canAutofill || autofill || button.hasAttribute("aria-busy")) return;
  const controller = new AbortController();
  const over = offer(controller.signal).finally(() => (autofill = undefined));
  autofill = { controller, over };
}

/** @param {AbortSignal} signal */
async function offer(signal) {
  let renewal;
  try {
    const options = await challenge();
    if (signal.aborted) return;
    // The browser would wait for ever, but the challenge does not.
    renewal = setTimeout(() => stopAutofill().then(() => document.hidden || startAutofill()), lifetime(options) * 0.8);
    const credential = await getPasskey(options, { mediation: "conditional", signal });
    if (!signal.aborted) run(button, () => finish(options, credential));
  } catch {
    // Nobody asked for this attempt, so its failure is no news. The button still works.
  } finally {
    clearTimeout(renewal);
  }
}

/** A browser runs one request at a time, so the button waits for this. */
async function stopAutofill() {
  autofill?.controller.abort();
  // Some password managers never settle an aborted request.
  await Promise.race([autofill?.over, new Promise((resolve) => setTimeout(resolve, 1000))]);
}

async function setUpSignIn() {
  onSubmit(byId("sign-in"), async () => {
    await stopAutofill();
    const options = await challenge();
    await finish(options, await getPasskey(options));
  });
  const signedOut = new URLSearchParams(location.search).has("signed_out") && !state.scope;
  byId("signed-out").hidden = !signedOut;

  const problem = unsupported();
  if (problem) showError(problem, button);
  canAutofill = !problem && !state.disabled && Boolean(await PublicKeyCredential.isConditionalMediationAvailable?.().catch(() => false));
  byId("autofill").hidden = !canAutofill;
  byId("email").addEventListener("focus", startAutofill);
  document.addEventListener("visibilitychange", () => document.hidden || startAutofill());
  // Someone who has just left, or is in already, seldom wants to sign in.
  if (!signedOut && !state.scope && !state.unavailable) startAutofill();
}

if (state.step_up) {
  onClick(byId("step-up-button"), async () => {
    await inSession(assert(stepUpRoutes));
    await leave(destination);
  }).focus();
} else {
  setUpSignIn();
}
