package request

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/handover"
	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// doors holds the *door of each *caddyhttp.Server whose config is alive.
var doors sync.Map

// Install gives every server of the config its front door, and keeps our secret
// headers, and the named ones, out of the logs. Each of our modules calls it.
func Install(ctx caddy.Context, secretHeaders ...string) error {
	_, err := install(ctx, secretHeaders...)
	return err
}

// InstallResolver also has the server that is being provisioned find each request's
// client with resolve.
func InstallResolver(ctx caddy.Context, resolve func(*http.Request) cloudflare.Route) error {
	all, err := install(ctx)
	for _, d := range all {
		if d.server == ctx.Value(caddyhttp.ServerCtxKey) {
			d.resolve = resolve
		}
	}
	return err
}

// InstallIdentity also has every server show refusals in the site's look, and keep
// identity's cookies from its apps with takeCookies.
func InstallIdentity(ctx caddy.Context, site *reply.Site, takeCookies func(*http.Request)) error {
	all, err := install(ctx)
	for _, d := range all {
		d.site, d.takeCookies = site, takeCookies
	}
	return err
}

func install(ctx caddy.Context, secretHeaders ...string) (all []*door, err error) {
	warn(ctx) // First, since Caddy drops an app's JSON once it has loaded that app.
	loaded, err := ctx.AppIfConfigured("http")
	if errors.Is(err, caddy.ErrNotConfigured) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	app, ok := loaded.(*caddyhttp.App)
	if !ok {
		return nil, fmt.Errorf("the http app is a %T", loaded)
	}
	for _, server := range app.Servers {
		d, err := doorOf(ctx, server)
		if err != nil {
			return nil, err
		}
		all = append(all, d)
	}
	return all, patch.RedactLogs(ctx, app, secretHeaders...)
}

func doorOf(ctx caddy.Context, server *caddyhttp.Server) (*door, error) {
	known, _ := doors.Load(server)
	if d, ok := known.(*door); ok {
		return d, nil
	}
	d := &door{server: server, site: reply.PlainSite, plan: sync.OnceValue(func() *plan { return newPlan(server) })}
	doors.Store(server, d)
	context.AfterFunc(ctx, func() { doors.Delete(server) })
	ctx.Context = context.WithValue(ctx.Context, caddyhttp.ServerCtxKey, server)
	return d, errors.Join(handover.Prepare(ctx), patch.WrapRoutes(server, d.beforeRoutes, d.beforeErrorRoutes))
}
