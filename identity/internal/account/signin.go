package account

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	login  passkey.Purpose = "login"
	stepUp passkey.Purpose = "step_up"
)

type signInHandlers struct{ ceremonies *passkey.Ceremonies }

// mountSignIn adds the sign-in, step-up and session routes.
func mountSignIn(r *api.Router, ceremonies *passkey.Ceremonies) {
	h := signInHandlers{ceremonies}
	const path = "/api/v1/auth/webauthn/"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "login/begin", Access: api.Anyone, Entry: true,
		Summary: "Begin signing in"}, h.beginLogin)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "login/complete", Access: api.Anyone, Entry: true,
		Summary: "Sign in; an unfinished sign-up resumes"}, h.completeLogin)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "step-up/begin", Access: api.FullSession,
		Summary: "Begin a step-up"}, h.beginStepUp)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "step-up/complete", Access: api.FullSession,
		Summary: "Make the session fresh"}, h.completeStepUp)
	mountSessions(r)
}

func (h signInHandlers) beginLogin(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	return h.ceremonies.BeginAssertion(c, passkey.Challenge{Purpose: login})
}

type loginReply struct {
	JWT        string    `json:"jwt,omitempty" jsonschema:"Only for a full session."`
	CustomerID uuid.UUID `json:"customer_id"`
	Roles      []string  `json:"roles"`
	Enrolment
}

// active locks a customer's row, and refuses one who may not sign in.
func active(c *api.Call, id uuid.UUID) func(*store.Tx) error {
	return func(tx *store.Tx) error {
		customer, err := tx.LockCustomer(c, id)
		switch {
		case store.NoRows(err), customer.EraseRequestedAt != nil:
			return api.ErrUnauthenticated
		case customer.SuspendedAt != nil:
			return api.Fail(http.StatusUnauthorized, "account_suspended", "This account is suspended. Contact support.")
		}
		return err
	}
}

func (h signInHandlers) completeLogin(c *api.Call, in passkey.Credential) (loginReply, error) {
	shown, err := h.ceremonies.FinishAssertion(c, in, login, false)
	if err != nil {
		c.Metrics.SignIn(err)
		return loginReply{}, err
	}
	out := loginReply{CustomerID: shown.Owner}
	err = shown.Commit(c, active(c, shown.Owner), func(tx *store.Tx) (err error) {
		if out.Enrolment, err = settleEnrolment(c, tx, shown.Owner); err != nil {
			return err
		}
		id, err := c.Open(tx, session.Opening{Subject: shown.Owner, Scope: out.Scope, Passkey: shown.ID})
		if err != nil {
			return err
		}
		s, err := c.Sessions.AsChanged(c, tx, id)
		if err != nil {
			return err
		}
		if out.Roles = s.Roles; s.Scope == session.Full {
			out.JWT, err = c.Sessions.Token(s)
		}
		return err
	})
	c.Metrics.SignIn(err)
	return out, err
}

func (h signInHandlers) beginStepUp(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	return h.ceremonies.BeginAssertion(c, passkey.Challenge{Purpose: stepUp, Owner: c.Session.Subject, Session: c.Session.ID})
}

type tokenReply struct {
	JWT        string    `json:"jwt"`
	FreshUntil time.Time `json:"fresh_until"`
}

func tokenFor(c *api.Call, s *session.Session) (tokenReply, error) {
	signed, err := c.Sessions.Token(s)
	return tokenReply{JWT: signed, FreshUntil: s.FreshUntil}, err
}

func (h signInHandlers) completeStepUp(c *api.Call, in passkey.Credential) (tokenReply, error) {
	shown, err := h.ceremonies.FinishAssertion(c, in, stepUp, false)
	if err != nil {
		return tokenReply{}, err
	}
	var out tokenReply
	err = shown.Commit(c, active(c, shown.Owner), func(tx *store.Tx) error {
		if n, err := tx.RenewFreshness(c, c.Now().Add(c.Config.FreshFor), c.Session.ID); err != nil {
			return err
		} else if n == 0 {
			return api.ErrUnauthenticated
		}
		if err := audit.Record(c, tx, audit.Event{Action: audit.SessionSteppedUp, Actor: audit.Customer, Customer: shown.Owner,
			Details: audit.Details{"session_id": c.Session.IDText, "passkey_id": shown.ID.String()}}); err != nil {
			return err
		}
		s, err := c.Sessions.AsChanged(c, tx, c.Session.ID)
		if err == nil {
			out, err = tokenFor(c, s)
		}
		return err
	})
	return out, err
}
