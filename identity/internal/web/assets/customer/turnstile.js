// Cloudflare Turnstile, on the sign-up form of a site that asks for it.

import { Problem } from "../kit/api.js";
import { h } from "../kit/dom.js";
import { showError } from "../kit/feedback.js";
import { language, t } from "../kit/text.js";

/**
 * What Cloudflare's script adds to the window.
 * @typedef {object} Turnstile
 * @property {(container: HTMLElement, options: Record<string, string | boolean | ((token: string) => void)>) => string} render
 * @property {(widget: string) => void} reset
 */

// A full-width widget needs this many pixels.
const leastWidth = 300;

/**
 * Puts the widget above the form's button. It returns a function that runs an attempt with
 * the widget's token. A token works once, so a failed attempt asks for another.
 * @param {HTMLElement} form
 * @param {{site_key: string, script: string}} settings
 * @returns {<Result>(attempt: (token: string) => Promise<Result>) => Promise<Result>}
 */
export function addTurnstile(form, { site_key, script }) {
  const container = h("div");
  const button = form.querySelector("[type=submit]");
  if (button) button.before(container);
  else form.append(container);

  let token = "";
  let reset = () => {};
  let problem = new Problem("challenge_pending", t("admission.check_pending"));
  const forget = () => void (token = "");

  function load() {
    const { turnstile } = /** @type {{turnstile: Turnstile}} */ (/** @type {unknown} */ (window));
    const widget = turnstile.render(container, {
      sitekey: site_key, language, size: container.clientWidth < leastWidth ? "compact" : "flexible", "response-field": false,
      callback: (given) => void (token = given), "expired-callback": forget, "error-callback": forget,
    });
    reset = () => turnstile.reset(widget);
  }
  function error() {
    problem = new Problem("challenge_blocked", t("admission.check_blocked", { Host: new URL(script).host }));
    showError(problem, form);
  }
  document.head.append(h("script", { src: script, load, error }));

  return async (attempt) => {
    if (!token) throw problem;
    try {
      return await attempt(token);
    } catch (failure) {
      forget();
      reset();
      throw failure;
    }
  };
}
