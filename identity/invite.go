package identity

import (
	"context"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// InvitedCustomer is the outcome of InviteCustomer.
type InvitedCustomer struct {
	account.Invited
	// Warning, if set, says why the link cannot lead to an account now.
	Warning string `json:"-"`
}

// InviteCustomer makes a single-use link with which an address may sign up. It sends no mail.
func (s *Service) InviteCustomer(ctx context.Context, address string) (out InvitedCustomer, err error) {
	err = s.env.DB.Tx(ctx, func(tx *store.Tx) (err error) {
		if out.Invited, err = account.Invite(ctx, s.env, tx, audit.System, address); err != nil {
			return err
		}
		err = account.Futile(ctx, s.env.Config, tx.Queries, out.Email)
		if refusal, ok := errors.AsType[*api.Error](err); ok {
			out.Warning, err = refusal.Message, nil
		}
		return err
	})
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		err = errors.New(refusal.Message)
	}
	return out, err
}
