// Showing a new batch of backup codes.

import { Problem } from "../kit/api.js";
import { download, h, icon } from "../kit/dom.js";
import { onClick } from "../kit/feedback.js";
import { path } from "../kit/paths.js";
import { locale, t } from "../kit/text.js";
import { call, state } from "./state.js";

/** @typedef {{batch_id: string, codes: string[]}} Batch */

const routes = "/api/v1/auth/backup-codes";

/** @returns {Promise<Batch>} */
export function generateCodes() {
  return call("POST", `${routes}/generate`, {});
}

/**
 * @param {Batch} batch
 * @returns {Promise<import("./state.js").Standing>}
 */
export function confirmCodes({ batch_id }) {
  return call("POST", `${routes}/confirm`, { batch_id, saved: true });
}

/**
 * The codes, the ways to keep them, and a box that its form requires to be ticked.
 * @param {Batch} batch
 */
export function codeSheet({ codes }) {
  const text = [
    t("codes.sheet_title", { Site: state.name, Email: state.email }), t("codes.sheet_date", { Date: new Date().toLocaleDateString(locale, { dateStyle: "long" }) }),
    "", ...codes, "",
    t("codes.sheet_where", { Link: location.origin + path("/auth/recover") }), t("codes.sheet_private"), "",
  ].join("\n");
  const list = h("ul", { class: "codes", "aria-label": t("codes.title"), translate: "no" }, ...codes.map((code) => h("li", {}, code)));
  // A toast would lie behind a dialog.
  const said = h("p", { class: "hint", role: "status" }, t("codes.once"));

  async function copy() {
    try {
      await navigator.clipboard.writeText(codes.join("\n"));
    } catch {
      getSelection()?.selectAllChildren(list);
      throw new Problem("clipboard", t("codes.not_copied"));
    }
    said.textContent = t("codes.copied");
  }
  function save() {
    download(`${state.rp_id}-backup-codes.txt`, new Blob([text], { type: "text/plain;charset=utf-8" }));
    said.textContent = t("codes.downloaded");
  }
  function printOut() {
    document.querySelector(".print-sheet")?.remove();
    const sheet = document.body.appendChild(h("pre", { class: "print-sheet" }, text));
    addEventListener("afterprint", () => sheet.remove(), { once: true });
    print();
  }
  /** @type {(symbol: string, label: string, action: () => unknown) => HTMLElement} */
  const tool = (symbol, label, action) => onClick(h("button", { type: "button", class: "small" }, icon(symbol), label), action);

  return [
    h("div", { class: "stack tight" }, list,
      h("div", { class: "code-tools" }, tool("copy", t("codes.copy"), copy), tool("download", t("codes.download"), save), tool("print", t("codes.print"), printOut)), said),
    h("label", { class: "check" }, h("input", { type: "checkbox", name: "saved", required: true }), t("codes.saved")),
  ];
}
