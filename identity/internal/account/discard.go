package account

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

type discardReply struct {
	Removed []passkey.Removed `json:"removed" jsonschema:"A password manager may be told to drop these."`
}

// discardSignUp removes the passkeys and ends the sessions of an unverified sign-up.
// Retention purges the rest later, as it does any abandoned sign-up.
func discardSignUp(c *api.Call, _ api.Nothing) (out discardReply, err error) {
	err = c.Change(func(tx *store.Tx, customer store.QueueCustomer) (err error) {
		if customer.EmailVerifiedAt != nil {
			return api.Fail(http.StatusConflict, "already_verified", "This account's address is verified, so its sign-up cannot be discarded.")
		}
		if customer.ImportedAt != nil {
			return api.Fail(http.StatusConflict, "imported_account", "This account was imported, so there is no sign-up to discard. Correct its address instead.")
		}
		if out.Removed, err = customers.RemoveAll(c, tx, audit.Customer, customer.ID, c.Now()); err != nil {
			return err
		}
		_, err = c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Actor: audit.Customer, Reason: "signup_discarded"})
		return err
	})
	if err == nil {
		c.Jar.Clear(c.Writer, c.Request, false)
	}
	return out, err
}
