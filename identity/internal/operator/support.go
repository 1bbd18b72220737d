package operator

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Support can find a customer, look, change roles, end sessions and suspend. Nothing here
// touches a customer's passkeys, codes or address, so no operator is a way into an account.

const canReadCustomers = "customers.read"

func supportRoute(method, what, permission, summary string, query ...string) api.Route {
	return api.Route{Bundle: api.Admin, Method: method, Path: apiPath + "customers" + what, Access: api.OperatorSession,
		Permission: permission, Fresh: method != http.MethodGet, Query: query, Summary: summary}
}

func mountSupport(r *api.Router) {
	api.Handle(r, supportRoute(http.MethodGet, "", canReadCustomers, "Find customers by id or external id, by @domain, or by the start of an address, a name or a last name. "+
		"Case is ignored, beyond ASCII as far as the database's locale allows. With no q, the newest come first. An access log would hold q",
		append([]string{"q"}, api.PageQuery...)...), searchCustomers)
	api.Handle(r, supportRoute(http.MethodGet, "/{customer_id}", canReadCustomers, "Look at a customer, who can see that you did"), viewCustomer)
	api.Handle(r, supportRoute(http.MethodGet, "/{customer_id}/sessions", canReadCustomers, "List a customer's live sessions", api.PageQuery...), listCustomerSessions)
	if r.Env.Config.APIKeys {
		api.Handle(r, supportRoute(http.MethodGet, "/{customer_id}/api-keys", canReadCustomers, "List a customer's API keys"), listCustomerKeys)
	}
	mountSupportChanges(r)
}

// auditLook records that the caller looks at the path's customer. Call it before reading,
// so that every look is in the trail.
func auditLook(c *api.Call, action audit.Action) (uuid.UUID, error) {
	id, err := c.PathID("customer_id")
	if err != nil {
		return id, err
	}
	return id, withCustomer(c, id, canReadCustomers, func(v supportTx) error { return v.record(action) })
}

// supportTx is an operator's or a service's transaction on one customer, whose row is locked.
type supportTx struct {
	*api.Call
	tx       *store.Tx
	customer store.QueueCustomer
	actor    audit.Actor
	// details name the ticket, if one is what lets the operator in.
	details audit.Details
}

// withCustomer locks a customer's row, and runs fn if the caller still holds the permission.
func withCustomer(c *api.Call, id uuid.UUID, permission string, fn func(supportTx) error) error {
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		row, err := tx.LockCustomer(c, id)
		if store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		rights, err := rbac.RightsOfCaller(c, tx.Queries)
		if err != nil {
			return err
		} else if !rights.Allow(permission, &id) {
			return api.ErrForbidden
		}
		v := supportTx{c, tx, row, c.Actor(), audit.Details{}}
		for i, holding := range rights {
			if holding.Ticket != "" && rights[i:i+1].Allow(permission, &id) {
				v.details["ticket"] = holding.Ticket
			}
		}
		return fn(v)
	})
}

func (v supportTx) record(action audit.Action) error {
	return audit.Record(v, v.tx, audit.Event{Action: action, Actor: v.actor, Customer: v.customer.ID, Details: v.details})
}

type roleSource struct {
	Role      string    `json:"role"`
	Source    string    `json:"source" jsonschema:"default, operator or billing."`
	GrantedAt time.Time `json:"granted_at"`
}

type customerView struct {
	account.Profile
	RoleSources []roleSource `json:"role_sources"`
	KnownRoles  []string     `json:"known_roles" jsonschema:"The roles that the configuration allows."`
	MayHaveKeys bool         `json:"may_have_api_keys,omitempty" jsonschema:"The configuration has api_keys."`
}

func viewCustomer(c *api.Call, _ api.Nothing) (out customerView, err error) {
	id, err := auditLook(c, "customer.viewed")
	if err != nil {
		return out, err
	}
	if out.Profile, err = account.ProfileOf(c, id); err != nil {
		return out, err
	}
	out.MayHaveKeys = c.Config.APIKeys
	rows, err := c.DB.CustomerRoleSources(c, id)
	out.RoleSources, out.KnownRoles = make([]roleSource, len(rows)), c.Config.Roles
	for i, row := range rows {
		out.RoleSources[i] = roleSource(row)
	}
	return out, err
}

func listCustomerKeys(c *api.Call, _ api.Nothing) (account.APIKeyList, error) {
	id, err := auditLook(c, "customer.api_keys.viewed")
	if err != nil {
		return account.APIKeyList{}, err
	}
	return account.APIKeysOf(c, id)
}

func listCustomerSessions(c *api.Call, _ api.Nothing) (account.SessionList, error) {
	id, err := auditLook(c, "customer.sessions.viewed")
	if err != nil {
		return account.SessionList{}, err
	}
	return account.SessionsOf(c, id)
}
