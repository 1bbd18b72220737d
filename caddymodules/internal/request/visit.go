package request

import (
	"cmp"
	"crypto/sha256"
	"net/http"
	"net/netip"
	"strings"
	"sync/atomic"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

const visitKey = "queue_origin.visit"

// A Visit is what the front door and the gates have established about a request. It
// rides in Caddy's per-request variables, which saves copying the request. A vars
// directive could erase it, which closes every gate, but cannot forge it.
type Visit struct {
	// Target is the path and query as the visitor sent them, before any rewrite.
	Target string
	// Unreadable says that the door is about to refuse the request for its form.
	Unreadable bool

	// Service is the lower-case name that service_token accepted. Token is the digest
	// of the token that it removed, so that a second service_token can judge it too.
	Service string
	Token   *[sha256.Size]byte
	// Stripe says that stripe_signature accepted the body.
	Stripe bool
	// Access is whom cf_access accepted.
	Access Access
	// Operator is the address of the operator whom require_session accepted.
	Operator string
	// TokenPreflight says that customer_token has passed a preflight, so customers' gates do too.
	TokenPreflight bool
	// NamedByToken says that customer_token was the last gate to name someone.
	NamedByToken bool

	// user is whom require_session named. See Name and Withhold for the rest.
	user              User
	vouched, withheld bool
	userHeaders       []UserHeader

	route    cloudflare.Route
	routed   bool
	gatesMet int
	site     *reply.Site
	// door is nil if a vars directive erased the first Visit.
	door  *door
	reply writer
}

// Access is whom Cloudflare Access vouched for. At most one field is set.
type Access struct {
	Email        string // a person, in lower case
	ServiceToken string // a service token's client ID
}

func lookUp(r *http.Request) (*Visit, bool) {
	v, ok := caddyhttp.GetVar(r.Context(), visitKey).(*Visit)
	return v, ok
}

func begin(r *http.Request, site *reply.Site) *Visit {
	v := &Visit{Target: r.RequestURI, site: site}
	caddyhttp.SetVar(r.Context(), visitKey, v)
	if replacer, ok := r.Context().Value(caddy.ReplacerCtxKey).(*caddy.Replacer); ok {
		replacer.Map(v.placeholder)
	}
	return v
}

// Of returns the request's visit.
func Of(r *http.Request) *Visit {
	if v, ok := lookUp(r); ok {
		return v
	}
	return begin(r, reply.PlainSite)
}

// AtGate is how the guard and each gate begin. Unless sharedCache, the reply is kept
// out of shared caches, whatever makes it.
func AtGate(r *http.Request, sharedCache bool) *Visit {
	v := Of(r)
	v.gatesMet++
	v.reply.private = v.reply.private || !sharedCache
	return v
}

// KeepPrivate keeps the reply out of shared caches, for a gate that began with sharedCache.
func (v *Visit) KeepPrivate() { v.reply.private = true }

// Refuse answers with a page for a browser and with JSON for anyone else. It returns
// nil, since a refusal does not go through handle_errors.
func (v *Visit) Refuse(w http.ResponseWriter, r *http.Request, why reply.Refusal) error {
	v.site.Refuse(w, r, why)
	return nil
}

// AllowOrigin lets a script on one of the site's origins read the reply.
func (v *Visit) AllowOrigin(w http.ResponseWriter, r *http.Request) { v.site.AllowOrigin(w, r) }

// PassPreflight readies a CORS preflight for the app, which sees no credential and
// whose reply is cut down to what a preflight needs.
func (v *Visit) PassPreflight(r *http.Request) {
	for _, name := range append([]string{"Cookie", "Authorization", "X-Api-Key"}, methodHeaders...) {
		delete(r.Header, name)
	}
	if v.reply.preflightHeaders == nil {
		v.reply.preflightHeaders = http.Header{}
	}
}

// Streaming turns true if the reply proves to be a stream of events.
func (v *Visit) Streaming() *atomic.Bool { return &v.reply.streaming }

// placeholder gives Caddy's names for the signed-in user. They are empty for a
// stranger, since one that is unknown would be sent to the app as it is written.
func (v *Visit) placeholder(key string) (value any, known bool) {
	field, ours := strings.CutPrefix(key, "http.auth.user.")
	switch {
	case !ours || field != "id" && field != "email" && field != "roles":
		return nil, false
	case v.user != nil:
		return v.user.Field(field), true
	case field == "id":
		return cmp.Or(v.Access.Email, v.Service, v.Access.ServiceToken), true
	case field == "email":
		return v.Access.Email, true
	}
	return "", true
}

// SetRoute records how the request came, and makes its client Caddy's {client_ip}.
func (v *Visit) SetRoute(r *http.Request, route cloudflare.Route) {
	v.route, v.routed = route, true
	if route.Client.IsValid() {
		caddyhttp.SetVar(r.Context(), caddyhttp.ClientIPVarKey, route.ClientText())
	}
}

// Route is what [Visit.SetRoute] recorded, if it was called.
func (v *Visit) Route() (cloudflare.Route, bool) { return v.route, v.routed }

// ClientIP is the address behind {client_ip}, never IPv4-mapped. It is invalid
// for an unproxied request on a unix socket.
func (v *Visit) ClientIP(r *http.Request) netip.Addr {
	if v.routed {
		return v.route.Client
	}
	if text, ok := caddyhttp.GetVar(r.Context(), caddyhttp.ClientIPVarKey).(string); ok {
		return cloudflare.ParseAddr(text)
	}
	return cloudflare.ParseAddr(r.RemoteAddr)
}
