import { badge, field, h } from "../kit/dom.js";
import { show } from "./frame.js";
import { allRoles } from "./granting.js";
import { button, card, chips, confirmed, input, records, row } from "./parts.js";
import { all, can, change } from "./state.js";

/** @import { Permission, Role } from "./types.js" */

const manages = can("rbac.manage");

/** @type {Permission[]} */
let permissions = [];

/** @param {Role} [role] the one to change, or none for a new one */
function editRole(role) {
  const name = input({ required: true, maxlength: "64" });
  const description = input({ maxlength: "200", value: role?.description ?? "" });
  const offered = permissions.filter((p) => can(p.name));
  const boxes = offered.map((p) => h("input", { type: "checkbox", value: p.name, checked: role?.permissions.includes(p.name) }));
  const choices = h("fieldset", {}, h("legend", {}, "Permissions"), h("div", { class: "choices" }, ...offered.map((p, i) =>
    h("label", { class: "check" }, boxes[i], h("span", { class: "pairs" }, p.name, h("span", { class: "hint" }, p.description))))));
  return confirmed({
    title: role ? `Edit ${role.name}` : "Add a role", confirm: "Save role", done: "Role saved.",
    body: [!role && field("Name", name, "Letters, digits and _.:-"), field("Description", description), choices],
    action() {
      const body = { description: description.value, permissions: boxes.filter((box) => box.checked).map((box) => box.value) };
      return role ? change("PATCH", `/rbac/roles/${role.name}`, body) : change("POST", "/rbac/roles", { name: name.value, ...body });
    },
  }, load);
}

function addPermission() {
  const [name, description] = [input({ required: true, maxlength: "64", placeholder: "deploys.run" }), input({ maxlength: "200" })];
  return confirmed({
    title: "Add a permission", confirm: "Create permission", done: "Permission added.",
    body: [field("Name", name, "As you write it in require_session. Admins hold it at once."), field("Description", description)],
    action: () => change("POST", "/rbac/permissions", { name: name.value, description: description.value }),
  }, async () => location.reload()); // what this operator holds has changed
}

/**
 * @param {"role" | "permission"} kind
 * @param {string} name
 */
function deleteButton(kind, name) {
  return button("Delete", () => confirmed({
    title: `Delete ${name}?`, body: [`A ${kind} that is in use is not deleted.`], confirm: `Delete ${kind}`, danger: true,
    action: () => change("DELETE", `/rbac/${kind}s/${name}`), done: "Deleted.",
  }, load), { tone: "danger", about: name });
}

const roleList = records(["Role", "Description", "Permissions", ""], (/** @type {Role} */ role) => [
  h("strong", { class: "nowrap" }, role.name), role.description,
  role.name === "admin" ? "All" : chips(role.permissions) || "None",
  role.built_in ? row(badge("Built in"))
    : manages && role.permissions.every(can) && row(button("Edit", () => editRole(role), { about: role.name }), deleteButton("role", role.name)),
], "No roles.");

const permissionList = records(["Permission", "Description", ""], (/** @type {Permission} */ p) => [
  h("code", {}, p.name), p.description,
  !p.built_in && manages && can(p.name) && row(deleteButton("permission", p.name)),
], "No permissions.");

/** @returns {Promise<void>} */
async function load() {
  permissions = await all("/rbac/permissions", "permissions");
  permissionList.show(permissions);
  roleList.show(await allRoles());
}

show([
  card("Operators' roles", "A role is a set of permissions. These are apart from customers' roles.",
    [manages && button("Add a role", () => editRole(), { tone: "primary" })], roleList.element),
  card("Permissions", "Add your own to guard your tools with require_session.", [manages && button("Add a permission", addPermission)], permissionList.element),
], load);
