package rbac

import (
	"net/http"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountPermissions(r *api.Router) {
	api.Handle(r, readRoute("permissions", "List the permissions"), listPermissions)
	api.Handle(r, changeRoute(http.MethodPost, "permissions", "Add a permission of your own, which admins then hold"), createPermission)
	api.Handle(r, changeRoute(http.MethodDelete, "permissions/{name}", "Delete a permission that no role lists (else 409 in_use)"), deletePermission)
}

type permissionView struct {
	named
	BuiltIn bool `json:"built_in"`
}

type permissionList struct {
	Permissions []permissionView `json:"permissions"`
	Cursor      string           `json:"cursor,omitempty"`
}

func listPermissions(c *api.Call, _ api.Nothing) (permissionList, error) {
	after, size, err := pageByName(c)
	if err != nil {
		return permissionList{}, err
	}
	rows, err := c.DB.ListPermissions(c, after, size+1)
	out := permissionList{Permissions: []permissionView{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.RbacPermission) string { return row.Name })
	for _, row := range rows {
		out.Permissions = append(out.Permissions, permissionView{named{row.Name, row.Description}, row.BuiltIn})
	}
	return out, err
}

func createPermission(c *api.Call, in named) (permissionView, error) {
	if err := in.check(); err != nil {
		return permissionView{}, err
	}
	return permissionView{named: in}, AsCaller(c, canManage, func(ch *Change) error {
		if err := ch.InsertPermission(ch, in.Name, in.Description); err != nil {
			return nameTaken(err, "permission", in.Name)
		}
		return ch.Record("rbac.permission.created", audit.Details{"permission": in.Name})
	})
}

func deletePermission(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	name, err := pathName(c)
	if err != nil {
		return api.Nothing{}, err
	}
	return api.Nothing{}, AsCaller(c, canManage, func(ch *Change) error {
		switch row, err := ch.Permission(ch, name); {
		case store.NoRows(err):
			return api.ErrNotFound
		case err != nil:
			return err
		case row.BuiltIn:
			return errBuiltIn(name)
		}
		if err := ch.cover(Holding{Permissions: []string{name}}); err != nil {
			return err
		}
		if roles, err := ch.RolesWithPermission(ch, name); err != nil {
			return err
		} else if len(roles) > 0 {
			return api.Fail(http.StatusConflict, "in_use", "Take it out of these roles first: "+strings.Join(roles, ", ")+".")
		}
		if err := ch.DeletePermission(ch, name); err != nil {
			return err
		}
		return ch.Record("rbac.permission.deleted", audit.Details{"permission": name})
	})
}
