package api

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/reply"
)

// OriginsOf lists the other origins whose scripts may use a customer's cookie, or an
// operator's.
func (env *Env) OriginsOf(operator bool) []string {
	if operator {
		return env.Config.OperatorOrigins
	}
	return env.Config.Origins
}

// CrossOrigin reports whether another site made a browser send a request that can
// change something. A WebSocket handshake is a GET, but counts.
func (env *Env) CrossOrigin(r *http.Request) bool {
	if r.Method == http.MethodGet {
		if len(r.Header["Upgrade"]) == 0 {
			return false
		}
	} else if r.Method != http.MethodConnect {
		return env.Origins.Check(r) != nil
	}
	return env.Origins.Check(&http.Request{Method: http.MethodPost, Host: r.Host, URL: r.URL, Header: r.Header}) != nil
}

// CrossOriginForOperator is stricter, since the customers' pages are not trusted with
// an operator's cookie. Another origin may link to a page, and nothing more: it may
// not read, frame or load anything, unless operator_origins lists it.
func (env *Env) CrossOriginForOperator(r *http.Request) bool {
	site, origin := r.Header.Get("Sec-Fetch-Site"), r.Header.Get("Origin")
	switch {
	case site == "same-origin", site == "none", site == "" && origin == "":
		return false
	case r.Method == http.MethodGet && reply.Navigates(r) && !reply.InFrame(r):
		return false
	case origin == "":
		if referrer, err := url.Parse(r.Referer()); err == nil {
			origin = referrer.Scheme + "://" + referrer.Host
		}
	}
	// A browser that is too old for Sec-Fetch-Site still names the origin.
	_, host, _ := strings.Cut(origin, "://")
	own := site == "" && strings.EqualFold(host, r.Host)
	return !own && !slices.Contains(env.Config.OperatorOrigins, origin)
}

// allowOwnOrigin lets pages on our other origins call the API. It reports whether it
// has answered a preflight.
func (env *Env) allowOwnOrigin(w http.ResponseWriter, r *http.Request, routes []*Route) bool {
	bundle := routes[0].Bundle
	if bundle&(Account|Admin) == 0 || !reply.AllowOrigin(w, r, env.OriginsOf(bundle == Admin)) || r.Method != http.MethodOptions {
		return false
	}
	h := w.Header()
	h.Set("Access-Control-Allow-Methods", methodsOf(routes))
	h.Set("Access-Control-Allow-Headers", "Authorization, Content-Type")
	h.Set("Access-Control-Max-Age", "600")
	w.WriteHeader(http.StatusNoContent)
	return true
}

func (c *Call) crossOrigin() bool {
	if c.route.AnyOrigin || c.route.Form != nil {
		return false
	}
	if c.route.Bundle == Admin {
		return c.CrossOriginForOperator(c.Request)
	}
	return c.CrossOrigin(c.Request)
}
