// Package directive is what our directives share: their place in Caddy's order, the reading
// of their options and secrets, and their metrics.
package directive

import "github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"

// Caddy orders a plugin's directive only against a standard one, and later registrations
// land nearer to it, so one list has to register them all.
func init() {
	// Ahead of map, vars and header, so that none of them reads a forged header.
	httpcaddyfile.RegisterDirectiveOrder("origin_guard", httpcaddyfile.Before, "map")
	httpcaddyfile.RegisterDirectiveOrder("user_header", httpcaddyfile.Before, "map")

	// Ahead of redir and rewrite, so that matchers see the path as it was sent.
	// surface needs the verifiers' results, and must leave identity its routes.
	for _, directive := range []string{
		"throttle", "cf_access", "service_token", "stripe_signature", "identity", "customer_token", "surface", "require_session",
	} {
		httpcaddyfile.RegisterDirectiveOrder(directive, httpcaddyfile.Before, "redir")
	}

	// After, so that a plugin which is ordered before reverse_proxy, perhaps to guard it, runs before upstream too.
	httpcaddyfile.RegisterDirectiveOrder("upstream", httpcaddyfile.After, "reverse_proxy")
}
