package rbac

import (
	"cmp"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	defaultTicketLife = 4 * time.Hour
	maxTicketLife     = 30 * 24 * time.Hour
)

// A ticket is a reference and not prose, since it goes into audit rows, which
// outlive erasure.
var ticketPattern = regexp.MustCompile(`^[\w#][\w#.:/-]{0,99}$`)

func mountGrants(r *api.Router) {
	api.Handle(r, readRoute("grants", "List the live grants, oldest first", "operator_id", "customer_id"), listGrants)
	api.Handle(r, changeRoute(http.MethodPost, "grants", "Grant a role to an operator, a group or a service"), createGrant)
	api.Handle(r, changeRoute(http.MethodPatch, "grants/{id}", "Move a grant's expiry"), moveExpiry)
	api.Handle(r, changeRoute(http.MethodDelete, "grants/{id}", "Revoke a grant"), func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		return api.Nothing{}, changeGrant(c, func(ch *Change, grant store.RbacGrant) error { return ch.revoke(grant) })
	})
}

type grantRequest struct {
	Role       string  `json:"role"`
	OperatorID *string `json:"operator_id,omitempty" jsonschema:"Give one of operator_id, group and service."`
	Group      *string `json:"group,omitempty"`
	Service    *string `json:"service,omitempty"`
	CustomerID *string `json:"customer_id,omitempty" jsonschema:"Limits the grant to one customer. It then needs a ticket, and expires."`
	Ticket     string  `json:"ticket,omitempty" jsonschema:"A reference such as SUP-1042."`
	ExpiresAt  *string `json:"expires_at,omitempty" jsonschema:"RFC 3339. With a customer: in 4 hours by default, and 30 days at most."`
}

type grantView struct {
	ID            uuid.UUID  `json:"id"`
	Role          string     `json:"role"`
	OperatorID    *uuid.UUID `json:"operator_id,omitempty"`
	OperatorEmail string     `json:"operator_email,omitempty" jsonschema:"In lists only."`
	Group         *string    `json:"group,omitempty"`
	Service       *string    `json:"service,omitempty"`
	CustomerID    *uuid.UUID `json:"customer_id,omitempty"`
	Ticket        string     `json:"ticket,omitempty"`
	CreatedAt     time.Time  `json:"created_at"`
	ExpiresAt     *time.Time `json:"expires_at,omitempty"`
}

func viewGrant(g store.RbacGrant, email string) grantView {
	return grantView{g.ID, g.Role, g.OperatorID, email, g.GroupName, g.Service, g.CustomerID, g.Ticket, g.CreatedAt, g.ExpiresAt}
}

type grantList struct {
	Grants []grantView `json:"grants"`
	Cursor string      `json:"cursor,omitempty"`
}

func listGrants(c *api.Call, _ api.Nothing) (grantList, error) {
	after, size, err := api.Page(c, uuid.Parse)
	if err != nil {
		return grantList{}, err
	}
	filter := store.ListGrantsParams{Now: c.Now(), After: *cmp.Or(after, &uuid.Nil), PageSize: size + 1}
	for name, into := range map[string]**uuid.UUID{"operator_id": &filter.OperatorID, "customer_id": &filter.CustomerID} {
		if written := c.Request.URL.Query().Get(name); written != "" {
			if *into, err = optional(name, &written, checkID); err != nil {
				return grantList{}, err
			}
		}
	}
	rows, err := c.DB.ListGrants(c, filter)
	out := grantList{Grants: []grantView{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListGrantsRow) string { return row.RbacGrant.ID.String() })
	for _, row := range rows {
		out.Grants = append(out.Grants, viewGrant(row.RbacGrant, row.OperatorEmail))
	}
	return out, err
}

// optional checks a field if it was sent. It refuses an empty one, because taking that for
// absent would widen a grant.
func optional[T any](field string, written *string, check func(field, written string) (T, error)) (*T, error) {
	if written == nil {
		return nil, nil //nolint:nilnil // absent, and that is no error
	}
	value, err := check(field, *written)
	return &value, err
}

func checkID(field, written string) (uuid.UUID, error) {
	id, err := uuid.Parse(strings.TrimSpace(written))
	if err != nil {
		return id, api.Invalid(field, "is not a UUID.")
	}
	return id, nil
}

func checkTime(field, written string) (time.Time, error) {
	at, err := time.Parse(time.RFC3339, strings.TrimSpace(written))
	if at = at.UTC().Truncate(time.Microsecond); err != nil || at.Year() > 9999 {
		return at, api.Invalid(field, "is not a time such as 2030-01-31T17:00:00Z.")
	}
	return at, nil
}

func countTrue(given ...bool) (n int) {
	for _, each := range given {
		if each {
			n++
		}
	}
	return n
}

func (in grantRequest) parse(now time.Time) (g store.RbacGrant, err error) {
	var problems [6]error
	g.Role, problems[0] = checkName("role", in.Role)
	g.OperatorID, problems[1] = optional("operator_id", in.OperatorID, checkID)
	g.GroupName, problems[2] = optional("group", in.Group, checkName)
	g.Service, problems[3] = optional("service", in.Service, checkName)
	g.CustomerID, problems[4] = optional("customer_id", in.CustomerID, checkID)
	g.ExpiresAt, problems[5] = optional("expires_at", in.ExpiresAt, checkTime)
	if err := cmp.Or(problems[:]...); err != nil {
		return g, err
	}
	g.Ticket = strings.TrimSpace(in.Ticket)
	switch {
	case countTrue(g.OperatorID != nil, g.GroupName != nil, g.Service != nil) != 1:
		return g, api.Invalid("holder", "must be exactly one of operator_id, group and service.")
	case g.CustomerID == nil && g.Ticket != "":
		return g, api.Invalid("customer_id", "is required with a ticket.")
	case g.CustomerID != nil && !ticketPattern.MatchString(g.Ticket):
		return g, api.Invalid("ticket", "must be a reference such as SUP-1042: up to 100 letters, digits or _#.:/-.")
	case g.CustomerID != nil && g.ExpiresAt == nil:
		g.ExpiresAt = new(now.Add(defaultTicketLife).Truncate(time.Second))
	}
	return g, checkExpiry(g, now)
}

