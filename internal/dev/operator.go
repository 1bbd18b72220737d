package dev

import (
	"context"
	"fmt"

	"github.com/queue-origin/queue-origin/identity"
)

// adminWelcome says how to reach the admin pages. The rest of dev works without them.
func (s *stack) adminWelcome(ctx context.Context) string {
	origin := s.URL()
	if s.App != nil {
		origin = s.BackOfficeURL()
	}
	invitation := identity.Invitation{Email: operatorEmail, Roles: []string{"admin"}, Origin: origin, UnlessEnrolled: true}
	switch invited, err := RunningIdentity().InviteOperator(ctx, invitation); {
	case err != nil:
		return fmt.Sprintf("No link to the admin pages could be made: %v", err)
	case invited.Link != "":
		return fmt.Sprintf("For the admin pages, make a passkey as %s with this single-use link:\n\n    %s", operatorEmail, invited.Link)
	}
	return fmt.Sprintf("The admin pages, where you are %s, are at\n\n    %s%s/admin", operatorEmail, origin, s.Pages())
}
