package operator

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var errNotOperator = api.Fail(http.StatusForbidden, "not_an_operator",
	"No active operator has the address that you gave Cloudflare Access. Ask an admin for an enrolment link.")

func (h passkeyHandlers) mountSignIn(r *api.Router) {
	api.Handle(r, entryRoute("login/begin", "Begin signing in as the operator whom Access names. If there is none: 403 not_an_operator"), h.beginSignIn)
	api.Handle(r, entryRoute("login/complete", "Sign in as an operator, for 8 hours"), h.completeSignIn)
	api.Handle(r, operatorRoute(http.MethodPost, "auth/step-up/begin", "Begin an operator's step-up"), h.ceremonies.BeginStepUp)
	api.Handle(r, operatorRoute(http.MethodPost, "auth/step-up/complete", "Make the operator's session fresh"), h.completeStepUp)
	api.Handle(r, operatorRoute(http.MethodDelete, "me/session", "Sign out as an operator"), signOut)
}

// mayEnter takes the result of looking an operator up. It refuses unless they are active
// and are the person whom Access names.
func mayEnter(c *api.Call, row store.QueueOperator, err error) error {
	switch {
	case err != nil && !store.NoRows(err):
		return err
	case row.EnrolledAt == nil, row.DisabledAt != nil:
		return errNotOperator
	case !mail.SameAddress(row.Email, c.Caller.AccessEmail):
		return api.ErrAccessDenied
	}
	return nil
}

// lockActive locks an operator's row, and refuses one who may not sign in.
func lockActive(c *api.Call, tx *store.Tx, id uuid.UUID) error {
	row, err := tx.LockOperator(c, id)
	return mayEnter(c, row, err)
}

func (h passkeyHandlers) beginSignIn(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	row, err := byAddress(c, c.DB.Queries, c.Caller.AccessEmail)
	if err := mayEnter(c, row, err); err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginSignIn(c, row.ID)
}

type signedInReply struct {
	OperatorID uuid.UUID `json:"operator_id"`
}

func (h passkeyHandlers) completeSignIn(c *api.Call, in passkey.Credential) (out signedInReply, err error) {
	err = h.ceremonies.SignIn(c, in, func(tx *store.Tx, opening session.Opening) error {
		out.OperatorID = opening.Subject
		_, err := c.Open(tx, opening)
		return err
	})
	return out, err
}

type stepUpReply struct {
	FreshUntil time.Time `json:"fresh_until"`
}

func (h passkeyHandlers) completeStepUp(c *api.Call, in passkey.Credential) (out stepUpReply, err error) {
	err = h.ceremonies.StepUp(c, in, func(_ *store.Tx, freshUntil time.Time) error {
		out.FreshUntil = freshUntil
		return nil
	})
	return out, err
}

func signOut(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	err := changeOwn(c, func(tx *store.Tx, _ passkey.Notify) error {
		return endSessions(c, tx, session.Ending{Subject: c.Session.Subject, Session: c.Session.ID, Reason: "sign_out"})
	})
	if err == nil {
		c.Jar.Clear(c.Writer, c.Request, true)
	}
	return api.Nothing{}, err
}

// changeOwn runs a transaction on the caller's own account. It locks their row, so changes
// happen one at a time, and refuses if an earlier one ended the session. Operators get no notices.
func changeOwn(c *api.Call, fn func(*store.Tx, passkey.Notify) error) error {
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		if err := lockActive(c, tx, c.Session.Subject); err != nil {
			return err
		}
		if open, err := tx.SessionIsOpen(c, c.Session.ID); err != nil {
			return err
		} else if !open {
			return api.ErrUnauthenticated
		}
		return fn(tx, func(string, string, string) error { return nil })
	})
}
