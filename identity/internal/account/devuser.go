package account

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// DevUser is a customer's credentials, for an app's own tests.
type DevUser struct {
	CustomerID uuid.UUID
	// Cookie is name=value.
	Cookie string
	JWT    string
}

// SignInDevUser makes or finds a customer, adds the roles, and opens a full session.
func SignInDevUser(ctx context.Context, env *api.Env, address string, roles []string) (user DevUser, err error) {
	if env.Config.RPID != "localhost" || !strings.HasPrefix(env.Config.Origins[0], "http:") {
		return user, errors.New("only a passkey signs in anywhere but on http://localhost")
	}
	email, err := api.Email(address)
	if err != nil {
		return user, fmt.Errorf("%q is not an email address; write it like ada@example.com", address)
	}
	for _, role := range roles {
		if !config.IsRoleName(role) {
			return user, fmt.Errorf("%q is not a role; use letters, digits and _.:- as in --role editor", role)
		}
	}
	err = env.Sessions.Tx(ctx, func(tx *store.Tx) (err error) {
		if user.CustomerID, err = findOrEnrol(ctx, env, tx, email); err != nil {
			return err
		}
		for _, role := range roles {
			if _, err := GrantRole(ctx, tx, RoleChange{Customer: user.CustomerID, Role: role, Source: ByOperator, Actor: audit.System}); err != nil {
				return err
			}
		}
		issued, err := env.Sessions.Issue(ctx, tx, session.Opening{Subject: user.CustomerID, Scope: session.Full, UserAgent: "queue-origin dev user"})
		if err != nil {
			return err
		}
		s, err := env.Sessions.AsChanged(ctx, tx, issued.ID)
		if errors.Is(err, session.ErrNone) {
			return fmt.Errorf("%s is suspended; lift that on the admin pages, or use another address", email)
		} else if err != nil {
			return err
		}
		user.Cookie = issued.PlainCookie()
		user.JWT, err = env.Sessions.Token(s)
		return err
	})
	return user, err
}

// findOrEnrol returns the address's owner. A new one counts as having finished signing up.
func findOrEnrol(ctx context.Context, env *api.Env, tx *store.Tx, email string) (uuid.UUID, error) {
	owners, err := addressOwners(ctx, tx.Queries, email)
	if err != nil {
		return uuid.Nil, err
	} else if len(owners) > 0 {
		return owners[0].ID, nil
	}
	id, now := uuid.New(), env.Now()
	return id, errors.Join(
		tx.Later.InsertCustomer(ctx, store.InsertCustomerParams{ID: id, Email: email, CreatedAt: now}),
		tx.Later.SetVerifiedEmail(ctx, store.SetVerifiedEmailParams{ID: id, Email: email, Now: now}),
		tx.Later.MarkEnrolled(ctx, now, id),
		audit.Record(ctx, tx, audit.Event{Action: audit.CustomerRegistered, Actor: audit.System, Customer: id}),
		grantDefaultRole(ctx, tx, id, env.Config.DefaultRole),
	)
}
