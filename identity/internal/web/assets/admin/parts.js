// The pieces that the admin pages are made of.

import { badge, fill, h } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { t, wordFor } from "../kit/text.js";
import { at, call, pageURL } from "./state.js";

/** @import { Child } from "../kit/dom.js" */

/**
 * @param {string} title
 * @param {string} about
 * @param {Child[]} actions
 * @param {...Child} children
 */
export function card(title, about, actions, ...children) {
  return h("section", { class: "card stack" },
    h("div", { class: "row spread" },
      h("div", { class: "grow" }, h("h2", {}, title), about && h("p", { class: "muted small" }, about)),
      row(...actions)),
    h("div", { class: "stack", "data-errors-before": true }, ...children));
}

/** @param {...Child} children */
export function row(...children) {
  return children.some(Boolean) && h("div", { class: "row" }, ...children);
}

/**
 * @param {string} text
 * @param {() => unknown} action
 * @param {{tone?: "primary" | "danger", about?: string}} [look] about tells one row's button from another's
 */
export function button(text, action, { tone, about } = {}) {
  return onClick(h("button", { type: "button", class: `small ${tone ?? ""}`, "aria-label": about && t("kit.labelled", { Label: text, Value: about }) }, text), action);
}

/**
 * Asks in a dialog and, once its action is done, says so and reloads what it changed.
 * @param {Parameters<typeof ask>[0] & {done: string}} dialog
 * @param {() => Promise<unknown>} reload
 */
export async function confirmed(dialog, reload) {
  if (!(await ask(dialog))) return;
  await reload();
  toast(dialog.done);
}

/**
 * @param {(string | [value: string, label: string])[]} options
 * @param {string} [chosen]
 */
export function select(options, chosen) {
  return h("select", {}, ...options.map((option) => {
    const [value, label] = typeof option === "string" ? [option, option] : option;
    return h("option", { value, selected: value === chosen }, label);
  }));
}

/** @param {Record<string, string | boolean>} [attributes] */
export function input(attributes = {}) {
  return h("input", { autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });
}

/** @param {string[]} names */
export function chips(names) {
  return names.length > 0 && h("span", { class: "chips" }, ...names.map((name) => badge(name)));
}

/** @type {Record<string, "success" | "warning" | "danger" | undefined>} */
const tones = { active: "success", invited: "warning", enrolling: "warning", suspended: "danger", disabled: "danger", erasing: "danger" };

/** @param {string} word */
export const status = (word) => badge(wordFor("admin.status", word), tones[word]);

/** @param {string} tier any but free is the operator's own name for it */
export const tierName = (tier) => (tier === "free" ? t("admin.free_tier") : tier);

/** @param {[string, Child][]} pairs those with no value are left out */
export function facts(pairs) {
  return h("dl", { class: "facts" }, ...pairs.flatMap(([name, value]) => (value ? [h("dt", {}, name), h("dd", {}, value)] : [])));
}

/** @param {string} id */
export function customerLink(id) {
  return h("a", { class: "mono", href: pageURL(`/customers/${encodeURIComponent(id)}`), title: id }, id.slice(-8)); // imported ids all begin alike
}

/**
 * A table that shows a list, or the API's pages of one.
 * @template Item
 * @param {string[]} columns "" heads a column of buttons
 * @param {(item: Item) => Child[]} cells
 * @param {string} empty
 */
export function records(columns, cells, empty) {
  const body = h("tbody");
  const head = columns.map((name) => h("th", { scope: "col" }, name || h("span", { class: "visually-hidden" }, t("admin.actions"))));
  const table = h("table", { class: "records", hidden: true }, h("thead", {}, h("tr", {}, ...head)), body);
  const nothing = h("p", { class: "empty", hidden: true }, empty);
  const more = h("button", { type: "button", class: "small more", hidden: true }, t("admin.more"));
  let next = async () => {};
  let latest = 0;
  onClick(more, () => next());

  /**
   * @param {Item[]} items
   * @param {boolean} [append]
   */
  function show(items, append) {
    const rows = items.map((item) => h("tr", {}, ...cells(item).map((cell, i) => h("td", { "data-label": columns[i], class: !cell && "blank" }, cell))));
    fill(body, ...(append ? body.children : []), ...rows);
    table.hidden = body.children.length === 0;
    nothing.hidden = !table.hidden;
  }

  /**
   * @template {string} Key
   * @param {string} path
   * @param {Key} key the reply's field that holds the items
   * @param {string} [cursor]
   */
  async function load(path, key, cursor = "") {
    const turn = ++latest;
    /** @type {Record<Key, Item[]> & {cursor?: string}} */
    const page = await call("GET", at(path, cursor));
    // A slow reply must not cover that of a later search.
    if (turn !== latest) return;
    show(page[key], cursor !== "");
    more.hidden = !page.cursor;
    next = () => load(path, key, page.cursor);
  }

  return { element: h("div", { class: "stack" }, table, nothing, more), show, load };
}
