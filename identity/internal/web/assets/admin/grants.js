import { field, fill, h, time } from "../kit/dom.js";
import { show } from "./frame.js";
import { after, allOperators, coverage, grantDialog, spans } from "./granting.js";
import { button, card, confirmed, customerLink, input, records, row, select } from "./parts.js";
import { all, can, change } from "./state.js";

/** @import { Grant, Group, Operator } from "./types.js" */

const page = h("div", { class: "stack" });

/** @param {Grant} g */
const holderOf = (g) => g.operator_email ?? (g.group ? `Group: ${g.group}` : `Service: ${g.service}`);

/** @param {Grant} g */
function grantActions(g) {
  const about = `${g.role} of ${holderOf(g)}`;
  const path = `/rbac/grants/${g.id}`;
  return row(
    g.expires_at && button("Extend", () => {
      const span = select(spans, "4");
      return confirmed({
        title: "Extend the grant", body: [field("From now, for", span)], confirm: "Set expiry",
        action: () => change("PATCH", path, { expires_at: after(span.value) }), done: "Expiry moved.",
      }, load);
    }, { about }),
    button("Revoke", () => confirmed({
      title: "Revoke this grant?", body: [`${holderOf(g)} loses ${g.role} from their next request.`], confirm: "Revoke grant", danger: true,
      action: () => change("DELETE", path), done: "Revoked.",
    }, load), { tone: "danger", about }));
}

function addGroup() {
  const [name, description] = [input({ required: true, maxlength: "64" }), input({ maxlength: "200" })];
  return confirmed({
    title: "Add a group", body: [field("Name", name, "Letters, digits and _.:-"), field("Description", description)], confirm: "Create group",
    action: () => change("POST", "/rbac/groups", { name: name.value, description: description.value }), done: "Group added.",
  }, load);
}

/**
 * @param {Group} group
 * @param {Operator[]} operators
 */
function editMembers(group, operators) {
  const members = new Set(group.members);
  const boxes = operators.filter((o) => o.status !== "erasing").map((o) => ({ ...o, box: h("input", { type: "checkbox", checked: members.has(o.id) }) }));
  const choices = h("fieldset", {}, h("legend", {}, "Members"),
    h("div", { class: "choices" }, ...boxes.map(({ box, email }) => h("label", { class: "check address" }, box, email))));
  return confirmed({
    title: `Members of ${group.name}`, body: [choices], confirm: "Save members", done: "Members saved.",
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

  const grantList = records(["To", "Role", "Over", "Expires", ""], (/** @type {Grant} */ g) => [
    holderOf(g), g.role,
    g.customer_id ? h("span", {}, "Customer ", customerLink(g.customer_id), `, for ${g.ticket}`) : "Everything",
    g.expires_at ? time(g.expires_at) : "No expiry",
    manages && covers(g.role) && grantActions(g),
  ], "No grants.");
  grantList.show(grants);

  const groupList = records(["Group", "Description", "Members", ""], (/** @type {Group} */ group) => [
    group.name, group.description,
    group.members.map((id) => operators.find((o) => o.id === id)?.email ?? id).join(", ") || "None",
    manages && covers(...grants.filter((g) => g.group === group.name).map((g) => g.role)) && row(
      can("operators.read") && button("Members", () => editMembers(group, operators), { about: group.name }),
      button("Delete", () => confirmed({
        title: `Delete ${group.name}?`, body: ["Its members lose what it was granted."], confirm: "Delete group", danger: true,
        action: () => change("DELETE", `/rbac/groups/${group.name}`), done: "Group deleted.",
      }, load), { tone: "danger", about: group.name })),
  ], "No groups.");
  groupList.show(groups);

  fill(page,
    card("Who holds what", "You can give and take only what you hold. Grant access to one customer from that customer's page.",
      [manages && button("Grant a role", () => grantDialog(load), { tone: "primary" })], grantList.element),
    card("Groups", "Each member holds what the group is granted.", [manages && button("Add a group", addGroup)], groupList.element));
}

show([page], load);
