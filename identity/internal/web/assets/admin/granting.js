// The dialog that makes a grant, and what the operator may give.

import { field, h } from "../kit/dom.js";
import { t } from "../kit/text.js";
import { confirmed, input, select } from "./parts.js";
import { all, call, can, change, now } from "./state.js";

/** @import { Group, Me, Operator, Role } from "./types.js" */

/** @type {[string, string][]} */
export const spans = [
  ["1", t("admin.hours", { Count: 1 })], ["4", t("admin.hours", { Count: 4 })],
  ["24", t("admin.days", { Count: 1 })], ["168", t("admin.days", { Count: 7 })], ["719", t("admin.days", { Count: 30 })],
];

/** @param {string} hours */
export const after = (hours) => new Date(now() + Number(hours) * 3_600_000).toISOString();

/**
 * Returns a test of whether the operator holds all of some roles. It only hides
 * what cannot work: the server decides, and weighs expiry too.
 */
export async function coverage() {
  /** @type {Me} */
  const me = await call("GET", "/me");
  const held = me.holds.filter((holding) => !holding.customer_id).map((holding) => holding.role);
  /** @param {string[]} roles */
  return (...roles) => held.includes("admin") || roles.every((role) => held.includes(role));
}

/** @returns {Promise<Role[]>} */
export const allRoles = async () => (can("rbac.read") ? all("/rbac/roles", "roles") : []);

/** @returns {Promise<Operator[]>} */
export const allOperators = async () => (can("operators.read") ? all("/operators", "operators") : []);

/**
 * @param {() => Promise<unknown>} reload
 * @param {string} [customer] makes it a ticket's grant, over this customer
 */
export async function grantDialog(reload, customer) {
  /** @type {[Role[], Operator[], Group[]]} */
  const [roles, operators, groups] = await Promise.all([allRoles(), allOperators(), all("/rbac/groups", "groups")]);
  const covers = await coverage();
  /** @type {[string, string][]} */
  const holders = [];
  for (const o of operators) if (o.status !== "erasing") holders.push([`operator_id ${o.id}`, o.email]);
  for (const g of groups) holders.push([`group ${g.name}`, t("admin.grants.group_named", { Name: g.name })]);
  if (!can("operators.read")) holders.push(["operator_id", t("admin.grants.by_id")]);
  const holder = select([["", t("kit.choose")], ...holders, ["service", t("admin.grants.by_name")]]);
  holder.required = true;
  const typed = input({ maxlength: "64" });
  const typedField = field(t("admin.grants.name_or_id"), typed, t("admin.grants.service_hint"));
  const role = select(roles.map((r) => r.name).filter((name) => covers(name)), "support");
  const ticket = input({ required: true, maxlength: "100", placeholder: "SUP-1042" });
  const span = customer ? select(spans, "4") : select([["", t("admin.grants.until_revoked")], ...spans]);
  function askForName() {
    typed.required = holder.value !== "" && !holder.value.includes(" ");
    typedField.hidden = !typed.required;
  }
  holder.addEventListener("change", askForName);
  askForName();
  return confirmed({
    title: customer ? t("admin.grants.grant_ticket") : t("admin.grants.grant"), confirm: t("admin.grants.create"), done: t("admin.grants.granted"),
    body: [
      customer && h("p", { class: "muted" }, t("admin.grants.ticket_text")),
      field(t("admin.grants.to"), holder), typedField, field(t("admin.role"), role), customer && field(t("admin.grants.ticket"), ticket), field(t("admin.grants.span"), span),
    ],
    action() {
      const [kind, name = typed.value] = holder.value.split(" ");
      return change("POST", "/rbac/grants", {
        role: role.value, [kind]: name,
        ...(span.value && { expires_at: after(span.value) }),
        ...(customer && { customer_id: customer, ticket: ticket.value }),
      });
    },
  }, reload);
}
