package api

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/ray"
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

// Find returns the routes on a request's path, if the bundles serve it. The routes
// of one path are all in the same bundles.
func (router *Router) Find(r *http.Request, bundles Bundle) []*Route {
	routes := router.exact[r.URL.Path]
	for i := 0; routes == nil && i < len(router.patterns); i++ {
		if p := &router.patterns[i]; p.bundle&bundles != 0 && strings.HasPrefix(r.URL.Path, p.start) {
			if _, ok := match(p.path, r.URL.Path, ""); ok {
				routes = router.exact[p.path]
			}
		}
	}
	if routes == nil || routes[0].Bundle&bundles == 0 {
		return nil
	}
	return routes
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
	if env.Config.Stage == "off" && routes[0].Bundle != Health {
		ErrNotFound.Write(w)
		return
	}
	if routes[0].Bundle&Account != 0 && env.allowOwnOrigin(w, r, routes) {
		return
	}
	method := r.Method
	if method == http.MethodHead {
		method = http.MethodGet
	}
	i := slices.IndexFunc(routes, func(route *Route) bool { return route.Method == method })
	if i < 0 {
		w.Header().Set("Allow", methodsOf(routes))
		Fail(http.StatusMethodNotAllowed, "method_not_allowed", "This path takes "+methodsOf(routes)+".").Write(w)
		return
	}
	c := &Call{Env: env, Writer: w, Request: r, Caller: caller, route: routes[i]}
	c.startClock()
	defer func() { c.cancel() }()

	err := c.admit(ready)
	if err == nil {
		err = c.route.handle(c)
	}
	if err != nil {
		env.Refuse(w, r, err)
	}
}

// Refuse answers with what the caller may know of err, and logs the rest.
func (env *Env) Refuse(w http.ResponseWriter, r *http.Request, err error) {
	refusal, expected := Public(err)
	if !expected && r.Context().Err() == nil {
		env.Log.Error("request_failed", zap.String("method", r.Method), zap.String("path", r.URL.Path), ray.Field(r), zap.Error(err))
	}
	refusal.Write(w)
}

func methodsOf(routes []*Route) string {
	methods := make([]string, len(routes))
	for i, route := range routes {
		methods[i] = route.Method
	}
	return strings.Join(methods, ", ")
}

// allowOwnOrigin lets pages on our other origins call the account API. It reports
// whether it has answered a preflight.
func (env *Env) allowOwnOrigin(w http.ResponseWriter, r *http.Request, routes []*Route) bool {
	origin := r.Header.Get("Origin")
	if !slices.Contains(env.Config.Origins, origin) {
		return false
	}
	h := w.Header()
	h.Set("Access-Control-Allow-Origin", origin)
	h.Set("Access-Control-Allow-Credentials", "true")
	h.Add("Vary", "Origin")
	if r.Method != http.MethodOptions {
		return false
	}
	h.Set("Access-Control-Allow-Methods", methodsOf(routes))
	h.Set("Access-Control-Allow-Headers", "Authorization, Content-Type")
	h.Set("Access-Control-Max-Age", "600")
	w.WriteHeader(http.StatusNoContent)
	return true
}
