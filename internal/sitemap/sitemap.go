// Package sitemap reads an adapted Caddy config as hosts, each with its class,
// gates and throttles. It starts nothing, and needs no secret.
package sitemap

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
)

// The handlers that matter here, by their names in JSON.
const (
	Guard        = "origin_guard"
	Throttle     = "throttle"
	Access       = "cf_access"
	ServiceToken = "service_token"
	Stripe       = "stripe_signature"
	Identity     = "identity"
	Surface      = "surface"
	Session      = "require_session"
	Proxy        = "reverse_proxy"
	FileServer   = "file_server"
)

// A Site is what one server does for one host.
type Site struct {
	// Host is in lower case. It is empty for a site that takes any host.
	Host   string
	Listen []string
	// KnowsCloudflare is whether the server has trusted_proxies cloudflare.
	KnowsCloudflare bool
	// Steps are the host's handlers, in the order in which they run.
	Steps []Step

	server *server
}

// A Step is a handler and the requests that it sees.
type Step struct {
	*Handler
	Scope Scope
}

// A Handler has the fields of whichever kind it is; the rest are zero.
type Handler struct {
	Kind string `json:"handler"`

	// origin_guard
	Enforce      *bool  `json:"enforce"`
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

	// identity; never empty
	Bundles []string `json:"bundles"`

	// surface
	Class            string `json:"class"`
	Prelaunch        bool   `json:"prelaunch"`
	Transitional     bool   `json:"transitional"`
	MFA              *bool  `json:"mfa"`
	HoldsCredentials *bool  `json:"holds_credentials"`

	// require_session
	Operator bool `json:"operator"`

	// reverse_proxy
	Upstreams []string `json:"-"`
	// SendsAuthorization is whether the proxy signs in to its upstream itself.
	SendsAuthorization bool `json:"-"`

	routes      []route // of a subroute
	stripPrefix string  // of a rewrite
	newPath     string  // of a rewrite
}

// Enforces is false for an origin_guard in report mode.
func (h *Handler) Enforces() bool { return h.Enforce == nil || *h.Enforce }

// Parse returns the sites of a JSON config, by host.
func Parse(config []byte) ([]Site, error) {
	var root struct {
		Apps struct {
			HTTP struct {
				Servers map[string]*server `json:"servers"`
			} `json:"http"`
		} `json:"apps"`
	}
	if err := json.Unmarshal(config, &root); err != nil {
		return nil, fmt.Errorf("reading the config: %w", err)
	}
	var sites []Site
	servers := root.Apps.HTTP.Servers
	for _, name := range slices.Sorted(maps.Keys(servers)) {
		s := servers[name]
		if s == nil {
			continue
		}
		if err := s.inlineInvokes(s.Routes, nil); err != nil {
			return nil, err
		}
		for _, host := range s.hosts() {
			site := Site{Host: host, Listen: s.Listen, KnowsCloudflare: s.TrustedProxies.Source == "cloudflare", server: s}
			site.flatten(s.Routes, Scope{}, "")
			sites = append(sites, site)
		}
	}
	slices.SortStableFunc(sites, func(a, b Site) int { return cmp.Compare(a.Host, b.Host) })
	return sites, nil
}

// Name is the host, or the listeners of a site that takes any.
func (s *Site) Name() string { return cmp.Or(s.Host, strings.Join(s.Listen, " ")) }

// All returns the steps of one kind.
func (s *Site) All(kind string) []Step {
	return slices.DeleteFunc(slices.Clone(s.Steps), func(step Step) bool { return step.Kind != kind })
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
