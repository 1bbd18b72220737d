// How an audit row's parts are shown.

import { h } from "../kit/dom.js";
import { allOperators } from "./granting.js";
import { customerLink } from "./parts.js";
import { can } from "./state.js";

/** Returns a function that names an actor, or an operator's id, by address where it may. */
export async function names() {
  const addresses = new Map((await allOperators()).map((o) => [o.id, o.email]));
  /** @param {string} actor */
  return (actor) => addresses.get(actor.replace(/^operator:/, "")) ?? actor;
}

/** @param {string | null} id an id or a pseudonym */
export function customerOf(id) {
  if (!id) return null;
  return can("customers.read") && !id.startsWith("dsr_") ? customerLink(id) : h("code", {}, id);
}

/**
 * @param {unknown} metadata any JSON, as services write their own
 * @param {(actor: string) => string} name
 */
export function details(metadata, name) {
  const isObject = typeof metadata === "object" && !Array.isArray(metadata);
  const pairs = Object.entries(isObject ? (metadata ?? {}) : { value: metadata });
  return pairs.length > 0 && h("span", { class: "pairs" }, ...pairs.map(([key, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return h("span", {}, h("span", { class: "muted" }, `${key}: `), h("bdi", {}, key === "operator_id" ? name(text) : text));
  }));
}
