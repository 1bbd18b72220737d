package identity

import (
	"context"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/operator"
)

type (
	// Invitation asks for an operator's enrolment link.
	Invitation = operator.Invitation
	// Invited is the outcome of an Invitation.
	Invited = operator.Invited
)

// InviteOperator adds an operator, if the address is new, and makes their single-use
// enrolment link. Using it ends any passkeys and sessions that they had.
func (s *Service) InviteOperator(ctx context.Context, invitation Invitation) (Invited, error) {
	invited, err := operator.Invite(ctx, s.env, invitation)
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		err = errors.New(refusal.Message)
	}
	return invited, err
}
