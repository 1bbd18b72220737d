package request

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
)

// role is what a handler means to the front door. The zero role is any other
// handler, which is taken to pass a request on unchanged.
type role uint8

const (
	guard       role = iota + 1 // origin_guard
	gate                        // one of ours that admits or refuses
	foreignGate                 // basic_auth or forward_auth
	throttle
	ownRoutes // identity
	rewriter  // changes what later matchers see, and nothing outside the request
	responder // answers by itself
	proxy     // hands the request to an app
)

var roles = map[string]role{
	"origin_guard": guard, "throttle": throttle, "identity": ownRoutes, "authentication": foreignGate,
	"require_session": gate, "surface": gate, "service_token": gate, "cf_access": gate, "stripe_signature": gate, "customer_token": gate,
	"rewrite": rewriter, "vars": rewriter, "map": rewriter, "headers": rewriter,
	"static_response": responder, "error": responder, "file_server": responder, "metrics": responder,
	"reverse_proxy": proxy, "upstream": proxy,
}

// A plan is a server's routes, in a form that can be followed without serving anything.
type plan struct {
	routes []route
	// gated says that some route has a guard, a gate or identity.
	gated bool
	// readsCookies says that a matcher, a throttle's key or a rewrite may look at a cookie.
	readsCookies bool
	// readsTokens says the same of the headers that carry keys and access tokens.
	readsTokens                   bool
	hasUserHeaders, hasTokenGates bool
}

type route struct {
	*caddyhttp.Route
	steps []*step
}

type step struct {
	role    role
	name    string
	handler caddyhttp.MiddlewareHandler
	// settings are the handler's as JSON. Two gates that have the same are one gate.
	settings string
	// routes are those of a subroute, or the one that an invoke names.
	routes *[]route
	// userHeader is the header that a user_header names.
	userHeader string
	// tokenGate is the handler, if it is one.
	tokenGate TokenGate
}

func (s *step) ours() bool { return s.role == guard || s.role == gate || s.role == ownRoutes }

func newPlan(server *caddyhttp.Server) *plan {
	p, named := new(plan), map[string]*[]route{}
	for name := range server.NamedRoutes {
		named[name] = new([]route)
	}
	for name, r := range server.NamedRoutes {
		*named[name] = p.read(caddyhttp.RouteList{*r}, named)
	}
	p.routes = p.read(server.Routes, named)
	return p
}

func (p *plan) read(list caddyhttp.RouteList, named map[string]*[]route) []route {
	routes := make([]route, len(list))
	for i := range list {
		routes[i].Route = &list[i]
		p.noteMatchers(list[i].MatcherSets)
		for _, handler := range list[i].Handlers {
			s := &step{name: caddy.GetModuleName(handler), handler: handler}
			s.role = roles[s.name]
			if s.tokenGate, _ = handler.(TokenGate); s.tokenGate != nil {
				p.hasTokenGates = true
			}
			switch h := handler.(type) {
			case *caddyhttp.Subroute:
				s.routes = new(p.read(h.Routes, named))
			case *caddyhttp.Invoke:
				s.routes = named[h.Name]
			case *reverseproxy.Handler:
				// forward_auth adapts to a proxy that lets the request go on after a 2xx.
				if h.Rewrite != nil && len(h.HandleResponse) > 0 {
					s.role, s.settings = foreignGate, h.Rewrite.URI
				}
			default:
				// A proxy's settings are not compared, and may name a cookie that it never reads.
				if s.role != 0 && s.role != proxy {
					s.settings = p.note(json.Marshal(h))
				} else if s.name == "user_header" {
					var header UserHeader
					settings, _ := json.Marshal(h) // It is two strings.
					_ = json.Unmarshal(settings, &header)
					s.userHeader, p.hasUserHeaders = header.Name, true
				}
			}
			p.gated = p.gated || s.ours()
			routes[i].steps = append(routes[i].steps, s)
		}
	}
	return routes
}

func (p *plan) noteMatchers(sets []caddyhttp.MatcherSet) {
	for _, matcher := range slices.Concat(sets...) {
		if not, ok := matcher.(*caddyhttp.MatchNot); ok {
			p.noteMatchers(not.MatcherSets)
		} else {
			p.note(json.Marshal(matcher))
		}
	}
}

// note looks over a module's settings, and returns them. Settings that cannot be
// shown may say anything.
func (p *plan) note(settings []byte, err error) string {
	text := strings.ToLower(string(settings))
	p.readsCookies = p.readsCookies || err != nil || strings.Contains(text, "cookie")
	p.readsTokens = p.readsTokens || strings.Contains(text, "authorization") || strings.Contains(text, "x-api-key")
	return string(settings)
}

// gatesHost reports whether any request for this one's host could meet a guard, a
// gate or identity.
func (p *plan) gatesHost(r *http.Request) bool { return anyStepOfHost(p.routes, r, 0, (*step).ours) }

// anyStepOfHost tries each step that a request for this one's host could meet, until one
// passes the test. Routes that nest too deep to look at pass it too.
func anyStepOfHost(routes []route, r *http.Request, depth int, test func(*step) bool) bool {
	takesHost := func(set caddyhttp.MatcherSet) bool {
		return !slices.ContainsFunc(set, func(matcher any) bool {
			hosts, ok := matcher.(*caddyhttp.MatchHost)
			return ok && !hosts.Match(r)
		})
	}
	for _, route := range routes {
		if len(route.MatcherSets) > 0 && !slices.ContainsFunc(route.MatcherSets, takesHost) {
			continue
		}
		for _, s := range route.steps {
			if test(s) || s.routes != nil && (depth == mostNesting || anyStepOfHost(*s.routes, r, depth+1, test)) {
				return true
			}
		}
		// A site ends its routes for its host, whatever stands after it.
		if route.Terminal && depth == 0 && len(route.MatcherSets) == 1 && len(route.MatcherSets[0]) == 1 {
			if _, byHost := route.MatcherSets[0][0].(*caddyhttp.MatchHost); byHost {
				break
			}
		}
	}
	return false
}
