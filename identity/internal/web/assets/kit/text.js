// The page's words, in its language.

/** @typedef {Partial<Record<Intl.LDMLPluralRule, string>> & {other: string, language: string}} Plural */

/** @type {Map<string, string | Plural>} */
let messages = new Map();

/**
 * The layout loads a module that calls this, before the page's own.
 * @param {Record<string, string | Plural>} given
 */
export function learn(given) {
  messages = new Map(Object.entries(given));
}

/** The tag of the page's language. */
export const language = document.documentElement.lang;

/** For dates and names of places: the reader's own variety of the page's language, such as fr-CA. */
export const locale = navigator.languages.find((tag) => tag.startsWith(`${language}-`)) ?? language;

/** @param {string} id */
export const has = (id) => messages.has(id);

/**
 * A message in pieces, for values that are elements, such as a link in a sentence.
 * @template {Node | string | number} Value
 * @param {string} id
 * @param {Record<string, Value>} [values] Count chooses the plural form
 */
export function pieces(id, values = {}) {
  const message = messages.get(id);
  if (message === undefined) console.error(`there is no message ${id}`);
  const text = typeof message === "object" ? (message[new Intl.PluralRules(message.language).select(Number(values.Count))] ?? message.other) : message;
  return (text ?? id).split(/\{\{\.(\w+)\}\}/).map((piece, i) => {
    const value = i % 2 ? values[piece] : piece;
    return value instanceof Node ? value : String(value);
  });
}

/**
 * A message as text.
 * @param {string} id
 * @param {Record<string, string | number>} [values]
 */
export const t = (id, values) => pieces(id, values).join("");

/**
 * The message for a word of the API's, such as a status, or else the fallback.
 * @param {string} group
 * @param {string} word its dots stand as _ in the message's name
 */
export function wordFor(group, word, fallback = word) {
  const id = `${group}.${word.replaceAll(".", "_")}`;
  return has(id) ? t(id) : fallback;
}

/**
 * Gives a link to another of our pages this page's ?lang=, if it has one.
 * @param {string} url with no fragment
 */
export function withLanguage(url) {
  return new URLSearchParams(location.search).has("lang") ? `${url}${url.includes("?") ? "&" : "?"}lang=${language}` : url;
}
