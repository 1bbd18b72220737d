import { field, fill, h, time } from "../kit/dom.js";
import { pieces, t } from "../kit/text.js";
import { show } from "./frame.js";
import { after, allOperators, coverage, grantDialog, spans } from "./granting.js";
import { button, card, confirmed, customerLink, input, records, row, select } from "./parts.js";
import { all, can, change } from "./state.js";

/** @import { Grant, Group, Operator } from "./types.js" */

const page = h("div", { class: "stack" });

/** @param {Grant} g */
const holderOf = (g) => g.operator_email ?? (g.group ? t("admin.grants.group_named", { Name: g.group }) : t("admin.grants.service_named", { Name: g.service ?? "" }));

/** @param {Grant} g */
function grantActions(g) {
  const about = t("admin.grants.role_of", { Role: g.role, Holder: holderOf(g) });
  const path = `/rbac/grants/${g.id}`;
  return row(
    g.expires_at && button(t("admin.grants.extend"), () => {
      const span = select(spans, "4");
      return confirmed({
        title: t("admin.grants.extend_title"), body: [field(t("admin.grants.extend_span"), span)], confirm: t("admin.grants.extend_confirm"),
        action: () => change("PATCH", path, { expires_at: after(span.value) }), done: t("admin.grants.extended"),
      }, load);
    }, { about }),
    button(t("admin.grants.revoke"), () => confirmed({
      title: t("admin.grants.revoke_title"), body: [t("admin.grants.revoke_text", { Holder: holderOf(g), Role: g.role })], confirm: t("admin.grants.revoke_confirm"), danger: true,
      action: () => change("DELETE", path), done: t("admin.grants.revoked"),
    }, load), { tone: "danger", about }));
}

function addGroup() {
  const [name, description] = [input({ required: true, maxlength: "64" }), input({ maxlength: "200" })];
  return confirmed({
    title: t("admin.grants.add_group"), body: [field(t("kit.name"), name, t("admin.name_hint")), field(t("admin.describe"), description)], confirm: t("admin.grants.create_group"),
    action: () => change("POST", "/rbac/groups", { name: name.value, description: description.value }), done: t("admin.grants.group_added"),
  }, load);
}

/**
 * @param {Group} group
 * @param {Operator[]} operators
 */
function editMembers(group, operators) {
  const members = new Set(group.members);
  const boxes = operators.filter((o) => o.status !== "erasing").map((o) => ({ ...o, box: h("input", { type: "checkbox", checked: members.has(o.id) }) }));
  const choices = h("fieldset", {}, h("legend", {}, t("admin.grants.members")),
    h("div", { class: "choices" }, ...boxes.map(({ box, email }) => h("label", { class: "check address" }, box, email))));
  return confirmed({
    title: t("admin.grants.members_of", { Name: group.name }), body: [choices], confirm: t("admin.grants.save_members"), done: t("admin.grants.members_saved"),
    async action() {
      // Joiners go first, so that a group of admins can change hands in one step.
      for (const joining of [true, false]) {
        for (const { id, box } of boxes) {
          if (box.checked !== joining || members.has(id) === joining) continue;
          await change(joining ? "PUT" : "DELETE", `/rbac/groups/${group.name}/members/${id}`);
          members[joining ? "add" : "delete"](id);
        }
      }
    },
  }, load);
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {[Grant[], Group[], Operator[]]} */
  const [grants, groups, operators] = await Promise.all([all("/rbac/grants", "grants"), all("/rbac/groups", "groups"), allOperators()]);
  const covers = await coverage();
  const manages = can("rbac.manage");

  const grantList = records([t("admin.grants.to"), t("admin.role"), t("admin.over"), t("admin.expires"), ""], (/** @type {Grant} */ g) => [
    holderOf(g), g.role,
    g.customer_id ? h("span", {}, ...pieces("admin.for_ticket", { Customer: customerLink(g.customer_id), Ticket: g.ticket ?? "" })) : t("admin.everything"),
    g.expires_at ? time(g.expires_at) : t("admin.no_expiry"),
    manages && covers(g.role) && grantActions(g),
  ], t("admin.grants.empty"));
  grantList.show(grants);

  const groupList = records([t("admin.grants.group"), t("admin.describe"), t("admin.grants.members"), ""], (/** @type {Group} */ group) => [
    group.name, group.description,
    group.members.map((id) => operators.find((o) => o.id === id)?.email ?? id).join(", ") || t("admin.none"),
    manages && covers(...grants.filter((g) => g.group === group.name).map((g) => g.role)) && row(
      can("operators.read") && button(t("admin.grants.members"), () => editMembers(group, operators), { about: group.name }),
      button(t("admin.delete"), () => confirmed({
        title: t("admin.delete_named", { Name: group.name }), body: [t("admin.grants.delete_group_text")], confirm: t("admin.grants.delete_group"), danger: true,
        action: () => change("DELETE", `/rbac/groups/${group.name}`), done: t("admin.grants.group_deleted"),
      }, load), { tone: "danger", about: group.name })),
  ], t("admin.grants.no_groups"));
  groupList.show(groups);

  fill(page,
    card(t("admin.grants.heading"), t("admin.grants.text"),
      [manages && button(t("admin.grants.grant"), () => grantDialog(load), { tone: "primary" })], grantList.element),
    card(t("admin.groups"), t("admin.grants.groups_text"), [manages && button(t("admin.grants.add_group"), addGroup)], groupList.element));
}

show([page], load);
