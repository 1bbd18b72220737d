// Package cfaccess provides the cf_access directive.
package cfaccess

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() { caddy.RegisterModule(new(Handler)) }

var (
	// teams carries each issuer's keys over a reload, when it may be out of reach.
	teams = caddy.NewUsagePool()

	denied      = reply.NewRefusal(http.StatusForbidden, "access_denied", "Cloudflare Access has not admitted this request.")
	unavailable = reply.NewRefusal(http.StatusServiceUnavailable, "unavailable", "The keys of Cloudflare Access are out of reach. Try again shortly.")

	errIncomplete  = errors.New("cf_access needs a team and at least one audience (the application's AUD tag)")
	errNoToken     = errors.New("the request needs exactly one " + cloudflare.AccessHeader)
	errNotOperator = errors.New("the caller is not the operator whose cookie it holds")
	errUnlisted    = errors.New("the caller is not listed")
)

// Handler admits requests that carry a valid token from Cloudflare Access. The
// upstream gets X-Queue-Access-Email, or X-Queue-Access-Client for a service token.
type Handler struct {
	// The team's name, or its issuer's URL.
	Team string `json:"team,omitempty"`

	// The AUD tags of the Access applications to accept.
	Audience []string `json:"audience,omitempty"`

	// Addresses, or domains as @example.com, that may pass. Default: everyone
	// whom the application's policy admits.
	Emails []string `json:"emails,omitempty"`

	// Client IDs of the Access service tokens that may pass. Default: none.
	ServiceTokens []string `json:"service_tokens,omitempty"`

	// Leaves the reply's cache headers alone, so that Cloudflare may keep it and
	// serve it to anyone.
	SharedCache bool `json:"shared_cache,omitempty"`

	issuer   string
	verifier *cloudflare.AccessVerifier
	refusals *request.Refusals
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.cf_access", New: func() caddy.Module { return new(Handler) }}
}

// Provision does not touch the network; the first request fetches the keys.
func (h *Handler) Provision(ctx caddy.Context) error {
	if h.Team == "" || len(h.Audience) == 0 {
		return errIncomplete
	}
	team, err := directive.Resolve("team", h.Team)
	if err != nil {
		return err
	}
	issuer, err := cloudflare.AccessIssuer(team)
	if err != nil {
		return fmt.Errorf("team: %w", err)
	}
	if err := errors.Join(
		resolveList("audience", &h.Audience), resolveList("emails", &h.Emails), resolveList("service_tokens", &h.ServiceTokens),
	); err != nil {
		return err
	}
	for i, email := range h.Emails {
		h.Emails[i] = strings.ToLower(strings.TrimPrefix(email, "*"))
		if _, domain, _ := strings.Cut(email, "@"); domain == "" || strings.ContainsAny(h.Emails[i], "*<> ") {
			return fmt.Errorf("emails: %q is neither an address nor a domain such as @example.com", email)
		}
	}

	value, _ := teams.LoadOrStore(issuer, cloudflare.NewAccessKeys(issuer, func(err error) {
		// The keys outlive this config and its logs.
		caddy.Log().Named("http.handlers.cf_access").Warn("could not fetch the keys of Cloudflare Access", zap.Error(err))
	}))
	keys, _ := value.(*cloudflare.AccessKeys)
	h.issuer, h.verifier = issuer, cloudflare.NewAccessVerifier(keys, h.Audience)
	h.refusals = request.NewRefusals(ctx.Logger())
	return request.Install(ctx)
}

// resolveList fills in {env.*} and {file.*}. A list never comes out empty, which would open it.
func resolveList(option string, list *[]string) error {
	var resolved []string
	for _, item := range *list {
		text, err := directive.Resolve(option, item)
		if err != nil {
			return err
		}
		items := directive.Split(strings.Fields(text)...)
		if len(items) == 0 {
			return fmt.Errorf("%s: %s holds no value", option, item)
		}
		resolved = append(resolved, items...)
	}
	*list = resolved
	return nil
}

// Cleanup lets go of the team's keys.
func (h *Handler) Cleanup() error {
	if h.issuer == "" {
		return nil
	}
	_, err := teams.Delete(h.issuer)
	return err
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v := request.AtGate(r, h.SharedCache)
	caller, err := h.verify(r)
	if errors.Is(err, cloudflare.ErrNoAccessKeys) {
		w.Header().Set("Retry-After", "1")
		return v.Refuse(w, r, unavailable)
	}
	// An operator's gate that ran first could not yet compare the addresses.
	if err == nil && v.Operator != "" && !strings.EqualFold(caller.Email, v.Operator) {
		err = errNotOperator
	}
	if err != nil {
		h.refusals.Log(r, "access_denied", err.Error())
		return v.Refuse(w, r, denied)
	}

	v.Access = request.Access(caller)
	delete(r.Header, "Cf-Access-Client-Secret")
	// Tools trust Access's own unsigned header, so it may only repeat the token.
	const unsigned = "Cf-Access-Authenticated-User-Email"
	if values := r.Header[unsigned]; len(values) != 1 || !strings.EqualFold(values[0], caller.Email) {
		delete(r.Header, unsigned)
	}
	if caller.Email != "" {
		r.Header["X-Queue-Access-Email"] = []string{caller.Email}
	} else {
		r.Header["X-Queue-Access-Client"] = []string{caller.ServiceToken}
	}
	return next.ServeHTTP(w, r)
}

func (h *Handler) verify(r *http.Request) (cloudflare.AccessCaller, error) {
	tokens := r.Header[cloudflare.AccessHeader]
	if len(tokens) != 1 {
		return cloudflare.AccessCaller{}, errNoToken
	}
	caller, err := h.verifier.Verify(r.Context(), tokens[0])
	if err == nil && !h.lists(caller) {
		err = errUnlisted
	}
	return caller, err
}

func (h *Handler) lists(caller cloudflare.AccessCaller) bool {
	if caller.Email == "" {
		return slices.Contains(h.ServiceTokens, caller.ServiceToken)
	}
	return len(h.Emails) == 0 || slices.ContainsFunc(h.Emails, func(listed string) bool {
		return listed == caller.Email || listed[0] == '@' && strings.HasSuffix(caller.Email, listed)
	})
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddy.CleanerUpper          = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
