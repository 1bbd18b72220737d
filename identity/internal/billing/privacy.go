package billing

import (
	"context"
	"encoding/json"
	"math"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// RetentionDays is how long an event's id is kept.
const RetentionDays = int(config.BillingRetention / (24 * time.Hour))

// ExpirePayloads drops the bodies of up to limit events that are older than stripe_payload_retention.
func ExpirePayloads(ctx context.Context, env *api.Env, limit int32) (int64, error) {
	return env.DB.ExpireBillingPayloads(ctx, env.Now().Add(-env.Config.Stripe.PayloadRetention), limit)
}

// ExpireInvoiceURLs drops up to limit invoice links that Stripe no longer honours.
func ExpireInvoiceURLs(ctx context.Context, env *api.Env, limit int32) (int64, error) {
	return env.DB.ExpireInvoiceURLs(ctx, env.Now(), limit)
}

type exportedLink struct {
	StripeCustomerID string    `json:"stripe_customer_id"`
	Active           bool      `json:"active"`
	Source           string    `json:"source" jsonschema:"api, checkout or metadata."`
	LinkedAt         time.Time `json:"linked_at"`
}

type exportedEvent struct {
	ID         string    `json:"id"`
	Type       string    `json:"type"`
	ReceivedAt time.Time `json:"received_at"`
	// Payload is a string because it is Stripe's bytes, which need not be clean JSON.
	Payload string `json:"payload"`
}

type exported struct {
	Links           []exportedLink        `json:"links"`
	StripeCustomers []stripe.Customer     `json:"stripe_customers"`
	Subscriptions   []stripe.Subscription `json:"subscriptions"`
	Invoices        []stripe.Invoice      `json:"invoices"`
	Events          []exportedEvent       `json:"events"`
}

// Export returns what is held on a customer, as JSON. It leaves out the objects behind a
// link that was removed, which may have been a mistaken link to somebody else.
func Export(ctx context.Context, q *store.Queries, customer uuid.UUID, now time.Time) (json.RawMessage, error) {
	const all = math.MaxInt32 - 1
	out := exported{Links: []exportedLink{}, Events: []exportedEvent{}}
	links, err := q.BillingLinksOf(ctx, customer)
	if err != nil {
		return nil, err
	}
	for _, link := range links {
		out.Links = append(out.Links, exportedLink{link.StripeCustomerID, link.Active, link.Source, link.ClaimedAt})
	}
	if out.StripeCustomers, _, err = mirroredOf[stripe.Customer](ctx, q, now, customer, stripe.KindCustomer, nil, all); err != nil {
		return nil, err
	}
	if out.Subscriptions, _, err = mirroredOf[stripe.Subscription](ctx, q, now, customer, stripe.KindSubscription, nil, all); err != nil {
		return nil, err
	}
	if out.Invoices, _, err = mirroredOf[stripe.Invoice](ctx, q, now, customer, stripe.KindInvoice, nil, all); err != nil {
		return nil, err
	}
	events, err := q.BillingEventsOf(ctx, customer)
	if err != nil {
		return nil, err
	}
	for _, event := range events {
		out.Events = append(out.Events, exportedEvent{event.ID, event.Type, event.ReceivedAt, strings.TrimPrefix(string(event.Payload), "\uFEFF")})
	}
	return json.Marshal(out)
}

// StripeCustomersOf lists the Stripe customers that are the customer's, or were
// and have been nobody's since.
func StripeCustomersOf(ctx context.Context, q *store.Queries, customer uuid.UUID) ([]string, error) {
	links, err := q.BillingLinksOf(ctx, customer)
	ids := make([]string, len(links))
	for i, link := range links {
		ids[i] = link.StripeCustomerID
	}
	return ids, err
}

// Purge removes what is held on a customer, whose row must be locked.
func Purge(ctx context.Context, tx *store.Tx, customer uuid.UUID) error {
	row, err := tx.Customer(ctx, customer)
	if err != nil {
		return err
	}
	own, err := tx.LiveStripeCustomersOf(ctx, customer)
	if err != nil {
		return err
	}
	// No link can be added, since the customer's row is locked. One that was removed may
	// pass to somebody else until its Stripe customer is locked too.
	ids, err := StripeCustomersOf(ctx, tx.Queries, customer)
	if err != nil {
		return err
	}
	if len(ids) > 0 {
		if err := tx.LockStripeCustomers(ctx, ids); err != nil {
			return err
		}
		if ids, err = StripeCustomersOf(ctx, tx.Queries, customer); err != nil {
			return err
		}
		if err := forget(ctx, tx, ids); err != nil {
			return err
		}
	}
	// Somebody whose sign-up merely lapsed may sign up again, and pay as before.
	if row.EraseRequestedAt != nil {
		if err := tx.MarkBillingErased(ctx, own, append(ids, customer.String())); err != nil {
			return err
		}
	}
	return tx.BlankBillingEventsNaming(ctx, customer)
}

// forget removes all that is held on Stripe customers. They must be locked.
func forget(ctx context.Context, tx *store.Tx, stripeCustomers []string) error {
	if err := tx.BlankBillingEvents(ctx, "", stripeCustomers); err != nil {
		return err
	}
	if err := tx.RemoveMirrored(ctx, stripeCustomers); err != nil {
		return err
	}
	return tx.DeleteBillingLinks(ctx, stripeCustomers)
}

// honourErasure drops the payload of an event that is about somebody erased, or
// names them. It reports whether the event is to have no effect either, which is so
// unless its Stripe customer is now somebody else's.
func (ch *change) honourErasure(ctx context.Context, event stripe.Event) (dropped bool, err error) {
	erased, err := ch.BillingErased(ctx, event.Customer)
	if err == nil && !erased && event.Named != uuid.Nil {
		erased, err = ch.BillingErased(ctx, event.Named.String())
	}
	if err != nil || !erased {
		return false, err
	}
	if err := ch.BlankBillingEvents(ctx, event.ID, nil); err != nil || event.Customer == "" {
		return true, err
	}
	if linked, err := linkedCustomer(ctx, ch.Queries, event.Customer); err != nil || linked != uuid.Nil {
		return false, err
	}
	ids := []string{event.Customer}
	if err := ch.MarkBillingErased(ctx, ids, ids); err != nil {
		return false, err
	}
	// An event that names a customer who exists is of somebody who came back with a new account.
	if cancels, err := ch.BillingCancels(ctx, event.Customer); err != nil {
		return false, err
	} else if cancels && len(ch.customers) == len(ch.erasing) {
		if err := ch.cancelPaid(ctx, event); err != nil {
			return false, err
		}
	}
	return true, forget(ctx, ch.Tx, ids)
}

// ExpireUnlinked forgets Stripe customers that belong to nobody and have long been
// silent, since no erasure would ever reach them.
func ExpireUnlinked(ctx context.Context, env *api.Env, limit int32) (count int64, err error) {
	before := env.Now().Add(-config.BillingRetention)
	// The search is slow on a large mirror, so it is made under the lock only when it finds something.
	if ids, err := env.DB.AbandonedStripeCustomers(ctx, before, 1); err != nil || len(ids) == 0 {
		return 0, err
	}
	err = env.DB.Tx(ctx, func(tx *store.Tx) error {
		if err := tx.LockAllStripeCustomers(ctx); err != nil {
			return err
		}
		ids, err := tx.AbandonedStripeCustomers(ctx, before, limit)
		if err != nil {
			return err
		}
		count = int64(len(ids))
		return forget(ctx, tx, ids)
	})
	return count, err
}
