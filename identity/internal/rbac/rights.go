package rbac

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Holding is a role that someone holds now, by one grant.
type Holding struct {
	Role        string     `json:"role"`
	Permissions []string   `json:"permissions"`
	CustomerID  *uuid.UUID `json:"customer_id,omitempty" jsonschema:"If set, the only customer whom it covers."`
	Ticket      string     `json:"ticket,omitempty"`
	ExpiresAt   *time.Time `json:"expires_at,omitempty"`
}

// Rights are all that an operator or a service holds, at one moment.
type Rights []Holding

// RightsOf reads an operator's rights, by their own grants and their groups'.
func RightsOf(ctx context.Context, q *store.Queries, operator uuid.UUID, now time.Time) (Rights, error) {
	return readRights(ctx, q, store.HoldingsParams{OperatorID: &operator, Now: now})
}

// RightsOfCaller reads the rights of the operator or the service that is calling an admin route.
func RightsOfCaller(c *api.Call, q *store.Queries) (Rights, error) {
	if !c.ByService() {
		return RightsOf(c, q, c.Session.Subject, c.Now())
	}
	rows, err := q.ServiceHoldings(c, c.Caller.Service, c.Now())
	rights := make(Rights, len(rows))
	for i, row := range rows {
		rights[i] = holdingOf(store.HoldingsRow(row))
	}
	return rights, err
}

func holdingOf(row store.HoldingsRow) Holding {
	return Holding{Role: row.Role, Permissions: row.Permissions, CustomerID: row.CustomerID, Ticket: row.Ticket, ExpiresAt: row.ExpiresAt}
}

func readRights(ctx context.Context, q *store.Queries, whose store.HoldingsParams) (Rights, error) {
	rows, err := q.Holdings(ctx, whose)
	rights := make(Rights, len(rows))
	for i, row := range rows {
		rights[i] = holdingOf(row)
	}
	return rights, err
}

// reaches reports whether the holding applies to a customer, or for nil to everything.
func (h Holding) reaches(customer *uuid.UUID) bool {
	return h.CustomerID == nil || customer != nil && *h.CustomerID == *customer
}

// spans reports whether the holding is as wide and lasts as long as another.
func (h Holding) spans(other Holding) bool {
	return h.reaches(other.CustomerID) && (h.ExpiresAt == nil || other.ExpiresAt != nil && !h.ExpiresAt.Before(*other.ExpiresAt))
}

// Allow reports whether a permission is held over a customer, or for nil over everything.
func (r Rights) Allow(permission string, customer *uuid.UUID) bool {
	return slices.ContainsFunc(r, func(h Holding) bool { return h.reaches(customer) && slices.Contains(h.Permissions, permission) })
}

// Cover refuses unless these rights include each of the others.
func (r Rights) Cover(others ...Holding) error {
	for _, other := range others {
		// Holding a role's permissions is not enough: its name opens doors too, in
		// require_session and in apps that read X-Queue-Roles.
		if other.Role != "" && !slices.ContainsFunc(r, func(h Holding) bool { return (h.Role == other.Role || h.Role == Admin) && h.spans(other) }) {
			return errExceeds("the role " + other.Role)
		}
		for _, permission := range other.Permissions {
			if !slices.ContainsFunc(r, func(h Holding) bool { return h.spans(other) && slices.Contains(h.Permissions, permission) }) {
				return errExceeds(permission)
			}
		}
	}
	return nil
}

func errExceeds(what string) error {
	return api.Fail(http.StatusForbidden, "exceeds_own_rights",
		"This gives or takes away "+what+", which you do not hold as widely or for as long yourself.")
}
