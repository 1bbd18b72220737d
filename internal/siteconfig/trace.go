package siteconfig

import (
	"fmt"
	"maps"
	"math"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/prefix"
)

// mostTraces bounds the work for one site, which doubles with each opaque matcher on a path.
const mostTraces = 500_000

// A Trace is the way that one request takes through a site.
type Trace struct {
	Method, Path string
	// Rewritten is the path as the last handler sees it, and Stripped the prefix
	// that was taken off it.
	Rewritten, Stripped string
	// Passed are the handlers that it meets, in order, throttles aside. The last
	// one answers, unless none does.
	Passed []*Handler
	// Bundle is the identity bundle that answers, if one does.
	Bundle string
}

// First returns the first handler of a kind that the request meets, or nil.
func (t *Trace) First(kind string) *Handler {
	if i := slices.IndexFunc(t.Passed, func(h *Handler) bool { return h.Kind == kind }); i >= 0 {
		return t.Passed[i]
	}
	return nil
}

// WebhookPath is the billing route that Stripe calls.
const WebhookPath = "/api/v1/billing/webhook"

// OperatorLoginPath is where an operator's gate sends a stranger, by default.
const OperatorLoginPath = "/auth/admin/login"

// OAuthProgramPaths are the routes of the oauth bundle that no person opens, by default.
var OAuthProgramPaths = []string{
	"/.well-known/openid-configuration", "/.well-known/oauth-authorization-server", "/auth/oauth/token", "/auth/oauth/device-authorization",
	"/auth/oauth/userinfo", "/auth/oauth/revoke", "/auth/oauth/introspect", "/auth/oauth/register", "/auth/oauth/jwks",
}

func bundleRoutes(prefixes prefix.Prefixes) map[string]string {
	routes := map[string]string{}
	for path, bundle := range map[string]string{
		"/auth/login":                       "account",
		"/api/v1/auth/webauthn/login/begin": "account",
		"/auth/admin":                       "admin",
		"/api/v1/admin/customers":           "admin",
		"/api/internal/v1/audit/event":      "internal",
		"/api/internal/v1/admin/customers":  "service_admin",
		"/api/internal/billing/mirror-sync": "billing",
		"/api/v1/billing/customers/x":       "billing",
		WebhookPath:                         "billing",
		"/auth/oauth/token":                 "oauth",
		"/.well-known/openid-configuration": "oauth",
		"/health":                           "health",
		"/health/ready":                     "health",
	} {
		routes[prefixes.Move(path)] = bundle
	}
	return routes
}

// Traces follows a request for each path pattern and method that the config
// names. A matcher that looks at anything else is followed both ways.
func (s *Site) Traces() ([]Trace, error) {
	t := tracer{site: s, budget: new(Unlimited)}
	paths, methods := s.probes()
	for _, path := range paths {
		for _, method := range methods {
			if !t.trace(method, path, mostTraces) {
				return nil, fmt.Errorf("%s: too many combinations of matchers to check", s.Name())
			}
		}
	}
	return t.traces, nil
}

// A Budget is how many more routes may be looked at.
type Budget int

// Unlimited is a budget that never runs out.
const Unlimited Budget = math.MaxInt

// Follow returns the ways that one request may take, or none if there are too many or the
// budget runs out. Unlike Traces, it applies path_regexp and try_files, and knows the
// operators' sign-in page. Only warnings use it, so it fails no config.
func (s *Site) Follow(method, path string, budget *Budget) []Trace {
	const mostPasses = 1000
	t := tracer{site: s, budget: budget, closely: true}
	if !t.trace(method, path, mostPasses) {
		return nil
	}
	return t.traces
}

// trace adds a request's traces, and reports whether it found them all.
func (t *tracer) trace(method, path string, mostPasses int) bool {
	// Each pass either completes or stops at an undecided matcher.
	for open := []map[string]bool{{}}; len(open) > 0; {
		if t.passes++; t.passes > mostPasses || *t.budget <= 0 {
			return false
		}
		t.pass = pass{Trace: Trace{Method: method, Path: path, Rewritten: path}, assumed: open[0], groups: map[string]bool{}}
		open = open[1:]
		if t.follow(t.site.routes); t.undecided == "" {
			t.traces = append(t.traces, t.Trace)
			continue
		}
		for _, outcome := range []bool{false, true} {
			assumed := maps.Clone(t.assumed)
			assumed[t.undecided] = outcome
			open = append(open, assumed)
		}
	}
	return true
}

