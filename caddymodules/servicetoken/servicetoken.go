// Package servicetoken provides the service_token directive.
package servicetoken

import (
	"crypto/sha256"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/gate"
	"github.com/queue-origin/queue-origin/caddymodules/internal/inbound"
	"github.com/queue-origin/queue-origin/caddymodules/internal/logs"
	"github.com/queue-origin/queue-origin/caddymodules/internal/metrics"
	"github.com/queue-origin/queue-origin/caddymodules/internal/proof"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() { caddy.RegisterModule(new(Handler)) }

const warnAhead = 14 * 24 * time.Hour

var (
	unknown = reply.NewRefusal(http.StatusUnauthorized, "invalid_service_token",
		"Send a current service token as Authorization: Bearer or as X-Queue-Service-Token.")
	unlisted = reply.NewRefusal(http.StatusForbidden, "forbidden", "This service may not call this route.")
)

// Handler admits services that hold a token: the value of a
// QUEUE_SERVICE_TOKEN_<SERVICE> variable, or one of tokens. The upstream gets
// X-Queue-Service in its place.
type Handler struct {
	// The services that may pass. Default: all that have a token.
	Services []string `json:"services,omitempty"`

	// Tokens beside those in the environment.
	Tokens []Token `json:"tokens,omitempty"`

	keys     keyring
	refusals *logs.Refusals
}

// A Token is one service's credential.
type Token struct {
	// The service's name, in letters, digits, - and _.
	Service string `json:"service"`

	// The token, of 32 characters or more, as {env.*} or {file.*}.
	Value string `json:"value"`

	// The last day on which it works, as YYYY-MM-DD in UTC. Default: no end.
	LastDay string `json:"last_day,omitempty"`
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.service_token", New: func() caddy.Module { return new(Handler) }}
}

// Provision loads the tokens, and warns of those that are about to end.
func (h *Handler) Provision(ctx caddy.Context) (err error) {
	for _, name := range h.Services {
		if err := checkName(name); err != nil {
			return err
		}
	}
	if h.keys, err = loadKeyring(h.Tokens, os.Environ()); err != nil {
		return err
	}
	logger := ctx.Logger()
	h.refusals = logs.NewRefusals(logger)
	for _, name := range h.Services {
		if !slices.ContainsFunc(h.keys, func(k key) bool { return inbound.SameName(k.service, name) }) {
			logger.Warn("a listed service has no token", zap.String("service", name))
		}
	}

	expiry, err := metrics.Register(ctx, prometheus.NewGaugeVec(prometheus.GaugeOpts{
		Name: "queue_origin_service_token_expiry_timestamp_seconds",
		Help: "When the latest of a service's dated tokens stops working.",
	}, []string{"service"}))
	if err != nil {
		return err
	}
	for service, end := range h.keys.lastEnds() {
		expiry.WithLabelValues(service).Set(float64(end.Unix()))
		if time.Until(end) < warnAhead {
			logger.Warn("a service token has ended or ends soon", zap.String("service", service), zap.String("ends", end.Format(time.RFC3339)))
		}
	}
	return gate.Provision(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	if !inbound.Admit(w, r) {
		return nil
	}
	switch k := h.take(r); {
	case k == nil:
		h.refuseUnknown(w, r, "no known token")
	case !k.end.IsZero() && !time.Now().Before(k.end):
		h.refuseUnknown(w, r, "the token of "+k.service+" has ended")
	case !h.lists(k.service):
		h.refusals.Log(r, "service_not_allowed", k.service+" is not listed")
		unlisted.Write(w)
	default:
		proof.SetService(r, k.service)
		proof.SetTokenDigest(r, &k.digest)
		r.Header["X-Queue-Service"] = []string{k.service}
		return next.ServeHTTP(w, r)
	}
	return nil
}

// take finds the caller's key and removes the token from the request. An
// Authorization that holds something else is the app's, and stays.
func (h *Handler) take(r *http.Request) *key {
	var found *key
	if values := r.Header[inbound.ServiceTokenHeader]; len(values) == 1 {
		found = h.keys.find(digestOf(values[0]))
	}
	delete(r.Header, inbound.ServiceTokenHeader)
	for _, value := range r.Header["Authorization"] {
		if scheme, token, _ := strings.Cut(value, " "); strings.EqualFold(scheme, "Bearer") {
			if k := h.keys.find(digestOf(strings.TrimSpace(token))); k != nil {
				delete(r.Header, "Authorization")
				if found == nil {
					found = k
				}
			}
		}
	}
	// A service_token before this one has taken the token already.
	if digest := proof.TokenDigest(r); digest != nil {
		return h.keys.find(*digest)
	}
	return found
}

func digestOf(token string) [sha256.Size]byte {
	var onStack [128]byte
	return sha256.Sum256(append(onStack[:0], token...))
}

// lists reads - and _ alike, since a variable's name cannot hold a dash.
func (h *Handler) lists(service string) bool {
	return len(h.Services) == 0 ||
		slices.ContainsFunc(h.Services, func(name string) bool { return inbound.SameName(name, service) })
}

func (h *Handler) refuseUnknown(w http.ResponseWriter, r *http.Request, reason string) {
	h.refusals.Log(r, "invalid_service_token", reason)
	w.Header().Set("WWW-Authenticate", "Bearer")
	unknown.Write(w)
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
