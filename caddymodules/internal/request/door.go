// Package request is the front door, through which every request passes before any
// route or error route. The door removes what a visitor may not say, settles what was
// asked, and marks the reply to whatever met a gate. A gate then only decides.
package request

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/handover"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

var (
	malformedPath = reply.NewRefusal(http.StatusBadRequest, "bad_path",
		"The target is not a path, or has a dot segment, a backslash, a NUL or a leading double slash.")
	ambiguousPath = reply.NewRefusal(http.StatusBadRequest, "bad_path",
		"Apps read this address in several ways, which are not all open to the same people. Write it plainly.")
	ambiguousMethod = reply.NewRefusal(http.StatusBadRequest, "bad_method",
		"Apps read this request's method in several ways, which are not all open to the same people. Send the real one, in capitals.")
)

// A door stands before one server.
type door struct {
	server *caddyhttp.Server
	// plan is made for the first request, when every route has been provisioned.
	plan func() *plan
	site *reply.Site
	// resolve is nil without trusted_proxies cloudflare, and takeCookies without identity.
	resolve     func(*http.Request) cloudflare.Route
	takeCookies func(*http.Request)
}

func (d *door) beforeRoutes(routes caddyhttp.Handler) caddyhttp.Handler {
	return caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
		if r.ProtoMajor > 1 {
			growStack(0)
		}
		v, reroutes := d.open(w, r)
		next := routes
		if metadata := d.metadataFor(r); metadata != nil {
			next = metadata
		} else if reroutes || !unambiguous(r) {
			next = d.compareReadings(r, v, routes)
		}
		if d.takeCookies != nil && !d.cookiesMayStay(r) {
			d.takeCookies(r)
		}
		err := next.ServeHTTP(&v.reply, r)
		if err == nil || d.server.Errors == nil || len(d.server.Errors.Routes) == 0 {
			v.reply.begin()
		}
		return err
	})
}

// open scrubs a request, and begins its visit.
func (d *door) open(w http.ResponseWriter, r *http.Request) (v *Visit, reroutes bool) {
	reroutes = scrub(r)
	if p := d.plan(); p.hasUserHeaders {
		p.scrubUserHeaders(r)
	}
	handover.AskToReconnect(w, r)
	v = begin(r, d.site)
	v.door, v.reply.ResponseWriter = d, w
	if d.resolve != nil {
		v.SetRoute(r, d.resolve(r))
	}
	return v, reroutes
}

// cookiesMayStay reports whether our cookies and keys can be left on the request for now. A config
// that matches or throttles by one needs them. It is safe if a later handler takes
// them, or if no app is asked.
func (d *door) cookiesMayStay(r *http.Request) bool {
	p := d.plan()
	return (p.readsCookies || p.readsTokens && p.hasTokenGates) && slices.ContainsFunc(d.rehearse(r, asSent(r)).met, func(s *step) bool {
		return s.role == ownRoutes || s.name == "require_session" || s.tokenGate != nil || s.role == responder
	})
}

// compareReadings handles a request that apps may read otherwise than Caddy does. It returns routes
// if the request, as it was sent, meets the gates of every reading, and else a handler
// that refuses it.
func (d *door) compareReadings(r *http.Request, v *Visit, routes caddyhttp.Handler) caddyhttp.Handler {
	if r.URL.Path == "" && r.URL.Scheme != "" && r.URL.Opaque == "" {
		r.URL.Path = "/" // In "GET http://host", the app would be asked for this.
	}
	alias := *r
	alias.Host = hostReading(r.Host)
	gated := d.plan().gatesHost(r) || d.plan().gatesHost(&alias)
	if gated {
		for _, name := range pathHeaders {
			delete(r.Header, name)
		}
		if !wellFormed(r.URL) {
			return d.refusal(r, v, &malformedPath)
		}
	}
	readings := readingsOf(r)
	switch {
	case len(readings) == 0 && gated:
		return d.refusal(r, v, &ambiguousPath)
	case len(readings) < 2:
		return routes
	}
	sent := d.rehearse(r, readings[0])
	for _, as := range readings[1:] {
		other := d.rehearse(r, as)
		if gated && (sent.escapes || other.escapes) {
			return d.refusal(r, v, &ambiguousPath)
		}
		ambiguous := &ambiguousPath
		if as.method != r.Method {
			ambiguous = &ambiguousMethod
		}
		// A token gate opens what it covers, so it must cover every reading.
		if slices.ContainsFunc(sent.met, func(s *step) bool { return s.tokenGate != nil && !other.meets(s) }) {
			return d.refusal(r, v, ambiguous)
		}
		for _, s := range other.met {
			switch {
			case s.role > throttle || sent.meets(s):
			case s.role == throttle:
				// A throttle needs nothing before it, so the request can simply meet it.
				sent.met, routes = append(sent.met, s), runBefore(s, routes)
			case gated:
				return d.refusal(r, v, ambiguous)
			}
		}
	}
	return routes
}

// refusal answers with why. It runs the guard first, so that a caller who went around
// Cloudflare is refused and counted for that.
func (d *door) refusal(r *http.Request, v *Visit, why *reply.Refusal) caddyhttp.Handler {
	v.Unreadable = true
	refuse := caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
		return v.Refuse(w, r, *why)
	})
	if met := d.rehearse(r, asSent(r)).met; len(met) > 0 && met[0].role == guard {
		return runBefore(met[0], refuse)
	}
	return refuse
}

func runBefore(s *step, next caddyhttp.Handler) caddyhttp.Handler {
	return caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error { return s.handler.ServeHTTP(w, r, next) })
}

// beforeErrorRoutes keeps a request that failed before its gates from the error routes,
// which may well hand it to the app.
func (d *door) beforeErrorRoutes(routes caddyhttp.Handler) caddyhttp.Handler {
	return caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
		v, seen := lookUp(r)
		if !seen {
			v, _ = d.open(w, r)
		}
		defer v.reply.begin()
		// A request that Caddy itself refused may name no site, so any gate counts.
		if d.plan().gated && (!seen || d.skippedAGate(r, v)) {
			cause, _ := r.Context().Value(caddyhttp.ErrorCtxKey).(error)
			failure, _ := errors.AsType[caddyhttp.HandlerError](cause)
			v.reply.WriteHeader(cmp.Or(failure.StatusCode, http.StatusInternalServerError))
			return nil
		}
		if d.takeCookies != nil {
			d.takeCookies(r)
		}
		return routes.ServeHTTP(&v.reply, r)
	})
}

func (d *door) skippedAGate(r *http.Request, v *Visit) bool {
	due := slices.DeleteFunc(d.rehearse(r, asSent(r)).met, func(s *step) bool { return s.role != guard && s.role != gate })
	return v.gatesMet < len(due)
}
