package identity

import (
	"context"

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
	return s.Commands().InviteOperator(ctx, invitation)
}

// Commands is for Queue Origin's own command line. The type that it returns is internal, and
// its methods may change in any release.
func (s *Service) Commands() operator.Commands { return operator.NewCommands(s.env) }
