package api

import (
	"errors"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// Error is a refusal that the caller may read. Any other error is answered with
// ErrUnavailable, and its text goes to the log alone.
type Error struct {
	Status  int
	Code    string
	Message string
	// RetryAfter, if set, becomes the header of that name.
	RetryAfter time.Duration
}

// Fail makes an Error.
func Fail(status int, code, message string) *Error {
	return &Error{Status: status, Code: code, Message: message}
}

// Invalid is the 422 for a field that was understood and is not acceptable.
func Invalid(field, problem string) *Error {
	return Fail(http.StatusUnprocessableEntity, "invalid_"+field, field+" "+problem)
}

func (e *Error) Error() string { return e.Code + ": " + e.Message }

// Write sends the error as JSON.
func (e *Error) Write(w http.ResponseWriter) { e.prepare(w).Write(w) }

func (e *Error) prepare(w http.ResponseWriter) reply.Refusal {
	if e.RetryAfter > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(e.RetryAfter.Seconds()))))
	}
	return reply.NewRefusal(e.Status, e.Code, e.Message)
}

// Show sends the error as JSON, or as a page with a link that leads on. language is that
// of the visitor's account, if it is known.
func (env *Env) Show(w http.ResponseWriter, r *http.Request, e *Error, asPage bool, link, language string) {
	if asPage {
		env.Refusals.Show(w, r, e.prepare(w).For(language), link)
	} else {
		e.Write(w)
	}
}

// SignInLink leads through the sign-in page under pages, and then back. It is "" for a
// refusal that neither signing in nor stepping up would lift.
func (env *Env) SignInLink(e *Error, pages, back string) string {
	if e != ErrUnauthenticated && e != ErrStepUp {
		return ""
	}
	link := pages + "/login?return_to=" + url.QueryEscape(env.Config.ReturnTo(back))
	if e == ErrStepUp {
		link += "&step_up=1"
	}
	if target, err := url.Parse(back); err == nil {
		link = withLanguage(link, env.Languages.Find(target.Query().Get("lang")))
	}
	return link
}

// Explain returns what the caller may know of err, and logs the rest.
func (env *Env) Explain(r *http.Request, err error) *Error {
	refusal, expected := Public(err)
	if !expected && r.Context().Err() == nil {
		env.Log.Error("request_failed", zap.String("method", r.Method), zap.String("path", r.URL.Path), cloudflare.RayField(r), zap.Error(err))
	}
	return refusal
}

// Refusals that several subjects give.
var (
	ErrUnauthenticated = Fail(http.StatusUnauthorized, "unauthenticated", "Sign in to continue.")
	ErrForbidden       = Fail(http.StatusForbidden, "forbidden", "Your account does not have access to this.")
	ErrStepUp          = Fail(http.StatusForbidden, "step_up_required", "Confirm that it is you, with a passkey, and try again.")
	ErrEnrolment       = Fail(http.StatusForbidden, "enrolment_required", "Finish setting up your account first.")
	ErrCrossOrigin     = Fail(http.StatusForbidden, "cross_origin", "This request came from another site.")
	ErrAccessDenied    = Fail(http.StatusForbidden, "access_denied", "This needs Cloudflare Access, under the operator's own address.")
	ErrNotFound        = Fail(http.StatusNotFound, "not_found", "There is nothing here.")
	ErrDisabled        = Fail(http.StatusServiceUnavailable, "auth_disabled", "Signing in is paused for now. Try again later.")
	ErrUnavailable     = &Error{http.StatusServiceUnavailable, "unavailable", "The service is briefly unavailable. Try again in a moment.", 2 * time.Second}
)

// Public returns what the caller is told of err, and whether err was expected.
func Public(err error) (refusal *Error, expected bool) {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal, true
	}
	if errors.Is(err, session.ErrNone) {
		return ErrUnauthenticated, true
	}
	// The feed logs an outage once, so each refused request need not.
	return ErrUnavailable, err == session.ErrUnavailable //nolint:errorlint // a wrapped one has a cause to log
}
