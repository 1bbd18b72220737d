// The pages of an invitation and of a claim, whose fragment is the link's token.

import { api, is } from "../kit/api.js";
import { h } from "../kit/dom.js";
import { showError } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { pageURL, state } from "./state.js";

/** What a request adds to bring the token. It is empty on any other page. */
export const linkToken = state.link ? { [state.link]: location.hash.slice(1) } : {};

// Opening another link in this tab changes only the fragment, and loads nothing.
if (state.link) addEventListener("hashchange", () => location.reload());

/**
 * Asks which address the link is for. If it is for none, the page says so in place of its form.
 * @param {(email: string) => void} found
 */
export async function previewLink(found) {
  if (!location.hash.slice(1)) return showEnded();
  try {
    /** @type {{email: string}} */
    const { email } = await api("POST", "/api/v1/auth/webauthn/register/preview", linkToken);
    found(email);
  } catch (error) {
    if (is(error, "invite_required", "invalid_claim")) showEnded();
    else showError(error);
  }
}

function showEnded() {
  const [title, text] = state.link === "claim" ? [t("claim.ended"), t("claim.ended_text")] : [t("admission.ended"), t("admission.ended_text")];
  document.querySelector("main")?.replaceChildren(h("div", { class: "card stack" },
    h("div", { class: "stack tight", role: "alert" }, h("h1", {}, title), h("p", { class: "muted" }, text)),
    h("a", { class: "button", href: pageURL("login") }, t("kit.sign_in"))));
}
