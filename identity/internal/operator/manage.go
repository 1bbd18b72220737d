package operator

import (
	"cmp"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func manageRoute(method, what, summary string) api.Route {
	route := fresh(operatorRoute(method, "operators"+what, summary))
	route.Permission = canManage
	return route
}

func mountManagement(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: apiPath + "operators", Access: api.OperatorSession, Permission: canReadOperators,
		Query: api.PageQuery, Summary: "List the operators, oldest first"}, listOperators)
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: apiPath + "operators/{id}", Access: api.OperatorSession, Permission: canReadOperators,
		Summary: "Read an operator"}, func(c *api.Call, _ api.Nothing) (operatorDetail, error) {
		id, err := c.PathID("id")
		if err != nil {
			return operatorDetail{}, err
		}
		return detailOf(c, id)
	})
	inviting := manageRoute(http.MethodPost, "", "Invite an operator, or one who has lost their passkeys")
	inviting.Status = http.StatusCreated
	api.Handle(r, inviting, inviteByOperator)
	api.Handle(r, manageRoute(http.MethodPost, "/{id}/disable", "Shut an operator out, keeping their passkeys and grants"), changeOperator(disable))
	api.Handle(r, manageRoute(http.MethodPost, "/{id}/enable", "Let a disabled operator back in, or call off an erasure"), changeOperator(enable))
	api.Handle(r, manageRoute(http.MethodDelete, "/{id}/sessions", "End an operator's sessions"),
		changeOperator(func(c *api.Call, ch *rbac.Change, row store.QueueOperator) error {
			return endSessions(c, ch.Tx, session.Ending{Subject: row.ID, Reason: "operator"})
		}))
}

type operatorSummary struct {
	ID              uuid.UUID  `json:"id"`
	Email           string     `json:"email"`
	DisplayName     string     `json:"display_name"`
	Status          string     `json:"status" jsonschema:"invited, active, disabled or erasing."`
	Roles           []string   `json:"roles" jsonschema:"Those held over everything and with no expiry."`
	Groups          []string   `json:"groups"`
	PasskeyCount    int64      `json:"passkey_count"`
	CreatedAt       time.Time  `json:"created_at"`
	InviteExpiresAt *time.Time `json:"invite_expires_at,omitempty" jsonschema:"Set while a link is unused."`
}

func summarize(row store.ListOperatorsRow) operatorSummary {
	o, status := row.QueueOperator, "active"
	switch {
	case o.EraseRequestedAt != nil:
		status = "erasing"
	case o.DisabledAt != nil:
		status = "disabled"
	case o.EnrolledAt == nil:
		status = "invited"
	}
	return operatorSummary{o.ID, o.Email, o.DisplayName, status, row.Roles, row.Groups, row.Passkeys, o.CreatedAt, row.InviteExpiresAt}
}

type operatorList struct {
	Operators []operatorSummary `json:"operators"`
	Cursor    string            `json:"cursor,omitempty"`
}

func listOperators(c *api.Call, _ api.Nothing) (operatorList, error) {
	after, size, err := api.Page(c, uuid.Parse)
	if err != nil {
		return operatorList{}, err
	}
	rows, err := c.DB.ListOperators(c, store.ListOperatorsParams{After: *cmp.Or(after, &uuid.Nil), PageSize: size + 1})
	out := operatorList{Operators: []operatorSummary{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListOperatorsRow) string { return row.QueueOperator.ID.String() })
	for _, row := range rows {
		out.Operators = append(out.Operators, summarize(row))
	}
	return out, err
}

// changeOperator makes the handler of a change to the path's operator, who must hold
// nothing that the caller does not.
func changeOperator(fn func(*api.Call, *rbac.Change, store.QueueOperator) error) func(*api.Call, api.Nothing) (api.Nothing, error) {
	return func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		id, err := c.PathID("id")
		if err != nil {
			return api.Nothing{}, err
		}
		return api.Nothing{}, rbac.AsCaller(c, canManage, func(ch *rbac.Change) error {
			row, err := ch.LockOperator(ch, id)
			if store.NoRows(err) {
				return api.ErrNotFound
			} else if err != nil {
				return err
			}
			if err := ch.CoverOperator(id); err != nil {
				return err
			}
			return fn(c, ch, row)
		})
	}
}

func disable(c *api.Call, ch *rbac.Change, row store.QueueOperator) error {
	if row.DisabledAt != nil {
		return nil
	}
	if err := ch.Later.SetOperatorState(ch, store.SetOperatorStateParams{ID: row.ID, DisabledAt: &ch.Now}); err != nil {
		return err
	}
	if err := ch.Later.DeleteInvite(ch, row.ID); err != nil {
		return err
	}
	if err := endSessions(c, ch.Tx, session.Ending{Subject: row.ID, Reason: "operator_disabled"}); err != nil {
		return err
	}
	return ch.Record("operator.disabled", about(row.ID))
}

func enable(_ *api.Call, ch *rbac.Change, row store.QueueOperator) error {
	if row.DisabledAt == nil {
		return nil
	}
	if err := ch.Later.SetOperatorState(ch, store.SetOperatorStateParams{ID: row.ID}); err != nil {
		return err
	}
	return ch.Record("operator.enabled", about(row.ID))
}
