// Package gate prepares a server for any of our handlers.
package gate

import (
	"github.com/caddyserver/caddy/v2"

	"github.com/queue-origin/queue-origin/caddymodules/internal/handover"
	"github.com/queue-origin/queue-origin/caddymodules/internal/logs"
)

// Provision keeps our secret headers, and the named ones, out of the logs, and lets
// the server hand its traffic over at a reload. Each of our handlers calls it.
func Provision(ctx caddy.Context, secretHeaders ...string) error {
	if err := logs.Redact(ctx, secretHeaders...); err != nil {
		return err
	}
	return handover.Enrol(ctx)
}
