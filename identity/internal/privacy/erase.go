package privacy

import (
	"cmp"
	"strconv"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/language"
)

type erasureReply struct {
	Status     string    `json:"status" jsonschema:"Always erasing."`
	PurgeAfter time.Time `json:"purge_after" jsonschema:"When the remaining personal data is purged."`
	Subscribed bool      `json:"subscribed" jsonschema:"A Stripe subscription goes on charging them. Never true with stripe_checkout."`
	Cancelling bool      `json:"cancelling" jsonschema:"With stripe_checkout: Stripe knows them, and any subscription of theirs is being cancelled."`
}

func eraseOwn(c *api.Call, _ api.Nothing) (out erasureReply, err error) {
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

func eraseForOperator(c *api.Call, in eraseRequest) (out erasureReply, err error) {
	reason, err := api.Text("reason", in.Reason, 500)
	if err != nil {
		return out, err
	}
	err = changeAsOperator(c, func(tx *store.Tx, row store.QueueCustomer) error {
		out, err = erase(c, tx, row, c.Actor(), reason)
		return err
	})
	return out, err
}

// erase ends every way into the account. Asking again does not move the purge.
func erase(c *api.Call, tx *store.Tx, row store.QueueCustomer, actor audit.Actor, reason string) (erasureReply, error) {
	subscriptions, err := tx.ChargingSubscriptionsOf(c, row.ID)
	if err != nil {
		return erasureReply{}, err
	}
	now := c.Now().Truncate(time.Microsecond) // as it is stored
	out := erasureReply{Status: "erasing", PurgeAfter: cmp.Or(row.EraseRequestedAt, &now).Add(c.Config.ErasureDelay)}
	if c.Config.Stripe.Checkout {
		out.Cancelling, err = billing.CancelAll(c, c.Env, tx, row.ID)
	} else {
		out.Subscribed = len(subscriptions) > 0
	}
	if err != nil || row.EraseRequestedAt != nil {
		return out, err
	}
	if _, err := c.Sessions.End(c, tx, session.Ending{Subject: row.ID, Actor: actor, Reason: "erasure"}); err != nil {
		return out, err
	}
	if _, err := tx.Conn.Exec(c, eraseAtOnceSQL, row.ID); err != nil {
		return out, err
	}
	if err := tx.RequestErasure(c, now, row.ID); err != nil {
		return out, err
	}
	event := audit.Event{Action: audit.CustomerErased, Actor: actor, Customer: row.ID, Details: audit.Details{}}
	if reason != "" {
		event.Details["reason"] = reason
	}
	if len(subscriptions) > 0 {
		event.Details["subscriptions_to_cancel"] = strconv.Itoa(len(subscriptions))
	}
	if out.Subscribed {
		// The ids are logged because the purge removes every other trace of them here.
		c.Log.Warn("billing_erased_customer_still_subscribed", zap.Strings("subscriptions", subscriptions), zap.Time("purge_after", out.PurgeAfter),
			zap.String("fix", "cancel these subscriptions in Stripe, or the person goes on being charged"))
	}
	if err := audit.Record(c, tx, event); err != nil || row.EmailVerifiedAt == nil {
		return out, err
	}
	return out, c.Mail.Send(c, tx, row.ID, erasureMail(c.LanguageOf(row), c.Config.RPName, row.Email, out))
}

func erasureMail(l *language.Language, site, to string, e erasureReply) mail.Message {
	purge := l.Date(e.PurgeAfter)
	paragraphs := []string{l.T("mail.erasure.text", "Site", site)}
	if e.Subscribed {
		paragraphs = append(paragraphs, l.T("mail.erasure.subscribed", "Date", purge))
	} else if e.Cancelling {
		paragraphs = append(paragraphs, l.T("mail.erasure.cancelling"))
	}
	return mail.Message{To: to, Language: l.Tag(), Subject: l.T("mail.erasure.subject"), Paragraphs: append(paragraphs, l.T("mail.erasure.purge", "Date", purge))}
}
