package operator

import (
	"context"
	"errors"
	"io"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/transfer"
)

// Commands is what an operator does from the command line. It checks no rights, since whoever
// has the configuration has the database too.
type Commands struct{ env *api.Env }

// NewCommands returns the commands of one configuration.
func NewCommands(env *api.Env) Commands { return Commands{env} }

// InviteOperator makes an operator's enrolment link.
func (c Commands) InviteOperator(ctx context.Context, in Invitation) (Invited, error) {
	invited, err := inviteByCommand(ctx, c.env, in)
	return invited, withoutCode(err)
}

// GrantToService gives a service a role or takes it away, and reports whether that changed anything.
func (c Commands) GrantToService(ctx context.Context, service, role string, revoke bool) (bool, error) {
	changed, err := rbac.GrantToService(ctx, c.env, rbac.ServiceGrant{Service: service, Role: role, Revoke: revoke})
	return changed, withoutCode(err)
}

// InviteCustomer makes a single-use link with which an address may sign up. It sends no mail.
// The warning, if there is one, says why the link cannot lead to an account now.
func (c Commands) InviteCustomer(ctx context.Context, address string) (invited account.Invited, warning string, err error) {
	err = c.env.DB.Tx(ctx, func(tx *store.Tx) (err error) {
		if invited, err = account.Invite(ctx, c.env, tx, audit.System, address); err != nil {
			return err
		}
		err = account.CheckInvitable(ctx, c.env.Config, tx.Queries, invited.Email)
		if refusal, ok := errors.AsType[*api.Error](err); ok {
			warning, err = refusal.Message, nil
		}
		return err
	})
	return invited, warning, withoutCode(err)
}

// SignInDevUser opens a session with no passkey. It refuses unless the site is http://localhost.
func (c Commands) SignInDevUser(ctx context.Context, email string, roles []string) (account.DevUser, error) {
	user, err := account.SignInDevUser(ctx, c.env, email, roles)
	return user, withoutCode(err)
}

// Importer returns an importer of customers whose options are all unset.
func (c Commands) Importer() *transfer.Importer { return transfer.NewImporter(c.env) }

// Export writes what an Importer reads, and returns how many customers that is.
func (c Commands) Export(ctx context.Context, to io.Writer, progress func(done, total int64)) (int64, error) {
	return transfer.Export(ctx, c.env, to, progress)
}

// CountImported counts the imported accounts that have signed in here, and those that have not.
func (c Commands) CountImported(ctx context.Context) (transfer.Status, error) {
	return transfer.CountImported(ctx, c.env)
}

// withoutCode words a refusal for the command line.
func withoutCode(err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		return errors.New(refusal.Message)
	}
	return err
}
