package account

import (
	"cmp"
	"context"
	"crypto/hmac"
	"net/http"
	"slices"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var (
	errEmailCode = api.Fail(http.StatusBadRequest, "invalid_code", "That code is wrong or has expired. After five wrong tries, ask for a new one.")
	// Only someone who reads the address gets this far, so nothing leaks.
	errEmailTaken = api.Fail(http.StatusConflict, "email_taken", "Another account has verified this address in the meantime. Sign in to that one.")
)

func mountEmail(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/email/verify", Access: api.Enrolling,
		Summary: "Prove the first address, or a new one, with the code sent to it"}, verifyEmail)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/email/resend", Access: api.Enrolling, Fresh: true,
		Summary: "Send a new code; the older one ends. An imported account may correct its address here"}, resendEmailCode)
	mountCanonicalJob(r.Env)
}

type verifyRequest struct {
	Code string `json:"code" jsonschema:"8 digits, in any script and width. Spaces and dashes are ignored."`
}

type verifyReply struct {
	Verified bool `json:"verified"`
	Enrolment
}

func verifyEmail(c *api.Call, in verifyRequest) (verifyReply, error) {
	code := api.Code(in.Code)
	if code == "" {
		return verifyReply{}, api.Invalid("code", "is required.")
	}
	var out verifyReply
	// A wrong code returns nil from the transaction, so that the try is counted.
	err := c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		pending, err := tx.TryEmailCode(c, store.TryEmailCodeParams{CustomerID: customer.ID, MaxTries: maxEmailCodeTries, Now: c.Now()})
		if store.NoRows(err) {
			return nil
		} else if err != nil {
			return err
		}
		out.Verified = slices.ContainsFunc(c.Keyring.MACs(emailCodePurpose, customer.ID.String(), pending.Email, code),
			func(mac []byte) bool { return hmac.Equal(mac, pending.CodeHmac) })
		if !out.Verified {
			return nil
		}
		if err := adoptAddress(c, tx, customer, pending.Email); err != nil {
			return err
		}
		if customer.ImportedAt != nil && customer.EmailVerifiedAt == nil {
			if err := endEnrolmentSessions(c, tx, customer.ID); err != nil {
				return err
			}
		}
		out.Enrolment, err = advanceEnrolment(c, tx, uuid.Nil)
		return err
	})
	if err == nil && !out.Verified {
		err = errEmailCode
	}
	return out, err
}

// adoptAddress makes a proven address the customer's.
func adoptAddress(c *api.Call, tx *store.Tx, customer store.QueueCustomer, address string) error {
	// The rule may be newer than the request for this change.
	if !mail.SameAddress(address, customer.Email) && !c.Config.Signup.AllowsAddress(address) {
		return errEmailDomain
	}
	// The unique index does not see the spellings that the first release stored.
	if owners, err := addressOwners(c, tx.Queries, address); err != nil {
		return err
	} else if slices.ContainsFunc(owners, func(owner store.PossibleOwnersRow) bool { return owner.ID != customer.ID }) {
		return errEmailTaken
	}
	err := tx.SetVerifiedEmail(c, store.SetVerifiedEmailParams{ID: customer.ID, Email: address, Now: c.Now()})
	if store.Duplicate(err) {
		return errEmailTaken
	} else if err != nil {
		return err
	}
	if err := tx.Later.DeleteEmailVerification(c, customer.ID); err != nil {
		return err
	}
	event := audit.Event{Action: audit.EmailVerified, Actor: audit.Customer, Customer: customer.ID}
	if err := audit.Record(c, tx, event); err != nil || customer.EmailVerifiedAt == nil {
		return err
	}
	event.Action = audit.EmailChanged
	if err := audit.Record(c, tx, event); err != nil {
		return err
	}
	l := c.LanguageOf(customer)
	return c.Mail.Send(c, tx, customer.ID, mail.Message{To: customer.Email, Language: l.Tag(), Subject: l.T("mail.address_changed.subject"), Paragraphs: []string{
		l.T("mail.address_changed.text", "Email", address),
		l.T("mail.address_changed.advice", "Link", c.Config.Link("/auth/account")),
	}})
}

// AddressToVerify is where an unverified customer's code goes: to their own address,
// unless they have corrected it.
func AddressToVerify(ctx context.Context, q *store.Queries, customer uuid.UUID, own string) (string, error) {
	pending, err := q.PendingEmail(ctx, customer)
	if store.NoRows(err) {
		err = nil
	}
	return cmp.Or(pending, own), err
}

type resendRequest struct {
	Email string `json:"email,omitempty" jsonschema:"Another address for an imported account that has verified none. Other accounts ignore it."`
}

type resendReply struct {
	Sent bool `json:"sent"`
}

func resendEmailCode(c *api.Call, in resendRequest) (resendReply, error) {
	return resendReply{Sent: true}, c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		var own string
		if customer.EmailVerifiedAt == nil {
			// A sign-up's address is the one that was admitted, so it cannot be corrected.
			if in.Email != "" && customer.ImportedAt != nil {
				return correctAddress(c, tx, customer, in.Email)
			}
			own = customer.Email
		}
		address, err := AddressToVerify(c, tx.Queries, customer.ID, own)
		if err != nil {
			return err
		} else if address == "" {
			return api.Fail(http.StatusConflict, "nothing_to_verify", "Your address is verified, and no change is under way.")
		}
		return sendEmailCode(c, tx, customer.ID, address, c.LanguageOf(customer))
	})
}

func correctAddress(c *api.Call, tx *store.Tx, customer store.QueueCustomer, typed string) error {
	address, err := api.Email(typed)
	if err != nil {
		return err
	} else if mail.SameAddress(address, customer.Email) {
		return sendEmailCode(c, tx, customer.ID, address, c.LanguageOf(customer))
	}
	return requestAddress(c, tx, customer, address)
}

// requestAddress begins a change of address. The account keeps its own until the new one is proven.
func requestAddress(c *api.Call, tx *store.Tx, customer store.QueueCustomer, address string) error {
	if !c.Config.Signup.AllowsAddress(address) {
		return errEmailDomain
	}
	if err := sendEmailCode(c, tx, customer.ID, address, c.LanguageOf(customer)); err != nil {
		return err
	}
	return audit.Record(c, tx, audit.Event{Action: audit.EmailChangeRequested, Actor: audit.Customer, Customer: customer.ID})
}
