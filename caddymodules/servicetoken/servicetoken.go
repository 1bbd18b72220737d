// Package servicetoken provides the service_token directive.
package servicetoken

import (
	"crypto/sha256"
	"errors"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() { caddy.RegisterModule(new(Handler)) }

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

	// Starts even if no token is configured, and then refuses every request.
	IfConfigured bool `json:"if_configured,omitempty"`

	// Leaves the reply's cache headers alone, so that Cloudflare may keep it and
	// serve it to anyone.
	SharedCache bool `json:"shared_cache,omitempty"`

	keys     keyring
	refusals *request.Refusals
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
	if len(h.keys) == 0 && !h.IfConfigured {
		return errors.New("no token is configured: set " + envPrefix + "<SERVICE>, or add a line: token NAME {env.VARIABLE}")
	}
	logger := ctx.Logger()
	h.refusals = request.NewRefusals(logger)
	for _, name := range h.Services {
		if !slices.ContainsFunc(h.keys, func(k key) bool { return request.SameName(k.service, name) }) {
			logger.Warn("a listed service has no token", zap.String("service", name))
		}
	}
	if err := shareLastDays(ctx, h.keys); err != nil {
		return err
	}
	return request.Install(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v := request.AtGate(r, h.SharedCache)
	// Only the token tells a service from a browser, and take removes it.
	isService := len(r.Header["Authorization"])+len(r.Header[request.ServiceTokenHeader]) > 0
	refusal := unknown
	switch k := h.take(r, v); {
	case k == nil:
		h.askForToken(w, r, "no known token")
	case !k.end.IsZero() && !time.Now().Before(k.end):
		h.askForToken(w, r, "the token of "+k.service+" has ended")
	case !h.lists(k.service):
		h.refusals.Log(r, "service_not_allowed", k.service+" is not listed")
		refusal = unlisted
	default:
		v.Service, v.Token = k.service, &k.digest
		r.Header["X-Queue-Service"] = []string{k.service}
		return next.ServeHTTP(w, r)
	}
	if !isService {
		return v.Refuse(w, r, refusal)
	}
	v.AllowOrigin(w, r)
	refusal.Write(w)
	return nil
}

// take finds the caller's key and removes the token from the request. An
// Authorization that holds something else is the app's, and stays.
func (h *Handler) take(r *http.Request, v *request.Visit) *key {
	var found *key
	if values := r.Header[request.ServiceTokenHeader]; len(values) == 1 {
		found = h.keys.find(digestOf(values[0]))
	}
	delete(r.Header, request.ServiceTokenHeader)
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
	if v.Token != nil {
		return h.keys.find(*v.Token)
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
		slices.ContainsFunc(h.Services, func(name string) bool { return request.SameName(name, service) })
}

func (h *Handler) askForToken(w http.ResponseWriter, r *http.Request, reason string) {
	h.refusals.Log(r, "invalid_service_token", reason)
	w.Header().Set("WWW-Authenticate", "Bearer")
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
