package passkey

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const maxUserHandle = 64

var (
	errUnknown      = api.Fail(http.StatusUnauthorized, "unknown_passkey", "That passkey is not registered here. Choose another.")
	errRemoved      = api.Fail(http.StatusUnauthorized, "unknown_passkey", "That passkey is no longer registered here. Choose another.")
	errOtherAccount = api.Fail(http.StatusUnauthorized, "wrong_passkey", "That passkey belongs to another account. Choose another.")
	errCounter      = api.Fail(http.StatusUnauthorized, "passkey_refused", "That passkey looks like a copy, and was refused. Use another.")
)

// BeginSignIn asks the browser for one of the owner's passkeys, or for any if owner is zero.
func (cer *Ceremonies) BeginSignIn(c *api.Call, owner uuid.UUID) (Options, error) {
	return cer.beginAssertion(c, Challenge{Purpose: cer.people.SignIn, Owner: owner})
}

// SignIn verifies the browser's answer. Then open, in the transaction that records the
// passkey's use, opens the full session that it is offered, or a narrower one.
func (cer *Ceremonies) SignIn(c *api.Call, in Credential, open func(*store.Tx, session.Opening) error) error {
	err := cer.finishAssertion(c, in, cer.people.SignIn, func(tx *store.Tx, owner, passkey uuid.UUID) error {
		return open(tx, session.Opening{Subject: owner, Operator: cer.people.Operators, Scope: session.Full, Passkey: passkey})
	})
	c.Metrics.SignIn(err)
	return err
}

// BeginStepUp asks the browser for one of the caller's passkeys.
func (cer *Ceremonies) BeginStepUp(c *api.Call, _ api.Nothing) (Options, error) {
	return cer.beginAssertion(c, Challenge{Purpose: cer.people.StepUp, Owner: c.Session.Subject, Session: c.Session.ID})
}

// StepUp verifies the browser's answer and makes the caller's session fresh. It runs
// reply in the same transaction.
func (cer *Ceremonies) StepUp(c *api.Call, in Credential, reply func(tx *store.Tx, freshUntil time.Time) error) error {
	return cer.finishAssertion(c, in, cer.people.StepUp, func(tx *store.Tx, owner, passkey uuid.UUID) error {
		until := c.Now().Add(c.Config.FreshFor)
		if renewed, err := tx.RenewFreshness(c, store.RenewFreshnessParams{FreshUntil: until, Now: c.Now(), ID: c.Session.ID}); err != nil {
			return err
		} else if renewed == 0 {
			return api.ErrUnauthenticated
		}
		event := cer.people.Event(audit.SessionSteppedUp, owner, passkey)
		if !cer.people.Operators {
			event.Details["session_id"] = c.Session.IDText
		}
		if err := audit.Record(c, tx, event); err != nil {
			return err
		}
		return reply(tx, until)
	})
}

func (cer *Ceremonies) beginAssertion(c *api.Call, challenge Challenge) (Options, error) {
	var options []webauthn.LoginOption
	if challenge.Owner != uuid.Nil {
		held, err := descriptors(c, challenge.Owner)
		if err != nil {
			return Options{}, err
		}
		options = append(options, webauthn.WithAllowedCredentials(held))
	}
	assertion, data, err := cer.lib.BeginDiscoverableLogin(options...)
	if err != nil {
		return Options{}, err
	}
	return issueChallenge(c, challenge, data, &assertion.Response)
}

