// Sign-up. The server says which steps are missing, so it resumes wherever it stopped.
// An imported account comes here too, for the steps that it lacks.

import { is, Problem } from "../kit/api.js";
import { byId, fill, h } from "../kit/dom.js";
import { ask, onClick, onSubmit, run, showError } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { unsupported } from "../kit/webauthn.js";
import { codeSheet, confirmCodes, generateCodes } from "./codes.js";
import { onEmailVerified } from "./email.js";
import { welcomeImported } from "./imported.js";
import { linkToken, previewLink } from "./link.js";
import { beginPasskey, finishPasskey, onPasskeyAdded } from "./passkeys.js";
import { jurisdictions } from "./regions.js";
import { signalRemoved } from "./signals.js";
import { call, destination, fresh, leave, pageURL, signOut, state } from "./state.js";
import { showStep } from "./steps.js";
import { addTurnstile } from "./turnstile.js";

/** @import { Standing } from "./state.js" */

// The address comes early, so that a mistyped one costs little.
const labels = { details: t("signup.step_account"), email: t("signup.step_email"), ...(state.min_passkeys > 1 && { passkeys: t("signup.step_spare") }), codes: t("signup.step_codes") };

/** @param {Standing} standing */
function nextStep({ scope, missing, lacking }) {
  // Here the codes come first, or someone who has no second device would never be offered them.
  if (lacking) return lacking.includes("backup_codes") ? "codes" : "passkeys";
  return !scope ? "details" : missing?.includes("email_verification") ? "email" : missing?.includes("passkeys") ? "passkeys" : "codes";
}

/**
 * Shows the next step, and returns its name.
 * @param {Standing} standing
 */
function show(standing) {
  const step = nextStep(standing);
  byId("sent-to").textContent = state.email;
  byId("passkeys-title").textContent = state.passkeys > 1 ? t("signup.another_title") : t("signup.second_title");
  byId("passkeys-count").textContent = t("signup.passkeys_saved", { Count: state.passkeys, Needed: state.min_passkeys });
  byId("pause").hidden = standing.scope !== "enrolment";
  showStep(labels, step);
  return step;
}

/** @param {Standing} standing */
async function advance(standing) {
  if (standing.scope === "full" && !standing.lacking) return leave(destination);
  // An imported account's session has changed, and so has what it may put off.
  if (standing.scope === "full" && state.scope !== "full") return leave(pageURL("signup"));
  // Only here, never on loading the page: new codes end those that may be saved already.
  if (show(standing) === "codes") await run(byId("show-codes"), showCodes);
}

// A site that blocks no place asks for none.
const jurisdiction = document.getElementById("jurisdiction") && byId("jurisdiction", HTMLSelectElement);
jurisdiction?.append(...jurisdictions(state.blocked_jurisdictions ?? []).map(({ code, name }) => h("option", { value: code }, name)));

const email = byId("email", HTMLInputElement);
if (state.link) previewLink((value) => Object.assign(email, { value, readOnly: true }));

/** @param {string} [turnstile] */
async function register(turnstile) {
  const options = await beginPasskey({
    email: email.value, display_name: byId("display-name", HTMLInputElement).value, jurisdiction: jurisdiction?.value, ...linkToken, turnstile,
  });
  const standing = await finishPasskey(options);
  Object.assign(state, { email: options.publicKey.user.name, passkeys: 1 });
  return standing;
}

const withTurnstile = state.turnstile && addTurnstile(byId("step-details"), state.turnstile);
onSubmit(byId("step-details"), async () => {
  const standing = await (withTurnstile ? withTurnstile(register) : register());
  // The later steps leave behind the link, which is spent, and Cloudflare's script, which could read the backup codes.
  await (state.link || withTurnstile ? leave(pageURL("signup")) : advance(standing));
});

onEmailVerified(byId("step-email"), advance);

/**
 * Gives up this sign-up, and takes its passkey out of the picker.
 * @param {"signup" | "login"} next
 * @param {string} title
 */
function abandon(next, title) {
  return ask({
    title, confirm: t("signup.discard"),
    body: [t("signup.discard_text", { Email: state.email })],
    async action() {
      // Another tab may have got further, and then the passkey matters.
      /** @type {Standing & {email: string}} */
      const now = await call("GET", "/api/v1/sessions/current/status");
      if (now.email !== state.email || !now.missing?.includes("email_verification")) return leave(pageURL("signup"));
      /** @type {{removed: {credential_id: string}[]}} */
      const { removed } = await call("POST", "/api/v1/auth/webauthn/register/discard", {});
      await signalRemoved(removed);
      return leave(pageURL(next));
    },
  });
}
if (state.imported) {
  welcomeImported();
} else {
  const startOver = onClick(byId("start-over"), () => abandon("signup", t("signup.start_over_title")));
  (startOver.closest("li") ?? startOver).hidden = state.signup !== "open";
  onClick(byId("use-existing"), () => abandon("login", t("signup.use_existing_title")));
}

/**
 * Only a full session goes stale.
 * @template Result
 * @param {() => Promise<Result>} action
 */
const whenFresh = (action) => (state.scope === "full" ? fresh(action) : action());

onPasskeyAdded((standing) => {
  state.passkeys++;
  return advance(standing);
}, () => whenFresh(beginPasskey));

/** @type {import("./codes.js").Batch | undefined} */
let batch;

async function showCodes() {
  batch = await whenFresh(generateCodes);
  fill(byId("codes"), ...codeSheet(batch));
  offerCodes(false);
  byId("step-codes").querySelector("h1")?.focus();
}

/** @param {boolean} offer whether to show the button that makes codes, or the codes */
function offerCodes(offer) {
  byId("show-codes").hidden = byId("codes-replaced").hidden = !offer;
  byId("codes").hidden = byId("finish").hidden = offer;
}

onClick(byId("show-codes"), showCodes);
onSubmit(byId("step-codes"), async () => {
  if (!batch) return;
  try {
    await advance(await confirmCodes(batch));
  } catch (error) {
    if (!is(error, "invalid_batch_id")) throw error;
    offerCodes(true);
    showError(new Problem("replaced", t("signup.codes_replaced")), byId("show-codes"));
  }
});
onClick(byId("sign-out"), signOut);

offerCodes(true);
show(state);
const problem = unsupported();
if (problem) showError(problem, byId("step-details"));
