package account

import (
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// A claim is an app's word that it has checked an imported customer in its old way. It is
// the one way into an account besides a passkey and a backup code, and it closes for good
// at the account's first session. A trigger then deletes the claim, as it does at a suspension.

const (
	claimLifetime                 = 15 * time.Minute
	claimPasskey  passkey.Purpose = "claim"
)

var errClaim = api.Fail(http.StatusForbidden, "invalid_claim", "This link has expired, was used, or was replaced by a newer one.")

func mountClaims(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodPost, Path: "/api/internal/v1/claims", Access: api.ServiceToken, Entry: true,
		Status: http.StatusCreated, Summary: "Make a link with which an imported customer enrols their first passkey here. " +
			"404 if they are unknown or erased; 409 already_claimed or account_suspended"}, issueClaim)
}

type claimRequest struct {
	ExternalID string `json:"external_id"`
	ReturnTo   string `json:"return_to,omitempty" jsonschema:"Where the link's page leads afterwards. Up to 32 KiB."`
}

func issueClaim(c *api.Call, in claimRequest) (Link, error) {
	if !slices.Contains(c.Config.Claims, c.Caller.Service) {
		return Link{}, api.Fail(http.StatusForbidden, "forbidden", "Only a service that `claims` names in the identity block may ask for a claim.")
	}
	externalID, err := CheckExternalID(in.ExternalID)
	if err != nil {
		return Link{}, err
	} else if externalID == "" {
		return Link{}, api.Invalid("external_id", "is required.")
	}
	page := ClaimPage
	if target := c.Config.ReturnTo(in.ReturnTo); target != "/" {
		page += "?return_to=" + url.QueryEscape(target)
	}
	link := newLink(c.Env, page, claimLifetime)
	return link, c.DB.Tx(c, func(tx *store.Tx) error {
		customer, err := tx.LockCustomerByExternalID(c, externalID)
		if store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		if err := claimable(customer); err != nil {
			return err
		}
		if err := tx.Later.PutClaim(c, store.PutClaimParams{
			CustomerID: customer.ID, TokenHash: api.HashToken(link.Token), Service: c.Caller.Service, ExpiresAt: link.ExpiresAt,
		}); err != nil {
			return err
		}
		event := audit.Event{Action: audit.ClaimIssued, Actor: audit.Service(c.Caller.Service), Customer: customer.ID}
		if err := audit.Record(c, tx, event); err != nil || customer.EmailVerifiedAt == nil {
			return err
		}
		l := c.LanguageOf(customer)
		return c.Mail.Send(c, tx, customer.ID, mail.Message{To: customer.Email, Language: l.Tag(), Subject: l.T("mail.claim.subject"), Paragraphs: []string{
			l.T("mail.claim.text", "Site", c.Config.RPName), l.T("mail.notice.when", "Time", l.Time(c.Now())), l.T("mail.claim.advice"),
		}})
	})
}

func claimable(customer store.QueueCustomer) error {
	switch {
	case customer.EraseRequestedAt != nil:
		return api.ErrNotFound
	case customer.ImportedAt == nil, customer.MovedAt != nil, customer.Restored:
		return api.Fail(http.StatusConflict, "already_claimed", "This account has had a passkey here. Its owner signs in with one, or uses a backup code.")
	case customer.SuspendedAt != nil:
		return api.Fail(http.StatusConflict, "account_suspended", "This account is suspended, and cannot be claimed.")
	}
	return nil
}

// claimed finds whose account a token's hash opens. A service's claims end when `claims`
// stops naming it.
func claimed(c *api.Call, q *store.Queries, hash []byte) (store.QueueCustomer, error) {
	customer, err := q.ClaimedCustomer(c, store.ClaimedCustomerParams{TokenHash: hash, Now: c.Now(), Services: c.Config.Claims})
	if store.NoRows(err) || err == nil && claimable(customer) != nil {
		return store.QueueCustomer{}, errClaim
	}
	return customer, err
}

func (h passkeyHandlers) beginClaim(c *api.Call, token string) (passkey.Options, error) {
	hash := api.HashToken(token)
	customer, err := claimed(c, c.DB.Queries, hash)
	if err != nil {
		return passkey.Options{}, err
	}
	details, err := json.Marshal(hash)
	if err != nil {
		return passkey.Options{}, err
	}
	// A key that was only a second factor may have been imported, and must be able to make the passkey.
	return h.ceremonies.BeginRegistration(c, passkey.Challenge{Purpose: claimPasskey, Owner: customer.ID, Details: details},
		customer.Email, customer.DisplayName, passkey.ExcludeNone)
}

func (h passkeyHandlers) completeClaim(c *api.Call, added *passkey.Registration) (registrationReply, error) {
	out := registrationReply{CustomerID: added.Owner, PasskeyID: added.ID}
	var hash []byte
	if err := json.Unmarshal(added.Details, &hash); err != nil {
		return out, err
	}
	err := c.Sessions.Tx(c, func(tx *store.Tx) error {
		// The claim is read after the lock is held, so that of two ceremonies the second finds none.
		if _, err := tx.LockCustomer(c, added.Owner); err != nil && !store.NoRows(err) {
			return err
		}
		customer, err := claimed(c, tx.Queries, hash)
		if err != nil {
			return err
		}
		if err := audit.Record(c, tx, audit.Event{Action: audit.ClaimUsed, Actor: audit.Customer, Customer: customer.ID}); err != nil {
			return err
		}
		if err := h.ceremonies.StoreAndTell(c, tx, added, byMail(c, tx, customer)); err != nil {
			return err
		}
		out.NeedsEmailVerification = customer.EmailVerifiedAt == nil
		_, out.Enrolment, err = openSession(c, tx, session.Opening{Subject: customer.ID, Passkey: added.ID})
		return err
	})
	return out, err
}
