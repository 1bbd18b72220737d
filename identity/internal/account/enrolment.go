package account

import (
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// The steps of a sign-up, which may come in any order.
const (
	stepPasskeys = "passkeys"
	stepEmail    = "email_verification"
	stepCodes    = "backup_codes"
)

// Enrolment is how far a session has come.
type Enrolment struct {
	Scope   session.Scope `json:"scope" jsonschema:"enrolment, recovery or full."`
	Missing []string      `json:"missing" jsonschema:"The steps left: passkeys, email_verification, backup_codes."`
	Lacking []string      `json:"lacking,omitempty" jsonschema:"What an imported account should still set up, and may put off. It is passkeys, backup_codes or both."`
}

// enrolmentOf returns the state of a session as it stands.
func enrolmentOf(c *api.Call, s *session.Session) (Enrolment, error) {
	state := Enrolment{Scope: s.Scope, Missing: []string{}}
	switch s.Scope {
	case session.Recovery:
		state.Missing = []string{stepPasskeys}
	case session.Enrolment:
		progress, err := c.DB.EnrolmentProgress(c, s.Subject)
		if err != nil {
			return state, err
		}
		state.Missing = StandingOf(c, progress).Missing
	case session.Full:
	}
	return state, nil
}

// StandingOf is what an account's progress earns. An imported account needs only a verified
// address for a full session.
func StandingOf(c *api.Call, progress store.EnrolmentProgressRow) Enrolment {
	steps := missingSteps(c, progress)
	switch {
	case progress.Imported && !progress.EmailVerified:
		return Enrolment{Scope: session.Enrolment, Missing: []string{stepEmail}}
	case progress.Imported:
		return Enrolment{Scope: session.Full, Missing: []string{}, Lacking: steps}
	case progress.Enrolled || len(steps) == 0:
		return Enrolment{Scope: session.Full, Missing: []string{}}
	}
	return Enrolment{Scope: session.Enrolment, Missing: steps}
}

func missingSteps(c *api.Call, progress store.EnrolmentProgressRow) []string {
	steps := []string{}
	if progress.Passkeys < int64(c.Config.MinPasskeys) {
		steps = append(steps, stepPasskeys)
	}
	if !progress.EmailVerified {
		steps = append(steps, stepEmail)
	}
	if !progress.CodesConfirmed {
		steps = append(steps, stepCodes)
	}
	return steps
}

// newEnrolment is the state of an account that has just been made, with its first passkey.
func newEnrolment(c *api.Call) Enrolment {
	return StandingOf(c, store.EnrolmentProgressRow{Passkeys: 1})
}

// settleEnrolment returns the state that a customer's next session gets, and finishes the
// enrolment if nothing is missing. The customer's row must be locked.
func settleEnrolment(c *api.Call, tx *store.Tx, customer uuid.UUID) (Enrolment, error) {
	progress, err := tx.EnrolmentProgress(c, customer)
	state := StandingOf(c, progress)
	if err != nil || progress.Enrolled || state.Scope != session.Full {
		return state, err
	}
	if err := tx.Later.MarkEnrolled(c, c.Now(), customer); err != nil {
		return state, err
	}
	if err := endEnrolmentSessions(c, tx, customer); err != nil {
		return state, err
	}
	return state, audit.Record(c, tx, audit.Event{Action: audit.CustomerEnrolled, Actor: audit.Customer, Customer: customer})
}

// endEnrolmentSessions runs when an account earns its first full session. An enrolment
// session adds passkeys with no step-up, so none may outlast that.
func endEnrolmentSessions(c *api.Call, tx *store.Tx, customer uuid.UUID) error {
	_, err := c.Sessions.End(c, tx, session.Ending{Subject: customer, Actor: audit.Customer, Reason: "enrolled"})
	return err
}

// advanceEnrolment runs after the caller takes a step. If that earns another scope, it opens
// a new session, so that a cookie stolen during sign-up is useless afterwards. The passkey
// is the one that the step added, if any.
func advanceEnrolment(c *api.Call, tx *store.Tx, passkey uuid.UUID) (Enrolment, error) {
	s := c.Session
	state, err := settleEnrolment(c, tx, s.Subject)
	if err != nil || state.Scope == s.Scope {
		return state, err
	}
	if s.Scope != session.Recovery {
		passkey = s.Passkey
	} else if _, err := c.Sessions.End(c, tx, session.Ending{Subject: s.Subject, Session: s.ID, Actor: audit.Customer, Reason: "recovered"}); err != nil {
		return state, err
	}
	_, err = c.Open(tx, session.Opening{Subject: s.Subject, Scope: state.Scope, Passkey: passkey})
	return state, err
}
