// A list that the API gives a page at a time.

import { fill } from "../kit/dom.js";
import { onClick } from "../kit/feedback.js";
import { call } from "./state.js";

/**
 * Returns a function that shows the first page. The button adds the next.
 * @template {{cursor?: string}} Page
 * @param {string} path with a query
 * @param {HTMLElement} list
 * @param {HTMLElement} more
 * @param {(page: Page) => HTMLElement[]} itemsOf
 */
export function paged(path, list, more, itemsOf) {
  let next = "";
  /** @param {string} cursor */
  async function load(cursor) {
    /** @type {Page} */
    const page = await call("GET", `${path}&cursor=${encodeURIComponent(cursor)}`);
    fill(list, ...(cursor ? list.children : []), ...itemsOf(page));
    next = page.cursor ?? "";
    more.hidden = !next;
  }
  onClick(more, () => load(next));
  return () => load("");
}