func (s *Site) probes() (paths, methods []string) {
	paths = slices.AppendSeq([]string{"/", "/x"}, maps.Keys(s.bundleRoutes))
	methods = []string{http.MethodGet, http.MethodPost, http.MethodPut}
	var prefixes []string
	s.walk(func(m matcher) {
		methods = append(methods, m.methods...)
		for _, pattern := range m.paths {
			for _, filler := range []string{"", "x"} {
				paths = append(paths, "/"+strings.TrimPrefix(strings.ReplaceAll(pattern, "*", filler), "/"))
			}
		}
	}, func(h *Handler) {
		if h.stripPrefix != "" {
			prefixes = append(prefixes, strings.TrimSuffix(h.stripPrefix, "/"))
		}
	})
	plain := slices.Clone(paths)
	for _, prefix := range prefixes {
		paths = append(paths, prefixed(prefix, plain)...)
	}
	slices.Sort(paths)
	slices.Sort(methods)
	// GET leads, as the plainest example.
	methods = slices.DeleteFunc(slices.Compact(methods), func(m string) bool { return m == http.MethodGet })
	return slices.Compact(paths), slices.Insert(methods, 0, http.MethodGet)
}

type tracer struct {
	pass
	site    *Site
	budget  *Budget
	closely bool
	passes  int
	traces  []Trace
}

type pass struct {
	Trace
	file      string // what the last file matcher found
	assumed   map[string]bool
	groups    map[string]bool
	undecided string
}

// follow reports whether the request has come to an end.
func (t *tracer) follow(routes []route) (ended bool) {
	*t.budget -= Budget(len(routes))
	for _, r := range routes {
		if t.groups[r.Group] || !r.matters() {
			continue
		}
		matched := len(r.Match) == 0 || slices.ContainsFunc(r.Match, t.matches)
		if t.undecided != "" {
			return true
		}
		if !matched {
			continue
		}
		if r.Group != "" {
			t.groups[r.Group] = true
		}
		for i := range r.Handle {
			if t.meet(&r.Handle[i]) {
				return true
			}
		}
		if r.Terminal {
			return true
		}
	}
	return false
}

// answers says, for each kind that a trace records, whether it ends the request.
var answers = map[string]bool{
	Proxy: true, FileServer: true, Respond: true, "error": true, "metrics": true,
	Guard: false, Access: false, ServiceToken: false, Stripe: false, Identity: false, Surface: false, Session: false,
	CustomerToken: false, BasicAuth: false, ForwardAuth: false, "rewrite": false,
}

func (r route) matters() bool {
	return r.Group != "" || r.Terminal || slices.ContainsFunc(r.Handle, func(h Handler) bool {
		_, recorded := answers[h.Kind]
		return recorded || h.routes != nil
	})
}

func (t *tracer) meet(h *Handler) (ended bool) {
	ended, recorded := answers[h.Kind]
	if !recorded {
		return t.follow(h.routes)
	}
	t.Passed = append(t.Passed, h)
	bundle := t.site.bundleRoutes[t.Rewritten]
	if t.closely && t.Rewritten == t.site.Prefixes.Move(OperatorLoginPath) {
		bundle = "admin"
	}
	if slices.Contains(h.Bundles, bundle) {
		t.Bundle = bundle
		return true
	}
	if h.stripPrefix != "" {
		if strings.HasPrefix(t.Rewritten, h.stripPrefix) {
			t.Stripped += strings.TrimSuffix(h.stripPrefix, "/")
		}
		t.Rewritten = "/" + strings.TrimPrefix(strings.TrimPrefix(t.Rewritten, h.stripPrefix), "/")
	}
	if h.newPath != "" {
		path := h.newPath
		if t.closely {
			path = strings.ReplaceAll(path, "{http.matchers.file.relative}", t.file)
		}
		path = strings.ReplaceAll(path, "{http.request.uri.path}", t.Rewritten)
		t.Rewritten = strings.ReplaceAll(path, "{http.request.uri}", t.Rewritten)
	}
	return ended
}

func (t *tracer) matches(m matcher) bool {
	if !m.takesHost(t.site.Host) ||
		len(m.paths) > 0 && !matchesPath(m.paths, t.Rewritten) ||
		len(m.methods) > 0 && !slices.Contains(m.methods, t.Method) ||
		slices.ContainsFunc(m.not, t.matches) {
		return false
	}
	for _, part := range m.opaque {
		outcome, decided := t.assumed[part]
		if t.closely && m.pathRegexp != nil && strings.HasPrefix(part, "path_regexp ") {
			outcome, decided = m.pathRegexp.MatchString(t.Rewritten), true
		}
		if !decided && t.undecided == "" {
			t.undecided = part
		}
		if !outcome {
			return false
		}
		if strings.HasPrefix(part, "file ") {
			t.file = m.file.finds(t.Rewritten)
		}
	}
	return true
}
