package sitemap

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
)

// mostTraces bounds the work for one site, which doubles with each opaque matcher on a path.
const mostTraces = 500_000

// A Trace is the way that one request takes through a site.
type Trace struct {
	Method, Path string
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

// bundleRoutes has a route or two of each bundle, to stand for the rest.
var bundleRoutes = map[string]string{
	"/auth/login":                       "account",
	"/api/v1/auth/webauthn/login/begin": "account",
	"/auth/admin":                       "admin",
	"/api/v1/admin/customers":           "admin",
	"/api/internal/v1/audit/event":      "internal",
	"/api/internal/billing/mirror-sync": "billing",
	"/api/v1/billing/customers/x":       "billing",
	WebhookPath:                         "billing",
	"/health":                           "health",
	"/health/ready":                     "health",
}

// Traces follows a request for each path pattern and method that the config
// names. A matcher that looks at anything else is followed both ways.
func (s *Site) Traces() ([]Trace, error) {
	t := tracer{host: s.Host}
	paths, methods := s.probes()
	for _, path := range paths {
		for _, method := range methods {
			// Each pass either completes or stops at an undecided matcher.
			for open := []map[string]bool{{}}; len(open) > 0; {
				if t.passes++; t.passes > mostTraces {
					return nil, fmt.Errorf("%s: too many combinations of matchers to check", s.Name())
				}
				t.pass = pass{Trace: Trace{Method: method, Path: path}, path: path, assumed: open[0], groups: map[string]bool{}}
				open = open[1:]
				if t.follow(s.server.Routes); t.undecided == "" {
					t.traces = append(t.traces, t.Trace)
					continue
				}
				for _, outcome := range []bool{false, true} {
					assumed := maps.Clone(t.assumed)
					assumed[t.undecided] = outcome
					open = append(open, assumed)
				}
			}
		}
	}
	return t.traces, nil
}

func (s *Site) probes() (paths, methods []string) {
	paths = slices.AppendSeq([]string{"/", "/x"}, maps.Keys(bundleRoutes))
	methods = []string{http.MethodGet, http.MethodPost, http.MethodPut}
	var prefixes []string
	walk(s.server.Routes, func(m matcher) {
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
	host   string
	passes int
	traces []Trace
}

type pass struct {
	Trace
	path      string // as rewritten so far
	assumed   map[string]bool
	groups    map[string]bool
	undecided string
}

// follow reports whether the request has come to an end.
func (t *tracer) follow(routes []route) (ended bool) {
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
	Proxy: true, FileServer: true, "static_response": true, "error": true, "metrics": true,
	Guard: false, Access: false, ServiceToken: false, Stripe: false, Identity: false, Surface: false, Session: false,
	"authentication": false, "forward_auth": false, "rewrite": false,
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
	if bundle := bundleRoutes[t.path]; slices.Contains(h.Bundles, bundle) {
		t.Bundle = bundle
		return true
	}
	if h.stripPrefix != "" {
		t.path = "/" + strings.TrimPrefix(strings.TrimPrefix(t.path, h.stripPrefix), "/")
	}
	if h.newPath != "" {
		t.path = strings.NewReplacer("{http.request.uri.path}", t.path, "{http.request.uri}", t.path).Replace(h.newPath)
	}
	return ended
}

func (t *tracer) matches(m matcher) bool {
	if !m.takesHost(t.host) ||
		len(m.paths) > 0 && !matchesPath(m.paths, t.path) ||
		len(m.methods) > 0 && !slices.Contains(m.methods, t.Method) ||
		slices.ContainsFunc(m.not, t.matches) {
		return false
	}
	for _, part := range m.opaque {
		outcome, decided := t.assumed[part]
		if !decided && t.undecided == "" {
			t.undecided = part
		}
		if !outcome {
			return false
		}
	}
	return true
}
