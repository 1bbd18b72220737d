import { badge, field, h } from "../kit/dom.js";
import { t, wordFor } from "../kit/text.js";
import { show } from "./frame.js";
import { allRoles } from "./granting.js";
import { button, card, chips, confirmed, input, records, row } from "./parts.js";
import { all, can, change } from "./state.js";

/** @import { Permission, Role } from "./types.js" */

const manages = can("rbac.manage");

/** @type {Permission[]} */
let permissions = [];

/** @param {Permission} item a permission or a role */
const describe = ({ name, description = "", built_in }) => (built_in ? wordFor("admin.built_in", name, description) : description);

/** @param {Role} [role] the one to change, or none for a new one */
function editRole(role) {
  const name = input({ required: true, maxlength: "64" });
  const description = input({ maxlength: "200", value: role?.description ?? "" });
  const offered = permissions.filter((p) => can(p.name));
  const boxes = offered.map((p) => h("input", { type: "checkbox", value: p.name, checked: role?.permissions.includes(p.name) }));
  const choices = h("fieldset", {}, h("legend", {}, t("admin.permissions")), h("div", { class: "choices" }, ...offered.map((p, i) =>
    h("label", { class: "check" }, boxes[i], h("span", { class: "pairs" }, p.name, h("span", { class: "hint" }, describe(p)))))));
  return confirmed({
    title: role ? t("admin.roles.edit_named", { Name: role.name }) : t("admin.add_role"), confirm: t("admin.roles.save"), done: t("admin.roles.saved"),
    body: [!role && field(t("kit.name"), name, t("admin.name_hint")), field(t("admin.describe"), description), choices],
    action() {
      const body = { description: description.value, permissions: boxes.filter((box) => box.checked).map((box) => box.value) };
      return role ? change("PATCH", `/rbac/roles/${role.name}`, body) : change("POST", "/rbac/roles", { name: name.value, ...body });
    },
  }, load);
}

function addPermission() {
  const [name, description] = [input({ required: true, maxlength: "64", placeholder: "deploys.run" }), input({ maxlength: "200" })];
  return confirmed({
    title: t("admin.roles.add_permission"), confirm: t("admin.roles.create_permission"), done: t("admin.roles.permission_added"),
    body: [field(t("kit.name"), name, t("admin.roles.permission_hint")), field(t("admin.describe"), description)],
    action: () => change("POST", "/rbac/permissions", { name: name.value, description: description.value }),
  }, async () => location.reload()); // what this operator holds has changed
}

/**
 * @param {"role" | "permission"} kind
 * @param {string} name
 */
function deleteButton(kind, name) {
  return button(t("admin.delete"), () => confirmed({
    title: t("admin.delete_named", { Name: name }), danger: true,
    body: [kind === "role" ? t("admin.roles.role_in_use") : t("admin.roles.permission_in_use")],
    confirm: kind === "role" ? t("admin.roles.delete_role") : t("admin.roles.delete_permission"),
    action: () => change("DELETE", `/rbac/${kind}s/${name}`), done: t("admin.roles.deleted"),
  }, load), { tone: "danger", about: name });
}

const roleList = records([t("admin.role"), t("admin.describe"), t("admin.permissions"), ""], (/** @type {Role} */ role) => [
  h("strong", { class: "nowrap" }, role.name), describe(role),
  role.name === "admin" ? t("admin.all_permissions") : chips(role.permissions) || t("admin.no_permissions"),
  role.built_in ? row(badge(t("admin.roles.built_in")))
    : manages && role.permissions.every(can) && row(button(t("admin.roles.edit"), () => editRole(role), { about: role.name }), deleteButton("role", role.name)),
], t("admin.no_roles"));

const permissionList = records([t("admin.roles.permission"), t("admin.describe"), ""], (/** @type {Permission} */ p) => [
  h("code", {}, p.name), describe(p),
  !p.built_in && manages && can(p.name) && row(deleteButton("permission", p.name)),
], t("admin.roles.no_permissions"));

/** @returns {Promise<void>} */
async function load() {
  permissions = await all("/rbac/permissions", "permissions");
  permissionList.show(permissions);
  roleList.show(await allRoles());
}

show([
  card(t("admin.roles.heading"), t("admin.roles.text"),
    [manages && button(t("admin.add_role"), () => editRole(), { tone: "primary" })], roleList.element),
  card(t("admin.permissions"), t("admin.roles.permissions_text"), [manages && button(t("admin.roles.add_permission"), addPermission)], permissionList.element),
], load);
