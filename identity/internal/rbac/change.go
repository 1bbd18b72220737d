package rbac

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var errLastAdmin = api.Fail(http.StatusConflict, "last_admin",
	"This would leave no admin who can sign in. Make another operator an admin, with no expiry, first.")

// Change is a transaction that changes who holds what. One runs at a time, across
// nodes. It is also the transaction's context.
type Change struct {
	context.Context
	*store.Tx
	Now   time.Time
	Actor audit.Actor

	// own are the author's rights. A job or a command is unlimited, and needs none.
	own       Rights
	unlimited bool
	// service is the author's name, if it is a service.
	service string
}

// AsSystem runs a change that no operator asked for: a job's, or a command's.
func AsSystem(ctx context.Context, env *api.Env, fn func(*Change) error) error {
	return env.DB.Tx(ctx, func(tx *store.Tx) error {
		return (&Change{Context: ctx, Tx: tx, Now: env.Now(), Actor: audit.System, unlimited: true}).run(fn)
	})
}

// AsCaller runs a change by the calling operator or service. Their rights are read again
// under the lock, so a request that raced with their revocation loses.
func AsCaller(c *api.Call, permission string, fn func(*Change) error) error {
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		ch := &Change{Context: c, Tx: tx, Now: c.Now(), Actor: c.Actor()}
		return ch.run(func(ch *Change) (err error) {
			if c.ByService() {
				ch.service = c.Caller.Service
			} else if open, err := ch.SessionIsOpen(ch, c.Session.ID); err != nil {
				return err
			} else if !open {
				return api.ErrUnauthenticated
			}
			if ch.own, err = RightsOfCaller(c, ch.Queries); err != nil {
				return err
			} else if !ch.own.Allow(permission, nil) {
				return api.ErrForbidden
			}
			return fn(ch)
		})
	})
}

func (ch *Change) run(fn func(*Change) error) error {
	if err := ch.LockRBAC(ch); err != nil {
		return err
	}
	before, err := ch.CountAdmins(ch)
	if err != nil {
		return err
	}
	if err := fn(ch); err != nil {
		return err
	}
	after, err := ch.CountAdmins(ch)
	if err == nil && before > 0 && after == 0 {
		return errLastAdmin
	}
	return err
}

// Record audits a step of the change.
func (ch *Change) Record(action audit.Action, details audit.Details) error {
	return audit.Record(ch, ch.Tx, audit.Event{Action: action, Actor: ch.Actor, Details: details})
}

func (ch *Change) cover(holdings ...Holding) error {
	if ch.unlimited {
		return nil
	}
	return ch.own.Cover(holdings...)
}

// CoverOperator refuses unless the author holds all that an operator does.
func (ch *Change) CoverOperator(id uuid.UUID) error {
	theirs, err := RightsOf(ch, ch.Queries, id, ch.Now)
	if err != nil {
		return err
	}
	return ch.cover(theirs...)
}

// coverGrants refuses unless the author holds all that the grants give.
func (ch *Change) coverGrants(grants ...store.RbacGrant) error {
	for _, grant := range grants {
		if grant.ExpiresAt != nil && !grant.ExpiresAt.After(ch.Now) {
			continue
		}
		role, err := findRole(ch, ch.Queries, grant.Role)
		if errors.Is(err, api.ErrNotFound) {
			return errUnknown("role", grant.Role)
		} else if err != nil {
			return err
		}
		if err := ch.cover(Holding{Role: role.Name, Permissions: role.Permissions, CustomerID: grant.CustomerID, ExpiresAt: grant.ExpiresAt}); err != nil {
			return err
		}
	}
	return nil
}

func errUnknown(kind, name string) error {
	return api.Fail(http.StatusUnprocessableEntity, "unknown_"+kind, "There is no "+kind+" "+name+".")
}

// needOperator refuses an operator who does not exist, or is being erased.
func (ch *Change) needOperator(id uuid.UUID) error {
	row, err := ch.Operator(ch, id)
	if store.NoRows(err) || row.EraseRequestedAt != nil {
		return errUnknown("operator", id.String())
	}
	return err
}

// GrantRole gives an operator a role, over everything and with no end, unless they
// have that grant already.
func (ch *Change) GrantRole(operator uuid.UUID, role string) (err error) {
	if role, err = checkName("role", role); err != nil {
		return err
	}
	_, err = ch.grant(&store.RbacGrant{Role: role, OperatorID: &operator})
	return err
}

// Strip takes away an operator's grants and memberships.
func (ch *Change) Strip(operator uuid.UUID) error {
	grants, err := ch.GrantsTo(ch, &operator, nil)
	if err != nil {
		return err
	}
	if err := ch.revoke(grants...); err != nil {
		return err
	}
	groups, err := ch.GroupsOf(ch, operator)
	for _, group := range groups {
		if err := ch.leave(group, operator); err != nil {
			return err
		}
	}
	return err
}

// MayGrant reports whether the author may change grants at all.
func (ch *Change) MayGrant() bool { return ch.unlimited || ch.own.Allow(canManage, nil) }
