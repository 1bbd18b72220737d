package operator

import (
	"net/http"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountSupportChanges(r *api.Router) {
	add := func(method, what, permission, summary string, fn func(supportTx) error) {
		api.Handle(r, supportRoute(method, "/{customer_id}"+what, permission, summary), func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
			id, err := c.PathID("customer_id")
			if err != nil {
				return api.Nothing{}, err
			}
			return api.Nothing{}, withCustomer(c, id, permission, func(v supportTx) error {
				if v.customer.EraseRequestedAt != nil {
					return api.Fail(http.StatusConflict, "customer_erasing", "This customer is being erased, and cannot be changed.")
				}
				return fn(v)
			})
		})
	}
	add(http.MethodPut, "/roles/{role}", "customers.roles", "Give a customer a role", grantRole)
	add(http.MethodDelete, "/roles/{role}", "customers.roles", "Take a role from a customer, unless their subscription alone gives it (409 role_from_billing)", revokeRole)
	add(http.MethodDelete, "/sessions", "customers.sessions", "End all of a customer's sessions, API keys and OAuth grants", func(v supportTx) error {
		_, err := v.end(uuid.Nil, "operator")
		return err
	})
	add(http.MethodDelete, "/sessions/{id}", "customers.sessions", "End one of a customer's sessions", endCustomerSession)
	if r.Env.Config.APIKeys {
		add(http.MethodDelete, "/api-keys/{id}", "customers.sessions", "End one of a customer's API keys", func(v supportTx) error {
			return account.EndAPIKey(v.Call, v.tx, v.customer.ID, v.actor, "operator")
		})
	}
	add(http.MethodPost, "/suspend", "customers.suspend", "End a customer's sessions and refuse their sign-in", suspend)
	add(http.MethodPost, "/unsuspend", "customers.suspend", "Let a suspended customer sign in again", unsuspend)
}

func (v supportTx) roleChange(source account.RoleSource) account.RoleChange {
	return account.RoleChange{Customer: v.customer.ID, Role: v.PathValue("role"), Source: source, Actor: v.actor, Details: v.details}
}

func grantRole(v supportTx) error {
	if !slices.Contains(v.Config.Roles, v.PathValue("role")) {
		return api.Fail(http.StatusUnprocessableEntity, "unknown_role", "A customer's role is one of: "+strings.Join(v.Config.Roles, ", ")+".")
	}
	_, err := account.GrantRole(v, v.tx, v.roleChange(account.ByOperator))
	return err
}

// revokeRole also takes a role that the configuration no longer lists. It leaves
// billing's grant, which the next event from Stripe would bring back.
func revokeRole(v supportTx) error {
	held, err := v.tx.CustomerRoleSources(v, v.customer.ID)
	if err != nil {
		return err
	}
	held = slices.DeleteFunc(held, func(row store.CustomerRoleSourcesRow) bool { return row.Role != v.PathValue("role") })
	if len(held) == 0 {
		return api.ErrNotFound
	}
	held = slices.DeleteFunc(held, func(row store.CustomerRoleSourcesRow) bool {
		return account.RoleSource(row.Source) == account.ByBilling
	})
	if len(held) == 0 {
		return api.Fail(http.StatusConflict, "role_from_billing", "A subscription gives this role. Change the subscription in Stripe.")
	}
	for _, row := range held {
		if _, err := account.RevokeRole(v, v.tx, v.roleChange(account.RoleSource(row.Source))); err != nil {
			return err
		}
	}
	return nil
}

// end ends one of the customer's sessions, or all for the zero id.
func (v supportTx) end(id uuid.UUID, reason string) (int64, error) {
	return v.Sessions.End(v, v.tx, session.Ending{Subject: v.customer.ID, Session: id, Actor: v.actor, Reason: reason})
}

func endCustomerSession(v supportTx) error {
	id, err := v.PathID("id")
	if err != nil {
		return err
	}
	ended, err := v.end(id, "operator")
	if err == nil && ended == 0 {
		return api.ErrNotFound
	}
	return err
}

// suspend ends the sessions too, so that none comes back when it is lifted.
func suspend(v supportTx) error {
	if v.customer.SuspendedAt != nil {
		return nil
	}
	if err := v.tx.Later.SetSuspended(v, v.customer.ID, new(v.Now())); err != nil {
		return err
	}
	if _, err := v.end(uuid.Nil, "suspended"); err != nil {
		return err
	}
	return v.record(audit.CustomerSuspended)
}

func unsuspend(v supportTx) error {
	if v.customer.SuspendedAt == nil {
		return nil
	}
	if err := v.tx.Later.SetSuspended(v, v.customer.ID, nil); err != nil {
		return err
	}
	return v.record(audit.CustomerUnsuspended)
}
