package account

import (
	"encoding/json"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const firstPasskey passkey.Purpose = "signup"

func (h passkeyHandlers) mountSignUp(r *api.Router) {
	for _, path := range []string{"/api/v1/auth/webauthn/register/begin", "/api/v1/customers"} {
		api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path, Access: api.Anyone, Entry: true,
			Summary: "Begin a sign-up or a claim; or, with a session and {}, begin adding a passkey"}, h.beginRegistration)
	}
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/webauthn/register/complete", Access: api.Anyone, Entry: true,
		Summary: "Store the new passkey; at sign-up, make the account and mail its code. If a session began it, send that session"}, h.completeRegistration)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/webauthn/register/discard", Access: api.AnySession,
		Summary: "Give up a sign-up whose address is not verified, and remove its passkeys. For an imported account: 409 imported_account"}, discardSignUp)
}

type applicant struct {
	Email        string `json:"email,omitempty" jsonschema:"Up to 254 bytes."`
	Jurisdiction string `json:"jurisdiction,omitempty" jsonschema:"An ISO 3166 country or subdivision, such as US or CA-ON. Optional where none is blocked."`
	DisplayName  string `json:"display_name,omitempty" jsonschema:"One line of 100 characters at most."`
	Language     string `json:"language,omitempty" jsonschema:"A tag such as fr. If it is left out or the site lacks it, Accept-Language decides."`
}

func (a *applicant) check(cfg *config.Config) (err error) {
	if a.Email, err = api.Email(a.Email); err != nil {
		return err
	}
	if a.DisplayName, err = CheckDisplayName(a.DisplayName); err != nil {
		return err
	}
	var ok bool
	if a.Jurisdiction, ok = config.Jurisdiction(a.Jurisdiction); !ok && (a.Jurisdiction != "" || cfg.AsksJurisdiction()) {
		return api.Invalid("jurisdiction", "must be a country or region code, such as US or CA-ON.")
	}
	if cfg.Blocks(a.Jurisdiction) {
		return api.Fail(http.StatusUnprocessableEntity, "jurisdiction_blocked", "Sign-up is not available where you live.")
	}
	return nil
}

type registrationRequest struct {
	applicant
	linkTokens
	Turnstile string `json:"turnstile,omitempty" jsonschema:"The token of the Turnstile widget, if the site has one."`
}

// beginRegistration never looks an address up, so its reply cannot tell whether one is known.
func (h passkeyHandlers) beginRegistration(c *api.Call, in registrationRequest) (passkey.Options, error) {
	switch {
	case in.Claim != "":
		return h.beginClaim(c, in.Claim)
	case in == (registrationRequest{}):
		return h.beginAdding(c)
	}
	a, err := admit(c, in)
	if err != nil {
		return passkey.Options{}, err
	}
	a.Language = firstLanguage(c, a.Language)
	details, err := json.Marshal(a)
	if err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginRegistration(c, passkey.Challenge{Purpose: firstPasskey, Owner: uuid.New(), Details: details}, a.Email, a.DisplayName)
}

func (h passkeyHandlers) beginAdding(c *api.Call) (passkey.Options, error) {
	if err := c.Authenticate(api.AnySession, true); err != nil {
		if refusal, _ := api.Public(err); refusal == api.ErrUnauthenticated {
			needed := "an email"
			if c.Config.AsksJurisdiction() {
				needed += " and a jurisdiction"
			}
			err = api.Fail(refusal.Status, refusal.Code, "Sign in to add a passkey, or give "+needed+" to sign up.")
		}
		return passkey.Options{}, err
	}
	owner, err := c.DB.Customer(c, c.Session.Subject)
	if err != nil {
		return passkey.Options{}, err
	}
	return h.ceremonies.BeginAdding(c, owner.Email, owner.DisplayName)
}

type registrationReply struct {
	CustomerID             uuid.UUID `json:"customer_id"`
	PasskeyID              uuid.UUID `json:"passkey_id"`
	NeedsEmailVerification bool      `json:"needs_email_verification"`
	Enrolment
}

func (h passkeyHandlers) completeRegistration(c *api.Call, in passkey.Credential) (registrationReply, error) {
	added, err := h.ceremonies.FinishRegistration(c, in, firstPasskey, claimPasskey, customers.Add)
	if err != nil {
		return registrationReply{}, err
	}
	if added.Purpose == claimPasskey {
		return h.completeClaim(c, added)
	}
	out := registrationReply{CustomerID: added.Owner, PasskeyID: added.ID, NeedsEmailVerification: true}
	if added.Purpose == firstPasskey {
		out.Enrolment = newEnrolment(c)
		return out, c.DB.Tx(c, func(tx *store.Tx) error { return h.createAccount(c, tx, added) })
	}
	if err := c.Authenticate(api.AnySession, false); err != nil {
		return out, err
	}
	err = c.Change(func(tx *store.Tx, owner store.QueueCustomer) (err error) {
		out.NeedsEmailVerification = owner.EmailVerifiedAt == nil
		if err := h.ceremonies.Add(c, tx, added, byMail(c, tx, owner)); err != nil {
			return err
		}
		out.Enrolment, err = advanceEnrolment(c, tx, added.ID)
		return err
	})
	return out, err
}

func (h passkeyHandlers) createAccount(c *api.Call, tx *store.Tx, added *passkey.Registration) error {
	var a application
	if err := json.Unmarshal(added.Details, &a); err != nil {
		return err
	}
	details, err := a.admitAgain(c, tx)
	if err != nil {
		return err
	}
	if err := tx.Later.InsertCustomer(c, store.InsertCustomerParams{
		ID: added.Owner, Email: a.Email, DisplayName: a.DisplayName, Jurisdiction: a.Jurisdiction, Language: a.Language, CreatedAt: c.Now(),
	}); err != nil {
		return err
	}
	if err := audit.Record(c, tx, audit.Event{Action: audit.CustomerRegistered, Actor: audit.Customer, Customer: added.Owner, Details: details}); err != nil {
		return err
	}
	if err := grantDefaultRole(c, tx, added.Owner, c.Config.DefaultRole); err != nil {
		return err
	}
	if err := h.ceremonies.Store(c, tx, added, customers.Added); err != nil {
		return err
	}
	if _, err := c.Open(tx, session.Opening{Subject: added.Owner, Scope: session.Enrolment, Passkey: added.ID}); err != nil {
		return err
	}
	return sendEmailCode(c, tx, added.Owner, a.Email, c.Languages.Of(a.Language))
}
