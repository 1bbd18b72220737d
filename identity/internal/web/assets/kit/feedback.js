// What a person sees while an action runs and after it: busy buttons, errors,
// toasts and dialogs.

import { Problem } from "./api.js";
import { h, icon } from "./dom.js";
import { t } from "./text.js";

/** @import { Child } from "./dom.js" */

/**
 * @param {"" | "success" | "warning" | "danger"} tone
 * @param {...Child} children
 */
export function banner(tone, ...children) {
  const name = { "": "info", success: "check", warning: "warning", danger: "warning" }[tone];
  return h("div", { class: `banner ${tone}` }, icon(name), h("div", {}, ...children));
}

/** Removes the error that is showing, if any. */
export function clearError() {
  for (const shown of document.querySelectorAll("[data-error]")) shown.remove();
}

/**
 * Shows an error close to an element: in the open dialog, or else the form, section
 * or card around it, before a child marked data-errors-before or else at the end.
 * @param {unknown} error
 * @param {Element} [near]
 */
export function showError(error, near) {
  if (!(error instanceof Problem)) console.error(error);
  const alert = banner("danger", error instanceof Problem ? error.message : t("kit.broken"));
  alert.setAttribute("role", "alert");
  alert.dataset.error = "";
  clearError();
  const visible = near?.getClientRects().length ? near : undefined;
  const place = document.querySelector("dialog[open] form") ?? visible?.closest("form, section, .card");
  if (place) place.insertBefore(alert, place.querySelector(":scope > [data-errors-before]"));
  else document.querySelector("main")?.prepend(alert);
  alert.scrollIntoView({ block: "nearest" });
}

/**
 * Runs a button's action once at a time, and shows its failure. The button is not
 * disabled meanwhile, as that would drop the keyboard's focus.
 * @param {Element} button
 * @param {() => unknown} action
 */
export async function run(button, action) {
  if (button.hasAttribute("aria-busy")) return;
  button.setAttribute("aria-busy", "true");
  clearError();
  try {
    await action();
  } catch (error) {
    showError(error, button);
  } finally {
    button.removeAttribute("aria-busy");
  }
}

/**
 * @template {HTMLElement} Button
 * @param {Button} button
 * @param {() => unknown} action
 */
export function onClick(button, action) {
  button.addEventListener("click", () => run(button, action));
  return button;
}

/**
 * @param {HTMLElement} form
 * @param {() => unknown} action
 */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    run(event.submitter ?? form, action);
  });
}

/** @param {string} text says that something is done */
export function toast(text) {
  const note = h("p", {}, text);
  document.getElementById("toasts")?.replaceChildren(note);
  setTimeout(() => note.remove(), 6000);
}

let dialogs = 0;

/**
 * Opens a dialog whose button runs action. A failure shows in the dialog, which
 * stays open. The promise says, once it closes, whether the action was done.
 * @param {object} options
 * @param {string} options.title
 * @param {Child[]} options.body strings become paragraphs
 * @param {string} options.confirm the button's text
 * @param {string} [options.cancel] empty for a dialog that only tells
 * @param {boolean} [options.danger]
 * @param {() => unknown} [options.action]
 * @returns {Promise<boolean>}
 */
export function ask({ title, body, confirm, cancel = t("kit.cancel"), danger, action }) {
  const id = `dialog-${++dialogs}`;
  const dialog = h("dialog", { "aria-labelledby": id });
  const submit = h("button", { type: "submit", class: danger ? "primary danger" : "primary" }, confirm);
  const form = h("form", { class: "stack" },
    h("h2", { id }, title),
    ...body.map((child) => (typeof child === "string" && child ? h("p", { class: "muted" }, child) : child)),
    h("div", { class: "row end", "data-errors-before": true }, cancel && h("button", { type: "button", click: () => dialog.close() }, cancel), submit));
  /** @type {Promise<boolean>} */
  let outcome = Promise.resolve(false);
  onSubmit(form, async () => {
    const acting = (async () => action?.())();
    // Closing the dialog does not stop an action that has begun, so its caller waits for it.
    outcome = acting.then(() => true, () => false);
    await acting;
    dialog.close();
  });
  document.body.appendChild(dialog).append(form);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(outcome);
    });
  });
}
