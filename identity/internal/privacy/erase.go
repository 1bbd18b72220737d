package privacy

import (
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

type erasure struct {
	Status     string    `json:"status" jsonschema:"Always erasing."`
	PurgeAfter time.Time `json:"purge_after" jsonschema:"When the remaining personal data is purged."`
}

func eraseOwn(c *api.Call, _ api.Nothing) (out erasure, err error) {
	err = c.Change(func(tx *store.Tx, row store.QueueCustomer) error {
		out, err = erase(c, tx, row, audit.Customer, "")
		return err
	})
	if err == nil {
		c.Jar.Clear(c.Writer, c.Request, false)
	}
	return out, err
}

type eraseRequest struct {
	Reason string `json:"reason,omitempty" jsonschema:"For the audit row, such as a ticket's number."`
}

func eraseForOperator(c *api.Call, in eraseRequest) (out erasure, err error) {
	reason, err := api.Text("reason", in.Reason, 500)
	if err != nil {
		return out, err
	}
	err = changeAsOperator(c, func(tx *store.Tx, row store.QueueCustomer) error {
		out, err = erase(c, tx, row, audit.Operator(c.Session.Subject), reason)
		return err
	})
	return out, err
}

// erase ends every way into the account. Asking again does not move the purge.
func erase(c *api.Call, tx *store.Tx, row store.QueueCustomer, actor audit.Actor, reason string) (erasure, error) {
	if row.EraseRequestedAt != nil {
		return erasure{"erasing", row.EraseRequestedAt.Add(c.Config.ErasureDelay)}, nil
	}
	now := c.Now().Truncate(time.Microsecond) // as it is stored
	out := erasure{"erasing", now.Add(c.Config.ErasureDelay)}
	if _, err := c.Sessions.End(c, tx, session.Ending{Subject: row.ID, Actor: actor, Reason: "erasure"}); err != nil {
		return out, err
	}
	if err := tx.RequestErasure(c, now, row.ID); err != nil {
		return out, err
	}
	event := audit.Event{Action: audit.CustomerErased, Actor: actor, Customer: row.ID}
	if reason != "" {
		event.Details = audit.Details{"reason": reason}
	}
	if err := audit.Record(c, tx, event); err != nil || row.EmailVerifiedAt == nil {
		return out, err
	}
	return out, c.Mail.Send(c, tx, row.ID, mail.Message{To: row.Email, Subject: "Your account is being erased", Paragraphs: []string{
		"Your account with " + c.Config.RPName + " is closed. You are signed out everywhere, and your passkeys and backup codes no longer work.",
		"The rest of your personal data will be deleted on " + out.PurgeAfter.Format("2 January 2006") + ". If you did not ask for this, contact us before then.",
	}})
}
