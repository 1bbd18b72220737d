package account

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	firstPasskey   passkey.Purpose = "signup"
	anotherPasskey passkey.Purpose = "add_passkey"
)

type signUpHandlers struct{ ceremonies *passkey.Ceremonies }

// mountSignUp adds the registration routes.
func mountSignUp(r *api.Router, ceremonies *passkey.Ceremonies) {
	h := signUpHandlers{ceremonies}
	for _, path := range []string{"/api/v1/auth/webauthn/register/begin", "/api/v1/customers"} {
		api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path, Access: api.Anyone, Entry: true,
			Summary: "Begin a sign-up; or, with a session and {}, begin adding a passkey"}, h.begin)
	}
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/webauthn/register/complete", Access: api.Anyone, Entry: true,
		Summary: "Store the new passkey; at sign-up, make the account and mail its code"}, h.complete)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/webauthn/register/discard", Access: api.AnySession,
		Summary: "Give up a sign-up whose address is not verified, and remove its passkeys"}, discard)
}

type applicant struct {
	Email        string `json:"email,omitempty"`
	Jurisdiction string `json:"jurisdiction,omitempty" jsonschema:"An ISO 3166 country or subdivision, such as US or CA-ON."`
	DisplayName  string `json:"display_name,omitempty"`
}

func (a *applicant) check(cfg *config.Config) (err error) {
	if a.Email, err = api.Email(a.Email); err != nil {
		return err
	}
	if a.DisplayName, err = DisplayName(a.DisplayName); err != nil {
		return err
	}
	var ok bool
	if a.Jurisdiction, ok = config.Jurisdiction(a.Jurisdiction); !ok {
		return api.Invalid("jurisdiction", "must be a country or region code, such as US or CA-ON.")
	}
	if cfg.Blocks(a.Jurisdiction) {
		return api.Fail(http.StatusUnprocessableEntity, "jurisdiction_blocked", "Sign-up is not available where you live.")
	}
	return nil
}

// begin never looks an address up, so its reply cannot tell whether one is known.
func (h signUpHandlers) begin(c *api.Call, in applicant) (passkey.Options, error) {
	if in == (applicant{}) {
		return h.beginAnother(c)
	}
	if err := in.check(c.Config); err != nil {
		return passkey.Options{}, err
	}
	details, err := json.Marshal(in)
	if err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginRegistration(c, passkey.Challenge{Purpose: firstPasskey, Owner: uuid.New(), Details: details}, in.Email, in.DisplayName)
}

func (h signUpHandlers) beginAnother(c *api.Call) (passkey.Options, error) {
	if err := c.Authenticate(api.AnySession, true); err != nil {
		if refusal, _ := api.Public(err); refusal == api.ErrUnauthenticated {
			err = api.Fail(refusal.Status, refusal.Code, "Sign in to add a passkey, or give an email and a jurisdiction to sign up.")
		}
		return passkey.Options{}, err
	}
	if err := roomForAnother(c, c.DB.Queries); err != nil {
		return passkey.Options{}, err
	}
	owner, err := c.DB.Customer(c, c.Session.Subject)
	if err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginRegistration(c, passkey.Challenge{Purpose: anotherPasskey, Owner: owner.ID, Session: c.Session.ID}, owner.Email, owner.DisplayName)
}

// roomForAnother lets a recovery past the limit, or an intruder could fill it.
func roomForAnother(c *api.Call, q *store.Queries) error {
	progress, err := q.EnrolmentProgress(c, c.Session.Subject)
	if err == nil && progress.Passkeys >= config.MaxPasskeys && c.Session.Scope != session.Recovery {
		return api.Fail(http.StatusConflict, "too_many_passkeys", fmt.Sprintf("An account can hold %d passkeys. Remove one first.", config.MaxPasskeys))
	}
	return err
}

type completeReply struct {
	CustomerID             uuid.UUID `json:"customer_id"`
	PasskeyID              uuid.UUID `json:"passkey_id"`
	NeedsEmailVerification bool      `json:"needs_email_verification"`
	Enrolment
}

func (h signUpHandlers) complete(c *api.Call, in passkey.Credential) (completeReply, error) {
	made, err := h.ceremonies.FinishRegistration(c, in, firstPasskey, anotherPasskey)
	if err != nil {
		return completeReply{}, err
	}
	out := completeReply{CustomerID: made.Owner, PasskeyID: made.ID, NeedsEmailVerification: true}
	if made.Purpose == firstPasskey {
		out.Enrolment = First(c)
		return out, c.DB.Tx(c, func(tx *store.Tx) error { return createAccount(c, tx, made) })
	}
	// Freshness was asked at the start: making a passkey by phone can outlast it.
	if err := c.Authenticate(api.AnySession, false); err != nil {
		return out, err
	}
	if c.Session.ID != made.Session {
		return out, api.Fail(http.StatusForbidden, "invalid_challenge", "Another session began that attempt. Start again.")
	}
	err = c.Change(func(tx *store.Tx, owner store.QueueCustomer) (err error) {
		out.NeedsEmailVerification = owner.EmailVerifiedAt == nil
		out.Enrolment, err = addAnother(c, tx, owner, made)
		return err
	})
	return out, err
}

func save(c *api.Call, tx *store.Tx, made *passkey.Registration) error {
	if err := made.Store(c, tx, false); err != nil {
		return err
	}
	return audit.Record(c, tx, passkey.Event(audit.PasskeyAdded, made.Owner, made.ID))
}

func createAccount(c *api.Call, tx *store.Tx, made *passkey.Registration) error {
	var a applicant
	if err := json.Unmarshal(made.Details, &a); err != nil {
		return err
	}
	if err := tx.Later.InsertCustomer(c, store.InsertCustomerParams{
		ID: made.Owner, Email: a.Email, DisplayName: a.DisplayName, Jurisdiction: a.Jurisdiction, CreatedAt: c.Now(),
	}); err != nil {
		return err
	}
	if err := audit.Record(c, tx, audit.Event{Action: audit.CustomerRegistered, Actor: audit.Customer, Customer: made.Owner}); err != nil {
		return err
	}
	if err := GrantFirst(c, tx, made.Owner, c.Config.DefaultRole); err != nil {
		return err
	}
	if err := save(c, tx, made); err != nil {
		return err
	}
	if _, err := c.Open(tx, session.Opening{Subject: made.Owner, Scope: session.Enrolment, Passkey: made.ID}); err != nil {
		return err
	}
	return sendEmailCode(c, tx, made.Owner, a.Email)
}

func addAnother(c *api.Call, tx *store.Tx, owner store.QueueCustomer, made *passkey.Registration) (state Enrolment, err error) {
	if err := roomForAnother(c, tx.Queries); err != nil {
		return state, err
	}
	if err := save(c, tx, made); err != nil {
		return state, err
	}
	if err := c.Mail.Notify(c, tx, owner, "A passkey was added to your account", made.Name()+" was added to your account, and can now sign you in."); err != nil {
		return state, err
	}
	return advanceEnrolment(c, tx, made.ID)
}
