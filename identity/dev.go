package identity

import (
	"context"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// DevUser is a customer whom SignInDevUser has signed in.
type DevUser = account.DevUser

// SignInDevUser makes or finds a customer, adds the roles, and opens a session with no
// passkey. It is for the dev command, and refuses unless the site is http://localhost.
func (s *Service) SignInDevUser(ctx context.Context, email string, roles []string) (DevUser, error) {
	user, err := account.SignInDevUser(ctx, s.env, email, roles)
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		err = errors.New(refusal.Message)
	}
	return user, err
}
