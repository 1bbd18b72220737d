// Package caddymodules registers every Queue Origin module and command with
// Caddy. Import it for its side effects, as xcaddy does.
package caddymodules

import (
	_ "github.com/queue-origin/queue-origin/caddymodules/cfaccess"
	_ "github.com/queue-origin/queue-origin/caddymodules/identity"
	_ "github.com/queue-origin/queue-origin/caddymodules/inline"
	_ "github.com/queue-origin/queue-origin/caddymodules/originguard"
	_ "github.com/queue-origin/queue-origin/caddymodules/servicetoken"
	_ "github.com/queue-origin/queue-origin/caddymodules/stripesignature"
	_ "github.com/queue-origin/queue-origin/caddymodules/surface"
	_ "github.com/queue-origin/queue-origin/caddymodules/throttle"
	_ "github.com/queue-origin/queue-origin/caddymodules/trustedproxies"
	_ "github.com/queue-origin/queue-origin/caddymodules/upstream"
	"github.com/queue-origin/queue-origin/internal/command"
	_ "github.com/queue-origin/queue-origin/internal/dev"
	_ "github.com/queue-origin/queue-origin/internal/doctor"
	_ "github.com/queue-origin/queue-origin/internal/edge"
)

func init() {
	command.Register()
	paceCollector()
}
