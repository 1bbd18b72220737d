// The account's audit trail, in plain words.

import { badge, byId, h, time } from "../kit/dom.js";
import { paged } from "./paged.js";
import { me } from "./state.js";

/** @typedef {{at: string, action: string, dimension: string, metadata: {role?: unknown, reason?: unknown} | null}} Entry */

const sentences = new Map(Object.entries({
  "customer.registered": "Account created",
  "customer.enrolled": "Sign-up finished",
  "customer.updated": "Name changed",
  "email.verified": "Email address verified",
  "customer.email.change_requested": "Change of email address requested",
  "customer.email.changed": "Email address changed",
  "session.issued": "Signed in",
  "session.stepped_up": "Identity confirmed with a passkey",
  "session.revoked": "A session was ended",
  "customer.passkey.added": "Passkey added",
  "customer.passkey.renamed": "Passkey renamed",
  "customer.passkey.revoked": "Passkey removed",
  "customer.passkey.counter_regressed": "A passkey that looked like a copy was refused",
  "customer.backup_code.used": "A backup code was used to recover the account",
  "customer.backup_codes.generated": "Backup codes made",
  "customer.backup_codes.regenerated": "Backup codes replaced",
  "customer.backup_codes.confirmed": "Backup codes confirmed as saved",
  "customer.role.granted": "Access granted",
  "customer.role.revoked": "Access withdrawn",
  "customer.paper_cycle.recorded": "Paper cycle completed",
  "customer.exported": "Your data was exported",
  "customer.viewed": "Your account was looked at",
  "customer.sessions.viewed": "Your sessions were looked at",
  "customer.activity.viewed": "Your activity was looked at",
  "customer.suspended": "Account suspended",
  "customer.unsuspended": "Suspension lifted",
  "rbac.grant.created": "A member of staff was given access to your account",
  "rbac.grant.updated": "A member of staff's access to your account was changed",
  "rbac.grant.revoked": "A member of staff's access to your account was withdrawn",
  "rbac.grant.expired": "A member of staff's access to your account ran out",
  "billing.customer.linked": "Billing was set up",
  "billing.customer.unlinked": "Billing was disconnected",
  "billing.customer.changed": "Billing details changed",
  "billing.subscription.changed": "Subscription changed",
  "billing.invoice.changed": "An invoice was issued or changed",
}));

const endings = new Map(Object.entries({
  sign_out: "Signed out",
  sign_out_everywhere: "Signed out everywhere",
  passkey_revoked: "A session ended, as its passkey was removed",
  recovery: "A session ended, as a backup code was used",
  recovered: "Recovery finished",
  enrolled: "The sign-up session ended",
  suspended: "A session ended, as the account was suspended",
  revoke_all: "We signed everyone out, as a precaution",
}));

/** @param {Entry} entry */
function describe({ action, metadata }) {
  // Apps add actions of their own, such as order.placed.
  const words = action.replace(/^customer\./, "").replace(/[._-]+/g, " ");
  const sentence = (action === "session.revoked" && endings.get(String(metadata?.reason))) || sentences.get(action) || words.charAt(0).toUpperCase() + words.slice(1);
  return action.startsWith("customer.role.") && typeof metadata?.role === "string" ? `${sentence}: ${metadata.role}` : sentence;
}

/** @param {Entry} entry */
function item(entry) {
  return h("li", {},
    h("p", { class: "grow" }, describe(entry), " ", entry.dimension === "operator_interaction" && badge("By our staff", "warning")),
    h("p", { class: "muted nowrap" }, time(entry.at)));
}

export const showActivity = paged(`${me}/activity?limit=10`, byId("activity"), byId("more-activity"),
  (/** @type {{events: Entry[], cursor?: string}} */ page) => page.events.map(item));
