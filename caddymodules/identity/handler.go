package identity

import (
	"net/http"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/identity"
)

func init() {
	caddy.RegisterModule(new(Handler))
	directive.RegisterHandler[Handler]("identity")
}

// Handler serves the routes of the identity app's bundles, and passes other
// requests on without our cookies.
type Handler struct {
	// Any of account, admin, internal, billing, health, service_admin and oauth. Default:
	// account and health.
	Bundles []string `json:"bundles,omitempty"`

	bundles identity.Bundles
	app     *App
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.identity", New: func() caddy.Module { return new(Handler) }}
}

// Provision finds the app.
func (h *Handler) Provision(ctx caddy.Context) (err error) {
	if h.bundles, err = identity.ParseBundles(h.Bundles); err != nil {
		return err
	}
	if h.app, err = appOf(ctx); err != nil {
		return err
	}
	return request.Install(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	if h.app.serving().Serve(w, r, callerOf(r, request.Of(r)), h.bundles) {
		return nil
	}
	return next.ServeHTTP(w, r)
}

// UnmarshalCaddyfile reads:
//
//	identity [matcher] [BUNDLE...]
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	h.Bundles = directive.Split(d.RemainingArgs()...)
	if d.NextBlock(0) {
		return d.Err("in a site, identity takes bundle names; its settings go among the global options")
	}
	if _, err := identity.ParseBundles(h.Bundles); err != nil {
		return d.WrapErr(err)
	}
	return nil
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
