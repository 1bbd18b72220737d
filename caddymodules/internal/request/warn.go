package request

import (
	"context"
	"sync"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/internal/posture"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// warned holds each *caddy.Config that is alive and has had its warnings.
var warned sync.Map

// warn logs the warnings of the config that is being provisioned, once however many
// modules ask. It never refuses a config: one that it cannot read is Caddy's to judge.
func warn(ctx caddy.Context) {
	config, err := patch.ConfigOf(ctx)
	if err != nil || config == nil {
		return
	}
	if _, done := warned.LoadOrStore(config, true); done {
		return
	}
	context.AfterFunc(ctx, func() { warned.Delete(config) })

	apps := caddy.ModuleMap{"http": config.AppsRaw["http"], "identity": config.AppsRaw["identity"]}
	if parsed, err := siteconfig.Parse(caddyconfig.JSON(caddy.Config{AppsRaw: apps}, nil)); err == nil {
		posture.Log(posture.Warnings(parsed))
	}
}
