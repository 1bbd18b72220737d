package rbac

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountGroups(r *api.Router) {
	const member = "groups/{name}/members/{operator_id}"
	api.Handle(r, readRoute("groups", "List the groups"), listGroups)
	api.Handle(r, changeRoute(http.MethodPost, "groups", "Add a group"), createGroup)
	api.Handle(r, changeRoute(http.MethodDelete, "groups/{name}", "Delete a group, and revoke its grants"), deleteGroup)
	api.Handle(r, changeRoute(http.MethodPut, member, "Add an operator to a group"), membership((*Change).join))
	api.Handle(r, changeRoute(http.MethodDelete, member, "Take an operator out of a group"), membership((*Change).leave))
}

type groupView struct {
	named
	Members []uuid.UUID `json:"members" jsonschema:"Operators' ids."`
}

type groupList struct {
	Groups []groupView `json:"groups"`
	Cursor string      `json:"cursor,omitempty"`
}

func listGroups(c *api.Call, _ api.Nothing) (groupList, error) {
	after, size, err := pageByName(c)
	if err != nil {
		return groupList{}, err
	}
	rows, err := c.DB.ListGroups(c, after, size+1)
	out := groupList{Groups: []groupView{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListGroupsRow) string { return row.Name })
	for _, row := range rows {
		out.Groups = append(out.Groups, groupView{named{row.Name, row.Description}, row.Members})
	}
	return out, err
}

func createGroup(c *api.Call, in named) (groupView, error) {
	if err := in.check(); err != nil {
		return groupView{}, err
	}
	return groupView{in, []uuid.UUID{}}, AsCaller(c, canManage, func(ch *Change) error {
		if err := ch.InsertGroup(ch, in.Name, in.Description); err != nil {
			return nameTaken(err, "group", in.Name)
		}
		return ch.Record("rbac.group.created", audit.Details{"group": in.Name})
	})
}

// changeGroup runs a change to the path's group, if the caller holds all that its
// members do through it.
func changeGroup(c *api.Call, fn func(ch *Change, group string, grants []store.RbacGrant) error) error {
	name, err := pathName(c)
	if err != nil {
		return err
	}
	return AsCaller(c, canManage, func(ch *Change) error {
		if exists, err := ch.GroupExists(ch, name); err != nil {
			return err
		} else if !exists {
			return api.ErrNotFound
		}
		grants, err := ch.GrantsTo(ch, nil, &name)
		if err != nil {
			return err
		}
		if err := ch.coverGrants(grants...); err != nil {
			return err
		}
		return fn(ch, name, grants)
	})
}

func deleteGroup(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	return api.Nothing{}, changeGroup(c, func(ch *Change, group string, grants []store.RbacGrant) error {
		if err := ch.revoke(grants...); err != nil {
			return err
		}
		if err := ch.DeleteGroup(ch, group); err != nil {
			return err
		}
		return ch.Record("rbac.group.deleted", audit.Details{"group": group})
	})
}

func membership(step func(*Change, string, uuid.UUID) error) func(*api.Call, api.Nothing) (api.Nothing, error) {
	return func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		operator, err := c.PathID("operator_id")
		if err != nil {
			return api.Nothing{}, err
		}
		return api.Nothing{}, changeGroup(c, func(ch *Change, group string, _ []store.RbacGrant) error { return step(ch, group, operator) })
	}
}

func (ch *Change) join(group string, operator uuid.UUID) error {
	if err := ch.needOperator(operator); err != nil {
		return err
	}
	if added, err := ch.AddMember(ch, group, operator); err != nil || added == 0 {
		return err
	}
	return ch.Record("rbac.group.member_added", audit.Details{"group": group, "operator_id": operator.String()})
}

func (ch *Change) leave(group string, operator uuid.UUID) error {
	if removed, err := ch.RemoveMember(ch, group, operator); err != nil {
		return err
	} else if removed == 0 {
		return api.ErrNotFound
	}
	return ch.Record("rbac.group.member_removed", audit.Details{"group": group, "operator_id": operator.String()})
}
