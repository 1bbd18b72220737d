package request

import (
	"net/http"
	"slices"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// mostNesting stops named routes that invoke each other.
const mostNesting = 64

// A rehearsal follows one reading of a request through a server's own matchers and
// rewrites, on a copy, to learn which handlers it would meet.
type rehearsal struct {
	// met are the handlers that have a role, in order. The last one answers, if any does.
	met []*step
	// escapes says that the path has a dot segment, as it was read or once it was rewritten.
	escapes bool

	request *http.Request
	groups  []string
}

func (d *door) rehearse(r *http.Request, as reading) *rehearsal {
	stand, target := *r, *r.URL
	stand.Method, stand.Host, stand.URL, stand.Body = as.method, as.host, &target, http.NoBody
	if as.path != target.Path {
		target.Path, target.RawPath = as.path, ""
	}
	h := &rehearsal{request: caddyhttp.PrepareRequest(&stand, caddy.NewReplacer(), discardedReply{}, d.server), escapes: hasDotSegment(as.path)}
	caddyhttp.SetVar(h.request.Context(), caddyhttp.ClientIPVarKey, caddyhttp.GetVar(r.Context(), caddyhttp.ClientIPVarKey))
	h.follow(d.plan().routes, 0)
	return h
}

func asSent(r *http.Request) reading { return reading{r.Method, r.Host, r.URL.Path} }

// follow reports whether the request has come to its end.
func (h *rehearsal) follow(routes []route, depth int) (ended bool) {
	for _, route := range routes {
		if route.Group != "" && slices.Contains(h.groups, route.Group) {
			continue
		}
		// A matcher that fails is passed over, so that the gates after it still count.
		if matches, _ := route.MatcherSets.AnyMatchWithError(h.request); !matches {
			continue
		}
		h.groups = append(h.groups, route.Group)
		for _, s := range route.steps {
			if h.meet(s, depth) {
				return true
			}
		}
		if route.Terminal {
			return true
		}
	}
	return false
}

func (h *rehearsal) meet(s *step, depth int) (ended bool) {
	switch {
	case s.routes != nil:
		return depth == mostNesting || h.follow(*s.routes, depth+1)
	case s.role == rewriter:
		if s.name == "headers" {
			h.request.Header = h.request.Header.Clone() // Until now it was the real request's.
		}
		_ = s.handler.ServeHTTP(discardedReply{}, h.request, doNothing) // If it fails, it has changed nothing.
		h.escapes = h.escapes || hasDotSegment(h.request.URL.Path)
	case s.role != 0:
		h.met = append(h.met, s)
	}
	return s.role == responder || s.role == proxy
}

// meets reports whether the rehearsal met the handler, or a gate with the same settings.
func (h *rehearsal) meets(s *step) bool {
	return slices.ContainsFunc(h.met, func(met *step) bool {
		return met == s || s.role != throttle && met.name == s.name && met.settings == s.settings
	})
}

var doNothing = caddyhttp.HandlerFunc(func(http.ResponseWriter, *http.Request) error { return nil })

// discardedReply is the ResponseWriter of a rehearsal.
type discardedReply struct{}

func (discardedReply) Header() http.Header         { return http.Header{} }
func (discardedReply) Write(p []byte) (int, error) { return len(p), nil }
func (discardedReply) WriteHeader(int)             {}
