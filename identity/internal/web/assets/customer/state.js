// What the customers' pages share: the server's word on the session, and the ways
// out of a page.

import { api, is } from "../kit/api.js";
import { pageData } from "../kit/dom.js";
import { withFragment } from "../kit/fragment.js";
import { path as moved } from "../kit/paths.js";
import { freshness } from "../kit/stepup.js";
import { withLanguage } from "../kit/text.js";

/**
 * How far a session has come.
 * @typedef {{scope: "" | "enrolment" | "recovery" | "full", missing: string[] | null, lacking?: string[]}} Standing
 */

/**
 * pageState in customer.go.
 * @typedef {Standing & {
 *   name: string, rp_id: string, return_to: string, min_passkeys: number, hardware_keys: boolean,
 *   blocked_jurisdictions?: string[], disabled: boolean, fresh_for: number, unavailable: boolean, step_up: boolean,
 *   connected_apps: boolean,
 *   email: string, user_handle: string, fresh_left: number, passkeys: number, languages: Record<string, string>, checkout: boolean,
 *   signup: "open" | "invite" | "closed", link?: "invite" | "claim", turnstile?: {site_key: string, script: string}, imported: boolean,
 * }} State
 */

/** @type {State} */
export const state = pageData();

// On the account page and a link's page, a fragment is the page's own. On the others it is that of return_to.
const onAccountPage = location.pathname === moved("/auth/account");
const carry = onAccountPage || state.link ? String : withFragment;

/** Where a sign-in, a sign-up or a recovery ends. */
export const destination = carry(state.return_to);

for (const link of document.querySelectorAll("a")) {
  const href = link.getAttribute("href") ?? "";
  if (link.hasAttribute("data-destination")) link.href = destination;
  else if (["login", "signup", "recover"].some((page) => href.split(/[?#]/)[0] === moved(`/auth/${page}`))) link.href = carry(href);
}

export const me = "/api/v1/customers/me";
export const stepUpRoutes = "/api/v1/auth/webauthn/step-up";

let whenFresh = freshness(stepUpRoutes, state.fresh_left, state.fresh_for);

/**
 * Runs an action in a fresh session.
 * @template Result
 * @param {() => Promise<Result>} action
 */
export function fresh(action) {
  return inSession(whenFresh(action));
}

/** Notes that a new session has just begun, which is fresh. */
export function sessionBegan() {
  whenFresh = freshness(stepUpRoutes, state.fresh_for, state.fresh_for);
}

/**
 * The address of one of our pages, carrying lang, return_to and its fragment.
 * @param {"login" | "signup" | "recover" | "account"} page
 * @param {Record<string, string>} [more]
 */
export function pageURL(page, more = {}) {
  const query = String(new URLSearchParams({ ...(state.return_to !== "/" && { return_to: state.return_to }), ...more }));
  const url = withLanguage(moved(`/auth/${page}${query && "?"}${query}`));
  return page === "account" ? url : carry(url);
}

/**
 * Leaves the page. The promise never settles, so a button stays busy until then.
 * @param {string} url
 * @returns {Promise<never>}
 */
export function leave(url) {
  const [page, fragment] = new URL(url, location.href).href.split("#");
  const here = page === location.href.split("#")[0];
  location.replace(url);
  // Going to a fragment of the same page loads nothing.
  if (here && fragment !== undefined) location.reload();
  return new Promise(() => {});
}

/** Shows the sign-in page, saying that the session has ended. */
export function leaveSignedOut() {
  return leave(pageURL("login", { signed_out: "1" }));
}

/**
 * Waits for work that needs the session. If that has ended, the person signs in again
 * and comes back.
 * @template Result
 * @param {Promise<Result>} work
 * @returns {Promise<Result>}
 */
export async function inSession(work) {
  try {
    return await work;
  } catch (error) {
    if (!is(error, "unauthenticated")) throw error;
    return leave(pageURL("login", { signed_out: "1", ...(onAccountPage && { return_to: pageURL("account") }) }));
  }
}

/**
 * Calls the API with the session.
 * @template [Reply=void]
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<Reply>}
 */
export function call(method, path, body) {
  return inSession(api(method, path, body));
}

/** Ends this session, unless it has ended already. */
export async function endSession() {
  try {
    await api("DELETE", "/api/v1/sessions/current");
  } catch (error) {
    if (!is(error, "unauthenticated")) throw error;
    // This clears the app's own cookies all the same. Its answer is a redirect.
    await api("POST", "/auth/sign-out").catch(() => {});
  }
}

export async function signOut() {
  await endSession();
  await leaveSignedOut();
}

// A page from the back-forward cache may show an account that has since signed out.
addEventListener("pageshow", (event) => event.persisted && location.reload());
