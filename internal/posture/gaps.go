package posture

import (
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// These are the gaps between what a gate's matcher selects and what an app makes
// of a path. The proxy cannot see the app's routes, so it can only warn of them.

// A gatedRequest is a request that passes a gate and reaches an app.
type gatedRequest struct {
	siteconfig.Trace
	gate siteconfig.Step
	// pattern is the one of the gate's paths that the request stands for, if it has any.
	pattern string
	app     *siteconfig.Handler
}

func (p *siteCheck) requestsThrough(gate siteconfig.Step) (ways []gatedRequest) {
	method, patterns := http.MethodGet, gate.Scope.Paths
	if len(gate.Scope.Methods) > 0 {
		method = gate.Scope.Methods[0]
	} else if gate.Kind == siteconfig.Stripe {
		method = http.MethodPost
	}
	if len(patterns) == 0 {
		patterns = []string{"/*"}
	}
	for _, pattern := range patterns {
		for _, trace := range p.site.Follow(method, samplePath(pattern), p.budget) {
			app := trace.First(siteconfig.Proxy)
			if app != nil && slices.Contains(trace.Passed, gate.Handler) && !slices.ContainsFunc(ways, func(known gatedRequest) bool {
				return known.pattern == pattern && known.app == app && known.Rewritten == trace.Rewritten
			}) {
				ways = append(ways, gatedRequest{Trace: trace, gate: gate, pattern: pattern, app: app})
			}
		}
	}
	return ways
}

// escapes is whether another path reaches the same app, and never meets a gate as strict.
func (p *siteCheck) escapes(w gatedRequest, path string) bool {
	traces := p.site.Follow(w.Method, path, p.budget)
	return !meets(traces, w.gate.Handler) && slices.ContainsFunc(traces, func(trace siteconfig.Trace) bool {
		app := trace.First(siteconfig.Proxy)
		return app != nil && slices.Equal(app.Upstreams, w.app.Upstreams)
	})
}

func meets(traces []siteconfig.Trace, gate *siteconfig.Handler) bool {
	return slices.ContainsFunc(traces, func(trace siteconfig.Trace) bool {
		return slices.ContainsFunc(trace.Passed, func(other *siteconfig.Handler) bool { return asStrict(other, gate) })
	})
}

// asStrict is whether other asks for all that gate does. Any gate will do in place
// of one that admits every customer.
func asStrict(other, gate *siteconfig.Handler) bool {
	within := func(narrow, wide []string) bool {
		return len(wide) == 0 || len(narrow) > 0 && !slices.ContainsFunc(narrow, func(name string) bool { return !slices.Contains(wide, name) })
	}
	return other.IsGate() && (other.Kind == gate.Kind || gate.Kind == siteconfig.Session || gate.Kind == siteconfig.CustomerToken) &&
		(other.Operator || !gate.Operator) && (other.Fresh || !gate.Fresh) && (other.PaperGate || !gate.PaperGate) &&
		(other.Permission == gate.Permission || gate.Permission == "") &&
		within(other.Roles, gate.Roles) && within(other.Services, gate.Services) && within(other.Emails, gate.Emails)
}

func (p *siteCheck) checkExactPath(w gatedRequest) {
	if strings.HasSuffix(w.pattern, "*") {
		return
	}
	base := strings.TrimSuffix(w.Path, "/")
	for _, longer := range []string{base + "/x", base + "/"} {
		if p.escapes(w, longer) {
			p.warn("exact_path", w.Method+" "+longer,
				"the gate on %s covers that exact path only, and many apps serve the same page at %s; write %s*", w.pattern, longer, w.pattern)
			return
		}
	}
}

// usualSuffixes find an exemption that is written as a path_regexp.
var usualSuffixes = []string{".css", ".js", ".png", ".jpg", ".svg", ".ico"}

func (p *siteCheck) checkSuffixes(w gatedRequest) {
	var suffixes []string
	for _, pattern := range w.gate.Scope.ExceptPaths {
		if _, suffix, _ := strings.Cut(pattern, "*"); suffix != "" {
			suffixes = append(suffixes, strings.ReplaceAll(suffix, "*", ""))
		}
	}
	if w.gate.Scope.Opaque != "" {
		suffixes = append(suffixes, usualSuffixes...)
	}
	for _, suffix := range suffixes {
		// A * inside a pattern stands for one segment, so only a true suffix matches this deep.
		stems := []string{strings.TrimSuffix(w.Path, "/") + "/x/x/x"}
		if w.pattern == "/*" && strings.HasPrefix(suffix, ".") {
			stems = append(stems, w.Path)
		}
		for _, stem := range stems {
			if p.escapes(w, stem+suffix) && meets(p.site.Follow(w.Method, stem, p.budget), w.gate.Handler) {
				p.warn("suffix_exemption", w.Method+" "+stem+suffix,
					"a gate exempts paths by their suffix, as in *%s, which a visitor can add to a private page's path; exempt a directory instead, such as /assets/*", suffix)
				return
			}
		}
	}
}

func (p *siteCheck) checkFrontController(w gatedRequest) {
	script := w.Rewritten
	if name, _, found := strings.Cut(script, ".php"); found {
		script = name + ".php"
	} else if !w.app.FastCGI {
		return
	}
	route := strings.TrimPrefix(w.Path, w.Stripped)
	if direct := w.Stripped + script + route; !strings.HasPrefix(route, script) && p.escapes(w, direct) {
		p.warn("front_controller", w.Method+" "+direct,
			"%s is a front controller, so %s serves %s without its gate; add %s* to that gate's matcher, or gate the whole site",
			script, direct, w.Path, w.Stripped+script)
	}
}

func (p *siteCheck) checkStrippedPrefix(gate siteconfig.Step) {
	for _, pattern := range gate.Scope.Paths {
		written := strings.TrimPrefix(pattern, gate.Stripped)
		// Under nested handle_paths, the matcher may repeat the inner prefixes alone.
		for i := range gate.Stripped {
			prefix := gate.Stripped[i:]
			rest, repeats := strings.CutPrefix(written, prefix)
			if !repeats || prefix[0] != '/' || rest != "" && rest[0] != '/' && rest[0] != '*' {
				continue
			}
			meant := samplePath(gate.Stripped + rest)
			if traces := p.get(meant); len(traces) > 0 && !meets(traces, gate.Handler) {
				p.warn("stripped_prefix", "GET "+meant,
					"a gate inside handle_path names %s, but the prefix %s is stripped before it runs, so it does not match; write /%s, or move the gate out of handle_path",
					written, prefix, strings.TrimPrefix(rest, "/"))
			}
		}
	}
}

// checkEmptyLists sees what a template leaves in JSON. An adapted Caddyfile omits
// an empty list, so [FileWarnings] looks for those.
func (p *siteCheck) checkEmptyLists(gate siteconfig.Step) {
	for _, list := range []struct {
		name, admits string
		values       []string
	}{
		{"services", "every service", gate.Services},
		{"roles", "every role", gate.Roles},
		{"emails", "everyone whom Access admits", gate.Emails},
	} {
		if list.values != nil && len(list.values) == 0 {
			p.warn("empty_list", "", "the list of %s on %s is empty, which admits %s; fill it in, or leave it out if that is meant", list.name, gate.Kind, list.admits)
		}
	}
	if gate.Scope.NoAddresses {
		p.warn("empty_list", "", "the matcher of %s has an empty list of addresses, so the gate never runs; if the list is a {$VARIABLE}, set it", gate.Kind)
	}
}

// checkNextJS knows such an app by a matcher that names /_next.
func (p *siteCheck) checkNextJS(gates []siteconfig.Step) {
	patterns := p.site.Patterns()
	if !slices.ContainsFunc(patterns, func(pattern string) bool { return strings.Contains(pattern, "/_next") }) {
		return
	}
	var apps []*siteconfig.Handler
	for _, gate := range gates {
		for _, w := range p.requestsThrough(gate) {
			if !slices.Contains(apps, w.app) {
				apps = append(apps, w.app)
			}
		}
	}
	// open is whether a stranger's request reaches an app that has gated pages.
	open := func(method, path string) bool {
		traces := p.site.Follow(method, path, p.budget)
		return !meets(traces, &siteconfig.Handler{Kind: siteconfig.Session}) && slices.ContainsFunc(traces, func(trace siteconfig.Trace) bool {
			reached := trace.First(siteconfig.Proxy)
			return reached != nil && slices.ContainsFunc(apps, func(app *siteconfig.Handler) bool { return slices.Equal(app.Upstreams, reached.Upstreams) })
		})
	}

	var pages []string
	for _, pattern := range patterns {
		base, _, isNext := strings.Cut(pattern, "/_next")
		if !isNext {
			pages = append(pages, samplePath(pattern))
			continue
		}
		base = strings.TrimSuffix(samplePath(base), "/")
		for _, relay := range []string{base + "/_next/image", base + "/_next/data/x"} {
			if open(http.MethodGet, relay) {
				p.warn("framework_route", "GET "+relay,
					"Next.js serves what gated paths hold through /_next/image and /_next/data, which are open here; gate the whole site, and exempt /_next/static/* alone")
			}
		}
	}
	for _, page := range pages {
		if path.Ext(page) == "" && !assetDirectory(page) && open(http.MethodPost, page) {
			p.warn("framework_route", "POST "+page,
				"Next.js runs any page's server action for a POST to a public page; exempt public pages for GET and HEAD only, and check X-Queue-Subject in each action")
			return
		}
	}
}

// assetDirectory guesses that the app has files under this path, and no page.
func assetDirectory(p string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(p, "/"), "/")
	return slices.Contains([]string{"assets", "static", "images", "img", "fonts", "icons", "api", "health"}, first)
}

// checkHiddenProxies finds an upstream whose paths a reverse_proxy takes first. Caddy puts the
// narrower matcher first only among lines of one directive.
func (p *siteCheck) checkHiddenProxies() {
	for _, proxy := range p.site.All(siteconfig.Proxy) {
		if !proxy.IsUpstream || len(proxy.Scope.Paths) == 0 || len(proxy.Scope.Methods) > 0 {
			continue
		}
		path := samplePath(proxy.Scope.Paths[0])
		traces := p.get(path)
		if len(traces) > 0 && !slices.ContainsFunc(traces, func(trace siteconfig.Trace) bool {
			app := trace.First(siteconfig.Proxy)
			return app == nil || app.IsUpstream
		}) {
			p.warn("hidden_proxy", "GET "+path,
				"the upstream for %s gets no request, since reverse_proxy comes first; write upstream on both lines, or put this one in a handle block", proxy.Scope.Paths[0])
		}
	}
}
