package origin

import (
	"maps"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// The secrets of a Stack.
const (
	ServiceToken = "app-service-token-0123456789abcdef0123"      //nolint:gosec // a test's
	StripeSecret = "whsec_stack_0123456789abcdef0123456789abcde" //nolint:gosec // a test's
	HMACKey      = "stack-hmac-key-0123456789abcdef0123456789"
)

// FullChain is a Stack's default site, less its upstream. Loopback counts as
// Cloudflare, so a request needs CF-Connecting-IP to pass the guard.
const FullChain = `
	origin_guard {
		enforce {$FLAG_ENFORCE_QUEUE_CF_ORIGIN:true}
	}
	throttle 1000000/1m
	@services path /api/internal/* /api/v1/billing/customers/*
	service_token @services
	stripe_signature /api/v1/billing/webhook {env.STRIPE_WEBHOOK_SECRET}
	identity account health internal billing
	require_session
`

// StackOptions describe a Stack. All are optional.
type StackOptions struct {
	// Identity is more lines for the identity block; they override its defaults.
	Identity string
	// Global is more global options, and Servers more lines for the servers block.
	Global, Servers string
	// Site replaces FullChain, and comes before upstream.
	Site string
	// Upstream is an address to proxy to in place of Stack.App.
	Upstream string
	// Env adds to or replaces the variables. Give a second node the first one's
	// Stack.Shared.
	Env   map[string]string
	Files map[string]string
}

// Stack is an origin with identity on PostgreSQL, mail to files and an Echo app.
// It serves http://localhost:{$PORT}, which a browser can use for passkeys.
type Stack struct {
	*Origin
	// Site makes visitors who come through Cloudflare from 198.51.100.7.
	Site visitor.Site
	App  *Upstream
	// DB is the database's URL.
	DB string
	// Shared holds the variables that all nodes of one deployment have in common.
	Shared map[string]string
}

// StartStack starts a Stack.
func StartStack(t testing.TB, opts StackOptions) *Stack {
	t.Helper()
	s := &Stack{App: Echo(t)}
	port := strconv.Itoa(testkit.FreePort(t))
	env := map[string]string{
		"PORT": port, "WEBAUTHN_ORIGIN": "http://localhost:" + port, "MAIL_DIR": t.TempDir(),
		"QUEUE_JWT_SIGNING_KEY": testkit.SigningKey(0), "QUEUE_HMAC_KEY": HMACKey,
		"QUEUE_SERVICE_TOKEN_APP": ServiceToken, "STRIPE_WEBHOOK_SECRET": StripeSecret,
	}
	maps.Copy(env, opts.Env)
	if env["DATABASE_URL"] == "" {
		env["DATABASE_URL"] = pgtest.URL(t)
	}
	if opts.Site == "" {
		opts.Site = FullChain
	}
	if opts.Upstream == "" {
		opts.Upstream = s.App.Addr
	}
	s.Origin = Start(t, Options{Env: env, Files: opts.Files, Caddyfile: strings.NewReplacer(
		"GLOBAL", opts.Global, "SERVERS", opts.Servers, "IDENTITY", opts.Identity, "SITE", opts.Site, "UPSTREAM", opts.Upstream,
	).Replace(stackCaddyfile)})
	s.DB, s.Shared = env["DATABASE_URL"], maps.Clone(env)
	delete(s.Shared, "PORT")
	s.Site = visitor.Site{
		URL: s.URL, Origin: env["WEBAUTHN_ORIGIN"], RPID: "localhost", Mail: visitor.Inbox(env["MAIL_DIR"]),
		Header: http.Header{"Cf-Connecting-Ip": {"198.51.100.7"}},
	}
	return s
}

const stackCaddyfile = `{
	GLOBAL
	servers {
		trusted_proxies cloudflare {
			ranges 127.0.0.0/8
		}
		client_ip_headers CF-Connecting-IP X-Forwarded-For
		SERVERS
	}
	identity {
		database {env.DATABASE_URL}
		rp_id localhost
		origins {$WEBAUTHN_ORIGIN}
		signing_key {env.QUEUE_JWT_SIGNING_KEY}
		hmac_key {env.QUEUE_HMAC_KEY}
		mail file {$MAIL_DIR}
		mail_from no-reply@example.com
		stage {$FLAG_QUEUE_V1:on}
		disabled {$AUTH_DISABLED:false}
		revoke_all {$QUEUE_REVOKE_ALL:false}
		IDENTITY
	}
}

http://:{$PORT} {
	bind 127.0.0.1
	SITE
	upstream UPSTREAM
}
`
