// Package rbac decides what operators and services may do: permissions make up
// roles, and grants give a role to an operator, a group or a service.
//
// Two rules hold for every change. Its author must hold all that it gives or takes
// away, as widely and for as long; and it must leave an admin who can sign in.
package rbac

import (
	"context"
	"net/http"
	"regexp"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Admin is the role that holds every permission, present and future.
const Admin = "admin"

const (
	path           = "/api/v1/admin/rbac/"
	canRead        = "rbac.read"
	canManage      = "rbac.manage"
	maxDescription = 200
)

// Mount adds the routes, and the job that clears away expired grants.
func Mount(r *api.Router) {
	mountPermissions(r)
	mountRoles(r)
	mountGroups(r)
	mountGrants(r)
	mountCheck(r)
	mountExpiry(r.Env)
}

func readRoute(what, summary string, filters ...string) api.Route {
	return api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path + what, Access: api.OperatorSession, Permission: canRead,
		Query: append(filters, api.PageQuery...), Summary: summary}
}

func changeRoute(method, what, summary string) api.Route {
	route := api.Route{Bundle: api.Admin, Method: method, Path: path + what, Access: api.OperatorSession, Permission: canManage, Fresh: true, Summary: summary}
	if method == http.MethodPost {
		route.Status = http.StatusCreated
	}
	return route
}

var namePattern = regexp.MustCompile(`^[a-z0-9][a-z0-9_.:-]{0,63}$`)

// checkName returns a name as it is stored and matched.
func checkName(field, written string) (string, error) {
	name := strings.ToLower(strings.TrimSpace(written))
	if !namePattern.MatchString(name) {
		return "", api.Invalid(field, "must be 1 to 64 letters, digits or _.:-, starting with a letter or digit.")
	}
	return name, nil
}

func pathName(c *api.Call) (string, error) {
	name, err := checkName("name", c.PathValue("name"))
	if err != nil {
		return "", api.ErrNotFound
	}
	return name, nil
}

// pageByName reads the paging of a list that is in order of name.
func pageByName(c *api.Call) (after string, size int32, err error) {
	cursor, size, err := api.Page(c, func(written string) (string, error) { return checkName("cursor", written) })
	if cursor != nil {
		after = *cursor
	}
	return after, size, err
}

// named is what permissions, roles and groups have in common.
type named struct {
	Name        string `json:"name" jsonschema:"Up to 64 letters, digits and _.:- that are kept in lower case."`
	Description string `json:"description,omitempty"`
}

func (n *named) check() (err error) {
	if n.Name, err = checkName("name", n.Name); err != nil {
		return err
	}
	n.Description, err = api.Text("description", n.Description, maxDescription)
	return err
}

// nameTaken turns a write's failure on a name that exists into a refusal.
func nameTaken(err error, kind, name string) error {
	if store.Duplicate(err) {
		return api.Fail(http.StatusConflict, "already_exists", "There is already a "+kind+" named "+name+".")
	}
	return err
}

func errBuiltIn(name string) error {
	return api.Fail(http.StatusConflict, "built_in", name+" is built in, and cannot be changed. Make one of your own instead.")
}

// findRole reads a role. An unknown one is api.ErrNotFound.
func findRole(ctx context.Context, q *store.Queries, name string) (store.ListRolesRow, error) {
	rows, err := q.ListRoles(ctx, store.ListRolesParams{Name: &name, PageSize: 1})
	if err != nil {
		return store.ListRolesRow{}, err
	} else if len(rows) == 0 {
		return store.ListRolesRow{}, api.ErrNotFound
	}
	return rows[0], nil
}
