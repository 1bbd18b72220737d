// What the server told the page, and calls to the admin API.

import { api, is, request } from "../kit/api.js";
import { download, pageData } from "../kit/dom.js";
import { path as moved } from "../kit/paths.js";
import { freshness } from "../kit/stepup.js";
import { withLanguage } from "../kit/text.js";

/**
 * @typedef {object} State
 * @property {string} email
 * @property {string} operator_id
 * @property {string} customer_id
 * @property {string[]} can
 * @property {number} fresh_left
 * @property {number} fresh_for
 * @property {string} return_to
 * @property {boolean} step_up
 * @property {boolean} checkout
 * @property {number} now
 * @property {Record<string, string>} languages
 */

/** @type {State} */
export const state = pageData();

export const base = "/api/v1/admin";

/**
 * The address of an admin page, in this page's language.
 * @param {string} [path] under /auth/admin
 */
export const pageURL = (path = "") => withLanguage(moved(`/auth/admin${path}`));

const skew = state.now - Date.now();

/** The server's time, in milliseconds. */
export const now = () => Date.now() + skew;

/** @param {string} permission */
export const can = (permission) => state.can.includes(permission);

/**
 * Goes to the sign-in page, and back afterwards, once the session has ended.
 * @template Result
 * @param {Promise<Result>} pending
 */
async function signedIn(pending) {
  try {
    return await pending;
  } catch (error) {
    if (is(error, "unauthenticated")) location.assign(pageURL(`/login?return_to=${encodeURIComponent(location.pathname + location.search)}`) + location.hash);
    throw error;
  }
}

/**
 * @template [Reply=void]
 * @param {string} method
 * @param {string} path under /api/v1/admin
 * @param {object} [body]
 * @returns {Promise<Reply>}
 */
export const call = (method, path, body) => signedIn(api(method, base + path, body));

const fresh = freshness(`${base}/auth/step-up`, state.fresh_left, state.fresh_for);

/**
 * Like call, in a fresh session: it asks for a passkey first if need be.
 * @template [Reply=void]
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<Reply>}
 */
export const change = (method, path, body) => signedIn(fresh(() => api(method, base + path, body)));

/**
 * Saves a small export.
 * @param {string} path
 * @param {string} name
 */
export async function save(path, name) {
  download(name, await (await signedIn(fresh(() => request("GET", base + path)))).blob());
}

/**
 * @param {string} path
 * @param {string} cursor
 */
export const at = (path, cursor) => (cursor ? `${path}${path.includes("?") ? "&" : "?"}cursor=${encodeURIComponent(cursor)}` : path);

/**
 * Reads every page of a short list.
 * @template {string} Key
 * @template Item
 * @param {string} path
 * @param {Key} key the reply's field that holds the items
 * @returns {Promise<Item[]>}
 */
export async function all(path, key) {
  const items = [];
  let cursor = "";
  do {
    /** @type {Record<Key, Item[]> & {cursor?: string}} */
    const page = await call("GET", at(`${path}?limit=200`, cursor));
    items.push(...page[key]);
    cursor = page.cursor ?? "";
  } while (cursor);
  return items;
}
