package rbac

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const maxRolePermissions = 200

func mountRoles(r *api.Router) {
	api.Handle(r, readRoute("roles", "List the roles"), listRoles)
	api.Handle(r, changeRoute(http.MethodPost, "roles", "Add a role. You need a standing grant of each of its permissions"), createRole)
	api.Handle(r, changeRoute(http.MethodPatch, "roles/{name}", "Change a role's description, or replace its permissions"), updateRole)
	api.Handle(r, changeRoute(http.MethodDelete, "roles/{name}", "Delete a role that nobody is granted (else 409 in_use)"), deleteRole)
}

type roleRequest struct {
	named
	Permissions []string `json:"permissions"`
}

type roleView struct {
	roleRequest
	BuiltIn bool `json:"built_in"`
}

func viewRole(row store.ListRolesRow) roleView {
	return roleView{roleRequest{named{row.Name, row.Description}, row.Permissions}, row.BuiltIn}
}

type roleList struct {
	Roles  []roleView `json:"roles"`
	Cursor string     `json:"cursor,omitempty"`
}

func listRoles(c *api.Call, _ api.Nothing) (roleList, error) {
	after, size, err := pageByName(c)
	if err != nil {
		return roleList{}, err
	}
	rows, err := c.DB.ListRoles(c, store.ListRolesParams{After: after, PageSize: size + 1})
	out := roleList{Roles: []roleView{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListRolesRow) string { return row.Name })
	for _, row := range rows {
		out.Roles = append(out.Roles, viewRole(row))
	}
	return out, err
}

// setPermissions replaces a role's permissions, and returns them as they are stored. The
// role may later be granted with no expiry, so the author must hold each with none.
func (ch *Change) setPermissions(role string, written []string) ([]string, error) {
	if len(written) > maxRolePermissions {
		return nil, api.Invalid("permissions", fmt.Sprintf("lists more than %d.", maxRolePermissions))
	}
	permissions := []string{}
	for _, each := range written {
		name, err := checkName("permissions", each)
		if err != nil {
			return nil, err
		}
		if _, err := ch.Permission(ch, name); store.NoRows(err) {
			return nil, errUnknown("permission", name)
		} else if err != nil {
			return nil, err
		}
		permissions = append(permissions, name)
	}
	slices.Sort(permissions)
	permissions = slices.Compact(permissions)
	if err := ch.cover(Holding{Permissions: permissions}); err != nil {
		return nil, err
	}
	return permissions, ch.SetRolePermissions(ch, role, permissions)
}

func createRole(c *api.Call, in roleRequest) (roleView, error) {
	if err := in.check(); err != nil {
		return roleView{}, err
	}
	err := AsCaller(c, canManage, func(ch *Change) (err error) {
		if err := ch.InsertRole(ch, in.Name, in.Description); err != nil {
			return nameTaken(err, "role", in.Name)
		}
		if in.Permissions, err = ch.setPermissions(in.Name, in.Permissions); err != nil {
			return err
		}
		return ch.Record("rbac.role.created", audit.Details{"role": in.Name, "permissions": strings.Join(in.Permissions, " ")})
	})
	return roleView{roleRequest: in}, err
}

// changeRole runs a change to the path's role, if it is one that the caller may change.
func changeRole(c *api.Call, fn func(*Change, store.ListRolesRow) error) error {
	name, err := pathName(c)
	if err != nil {
		return err
	}
	return AsCaller(c, canManage, func(ch *Change) error {
		role, err := findRole(ch, ch.Queries, name)
		if err != nil {
			return err
		} else if role.BuiltIn {
			return errBuiltIn(name)
		}
		if err := cmp.Or(ch.refuseOwnRole(name), ch.cover(Holding{Permissions: role.Permissions})); err != nil {
			return err
		}
		return fn(ch, role)
	})
}

type roleUpdate struct {
	Description *string  `json:"description,omitempty"`
	Permissions []string `json:"permissions,omitempty"`
}

func updateRole(c *api.Call, in roleUpdate) (out roleView, err error) {
	err = changeRole(c, func(ch *Change, role store.ListRolesRow) (err error) {
		details := audit.Details{"role": role.Name, "permissions_before": strings.Join(role.Permissions, " ")}
		if in.Description != nil {
			if role.Description, err = api.Text("description", *in.Description, maxDescription); err != nil {
				return err
			}
			if err := ch.DescribeRole(ch, role.Name, role.Description); err != nil {
				return err
			}
		}
		if in.Permissions != nil {
			if role.Permissions, err = ch.setPermissions(role.Name, in.Permissions); err != nil {
				return err
			}
		}
		out, details["permissions"] = viewRole(role), strings.Join(role.Permissions, " ")
		return ch.Record("rbac.role.updated", details)
	})
	return out, err
}

func deleteRole(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	return api.Nothing{}, changeRole(c, func(ch *Change, role store.ListRolesRow) error {
		if err := ch.clearExpired(); err != nil {
			return err
		}
		if granted, err := ch.RoleIsGranted(ch, role.Name); err != nil {
			return err
		} else if granted {
			return api.Fail(http.StatusConflict, "in_use", "Revoke the grants of "+role.Name+" first.")
		}
		if err := ch.DeleteRole(ch, role.Name); err != nil {
			return err
		}
		return ch.Record("rbac.role.deleted", audit.Details{"role": role.Name})
	})
}
