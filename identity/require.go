package identity

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// Requirement is what a request needs beyond a full session.
type Requirement struct {
	// Operator asks for an operator's session in place of a customer's.
	Operator bool
	// Roles are met by any one of them.
	Roles []string
	// Permission is one that an operator must hold.
	Permission string
	Fresh      bool
	PaperGate  bool
	// NoAssertion saves signing an X-Queue-Assertion that the upstream never reads.
	NoAssertion bool
}

var errPaperGate = api.Fail(http.StatusForbidden, "paper_gate_required", "Finish your paper cycles first.")

// The headers that tell an upstream who is calling.
var identityHeaders = [...]string{"X-Queue-Subject", "X-Queue-Email", "X-Queue-Roles", "X-Queue-Session", "X-Queue-Assertion"}

// Admission is a request that met a Requirement. Call Done when it has been served.
type Admission struct {
	// Request has the identity headers. Its context ends if the session does.
	Request *http.Request

	watch  session.Watch
	values [len(identityHeaders)]string
}

// Done releases the admission.
func (a *Admission) Done() {
	if a.watch.Cancel != nil {
		a.watch.End()
		a.watch.Cancel()
	}
}

// Require admits a request that meets the requirement. Otherwise it answers the
// request itself and returns nil.
func (s *Service) Require(w http.ResponseWriter, r *http.Request, caller *Caller, need *Requirement) *Admission {
	s.env.TakeCookies(r, caller)
	s.env.TakeBearer(r, caller)
	if isPreflight(r) {
		return &Admission{Request: r}
	}
	if !s.awaitStart(r.Context()) {
		api.ErrUnavailable.Write(w)
		return nil
	}
	// The loop goes round again only if the session changed while it was checked.
	for {
		now := s.env.Config.Clock()
		p, err := s.check(r, caller, need, now)
		if err != nil {
			s.refuse(w, r, need, err)
			return nil
		}
		a := &Admission{values: [...]string{p.SubjectText, p.Email, p.RolesText, p.IDText, ""}}
		headers := identityHeaders[:len(identityHeaders)-1]
		if !need.NoAssertion {
			headers = identityHeaders[:]
			if a.values[len(headers)-1], err = s.env.Sessions.Assertion(p.Session, session.Hostname(r), now); err != nil {
				s.env.Refuse(w, r, err)
				return nil
			}
		}
		var ctx context.Context
		ctx, a.watch.Cancel = context.WithCancel(r.Context())
		a.watch.Stream = isStream(r)
		if need.Permission != "" {
			a.watch.Until = p.HoldsUntil(need.Permission, now)
		}
		if !a.watch.Begin(p) {
			a.watch.Cancel()
			continue
		}
		for i, name := range headers {
			r.Header[name] = a.values[i : i+1 : i+1]
		}
		a.Request = r.WithContext(ctx)
		return a
	}
}

func (s *Service) check(r *http.Request, caller *Caller, need *Requirement, now time.Time) (p session.Presence, err error) {
	if need.Operator {
		p, err = s.env.Operator(r.Context(), caller, now)
	} else {
		p, err = s.env.Customer(r.Context(), caller, now)
	}
	switch {
	case err != nil:
	case p.Scope != session.Full:
		err = api.ErrUnauthenticated
	case p.ByCookie() && s.env.CrossOrigin(r):
		err = api.ErrCrossOrigin
	case len(need.Roles) > 0 && !slices.ContainsFunc(need.Roles, func(role string) bool { return slices.Contains(p.Roles, role) }),
		need.Permission != "" && !p.Allows(need.Permission, uuid.Nil, now):
		err = api.ErrForbidden
	case need.Fresh && !p.Fresh(now):
		err = api.ErrStepUp
	case need.PaperGate && !s.env.Sessions.PaperGate(p.Session):
		err = errPaperGate
	}
	return p, err
}

// refuse sends a browser's navigation through the sign-in page and back. A script
// gets the error: a redirect would reach it as a CORS failure or a page of HTML.
func (s *Service) refuse(w http.ResponseWriter, r *http.Request, need *Requirement, err error) {
	refusal, _ := api.Public(err)
	if refusal != api.ErrUnauthenticated && refusal != api.ErrStepUp || !isNavigation(r) {
		s.env.Refuse(w, r, err)
		return
	}
	cfg := s.env.Config
	page, target := "/auth/login", r.RequestURI
	if !strings.HasPrefix(target, "/") {
		target = r.URL.RequestURI()
	}
	if need.Operator {
		page = "/auth/admin/login"
	} else if s.env.Jar.Shared(r) && !slices.ContainsFunc(cfg.Origins, func(origin string) bool { return config.HostOf(origin) == session.Hostname(r) }) {
		// A sibling host that only shares the cookie signs people in on the first origin.
		scheme, _, _ := strings.Cut(cfg.Origins[0], "://")
		page, target = cfg.Origins[0]+page, scheme+"://"+r.Host+target
	}
	page += "?return_to=" + url.QueryEscape(cfg.ReturnTo(target))
	if refusal == api.ErrStepUp {
		page += "&step_up=1"
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Location", page)
	w.WriteHeader(http.StatusFound)
}

// isPreflight is true only for what a browser could have sent: it has no body.
func isPreflight(r *http.Request) bool {
	return r.Method == http.MethodOptions && r.ContentLength == 0 && len(r.Header["Upgrade"]) == 0 &&
		r.Header.Get("Origin") != "" && r.Header.Get("Access-Control-Request-Method") != ""
}

func isStream(r *http.Request) bool {
	accept := r.Header["Accept"]
	return len(r.Header["Upgrade"]) > 0 || r.Method == http.MethodConnect || len(accept) > 0 && strings.Contains(accept[0], "text/event-stream")
}

func isNavigation(r *http.Request) bool {
	if r.Method != http.MethodGet && r.Method != http.MethodHead || isStream(r) {
		return false
	}
	if mode := r.Header.Get("Sec-Fetch-Mode"); mode != "" {
		return mode == "navigate"
	}
	return strings.Contains(r.Header.Get("Accept"), "text/html") && r.Header.Get("X-Requested-With") == ""
}
