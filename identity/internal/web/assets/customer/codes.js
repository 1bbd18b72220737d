// Showing a new batch of backup codes.

import { Problem } from "../kit/api.js";
import { download, h, icon } from "../kit/dom.js";
import { onClick } from "../kit/feedback.js";
import { path } from "../kit/paths.js";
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
    `${state.name} backup codes for ${state.email}`, `Made on ${new Date().toLocaleDateString("en", { dateStyle: "long" })}`, "", ...codes, "",
    `Each works once, at ${location.origin}${path("/auth/recover")}`, "Keep them private. Support cannot recover your account without one.", "",
  ].join("\n");
  const list = h("ul", { class: "codes", "aria-label": "Backup codes", translate: "no" }, ...codes.map((code) => h("li", {}, code)));
  // A toast would lie behind a dialog.
  const said = h("p", { class: "hint", role: "status" }, "They are shown only once.");

  async function copy() {
    try {
      await navigator.clipboard.writeText(codes.join("\n"));
    } catch {
      getSelection()?.selectAllChildren(list);
      throw new Problem("clipboard", "The browser did not allow copying. The codes are selected, so you can copy them yourself.");
    }
    said.textContent = "Copied. Paste them somewhere safe.";
  }
  function save() {
    download(`${state.rp_id}-backup-codes.txt`, new Blob([text], { type: "text/plain;charset=utf-8" }));
    said.textContent = "Downloaded. Move the file somewhere safe.";
  }
  function printOut() {
    document.querySelector(".print-sheet")?.remove();
    const sheet = document.body.appendChild(h("pre", { class: "print-sheet" }, text));
    addEventListener("afterprint", () => sheet.remove(), { once: true });
    print();
  }
  /** @type {(label: string, action: () => unknown) => HTMLElement} */
  const tool = (label, action) => onClick(h("button", { type: "button", class: "small" }, icon(label.toLowerCase()), label), action);

  return [
    h("div", { class: "stack tight" }, list, h("div", { class: "code-tools" }, tool("Copy", copy), tool("Download", save), tool("Print", printOut)), said),
    h("label", { class: "check" }, h("input", { type: "checkbox", name: "saved", required: true }), "I have saved these codes somewhere safe"),
  ];
}