// finishAssertion verifies an answer. It then locks the owner's row, records the passkey's
// use and runs then, all in one transaction.
func (cer *Ceremonies) finishAssertion(c *api.Call, in Credential, purpose Purpose, then func(tx *store.Tx, owner, passkey uuid.UUID) error) error {
	parsed, err := protocol.ParseCredentialRequestResponseBytes(in.whole)
	if err != nil {
		return refused(http.StatusUnauthorized, err)
	}
	owner, row, err := cer.signer(c, parsed, purpose)
	if err != nil {
		return err
	}
	data := parsed.Response.AuthenticatorData
	err = c.Sessions.Tx(c, func(tx *store.Tx) error {
		if err := cer.people.Lock(c, tx, owner); err != nil {
			return err
		}
		id, err := tx.UsePasskey(c, store.UsePasskeyParams{
			Owner: owner, CredentialID: row.CredentialID, PublicKey: row.PublicKey, UserHandle: parsed.Response.UserHandle,
			SignCount: int64(data.Counter), BackupEligible: data.Flags.HasBackupEligible(), BackedUp: data.Flags.HasBackupState(), Now: c.Now(),
		})
		if store.NoRows(err) {
			return errCounter
		} else if err != nil {
			return err
		}
		return then(tx, owner, id)
	})
	if errors.Is(err, errCounter) {
		return cer.refuseUse(c, owner, row, data.Counter)
	}
	return err
}

// signer spends an answer's challenge, and finds whose passkey signed it. A challenge
// that a session began is good for that session alone.
func (cer *Ceremonies) signer(c *api.Call, parsed *protocol.ParsedCredentialAssertionData, purpose Purpose) (owner uuid.UUID, row store.QueueWebauthnCredential, err error) {
	challenge, err := takeChallenge(c, parsed.Response.CollectedClientData.Challenge, http.StatusUnauthorized, []Purpose{purpose})
	if err != nil {
		return uuid.Nil, row, err
	}
	if challenge.Session != uuid.Nil && (c.Session.Session == nil || c.Session.ID != challenge.Session) {
		return uuid.Nil, row, errOtherSession(http.StatusUnauthorized)
	}
	row, err = c.DB.PasskeyByCredentialID(c, parsed.RawID)
	if store.NoRows(err) {
		return uuid.Nil, row, cer.refuseUnknown(c, parsed)
	} else if err != nil {
		return uuid.Nil, row, err
	}
	holder := row.CustomerID
	if cer.people.Operators {
		holder = row.OperatorID
	}
	if holder == nil || challenge.Owner != uuid.Nil && challenge.Owner != *holder {
		return uuid.Nil, row, errOtherAccount
	}
	handle := row.UserHandle
	if handle == nil {
		handle = holder[:]
	}
	if err := cer.verify(parsed, handle, row.PublicKey); err != nil {
		return uuid.Nil, row, refused(http.StatusUnauthorized, err)
	}
	return *holder, row, nil
}

// verify checks the signature of an answer whose challenge has been taken. With no user
// handle to expect, as for some imported passkeys, it takes the answer's own.
func (cer *Ceremonies) verify(parsed *protocol.ParsedCredentialAssertionData, handle, publicKey []byte) error {
	if len(handle) == 0 {
		if handle = parsed.Response.UserHandle; len(handle) > maxUserHandle {
			return fmt.Errorf("its user handle is over %d bytes", maxUserHandle)
		}
	}
	// The library refuses a backup-eligible flag that has changed, but phones do
	// turn it on after enrolment, so it is given the flag as it is now.
	holder := &user{handle: handle, credentials: []webauthn.Credential{{
		ID: parsed.RawID, PublicKey: publicKey, Flags: webauthn.NewCredentialFlags(parsed.Response.AuthenticatorData.Flags),
	}}}
	_, err := cer.lib.ValidateLogin(holder, webauthn.SessionData{
		Challenge: parsed.Response.CollectedClientData.Challenge, UserID: handle, UserVerification: protocol.VerificationRequired,
	}, parsed)
	return err
}

// refuseUse says why a passkey's use could not be recorded. Either it was removed
// meanwhile, or its counter went back, which is audited.
func (cer *Ceremonies) refuseUse(c *api.Call, owner uuid.UUID, verified store.QueueWebauthnCredential, counter uint32) error {
	row, err := c.DB.PasskeyByCredentialID(c, verified.CredentialID)
	if store.NoRows(err) || err == nil && !bytes.Equal(row.PublicKey, verified.PublicKey) {
		return errRemoved
	}
	event := cer.people.Event(cer.people.CounterRefused, owner, verified.ID)
	event.Actor, event.Details["counter"] = audit.System, strconv.FormatUint(uint64(counter), 10)
	return cmp.Or[error](c.RecordAlone(c, event), errCounter)
}
