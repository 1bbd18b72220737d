package account

import (
	"errors"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func (h passkeyHandlers) mountSignIn(r *api.Router) {
	const path = "/api/v1/auth/webauthn/"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "login/begin", Access: api.Anyone, Entry: true,
		Summary: "Begin signing in"}, h.beginSignIn)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "login/complete", Access: api.Anyone, Entry: true,
		Summary: "Sign in; an unfinished sign-up resumes"}, h.completeSignIn)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "step-up/begin", Access: api.FullSession,
		Summary: "Begin a step-up"}, h.ceremonies.BeginStepUp)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "step-up/complete", Access: api.FullSession,
		Summary: "Make the session fresh"}, h.completeStepUp)
}

func (h passkeyHandlers) beginSignIn(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	return h.ceremonies.BeginSignIn(c, uuid.Nil)
}

type signInReply struct {
	JWT        string    `json:"jwt,omitempty" jsonschema:"Only for a full session."`
	CustomerID uuid.UUID `json:"customer_id"`
	Roles      []string  `json:"roles"`
	Enrolment
}

// lockActive locks a customer's row, and refuses one who may not sign in.
func lockActive(c *api.Call, tx *store.Tx, id uuid.UUID) error {
	customer, err := tx.LockCustomer(c, id)
	switch {
	case store.NoRows(err), customer.EraseRequestedAt != nil:
		return api.ErrUnauthenticated
	case customer.SuspendedAt != nil:
		return api.Fail(http.StatusUnauthorized, "account_suspended", "This account is suspended. Contact support.")
	}
	return err
}

func (h passkeyHandlers) completeSignIn(c *api.Call, in passkey.Credential) (out signInReply, err error) {
	err = h.ceremonies.SignIn(c, in, func(tx *store.Tx, opening session.Opening) (err error) {
		var id uuid.UUID
		if id, out.Enrolment, err = openSession(c, tx, opening); err != nil {
			return err
		}
		out.CustomerID = opening.Subject
		s, err := c.Sessions.AsChanged(c, tx, id)
		if err != nil {
			return err
		}
		if out.Roles = s.Roles; s.Scope == session.Full {
			out.JWT, err = c.Sessions.Token(s)
		}
		return err
	})
	return out, err
}

// openSession lets in a customer whose row is locked, with the scope that they have earned.
func openSession(c *api.Call, tx *store.Tx, opening session.Opening) (id uuid.UUID, state Enrolment, err error) {
	if state, err = settleEnrolment(c, tx, opening.Subject); err != nil {
		return id, state, err
	}
	if state.Scope == session.Enrolment {
		if err := sendCodeIfImported(c, tx, opening.Subject); err != nil {
			return id, state, err
		}
	}
	opening.Scope = state.Scope
	id, err = c.Open(tx, opening)
	return id, state, err
}

// sendCodeIfImported is for an imported address, to which no sign-up has sent a code.
func sendCodeIfImported(c *api.Call, tx *store.Tx, id uuid.UUID) error {
	customer, err := tx.Customer(c, id)
	if err != nil || customer.ImportedAt == nil {
		return err
	}
	address, err := AddressToVerify(c, tx.Queries, id, customer.Email)
	if err != nil {
		return err
	}
	err = sendEmailCode(c, tx, id, address, c.LanguageOf(customer))
	if _, limited := errors.AsType[*api.Error](err); limited {
		return nil // the limit on mail must not stop a sign-in
	}
	return err
}

type tokenReply struct {
	JWT        string    `json:"jwt"`
	FreshUntil time.Time `json:"fresh_until"`
}

func tokenFor(c *api.Call, s *session.Session) (tokenReply, error) {
	signed, err := c.Sessions.Token(s)
	return tokenReply{JWT: signed, FreshUntil: s.FreshUntil}, err
}

func (h passkeyHandlers) completeStepUp(c *api.Call, in passkey.Credential) (out tokenReply, err error) {
	err = h.ceremonies.StepUp(c, in, func(tx *store.Tx, _ time.Time) error {
		s, err := c.Sessions.AsChanged(c, tx, c.Session.ID)
		if err == nil {
			out, err = tokenFor(c, s)
		}
		return err
	})
	return out, err
}
