package identity

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() {
	caddy.RegisterModule(new(customerToken))
	httpcaddyfile.RegisterDirective("customer_token", parseCustomerToken)
}

// customerToken admits requests that have a full session, an API key or an OAuth access
// token, and tells the upstream who is calling. The require_session handlers that follow
// count that caller as signed in.
type customerToken struct {
	// One or both of api_key and oauth.
	Kinds []string `json:"kinds"`

	// For oauth: what an access token must have been issued for. It is a URL, or a path
	// on the first of origins. Default: that origin. A Caddyfile fills in the matcher's path.
	Resource string `json:"resource,omitempty"`

	// Whether the upstream gets X-Queue-Assertion. Default: true.
	Assertion *bool `json:"assertion,omitempty"`

	// Leaves the reply's cache headers alone, so that Cloudflare may keep it and
	// serve it to anyone.
	SharedCache bool `json:"shared_cache,omitempty"`

	// "pass" leaves CORS to the app, which then answers a preflight. Default: the gate
	// answers it, and lets any origin's script read the reply to a key or a token.
	Preflight string `json:"preflight,omitempty"`

	need identity.Requirement
	app  *App
}

// CaddyModule returns the Caddy module information.
func (*customerToken) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.customer_token", New: func() caddy.Module { return new(customerToken) }}
}

// Provision finds the app, which must have turned each kind on.
func (h *customerToken) Provision(ctx caddy.Context) (err error) {
	if err := checkPreflight(h.Preflight); err != nil {
		return err
	}
	resource := h.Resource
	if resource != "" {
		if resource, err = directive.Resolve("resource", resource); err != nil {
			return err
		}
	}
	if h.app, err = appOf(ctx); err != nil {
		return err
	}
	h.need.NoAssertion = h.Assertion != nil && !*h.Assertion
	if h.need.Tokens, err = h.app.service.NewTokenGate(h.Kinds, resource); err != nil {
		return err
	}
	return request.Install(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *customerToken) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	if h.app.serving().HasRoute(r.URL.Path) {
		// A matcher such as /api/* must not shut strangers out of the sign-in that surface brings.
		return request.Of(r).OwnRoutesFirst(w, r, h, func(w http.ResponseWriter, r *http.Request) error { return h.admit(w, r, next) })
	}
	return h.admit(w, r, next)
}

func (h *customerToken) admit(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v := request.AtGate(r, h.SharedCache)
	if h.Preflight == "pass" && reply.IsPreflight(r) {
		v.PassPreflight(r)
		v.TokenPreflight = true
		return next.ServeHTTP(w, r)
	}
	admission := h.app.serving().Require(w, r, callerOf(r, v), &h.need)
	if admission == nil {
		return nil
	}
	defer admission.Done()
	v.Name(r, admission, false)
	v.NamedByToken = true
	if h.Preflight == "" && len(r.Header["Origin"]) > 0 && len(r.Header["X-Queue-Credential"]) > 0 {
		v.AllowAnyOrigin()
	}
	return next.ServeHTTP(w, admission.Request)
}

// Metadata returns the handler of the resource's description if path is its place, and
// otherwise nil. The front door serves it, since it lies outside the gate's matcher.
func (h *customerToken) Metadata(path string) http.Handler { return h.need.Tokens.Metadata(path) }

// parseCustomerToken reads:
//
//	customer_token [matcher] api_key|oauth... {
//		resource  URL
//		assertion BOOL
//		shared_cache
//		preflight pass
//	}
func parseCustomerToken(helper httpcaddyfile.Helper) ([]httpcaddyfile.ConfigValue, error) {
	helper.Next()
	matcher, err := helper.ExtractMatcherSet()
	if err != nil {
		return nil, err
	}
	h := new(customerToken)
	if err := h.unmarshal(helper.Dispenser); err != nil {
		return nil, err
	}
	if h.Resource == "" && matcher != nil && slices.Contains(h.Kinds, "oauth") {
		var paths []string
		_ = json.Unmarshal(matcher["path"], &paths) // The matcher may name none.
		if len(paths) != 1 || !strings.HasPrefix(paths[0], "/") || strings.Contains(strings.TrimSuffix(paths[0], "*"), "*") {
			return nil, helper.Err("this matcher has no one path to name the resource by; add a block with a line such as resource https://example.com/mcp")
		}
		h.Resource = strings.TrimSuffix(paths[0], "*")
	}
	return helper.NewRoute(matcher, h), nil
}

func (h *customerToken) unmarshal(d *caddyfile.Dispenser) error {
	d.Next()
	h.Kinds = slices.Compact(slices.Sorted(slices.Values(directive.Split(d.RemainingArgs()...))))
	if len(h.Kinds) == 0 || slices.ContainsFunc(h.Kinds, func(kind string) bool { return kind != "api_key" && kind != "oauth" }) {
		return d.Err("write customer_token [matcher] and then api_key, oauth or both")
	}
	return directive.Options{
		"resource":     directive.Word(&h.Resource),
		"assertion":    directive.OptionalBool(&h.Assertion),
		"shared_cache": directive.Flag(&h.SharedCache),
		"preflight":    directive.Preflight(&h.Preflight),
	}.ReadBlock(d)
}

var (
	_ caddy.Provisioner           = (*customerToken)(nil)
	_ caddyhttp.MiddlewareHandler = (*customerToken)(nil)
	_ request.TokenGate           = (*customerToken)(nil)
)
