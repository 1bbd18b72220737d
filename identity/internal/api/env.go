// Package api routes identity's HTTP requests: it decides who may call a route,
// reads and writes the JSON, and describes every route in OpenAPI.
package api

import (
	"context"
	"net/http"
	"net/netip"
	"strings"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/token"
	"github.com/queue-origin/queue-origin/internal/language"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// Env is what handlers and workers work with, under one configuration.
type Env struct {
	Config  *config.Config
	Log     *zap.Logger
	Keyring keyring.Ring
	Tokens  *token.Keys
	Jar     *session.Jar
	Jobs    *jobs.Queue
	Mail    *mail.Outbox
	Origins *http.CrossOriginProtection
	// Languages holds every word of the pages and the mail.
	Languages *language.Catalogue
	// Refusals is set when the pages are mounted.
	Refusals *reply.Site
	// Gauges are those that AddGauge has added.
	Gauges []Gauge
	// AdmitsClient reports, from memory, whether an OAuth client still exists and serves a
	// customer with these roles. It is nil unless the settings have clients.
	AdmitsClient func(client string, roles []string) bool
	// resources are those that customer_token gates name.
	resources []string

	// These are nil while routes are being mounted, and set before any handler or
	// worker runs.
	DB       *store.DB
	Sessions *session.Manager
	Metrics  *Metrics
}

// Now is the time in UTC, by the configured clock.
func (env *Env) Now() time.Time { return env.Config.Clock().UTC() }

// Caller is what is known of a request before identity looks at it.
type Caller struct {
	ClientIP netip.Addr
	// Service is the name behind a verified service token.
	Service string
	// Stripe says that the body bore Stripe's signature.
	Stripe bool
	// AccessEmail is the person whom Cloudflare Access vouched for.
	AccessEmail string
	// Target is the path and query that the visitor asked for, if a handler may have
	// rewritten them since. They come back to it after signing in.
	Target string
	// Streaming, if set, turns true when the reply proves to be a stream of events.
	Streaming *atomic.Bool

	// Our credentials are taken off the request, so that no upstream sees them,
	// and kept here for the gates that follow.
	taken               bool
	cookies             session.Cookies
	bearer              string
	apiKey, accessToken string
	// See Admit.
	admitted   bool
	admittedBy session.Kind
}

// RecordAlone writes an audit row that goes with no change, such as that of a search.
func (env *Env) RecordAlone(ctx context.Context, event audit.Event) error {
	return env.DB.Tx(ctx, func(tx *store.Tx) error { return audit.Record(ctx, tx, event) })
}

// TakeCookies moves our cookies, API keys and access tokens from the request to the caller.
func (env *Env) TakeCookies(r *http.Request, caller *Caller) {
	if !caller.taken {
		caller.taken, caller.cookies = true, env.Jar.Take(r)
		takeTokens(r, caller)
	}
}

// TakeBearer moves a bearer token of ours from the request to the caller. An
// app's own Authorization stays.
func (env *Env) TakeBearer(r *http.Request, caller *Caller) {
	if raw := bearerOf(r); env.Tokens.Ours(raw) {
		caller.bearer = raw
		delete(r.Header, "Authorization")
	}
}

func bearerOf(r *http.Request) string {
	values := r.Header["Authorization"]
	if len(values) == 0 {
		return ""
	}
	scheme, raw, _ := strings.Cut(values[0], " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(raw)
}

// Customer finds the session of a customer's bearer token or, failing that, of
// their cookie.
func (env *Env) Customer(ctx context.Context, caller *Caller, now time.Time) (session.Presence, error) {
	if caller.bearer != "" {
		p, err := env.Sessions.ByBearer(ctx, caller.bearer, now)
		if err == nil || caller.cookies.Customer == "" {
			return p, err
		}
	}
	return env.CustomerByCookie(ctx, caller, now)
}

// CustomerByCookie finds the session of a customer's cookie.
func (env *Env) CustomerByCookie(ctx context.Context, caller *Caller, now time.Time) (session.Presence, error) {
	return env.Sessions.ByCookie(ctx, caller.cookies.Customer, false, now)
}

// Operator finds the session of an operator's cookie. If Cloudflare Access named
// a person, it must be that operator.
func (env *Env) Operator(ctx context.Context, caller *Caller, now time.Time) (session.Presence, error) {
	p, err := env.Sessions.ByCookie(ctx, caller.cookies.Operator, true, now)
	if err == nil && caller.AccessEmail != "" && !mail.SameAddress(caller.AccessEmail, p.Email) {
		return session.Presence{}, ErrAccessDenied
	}
	return p, err
}
