// Package siteconfig reads an adapted Caddy config as hosts, each with its class,
// gates and throttles. It starts nothing, and needs no secret.
package siteconfig

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"

	"github.com/queue-origin/queue-origin/internal/prefix"
)

// The handlers that matter here, by their names in JSON.
const (
	Guard         = "origin_guard"
	Throttle      = "throttle"
	Access        = "cf_access"
	ServiceToken  = "service_token"
	Stripe        = "stripe_signature"
	Identity      = "identity"
	Surface       = "surface"
	Session       = "require_session"
	CustomerToken = "customer_token"
	Proxy         = "reverse_proxy"
	FileServer    = "file_server"
	Respond       = "static_response"
	BasicAuth     = "authentication"
	ForwardAuth   = "forward_auth"
)

// A Config is what matters here of a JSON config.
type Config struct {
	// Sites are in the order of their hosts.
	Sites []Site
	// Identity is nil if there is no identity block.
	Identity *Settings
}

// A Site is what one server does for one host.
type Site struct {
	// Host is in lower case. It is empty for a site that takes any host.
	Host   string
	Listen []string
	// KnowsCloudflare is whether the server has trusted_proxies cloudflare.
	KnowsCloudflare bool
	// Steps are the host's handlers, in the order in which they run.
	Steps []Step
	// Prefixes say where identity's pages and account routes are.
	Prefixes prefix.Prefixes

	// routes are those of the server that may take the host.
	routes []route
	// bundleRoutes has a path or two of each bundle, to stand for the rest.
	bundleRoutes map[string]string
}

// A Step is a handler and the requests that it sees.
type Step struct {
	*Handler
	Scope Scope
	// Stripped is the prefix that handle_path has taken off the path by then.
	Stripped string
}

// A Handler has the fields of whichever kind it is; the rest are zero.
type Handler struct {
	Kind string `json:"handler"`

	// several gates
	SharedCache  bool   `json:"shared_cache"`
	Preflight    string `json:"preflight"`
	IfConfigured bool   `json:"if_configured"`

	// origin_guard and require_session
	Enforce *bool `json:"enforce"`

	// origin_guard
	SecretHeader string `json:"secret_header"`
	OriginPull   string `json:"origin_pull"`

	// throttle
	Limit  int            `json:"limit"`
	Window caddy.Duration `json:"window"`
	Key    string         `json:"key"`
	Name   string         `json:"name"` // also invoke's

	// cf_access
	Team          string   `json:"team"`
	Audience      []string `json:"audience"`
	Emails        []string `json:"emails"`
	ServiceTokens []string `json:"service_tokens"`

	// service_token
	Services []string `json:"services"`

	// stripe_signature
	FailureLimit  int            `json:"failure_limit"`
	FailureWindow caddy.Duration `json:"failure_window"`

	// identity; never empty
	Bundles []string `json:"bundles"`

	// surface
	Class            string `json:"class"`
	Prelaunch        bool   `json:"prelaunch"`
	Transitional     bool   `json:"transitional"`
	MFA              *bool  `json:"mfa"`
	HoldsCredentials *bool  `json:"holds_credentials"`

	// require_session
	Operator   bool     `json:"operator"`
	Permission string   `json:"permission"`
	Roles      []string `json:"roles"`
	Fresh      bool     `json:"fresh"`
	PaperGate  bool     `json:"paper_gate"`
	Optional   bool     `json:"optional"`

	// customer_token
	Kinds    []string `json:"kinds"`
	Resource string   `json:"resource"`

	// reverse_proxy, and upstream, which counts as one
	IsUpstream bool     `json:"-"`
	Upstreams  []string `json:"-"`
	// SendsAuthorization is whether the proxy signs in to its upstream itself.
	SendsAuthorization bool `json:"-"`

	// FastCGI is whether the proxy runs scripts, as php_fastcgi does.
	FastCGI bool `json:"-"`

	// Redirects is whether a static_response is a redir.
	Redirects bool `json:"-"`

	secrets     []string // as written
	routes      []route  // of a subroute
	stripPrefix string   // of a rewrite
	newPath     string   // of a rewrite
}

// Enforces is false for an origin_guard or a require_session in report mode.
func (h *Handler) Enforces() bool { return h.Enforce == nil || *h.Enforce }

// IsGate is whether the handler refuses a caller who has no credential.
func (h *Handler) IsGate() bool {
	return h.Kind == Session && !h.Optional && h.Enforces() || h.Kind == CustomerToken ||
		h.Kind == ServiceToken || h.Kind == Stripe || h.Kind == Access || h.Kind == Surface && h.NeedsAccess()
}

// Parse reads a JSON config.
func Parse(config []byte) (Config, error) {
	var root struct {
		Apps struct {
			HTTP struct {
				Servers map[string]*server `json:"servers"`
			} `json:"http"`
			Identity *Settings `json:"identity"`
		} `json:"apps"`
	}
	if err := json.Unmarshal(config, &root); err != nil {
		return Config{}, fmt.Errorf("reading the config: %w", err)
	}
	var sites []Site
	servers, prefixes := root.Apps.HTTP.Servers, root.Apps.Identity.prefixes()
	ours := bundleRoutes(prefixes)
	for _, name := range slices.Sorted(maps.Keys(servers)) {
		s := servers[name]
		if s == nil {
			continue
		}
		if err := s.inlineInvokes(s.Routes, nil); err != nil {
			return Config{}, err
		}
		routesFor := s.index()
		for _, host := range s.hosts() {
			site := Site{Host: host, Listen: s.Listen, KnowsCloudflare: s.TrustedProxies.Source == "cloudflare", routes: routesFor(host)}
			site.Prefixes, site.bundleRoutes = prefixes, ours
			site.flatten(site.routes, Scope{}, "")
			sites = append(sites, site)
		}
	}
	slices.SortStableFunc(sites, func(a, b Site) int { return cmp.Compare(a.Host, b.Host) })
	return Config{Sites: sites, Identity: root.Apps.Identity}, nil
}

// Name is the host, or the listeners of a site that takes any.
func (s *Site) Name() string { return cmp.Or(s.Host, strings.Join(s.Listen, " ")) }

// All returns the steps of one kind.
func (s *Site) All(kind string) []Step {
	return slices.DeleteFunc(slices.Clone(s.Steps), func(step Step) bool { return step.Kind != kind })
}

// Serves reports whether the site has an identity bundle.
func (s *Site) Serves(bundle string) bool {
	return slices.ContainsFunc(s.Steps, func(step Step) bool { return slices.Contains(step.Bundles, bundle) })
}

// Gates returns the steps that ask for a credential.
func (s *Site) Gates() []Step {
	return slices.DeleteFunc(slices.Clone(s.Steps), func(step Step) bool { return !step.IsGate() })
}

// Patterns returns every path pattern that the site's matchers name.
func (s *Site) Patterns() (patterns []string) {
	s.walk(func(m matcher) { patterns = append(patterns, m.paths...) }, func(*Handler) {})
	return slices.Compact(slices.Sorted(slices.Values(patterns)))
}

// Surface is the surface of the host as a whole, or else its first, or nil.
func (s *Site) Surface() *Handler {
	surfaces := s.All(Surface)
	if len(surfaces) == 0 {
		return nil
	}
	whole := slices.IndexFunc(surfaces, func(step Step) bool { return len(step.Scope.Paths) == 0 })
	return surfaces[max(whole, 0)].Handler
}
