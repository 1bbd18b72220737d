package api

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/reply"
)

// Router holds the routes. It is not an http.ServeMux because most requests that
// reach it are an app's, and must pass with no redirect and no allocation.
type Router struct {
	Env *Env

	routes   []*Route
	exact    map[string][]*Route
	patterns []pattern
}

// pattern is a path with parameters.
type pattern struct {
	// start is what comes before the first.
	start, path string
	bundle      Bundle
}

// NewRouter makes a router with no routes.
func NewRouter(env *Env) *Router {
	return &Router{Env: env, exact: map[string][]*Route{}}
}

// Raw adds a route whose handler writes its own reply. An error that it returns
// is sent for it, so it returns none once it has begun to write.
func (router *Router) Raw(route Route, handler func(*Call) error) {
	route.handle, route.Status = handler, cmp.Or(route.Status, http.StatusOK)
	route.usual, route.Path = route.Path, router.Env.Config.Path(route.Path)
	siblings := router.exact[route.Path]
	if slices.ContainsFunc(siblings, func(other *Route) bool { return other.Method == route.Method }) {
		panic("route added twice: " + route.Method + " " + route.Path)
	}
	if start, _, ok := strings.Cut(route.Path, "{"); ok && len(siblings) == 0 {
		router.patterns = append(router.patterns, pattern{start, route.Path, route.Bundle})
	}
	router.routes, router.exact[route.Path] = append(router.routes, &route), append(siblings, &route)
}

// Routes lists the routes in the order they were added.
func (router *Router) Routes() []*Route { return router.routes }

// Find returns the routes on a path, if the bundles serve it. The routes of one path
// are all in the same bundles.
func (router *Router) Find(path string, bundles Bundle) []*Route {
	routes := router.exact[path]
	for i := 0; routes == nil && i < len(router.patterns); i++ {
		if p := &router.patterns[i]; p.bundle&bundles != 0 && strings.HasPrefix(path, p.start) {
			if _, ok := match(p.path, path, ""); ok {
				routes = router.exact[p.path]
			}
		}
	}
	if routes == nil || routes[0].Bundle&bundles == 0 {
		return nil
	}
	return routes
}

// FindMisspelt is Find for a path that differs from ours only in case or by doubled
// slashes. A proxy's matchers take it for ours, and may have exempted it from a gate.
func (router *Router) FindMisspelt(path string, bundles Bundle) []*Route {
	plain := strings.ToLower(path)
	for strings.Contains(plain, "//") {
		plain = strings.ReplaceAll(plain, "//", "/")
	}
	if plain == path {
		return nil
	}
	return router.Find(plain, bundles)
}

// match reports whether path fits pattern, and the value of the named parameter.
func match(pattern, path, name string) (value string, ok bool) {
	for {
		literal, rest, hasParameter := strings.Cut(pattern, "{")
		if !hasParameter {
			return value, path == literal
		}
		if path, ok = strings.CutPrefix(path, literal); !ok {
			return "", false
		}
		segment, _, _ := strings.Cut(path, "/")
		if segment == "" {
			return "", false
		}
		var parameter string
		if parameter, pattern, _ = strings.Cut(rest, "}"); parameter == name {
			value = segment
		}
		path = path[len(segment):]
	}
}

// Serve answers a request with one of the routes that Find returned. Unless ready,
// only Offline routes are served.
func (router *Router) Serve(w http.ResponseWriter, r *http.Request, caller *Caller, routes []*Route, ready bool) {
	env := router.Env
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if routes[0].AnyOrigin && allowAnyOrigin(w, r) || env.allowOwnOrigin(w, r, routes) {
		return
	}
	if env.Config.Stage == "off" && routes[0].Bundle != Health {
		router.Refuse(w, r, routes, ErrNotFound)
		return
	}
	method := r.Method
	if method == http.MethodHead {
		method = http.MethodGet
	}
	i := slices.IndexFunc(routes, func(route *Route) bool { return route.Method == method })
	if i < 0 {
		w.Header().Set("Allow", methodsOf(routes))
		router.Refuse(w, r, routes, Fail(http.StatusMethodNotAllowed, "method_not_allowed", "This path takes "+methodsOf(routes)+"."))
		return
	}
	c := &Call{Env: env, Writer: w, Request: r, Caller: caller, route: routes[i]}
	c.startClock()
	defer func() { c.cancel() }()

	err := c.admit(ready)
	switch {
	case err != nil:
	case r.Method == http.MethodHead && c.route.leavesATrace():
		w.Header().Set("Content-Type", cmp.Or(c.route.Produces, "application/json"))
		w.WriteHeader(c.route.Status)
	default:
		err = c.route.handle(c)
	}
	if err != nil {
		router.Refuse(w, r, routes, err)
	}
}

// leavesATrace reports whether a GET may be audited or mailed, as an export and an
// operator's look are. A HEAD shows the caller nothing, so it does not run these.
func (route *Route) leavesATrace() bool {
	return route.Fresh || route.Access == OperatorSession || route.Access == ServiceGrant
}

// Refuse answers a request for one of the routes with what the caller may know of err.
// The API answers in JSON whatever a client accepts, unless a browser is about to show
// the reply.
func (router *Router) Refuse(w http.ResponseWriter, r *http.Request, routes []*Route, err error) {
	env := router.Env
	pages := env.Config.Path("/auth")
	if routes[0].Bundle == Admin {
		pages += "/admin"
	}
	refusal := env.Explain(r, err)
	if routes[0].AnyOrigin && !reply.Navigates(r) {
		refusal.writeForOAuth(w)
		return
	}
	link := env.SignInLink(refusal, pages, r.URL.RequestURI())
	if routes[0].Bundle != OAuth { // RFC 9700 allows the authorization endpoint no CORS
		reply.AllowOrigin(w, r, env.OriginsOf(routes[0].Bundle == Admin))
	}
	env.Show(w, r, refusal, reply.Navigates(r) || routes[0].Produces == "text/html" && reply.WantsPage(r), link, "")
}

func methodsOf(routes []*Route) string {
	methods := make([]string, len(routes))
	for i, route := range routes {
		methods[i] = route.Method
	}
	return strings.Join(methods, ", ")
}
