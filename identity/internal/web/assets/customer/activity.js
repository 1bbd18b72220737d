// The account's audit trail, in plain words.

import { badge, byId, h, time } from "../kit/dom.js";
import { t, wordFor } from "../kit/text.js";
import { paged } from "./paged.js";
import { me } from "./state.js";

/** @typedef {{at: string, action: string, dimension: string, metadata: {role?: unknown, reason?: unknown, changed?: unknown} | null}} Entry */

/** @param {Entry} entry */
function describe({ action, metadata }) {
  if (action === "customer.updated" && metadata?.changed === "language") return t("activity.language_changed");
  // Apps add actions of their own, such as order.placed.
  const words = action.replace(/^customer\./, "").replace(/[._-]+/g, " ");
  const sentence = wordFor("activity", action, words.charAt(0).toUpperCase() + words.slice(1));
  if (action === "session.revoked") return wordFor("activity.ending", String(metadata?.reason), sentence);
  return action.startsWith("customer.role.") && typeof metadata?.role === "string" ? t("kit.labelled", { Label: sentence, Value: metadata.role }) : sentence;
}

/** @param {Entry} entry */
function item(entry) {
  return h("li", {},
    h("p", { class: "grow" }, describe(entry), " ", entry.dimension === "operator_interaction" && badge(t("account.by_staff"), "warning")),
    h("p", { class: "muted nowrap" }, time(entry.at)));
}

export const showActivity = paged(`${me}/activity?limit=10`, byId("activity"), byId("more-activity"),
  (/** @type {{events: Entry[], cursor?: string}} */ page) => page.events.map(item));
