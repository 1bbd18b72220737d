package passkey

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var (
	errUnknown      = api.Fail(http.StatusUnauthorized, "unknown_passkey", "That passkey is not registered here. Choose another.")
	errRemoved      = api.Fail(http.StatusUnauthorized, "unknown_passkey", "That passkey is no longer registered here. Choose another.")
	errOtherAccount = api.Fail(http.StatusUnauthorized, "wrong_passkey", "That passkey belongs to another account. Choose another.")
	errCounter      = api.Fail(http.StatusUnauthorized, "passkey_refused", "That passkey looks like a copy, and was refused. Use another.")
)

// BeginAssertion asks the browser for one of the challenge's owner's passkeys, or
// for any if it has no owner.
func (cer *Ceremonies) BeginAssertion(c *api.Call, challenge Challenge) (Options, error) {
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
	return begin(c, challenge, data, &assertion.Response)
}

// Assertion is a passkey whose signature held. Its use counts once Commit succeeds.
type Assertion struct {
	ID    uuid.UUID
	Owner uuid.UUID

	operator bool
	use      store.UsePasskeyParams
}

// FinishAssertion verifies a customer's passkey, or an operator's. A challenge that
// a session began is good for that session alone.
func (cer *Ceremonies) FinishAssertion(c *api.Call, in Credential, purpose Purpose, operator bool) (*Assertion, error) {
	parsed, err := protocol.ParseCredentialRequestResponseBytes(in.whole)
	if err != nil {
		return nil, refused(http.StatusUnauthorized, err)
	}
	value := parsed.Response.CollectedClientData.Challenge
	challenge, err := take(c, value, http.StatusUnauthorized, []Purpose{purpose})
	if err != nil {
		return nil, err
	}
	if challenge.Session != uuid.Nil && (c.Session.Session == nil || c.Session.ID != challenge.Session) {
		return nil, api.Fail(http.StatusUnauthorized, "invalid_challenge", "Another session began that attempt. Start again.")
	}
	row, err := c.DB.PasskeyByCredentialID(c, parsed.RawID)
	if store.NoRows(err) {
		return nil, cer.unknown(c, parsed)
	} else if err != nil {
		return nil, err
	}
	owner := row.CustomerID
	if operator {
		owner = row.OperatorID
	}
	if owner == nil || challenge.Owner != uuid.Nil && challenge.Owner != *owner {
		return nil, errOtherAccount
	}
	if err := cer.verify(parsed, *owner, row.PublicKey); err != nil {
		return nil, refused(http.StatusUnauthorized, err)
	}
	data := parsed.Response.AuthenticatorData
	return &Assertion{ID: row.ID, Owner: *owner, operator: operator, use: store.UsePasskeyParams{
		ID: row.ID, SignCount: int64(data.Counter), BackupEligible: data.Flags.HasBackupEligible(), BackedUp: data.Flags.HasBackupState(), Now: c.Now(),
	}}, nil
}

// verify checks the signature of an answer whose challenge has been taken.
func (cer *Ceremonies) verify(parsed *protocol.ParsedCredentialAssertionData, owner uuid.UUID, publicKey []byte) error {
	// The library refuses a backup-eligible flag that has changed, but phones do
	// turn it on after enrolment, so it is given the flag as it is now.
	holder := &user{id: owner, credentials: []webauthn.Credential{{
		ID: parsed.RawID, PublicKey: publicKey, Flags: webauthn.NewCredentialFlags(parsed.Response.AuthenticatorData.Flags),
	}}}
	_, err := cer.lib.ValidateLogin(holder, webauthn.SessionData{
		Challenge: parsed.Response.CollectedClientData.Challenge, UserID: owner[:], UserVerification: protocol.VerificationRequired,
	}, parsed)
	return err
}

// Commit records the passkey's use and runs fn in the same transaction, with the
// owner's row locked by lock. A passkey that was removed meanwhile is refused; so
// is one whose counter went back, and that is audited.
func (s *Assertion) Commit(c *api.Call, lock, fn func(*store.Tx) error) error {
	err := c.Sessions.Tx(c, func(tx *store.Tx) error {
		if err := lock(tx); err != nil {
			return err
		}
		if used, err := tx.UsePasskey(c, s.use); err != nil {
			return err
		} else if used == 0 {
			return errCounter
		}
		return fn(tx)
	})
	if !errors.Is(err, errCounter) {
		return err
	}
	if _, err := find(c, c.DB.Queries, s.Owner, s.ID); errors.Is(err, api.ErrNotFound) {
		return errRemoved
	}
	event := audit.Event{Action: audit.PasskeyCounterRefused, Actor: audit.System, Customer: s.Owner,
		Details: audit.Details{"passkey_id": s.ID.String(), "counter": strconv.FormatInt(s.use.SignCount, 10)}}
	if s.operator {
		event.Action, event.Customer, event.Details["operator_id"] = "operator.passkey.counter_regressed", uuid.Nil, s.Owner.String()
	}
	if err := c.DB.Tx(c, func(tx *store.Tx) error { return audit.Record(c, tx, event) }); err != nil {
		return err
	}
	return errCounter
}
