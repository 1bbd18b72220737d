package account

import (
	"encoding/base64"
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

// discard ends every way into an unverified sign-up. The rest of it is purged in time, as
// any abandoned one is.
func discard(c *api.Call, _ api.Nothing) (discardReply, error) {
	out, now := discardReply{Removed: []passkey.Removed{}}, c.Now()
	err := c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		if customer.EmailVerifiedAt != nil {
			return api.Fail(http.StatusConflict, "already_verified", "This account's address is verified, so its sign-up cannot be discarded.")
		}
		removed, err := tx.RemovePasskeys(c, store.RemovePasskeysParams{Owner: customer.ID, Now: now})
		if err != nil {
			return err
		}
		for _, row := range removed {
			out.Removed = append(out.Removed, passkey.Removed{CredentialID: base64.RawURLEncoding.EncodeToString(row.CredentialID), RemovedAt: now})
			if err := audit.Record(c, tx, passkey.Event(audit.PasskeyRevoked, customer.ID, row.ID)); err != nil {
				return err
			}
		}
		_, err = c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Actor: audit.Customer, Reason: "signup_discarded"})
		return err
	})
	if err == nil {
		c.Jar.Clear(c.Writer, c.Request, false)
	}
	return out, err
}
