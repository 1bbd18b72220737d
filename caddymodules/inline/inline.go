// Package inline provides reverse_proxy's inline transport.
package inline

import (
	"net/http"
	"slices"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/internal/inline"
)

func init() { caddy.RegisterModule(Transport{}) }

// Transport proxies cleartext HTTP/1.1 requests that have no body on the
// handler's own goroutine, and gives all others to Caddy's HTTP transport.
// It takes the same options as that transport.
//
//	reverse_proxy localhost:3000 {
//		transport inline {
//			response_header_timeout 30s
//		}
//	}
type Transport struct {
	// Embedded, so that every option and every optional interface of Caddy's
	// transport is ours too, including those it gains later.
	reverseproxy.HTTPTransport

	wrapper  *inline.Transport // nil for HTTP/3, which Caddy sends another way
	delegate bool              // an option rules the inline path out
	settings settings
}

// CaddyModule returns the Caddy module information.
func (Transport) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{
		ID:  "http.reverse_proxy.transport.inline",
		New: func() caddy.Module { return new(Transport) },
	}
}

// Provision sets up Caddy's transport, and the inline one over it.
func (t *Transport) Provision(ctx caddy.Context) error {
	if t.KeepAlive == nil {
		t.KeepAlive = new(reverseproxy.KeepAlive)
	}
	if t.KeepAlive.MaxIdleConnsPerHost == 0 {
		t.KeepAlive.MaxIdleConnsPerHost = inline.IdlePerHost
	}
	if err := t.HTTPTransport.Provision(ctx); err != nil {
		return err
	}
	patch.TakeHeaderUp(ctx, t.settings.take)
	if !slices.Contains(t.Versions, "3") {
		t.wrapper = inline.New(t.Transport)
	}
	// These options live in Caddy's dialer or beside its http.Transport, where
	// the inline transport cannot see them.
	t.delegate = t.ProxyProtocol != "" || t.ReadTimeout != 0 || t.WriteTimeout != 0 || !slices.Contains(t.Versions, "1.1")
	return nil
}

// RoundTrip implements http.RoundTripper.
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	t.settings.apply(req)
	if t.wrapper == nil {
		return t.HTTPTransport.RoundTrip(req)
	}
	t.SetScheme(req)
	if t.delegate {
		return t.wrapper.Delegate(req)
	}
	return t.wrapper.RoundTrip(req)
}

// Cleanup closes idle connections. Requests in flight finish.
func (t *Transport) Cleanup() error {
	if t.wrapper != nil {
		t.wrapper.Close()
	}
	return t.HTTPTransport.Cleanup()
}

var (
	_ caddy.Provisioner                                = (*Transport)(nil)
	_ caddy.CleanerUpper                               = (*Transport)(nil)
	_ caddyfile.Unmarshaler                            = (*Transport)(nil)
	_ http.RoundTripper                                = (*Transport)(nil)
	_ reverseproxy.TLSTransport                        = (*Transport)(nil)
	_ reverseproxy.H2CTransport                        = (*Transport)(nil)
	_ reverseproxy.ProxyProtocolTransport              = (*Transport)(nil)
	_ reverseproxy.HealthCheckSchemeOverriderTransport = (*Transport)(nil)
	_ reverseproxy.RequestHeaderOpsTransport           = (*Transport)(nil)
)