func checkExpiry(g store.RbacGrant, now time.Time) error {
	switch {
	case g.ExpiresAt == nil:
	case !g.ExpiresAt.After(now):
		return api.Invalid("expires_at", "is in the past.")
	case g.CustomerID != nil && g.ExpiresAt.Sub(now) > maxTicketLife:
		return api.Invalid("expires_at", "is more than 30 days away, the most for a ticket.")
	}
	return nil
}

func createGrant(c *api.Call, in grantRequest) (grantView, error) {
	grant, err := in.parse(c.Now())
	if err != nil {
		return grantView{}, err
	}
	err = AsCaller(c, canManage, func(ch *Change) error {
		if err := ch.needParties(grant); err != nil {
			return err
		}
		added, err := ch.grant(&grant)
		if err == nil && !added {
			return api.Fail(http.StatusConflict, "already_exists", "They already have that grant.")
		}
		return err
	})
	return viewGrant(grant, ""), err
}

// needParties refuses a grant that names someone who is not there.
func (ch *Change) needParties(g store.RbacGrant) error {
	if g.CustomerID != nil {
		if row, err := ch.Customer(ch, *g.CustomerID); store.NoRows(err) || row.EraseRequestedAt != nil {
			return errUnknown("customer", g.CustomerID.String())
		} else if err != nil {
			return err
		}
	}
	switch {
	case g.OperatorID != nil:
		return ch.needOperator(*g.OperatorID)
	case g.GroupName != nil:
		if exists, err := ch.GroupExists(ch, *g.GroupName); err != nil || exists {
			return err
		}
		return errUnknown("group", *g.GroupName)
	}
	return nil
}

// grant stores a grant, and reports whether it is new.
func (ch *Change) grant(g *store.RbacGrant) (added bool, err error) {
	if err := cmp.Or(ch.refuseOwnGrant(*g), ch.coverGrants(*g)); err != nil {
		return false, err
	}
	if g.ID, err = uuid.NewV7(); err != nil {
		return false, err
	}
	g.CreatedAt = ch.Now
	if n, err := ch.InsertGrant(ch, store.InsertGrantParams(*g)); err != nil || n == 0 {
		return false, err
	}
	return true, ch.recordGrant("rbac.grant.created", ch.Actor, *g)
}

// revoke deletes grants that the author is known to cover.
func (ch *Change) revoke(grants ...store.RbacGrant) error {
	for _, grant := range grants {
		if err := ch.DeleteGrant(ch, grant.ID); err != nil {
			return err
		}
		if err := ch.recordGrant("rbac.grant.revoked", ch.Actor, grant); err != nil {
			return err
		}
	}
	return nil
}

// changeGrant runs a change to the path's grant, if the caller holds what it gives.
func changeGrant(c *api.Call, fn func(*Change, store.RbacGrant) error) error {
	id, err := c.PathID("id")
	if err != nil {
		return err
	}
	return AsCaller(c, canManage, func(ch *Change) error {
		grant, err := ch.LiveGrant(ch, id, ch.Now)
		if store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		if err := ch.coverGrants(grant); err != nil {
			return err
		}
		return fn(ch, grant)
	})
}

type expiryRequest struct {
	ExpiresAt string `json:"expires_at" jsonschema:"RFC 3339."`
}

func moveExpiry(c *api.Call, in expiryRequest) (out grantView, err error) {
	at, err := checkTime("expires_at", in.ExpiresAt)
	if err != nil {
		return out, err
	}
	err = changeGrant(c, func(ch *Change, grant store.RbacGrant) error {
		grant.ExpiresAt = &at
		if err := checkExpiry(grant, ch.Now); err != nil {
			return err
		}
		if err := cmp.Or(ch.refuseOwnGrant(grant), ch.coverGrants(grant)); err != nil {
			return err
		}
		if err := ch.SetGrantExpiry(ch, grant.ID, &at); err != nil {
			return err
		}
		out = viewGrant(grant, "")
		return ch.recordGrant("rbac.grant.updated", ch.Actor, grant)
	})
	return out, err
}

// recordGrant audits a grant. One that is ticket-scoped shows in its customer's activity.
func (ch *Change) recordGrant(action audit.Action, actor audit.Actor, g store.RbacGrant) error {
	event := audit.Event{Action: action, Actor: actor, Details: audit.Details{"grant_id": g.ID.String(), "role": g.Role}}
	switch {
	case g.OperatorID != nil:
		event.Details["operator_id"] = g.OperatorID.String()
	case g.GroupName != nil:
		event.Details["group"] = *g.GroupName
	default:
		event.Details["service"] = *g.Service
	}
	if g.CustomerID != nil {
		event.Customer, event.Details["ticket"] = *g.CustomerID, g.Ticket
	}
	if g.ExpiresAt != nil {
		event.Details["expires_at"] = g.ExpiresAt.Format(time.RFC3339)
	}
	return audit.Record(ch, ch.Tx, event)
}
