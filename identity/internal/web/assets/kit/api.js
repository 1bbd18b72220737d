// Calls to the JSON API.

import { path as moved } from "./paths.js";
import { has, language, t } from "./text.js";

/** A failure whose message is written for the person at the page. */
export class Problem extends Error {
  /**
   * @param {string} code the API's error code, or one of the page's own
   * @param {string} message
   * @param {Headers} [headers] those of the API's refusal
   */
  constructor(code, message, headers) {
    super(message);
    this.code = code;
    this.headers = headers;
  }
}

/**
 * Reports whether error is a Problem with one of the codes.
 * @param {unknown} error
 * @param {...string} codes
 */
export function is(error, ...codes) {
  return error instanceof Problem && codes.includes(error.code);
}

const timeout = 60_000;

/**
 * Sends a request, and throws a Problem unless it succeeds.
 * @param {string} method
 * @param {string} path the route's default path
 * @param {object} [body]
 */
export async function request(method, path, body) {
  let response;
  try {
    response = await fetch(moved(path), {
      method,
      headers: { Accept: "application/json", "Accept-Language": language, ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.timeout?.(timeout),
    });
  } catch {
    return lost();
  }
  if (response.ok) return response;
  // The API never redirects: Cloudflare Access does, once its own session ends.
  if (response.type === "opaqueredirect") throw new Problem("redirected", t("kit.out_of_date"));
  /** @type {{error?: string, message?: string} | null} */
  const refusal = await response.json().catch(() => null);
  if (response.status === 429) throw new Problem("rate_limited", tooMany(response));
  const message = translated(refusal?.error ?? "", response) ?? readable(refusal) ?? t("kit.no_answer", { Status: response.status });
  throw new Problem(refusal?.error ?? "unavailable", message, response.headers);
}

/**
 * The connection can fail before a reply, or in the middle of one.
 * @returns {never}
 */
function lost() {
  throw new Problem("network", t("kit.network"));
}

/**
 * The page's words for an error code. An English page has none, as the API's own say more.
 * @param {string} code
 * @param {Response} response whose status tells apart two uses of one code
 */
function translated(code, response) {
  const id = [`error.${code}_${response.status}`, `error.${code}`, ...(code.startsWith("invalid_") ? ["error.invalid"] : [])].find(has);
  // Guessing backup codes is limited under the code of a wrong one.
  if (id && response.status === 401 && response.headers.has("Retry-After")) return tooMany(response);
  return id && t(id, { Field: code.replace(/^invalid_/, "") });
}

/**
 * A refusal of a field begins with the field's name in the API, as in "display_name is too long."
 * @param {{error?: string, message?: string} | null} refusal
 */
function readable(refusal) {
  return refusal?.message?.replace(/^[a-z_]+(?= )/, (name) => (refusal.error === `invalid_${name}` ? `The ${name.replaceAll("_", " ")}` : name));
}

/** @param {Response} response */
function tooMany(response) {
  const seconds = Number(response.headers.get("Retry-After")) || 60;
  return seconds > 90 ? t("kit.wait_minutes", { Count: Math.ceil(seconds / 60) }) : t("kit.wait_seconds", { Count: seconds });
}

/**
 * Sends a request and returns the reply's JSON. Give the result a type where it lands.
 * @template [Reply=void]
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<Reply>}
 */
export async function api(method, path, body) {
  const text = await (await request(method, path, body)).text().catch(lost);
  return JSON.parse(text || "null");
}
