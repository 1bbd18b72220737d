package patch

import (
	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/headers"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
	"github.com/caddyserver/caddy/v2/modules/caddytls"
)

// These change the public settings of another module while it is being provisioned. They
// rely on Caddy reading those settings afterwards, which it does not promise.

// StopClientIPSearch makes Caddy take the peer for the client.
//
// Caddy takes the first address in any of client_ip_headers, and so can fall back on one
// that a visitor wrote. If this stopped working, the front door would still overrule it.
func StopClientIPSearch(server *caddyhttp.Server) { server.ClientIPHeaders = []string{} }

// RequestClientCertificates has the server ask for a certificate wherever the operator has
// not said how to. It reports whether the server has TLS at all.
//
// A handler has no other way to see one. If this stopped working, origin_pull would refuse
// every request.
func RequestClientCertificates(server *caddyhttp.Server) bool {
	for _, policy := range server.TLSConnPolicies {
		if policy.ClientAuthentication == nil {
			policy.ClientAuthentication = &caddytls.ClientAuthentication{Mode: "request"}
		}
	}
	return len(server.TLSConnPolicies) > 0
}

// TakeHeaderUp offers a transport the header_up lines of its reverse_proxy. If take
// accepts them, the proxy no longer applies them.
//
// For any header_up at all, the proxy builds each request's headers a second time. If this
// stopped working, that would only cost speed.
func TakeHeaderUp(transport caddy.Context, take func(*headers.HeaderOps) bool) {
	if modules := transport.Modules(); len(modules) >= 2 {
		proxy, ok := modules[len(modules)-2].(*reverseproxy.Handler)
		if ok && proxy.Headers != nil && proxy.Headers.Request != nil && take(proxy.Headers.Request) {
			proxy.Headers.Request = nil
		}
	}
}
