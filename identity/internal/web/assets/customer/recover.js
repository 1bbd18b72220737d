// Recovery: a backup code, a new passkey, and then the old passkeys for removal.

import { api } from "../kit/api.js";
import { byId, fill, h } from "../kit/dom.js";
import { banner, onClick, onSubmit, showError } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
import { unsupported } from "../kit/webauthn.js";
import { onPasskeyAdded, showPasskeys } from "./passkeys.js";
import { call, leave, me, pageURL, sessionBegan, signOut, state } from "./state.js";
import { showStep } from "./steps.js";

const labels = { code: t("recover.code"), passkey: t("recover.step_passkey"), review: t("recover.step_review") };

onSubmit(byId("step-code"), async () => {
  // A code is too precious to spend in a browser that cannot take the next step.
  const problem = unsupported();
  if (problem) throw problem;
  const code = byId("code", HTMLInputElement);
  await api("POST", "/api/v1/auth/backup-codes/redeem", { email: byId("email", HTMLInputElement).value, code: code.value });
  code.value = "";
  showStep(labels, "passkey");
});

onPasskeyAdded(({ scope }) => {
  if (scope !== "full") return leave(pageURL("signup"));
  sessionBegan();
  history.replaceState("review", ""); // so that a reload comes back here
  showStep(labels, "review");
  return review();
});
onClick(byId("sign-out"), signOut);

async function review() {
  const passkeys = await showPasskeys(review, { recovering: true });
  /** @type {import("./profile.js").Profile} */
  const { backup_codes_left: left } = await call("GET", me);
  const account = () => h("a", { href: pageURL("account") }, t("recover.account_link"));
  fill(byId("advice"),
    passkeys < 2 && banner("warning", ...pieces("recover.one_passkey", { Link: account() })),
    banner(left > 3 ? "" : "warning", ...pieces("recover.codes_left", { Count: left, Link: account() })));
}

if (state.scope === "full" && history.state === "review") {
  showStep(labels, "review");
  review().catch(showError);
} else {
  showStep(labels, state.scope === "recovery" ? "passkey" : "code");
}
