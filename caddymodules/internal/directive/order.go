// Package order places all our directives among Caddy's. Each directive's
// package imports it for that effect.
//
// Caddy orders a plugin's directive only against a standard one, and later
// registrations land nearer to it, so one list has to register them all.
package directive

import "github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"

func init() {
	// Ahead of map, vars and header, so that none of them reads a forged header.
	httpcaddyfile.RegisterDirectiveOrder("origin_guard", httpcaddyfile.Before, "map")

	// Ahead of redir and rewrite, so that matchers see the path as it was sent.
	// surface needs the verifiers' results, and must leave identity its routes.
	for _, directive := range []string{
		"throttle", "cf_access", "service_token", "stripe_signature", "identity", "surface", "require_session",
	} {
		httpcaddyfile.RegisterDirectiveOrder(directive, httpcaddyfile.Before, "redir")
	}
}
