// Package oauth is the OAuth 2 and OpenID Connect provider. A grant is one of package
// session's credentials, so whatever ends those ends it, on every node.
//
// It signs with golang-jwt and does not use zitadel/oidc, whose provider lacks resources and
// registration, and spends a code only after it has issued the tokens.
package oauth

import (
	"crypto/rand"
	"crypto/sha256"
	"net/netip"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

const (
	authorizePath  = "/auth/oauth/authorize"
	consentPath    = "/auth/oauth/consent"
	tokenPath      = "/auth/oauth/token" //nolint:gosec // a path
	userinfoPath   = "/auth/oauth/userinfo"
	revokePath     = "/auth/oauth/revoke"
	introspectPath = "/auth/oauth/introspect"
	registerPath   = "/auth/oauth/register"
	keysPath       = "/auth/oauth/jwks"
	signOutPath    = "/auth/oauth/sign-out"
	devicePagePath = "/auth/oauth/device"
	deviceAuthPath = "/auth/oauth/device-authorization"
)

const day = 24 * time.Hour

// Mount adds the bundle's routes and, if there can be clients, the account's connected apps.
func Mount(r *api.Router, site *web.Site) {
	mountDiscovery(r)
	mountAuthorize(r, site)
	mountConsent(r)
	mountDevice(r, site)
	mountToken(r)
	mountUserinfo(r)
	mountRevocation(r)
	mountRegistration(r)
	mountSignOut(r)
	if settings := &r.Env.Config.OAuth; settings.On() {
		r.Env.AdmitsClient = func(id string, roles []string) bool { return admits(settings, id, roles) }
		mountApps(r)
	}
}

// newSecret makes a code, a token or a client's secret, of 256 random bits or more.
func newSecret(prefix string) string { return prefix + rand.Text() + rand.Text() }

// hashOf is the form in which a secret is stored and compared.
func hashOf(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}

// networkOf names the caller for a quota. One IPv6 visitor has a whole /64.
func networkOf(c *api.Call) string {
	ip := c.Caller.ClientIP.Unmap()
	if ip.Is6() {
		return netip.PrefixFrom(ip, 64).Masked().String()
	}
	return ip.String()
}
