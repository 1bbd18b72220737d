package identity

import (
	"context"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/operator"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
)

type (
	// Invitation asks for an operator's enrolment link.
	Invitation = operator.Invitation
	// Invited is the outcome of an Invitation.
	Invited = operator.Invited
	// ServiceGrant gives a service a role, or takes it away.
	ServiceGrant = rbac.ServiceGrant
)

// InviteOperator adds an operator, if the address is new, and makes their single-use
// enrolment link. Using it ends any passkeys and sessions that they had.
func (s *Service) InviteOperator(ctx context.Context, invitation Invitation) (Invited, error) {
	invited, err := operator.Invite(ctx, s.env, invitation)
	return invited, withoutCode(err)
}

// GrantToService carries out the grant, and reports whether that changed anything.
func (s *Service) GrantToService(ctx context.Context, grant ServiceGrant) (bool, error) {
	changed, err := rbac.GrantToService(ctx, s.env, grant)
	return changed, withoutCode(err)
}

// withoutCode words a refusal for the command line.
func withoutCode(err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		return errors.New(refusal.Message)
	}
	return err
}
