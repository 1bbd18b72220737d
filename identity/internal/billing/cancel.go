package billing

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// cancelAgainAfter is the pause between tries once the quick ones are used up. They never end.
const cancelAgainAfter = 5 * time.Minute

// cancelArgs is the job of stopping all payments of an erased customer's Stripe customer.
// It names a row and no person, so the purge leaves it alone, and it holds no id once done.
type cancelArgs struct {
	Cancellation int64 `json:"cancellation"`
}

func (cancelArgs) Kind() string { return "billing_cancel" }

// CancelAll has a job cancel the subscriptions of a customer who is being erased, and expire
// their open checkout. It reports whether Stripe knows them at all. Their row must be locked.
func CancelAll(ctx context.Context, env *api.Env, tx *store.Tx, customer uuid.UUID) (bool, error) {
	ids, err := tx.LiveStripeCustomersOf(ctx, customer)
	if err != nil || len(ids) == 0 {
		return false, err
	}
	open, err := tx.OpenSubscriptionsOf(ctx, customer)
	if err != nil {
		return false, err
	}
	session, err := tx.LatestCheckout(ctx, customer)
	if err != nil {
		return false, err
	}
	for _, id := range ids {
		row := store.AddCancellationParams{StripeCustomerID: id, SubscriptionIds: []string{}, SessionID: session}
		for _, subscription := range open {
			if subscription.StripeCustomerID == id {
				row.SubscriptionIds = append(row.SubscriptionIds, subscription.StripeID)
			}
		}
		if err := cancelLater(ctx, env, tx, row); err != nil {
			return false, err
		}
	}
	return true, nil
}

// cancelIfErasing is cancelPaid for a customer who has not been purged yet.
func (ch *change) cancelIfErasing(ctx context.Context, event stripe.Event) error {
	if len(ch.erasing) == 0 {
		return nil
	}
	owner, err := linkedCustomer(ctx, ch.Queries, event.Customer)
	if err != nil || !slices.Contains(ch.erasing, owner) {
		return err
	}
	return ch.cancelPaid(ctx, event)
}

// cancelPaid is for an event about an erased customer. If it tells of a checkout, or of a
// subscription that has not ended, they have paid since, or that is not cancelled yet.
func (ch *change) cancelPaid(ctx context.Context, event stripe.Event) error {
	if !ch.billing.Config.Stripe.Checkout || event.Kind != stripe.KindCheckout && event.Kind != stripe.KindSubscription {
		return nil
	}
	row := store.AddCancellationParams{StripeCustomerID: event.Customer, SubscriptionIds: []string{}}
	if event.Kind == stripe.KindSubscription {
		if version, err := event.Version(); err == nil && version.Final {
			return nil
		} else if err == nil {
			row.SubscriptionIds = []string{event.ObjectID}
		}
	}
	return cancelLater(ctx, ch.billing.Env, ch.Tx, row)
}

func cancelLater(ctx context.Context, env *api.Env, tx *store.Tx, row store.AddCancellationParams) error {
	id, err := tx.AddCancellation(ctx, row)
	if err != nil {
		return err
	}
	return env.Jobs.Insert(ctx, tx, cancelArgs{id}, &river.InsertOpts{Queue: jobs.Outbound, Priority: afterMail})
}

func (b *billing) workCancellation(ctx context.Context, job *river.Job[cancelArgs]) error {
	row, err := b.DB.Cancellation(ctx, job.Args.Cancellation)
	if store.NoRows(err) {
		return nil
	}
	if err == nil && !row.InUse {
		err = b.cancel(ctx, row)
	}
	if err == nil {
		return b.DB.EndCancellation(ctx, row.ID)
	}
	if !errors.Is(ctx.Err(), context.Canceled) {
		b.Log.Warn("billing_cancellation_waiting", zap.Strings("subscriptions", row.SubscriptionIds), zap.Error(err))
	}
	if job.Attempt >= maxAttempts {
		return river.JobSnooze(cancelAgainAfter)
	}
	return err
}

func (b *billing) cancel(ctx context.Context, row store.CancellationRow) error {
	if b.client == nil {
		return errors.New("this node has no stripe_api_key")
	}
	// The checkout is closed first, so that the list has whatever was paid there. If that
	// fails, the subscriptions are cancelled all the same.
	var failed error
	if row.SessionID != "" {
		_, failed = b.client.CloseCheckout(ctx, row.SessionID)
	}
	listed, err := b.client.Subscriptions(ctx, row.StripeCustomerID)
	if errors.Is(err, stripe.ErrMissing) {
		// Deleting a Stripe customer cancels their subscriptions, but a key of the wrong mode gets the same answer.
		b.Log.Warn("billing_cancellation_unknown_to_stripe", zap.Strings("subscriptions", row.SubscriptionIds), zap.Error(err))
	} else if err != nil {
		return err
	}
	open := slices.Clone(row.SubscriptionIds)
	for _, subscription := range listed {
		if open = slices.DeleteFunc(open, func(id string) bool { return id == subscription.ID() }); !subscription.Final {
			open = append(open, subscription.ID())
		}
	}
	for _, id := range open {
		err := b.client.Cancel(ctx, id)
		if err == nil {
			err = b.recordCancelled(ctx, row.StripeCustomerID)
		}
		if !errors.Is(err, stripe.ErrMissing) {
			failed = errors.Join(failed, err)
		}
	}
	return failed
}

// recordCancelled names the customer unless they are purged. The lock keeps it from naming
// them just as they are.
func (b *billing) recordCancelled(ctx context.Context, stripeCustomer string) error {
	return b.inTurn(ctx, func() error {
		linked, err := linkedCustomer(ctx, b.DB.Queries, stripeCustomer)
		if err != nil {
			return err
		}
		return b.change(ctx, audit.System, workTimeout, []uuid.UUID{linked}, func(ch *change) error {
			if len(ch.customers) == 0 {
				linked = uuid.Nil
			}
			return ch.record(ctx, actionCancelled, linked, audit.Details{"cause": "erasure"})
		})
	})
}
