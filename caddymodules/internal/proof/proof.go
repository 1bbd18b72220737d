// Package proof holds what our handlers have established about a request.
//
// The facts ride in Caddy's per-request variables, which saves copying the
// request. Their type is private, so a vars directive can erase them, which
// closes every gate, but cannot forge them.
package proof

import (
	"crypto/sha256"
	"net/http"
	"net/netip"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/internal/hop"
)

const varKey = "queue_origin.proof"

// Access is whom Cloudflare Access vouched for. Exactly one field is set.
type Access struct {
	Email        string // a person, in lower case
	ServiceToken string // a service token's client ID
}

type facts struct {
	route    hop.Route
	service  string
	token    *[sha256.Size]byte
	access   Access
	routed   bool
	stripe   bool
	scrubbed bool
}

// nothing stands in for a request that has no facts yet. It is only read.
var nothing facts

func read(r *http.Request) *facts {
	if f, ok := caddyhttp.GetVar(r.Context(), varKey).(*facts); ok {
		return f
	}
	return &nothing
}

func write(r *http.Request) *facts {
	f := read(r)
	if f == &nothing {
		f = new(facts)
		caddyhttp.SetVar(r.Context(), varKey, f)
	}
	return f
}

// SetService records that service_token accepted the named service.
func SetService(r *http.Request, name string) { write(r).service = name }

// Service is the lower-case name that service_token accepted, or "".
func Service(r *http.Request) string { return read(r).service }

// SetTokenDigest records the token that service_token accepted and removed.
func SetTokenDigest(r *http.Request, digest *[sha256.Size]byte) { write(r).token = digest }

// TokenDigest lets a second service_token judge the same token. It is nil for the first.
func TokenDigest(r *http.Request) *[sha256.Size]byte { return read(r).token }

// SetStripe records that stripe_signature accepted the body.
func SetStripe(r *http.Request) { write(r).stripe = true }

// Stripe reports whether stripe_signature accepted the body.
func Stripe(r *http.Request) bool { return read(r).stripe }

// SetAccess records whom cf_access accepted.
func SetAccess(r *http.Request, a Access) { write(r).access = a }

// AccessOf is whom cf_access accepted, if it ran.
func AccessOf(r *http.Request) (Access, bool) {
	a := read(r).access
	return a, a != Access{}
}

// MarkScrubbed reports whether this is the first call for the request.
func MarkScrubbed(r *http.Request) (first bool) {
	f := write(r)
	first, f.scrubbed = !f.scrubbed, true
	return first
}

// SetRoute records how the request came, and makes its client Caddy's {client_ip}.
func SetRoute(r *http.Request, route hop.Route) {
	f := write(r)
	f.route, f.routed = route, true
	if route.Client.IsValid() {
		caddyhttp.SetVar(r.Context(), caddyhttp.ClientIPVarKey, route.ClientText())
	}
}

// RouteOf is what [SetRoute] recorded.
func RouteOf(r *http.Request) (hop.Route, bool) {
	f := read(r)
	return f.route, f.routed
}

// ClientIP is the address behind {client_ip}, never IPv4-mapped. It is invalid
// for an unproxied request on a unix socket.
func ClientIP(r *http.Request) netip.Addr {
	if f := read(r); f.routed {
		return f.route.Client
	}
	if text, ok := caddyhttp.GetVar(r.Context(), caddyhttp.ClientIPVarKey).(string); ok {
		return hop.ParseAddr(text)
	}
	return hop.ParseAddr(r.RemoteAddr)
}
