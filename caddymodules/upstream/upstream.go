// Package upstream provides the upstream directive.
package upstream

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/inline"
)

func init() { caddy.RegisterModule(new(handler)) }

// statusVisitorLeft is what Caddy logs for a request that was cancelled.
const statusVisitorLeft = 499

// handler proxies to an app, with defaults that are right behind Cloudflare. It forwards a
// plain request itself, and gives any other to the reverse proxy inside it, whose fields
// it also takes. The app and the visitor see the same bytes either way.
type handler struct {
	reverseproxy.Handler

	// How long the app may take to begin its reply, or to read more of an upload, before the
	// visitor gets 504. Default: 90s, which is less than Cloudflare waits.
	Timeout caddy.Duration `json:"timeout,omitempty"`

	transport *transport
	apps      *apps
	// plain is false under a setting that only the reverse proxy implements.
	plain    bool
	settings []setting
	logger   *zap.Logger
}

// CaddyModule returns the Caddy module information.
func (*handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.upstream", New: func() caddy.Module { return new(handler) }}
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (u *handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	about := forwardingOf(r)
	if u.plain {
		var onStack [8]inline.Field
		if f := u.transport.inline.Prepare(w, r, about.fill(onStack[:0], u.settings)); f != nil {
			defer f.Release()
			if err := u.forward(w, r, f); !errors.Is(err, inline.ErrFaultyBody) {
				return err
			}
		}
	}
	about.publish(r)
	return u.Handler.ServeHTTP(w, r, next)
}

// forward tries each app at most once, and the next only if it could not connect.
func (u *handler) forward(w http.ResponseWriter, r *http.Request, f *inline.Forward) error {
	err := errNoApp
	for range u.apps.all {
		app := u.apps.pick()
		if app == nil {
			break
		}
		if err = u.forwardTo(app, w, r, f); !cannotConnect(err) {
			break
		}
	}
	if err == nil || errors.Is(err, inline.ErrFaultyBody) {
		return err
	}
	if errors.Is(err, errNoApp) {
		return caddyhttp.Error(http.StatusServiceUnavailable, err)
	}
	if errors.Is(err, context.Canceled) {
		w.WriteHeader(statusVisitorLeft)
		return nil
	}
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return caddyhttp.Error(http.StatusGatewayTimeout, err)
	}
	return caddyhttp.Error(http.StatusBadGateway, err)
}

func (u *handler) forwardTo(app *app, w http.ResponseWriter, r *http.Request, f *inline.Forward) error {
	app.inFlight.Add(1)
	defer app.inFlight.Add(-1)
	err := f.Send(app.address)
	if u.apps.note(r.Context(), app, err); err != nil {
		return err
	}
	if err := f.Relay(); err != nil {
		u.logger.Warn("aborting with incomplete response", zap.String("upstream", app.Dial), zap.Error(err),
			zap.Object("request", caddyhttp.LoggableHTTPRequest{Request: r}))
		// The status has gone out, so only a broken connection can tell the visitor.
		_ = http.NewResponseController(w).Flush()
		panic(http.ErrAbortHandler)
	}
	return nil
}

// Provision fills in the defaults, and sets up the reverse proxy.
func (u *handler) Provision(ctx caddy.Context) (err error) {
	// First, so that the loggers below keep secrets out.
	if err := request.Install(ctx); err != nil {
		return err
	}
	u.logger = ctx.Logger()
	switch {
	case len(u.Upstreams) == 0 && u.DynamicUpstreamsRaw == nil:
		return errNoAddress
	case u.Timeout < 0:
		return errors.New("timeout must be positive")
	}
	if u.transport, err = newTransport(ctx, u.TransportRaw, time.Duration(u.Timeout)); err != nil {
		return err
	}
	if u.apps, err = newApps(u.Upstreams, u.transport.inline, u.logger); err != nil {
		return err
	}
	u.transport.apps, u.Transport, u.TransportRaw = u.apps, u.transport, nil
	u.setForwardingHeaders()
	u.settings, u.plain = settingsOf(u.Headers)
	u.plain = u.plain && u.transport.plain && u.apps.plain && u.hasOnlyPlainOptions() && !watchesTheProxy(ctx)

	passOverDeadApps := u.fillDefaults()
	if err := u.Handler.Provision(ctx); err != nil {
		return err
	}
	if passOverDeadApps {
		// Caddy would also send a GET again after a timeout or a broken reply.
		u.LoadBalancing.RetryMatch = caddyhttp.MatcherSets{{caddyhttp.MatchMethod{}}}
	}
	for _, app := range u.apps.all {
		app.inFlight = patch.RequestsInFlight(app.Host)
	}
	return nil
}

// Cleanup closes idle connections. Requests in flight finish, and WebSockets stay for stream_close_delay.
func (u *handler) Cleanup() error {
	if u.apps == nil { // Provision failed before it came to the reverse proxy.
		return nil
	}
	return errors.Join(u.Handler.Cleanup(), u.transport.Cleanup())
}

var (
	_ caddy.Provisioner           = (*handler)(nil)
	_ caddy.CleanerUpper          = (*handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*handler)(nil)
)
