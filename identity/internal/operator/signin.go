package operator

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	login  passkey.Purpose = "operator_login"
	stepUp passkey.Purpose = "operator_step_up"
)

var errNotOperator = api.Fail(http.StatusForbidden, "not_an_operator",
	"No active operator has the address that you gave Cloudflare Access. Ask an admin for an enrolment link.")

func (h handlers) mountSignIn(r *api.Router) {
	api.Handle(r, entry("login/begin", "Begin signing in as the operator whom Access names"), h.beginLogin)
	api.Handle(r, entry("login/complete", "Sign in as an operator, for 8 hours"), h.completeLogin)
	api.Handle(r, signedIn(http.MethodPost, "auth/step-up/begin", "Begin an operator's step-up"), h.beginStepUp)
	api.Handle(r, signedIn(http.MethodPost, "auth/step-up/complete", "Make the operator's session fresh"), h.completeStepUp)
	api.Handle(r, signedIn(http.MethodDelete, "me/session", "Sign out as an operator"), signOut)
}

// admitted judges a row that was read for the person whom Access names.
func admitted(c *api.Call, row store.QueueOperator, err error) error {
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

// lock locks an operator's row, and refuses one who may not sign in.
func lock(c *api.Call, id uuid.UUID) func(*store.Tx) error {
	return func(tx *store.Tx) error {
		row, err := tx.LockOperator(c, id)
		return admitted(c, row, err)
	}
}

func (h handlers) beginLogin(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	row, err := byAddress(c, c.DB.Queries, c.Caller.AccessEmail)
	if err := admitted(c, row, err); err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginAssertion(c, passkey.Challenge{Purpose: login, Owner: row.ID})
}

type signedInReply struct {
	OperatorID uuid.UUID `json:"operator_id"`
}

func (h handlers) completeLogin(c *api.Call, in passkey.Credential) (out signedInReply, err error) {
	defer func() { c.Metrics.SignIn(err) }()
	shown, err := h.ceremonies.FinishAssertion(c, in, login, true)
	if err != nil {
		return out, err
	}
	return signedInReply{shown.Owner}, shown.Commit(c, lock(c, shown.Owner), func(tx *store.Tx) error {
		_, err := c.Open(tx, session.Opening{Subject: shown.Owner, Operator: true, Scope: session.Full, Passkey: shown.ID})
		return err
	})
}

func (h handlers) beginStepUp(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	return h.ceremonies.BeginAssertion(c, passkey.Challenge{Purpose: stepUp, Owner: c.Session.Subject, Session: c.Session.ID})
}

type stepUpReply struct {
	FreshUntil time.Time `json:"fresh_until"`
}

func (h handlers) completeStepUp(c *api.Call, in passkey.Credential) (stepUpReply, error) {
	shown, err := h.ceremonies.FinishAssertion(c, in, stepUp, true)
	if err != nil {
		return stepUpReply{}, err
	}
	until := c.Now().Add(c.Config.FreshFor)
	return stepUpReply{until}, shown.Commit(c, lock(c, shown.Owner), func(tx *store.Tx) error {
		if renewed, err := tx.RenewFreshness(c, until, c.Session.ID); err != nil {
			return err
		} else if renewed == 0 {
			return api.ErrUnauthenticated
		}
		return recordPasskey(c, tx, audit.SessionSteppedUp, audit.Operator(shown.Owner), shown.Owner, shown.ID)
	})
}

func signOut(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	err := changeOwn(c, func(tx *store.Tx) error {
		return end(c, tx, session.Ending{Subject: c.Session.Subject, Session: c.Session.ID, Reason: "sign_out"})
	})
	if err == nil {
		c.Jar.Clear(c.Writer, c.Request, true)
	}
	return api.Nothing{}, err
}

// changeOwn runs a transaction on the caller's own account, one at a time, and none
// on a session that an earlier one ended.
func changeOwn(c *api.Call, fn func(*store.Tx) error) error {
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		if err := lock(c, c.Session.Subject)(tx); err != nil {
			return err
		}
		if open, err := tx.SessionIsOpen(c, c.Session.ID); err != nil {
			return err
		} else if !open {
			return api.ErrUnauthenticated
		}
		return fn(tx)
	})
}
