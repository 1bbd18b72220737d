package upstream

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"

	"github.com/queue-origin/queue-origin/internal/inline"
)

const (
	defaultTimeout = 90 * time.Second
	// Apps close an idle connection after as little as 2 s, and a POST that crosses that
	// close is lost. So we close first.
	defaultIdleTimeout = time.Second
)

// transport is the inner reverse proxy's. It holds the pool that plain requests use too.
type transport struct {
	reverseproxy.HTTPTransport

	inline *inline.Transport
	// plain is false under an option that rules out forwarding inline.
	plain bool
	apps  *apps
}

// newTransport takes the options of a transport block, if there is one.
func newTransport(ctx caddy.Context, options json.RawMessage, timeout time.Duration) (*transport, error) {
	var written struct {
		*reverseproxy.HTTPTransport
		Protocol string `json:"protocol"`
	}
	t := new(transport)
	if written.HTTPTransport = &t.HTTPTransport; options != nil {
		err := caddy.StrictUnmarshalJSON(options, &written)
		if _ = json.Unmarshal(options, &written); written.Protocol != "http" && written.Protocol != "inline" {
			return nil, fmt.Errorf("upstream speaks only HTTP; for the transport %q, use reverse_proxy", written.Protocol)
		}
		if err != nil {
			return nil, fmt.Errorf("transport: %w", err)
		}
	}
	if slices.Contains(t.Versions, "3") {
		return nil, errors.New("upstream does not speak HTTP/3 to an app; use reverse_proxy")
	}
	t.ResponseHeaderTimeout = cmp.Or(caddy.Duration(timeout), t.ResponseHeaderTimeout, caddy.Duration(defaultTimeout))
	t.KeepAlive = cmp.Or(t.KeepAlive, new(reverseproxy.KeepAlive))
	t.KeepAlive.IdleConnTimeout = cmp.Or(t.KeepAlive.IdleConnTimeout, caddy.Duration(defaultIdleTimeout))
	t.KeepAlive.MaxIdleConnsPerHost = cmp.Or(t.KeepAlive.MaxIdleConnsPerHost, inline.IdlePerHost)
	if err := t.Provision(ctx); err != nil {
		return nil, err
	}
	t.plain = t.TLS == nil && t.ProxyProtocol == "" && t.ReadTimeout == 0 && t.WriteTimeout == 0 && slices.Contains(t.Versions, "1.1")
	t.inline = inline.NewStrict(t.Transport, t.plain)
	return t, nil
}

// RoundTrip implements http.RoundTripper, for proxied requests and for health checks.
func (t *transport) RoundTrip(req *http.Request) (*http.Response, error) {
	t.SetScheme(req)
	to, _ := reverseproxy.GetDialInfo(req.Context())
	if caddy.IsUnixNetwork(to.Network) && req.URL.Host == "localhost" {
		// A health check calls every socket localhost, and so would use any one's connection.
		req = req.Clone(req.Context())
		req.Host, req.URL.Host = cmp.Or(req.Host, req.URL.Host), to.Address
	}
	send := t.inline.Delegate
	if t.plain {
		send = t.inline.RoundTrip
	}
	res, err := send(req)
	if i := slices.IndexFunc(t.apps.all, func(a *app) bool { return a.Upstream == to.Upstream }); i >= 0 {
		t.apps.note(req.Context(), t.apps.all[i], err)
	}
	if err == nil && res.StatusCode < http.StatusOK && (res.StatusCode != http.StatusSwitchingProtocols || len(req.Header["Upgrade"]) == 0) {
		return nil, errors.Join(inline.ErrNoFinalReply, res.Body.Close())
	}
	return res, err
}

// Cleanup closes idle connections.
func (t *transport) Cleanup() error {
	t.inline.Close()
	return t.HTTPTransport.Cleanup()
}
