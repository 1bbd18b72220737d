package identity

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/internal/reply"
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
	// Lenient lets a request that would be refused pass, with no identity headers.
	Lenient bool
	// Forbidden is where a browser is sent that lacks the role or the paper gate.
	Forbidden string
	// Tokens, if set, also admits API keys or access tokens. The Requirements that the
	// request meets afterwards then judge that caller.
	Tokens *TokenGate
}

var errPaperGate = api.Fail(http.StatusForbidden, "paper_gate_required", "Finish your paper cycles first.")

// The headers that tell an upstream who is calling.
var identityHeaders = [...]string{"X-Queue-Subject", "X-Queue-Email", "X-Queue-Roles", "X-Queue-Session", "X-Queue-Assertion"}

// extraHeaders are left out when they would be empty.
var extraHeaders = [...]string{"X-Queue-External-Id", "X-Queue-Credential", "X-Queue-Client"}

// Admission is a request that met a Requirement. Call Done when it has been served.
type Admission struct {
	// Request has the identity headers. Its context ends if the session does.
	Request *http.Request
	// Refusal is the code of the refusal that a lenient gate did not make, if there is one.
	// Nobody is named then.
	Refusal string

	presence session.Presence
	watch    session.Watch
	values   [len(identityHeaders)]string
	extras   [len(extraHeaders)]string
}

// Field is the id, email, name, roles, external_id or fresh_until of whoever was named.
func (a *Admission) Field(name string) string {
	p := &a.presence
	if p.Session == nil {
		return ""
	}
	switch name {
	case "id":
		return p.SubjectText
	case "email":
		return p.Email
	case "name":
		return p.Name
	case "roles":
		return p.RolesText
	case "external_id":
		return p.ExternalID
	case "fresh_until":
		return strconv.FormatInt(max(p.FreshnessEnds().Unix(), 0), 10)
	}
	return ""
}

// Done releases the admission.
func (a *Admission) Done() { a.watch.End() }

// Require admits a request that meets the requirement. Otherwise it answers the
// request itself and returns nil, as it also does for a CORS preflight. Keeping the
// reply to an admitted request out of shared caches is the caller's job.
func (s *Service) Require(w http.ResponseWriter, r *http.Request, caller *Caller, need *Requirement) *Admission {
	s.env.TakeCookies(r, caller)
	s.env.TakeBearer(r, caller)
	if reply.IsPreflight(r) && !need.Lenient {
		reply.AnswerPreflight(w, r, s.env.OriginsOf(need.Operator))
		return nil
	}
	a, err := s.admit(r, caller, need)
	switch {
	case err == nil:
		return a
	case need.Lenient:
		return &Admission{Request: r, Refusal: s.env.Explain(r, err).Code}
	}
	s.refuse(w, r, caller, need, err)
	return nil
}

// admit names the caller in the request's headers, or changes nothing and says why not.
func (s *Service) admit(r *http.Request, caller *Caller, need *Requirement) (*Admission, error) {
	if !s.awaitStart(r.Context()) {
		return nil, api.ErrUnavailable
	}
	// The loop goes round again only if the session changed while it was checked.
	for {
		now := s.env.Config.Clock()
		p, err := s.check(r, caller, need, now)
		if err != nil {
			return nil, err
		}
		a := &Admission{presence: p, values: [...]string{p.SubjectText, p.Email, p.RolesText, p.IDText, ""}}
		headers := identityHeaders[:len(identityHeaders)-1]
		if !need.NoAssertion {
			headers = identityHeaders[:]
			if a.values[len(headers)-1], err = s.env.Sessions.Assertion(&p, session.Hostname(r), now); err != nil {
				return nil, err
			}
		}
		a.watch.Stream, a.watch.Streaming = reply.IsStream(r), caller.Streaming
		if need.Permission != "" {
			a.watch.Until = p.HoldsUntil(need.Permission, now)
		}
		ctx := a.watch.Begin(r.Context(), p)
		if ctx == nil {
			continue
		}
		for i, name := range headers {
			r.Header[name] = a.values[i : i+1 : i+1]
		}
		var credential session.Credential
		if p.Credential != nil {
			credential = *p.Credential
		}
		if !need.Operator {
			api.Admit(caller, credential.Kind)
		}
		a.extras = [...]string{p.ExternalID, string(credential.Kind), credential.Client}
		for i, name := range extraHeaders {
			if a.extras[i] != "" {
				r.Header[name] = a.extras[i : i+1 : i+1]
			} else {
				delete(r.Header, name) // an earlier gate may have named someone else
			}
		}
		a.Request = r.WithContext(ctx)
		return a, nil
	}
}

func (s *Service) check(r *http.Request, caller *Caller, need *Requirement, now time.Time) (p session.Presence, err error) {
	if need.Operator {
		p, err = s.env.Operator(r.Context(), caller, now)
	} else {
		p, err = s.customer(r.Context(), caller, need.Tokens, now)
	}
	switch {
	case err != nil:
	case p.Scope != session.Full:
		err = api.ErrUnauthenticated
	case need.Operator && s.env.CrossOriginForOperator(r), !need.Operator && p.ByCookie() && s.env.CrossOrigin(r):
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
