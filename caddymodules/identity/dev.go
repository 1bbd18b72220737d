package identity

import (
	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/dev"
)

// dev runs Caddy in its own process, and makes its operator and test customers there.
func init() { dev.RunningIdentity = func() *identity.Service { return inForce.Load().service } }
