package billing

import (
	"context"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// closeCheckoutArgs is the job of expiring the checkout of a customer who has subscribed. If
// they did so another way, such as by a Payment Link, it is still open in some tab.
type closeCheckoutArgs struct {
	Customer uuid.UUID `json:"customer_id"`
}

func (closeCheckoutArgs) Kind() string { return "billing_close_checkout" }

func (ch *change) closeCheckoutLater(ctx context.Context, event stripe.Event) error {
	if !ch.billing.Config.Stripe.Checkout || event.Type != "customer.subscription.created" {
		return nil
	}
	owner, err := linkedCustomer(ctx, ch.Queries, event.Customer)
	if err != nil {
		return err
	}
	if session, err := ch.LatestCheckout(ctx, owner); err != nil || session == "" {
		return err
	}
	return ch.billing.Jobs.Insert(ctx, ch.Tx, closeCheckoutArgs{owner}, &river.InsertOpts{Queue: jobs.Outbound, Priority: afterMail, MaxAttempts: maxAttempts})
}

func (b *billing) closeCheckout(ctx context.Context, job *river.Job[closeCheckoutArgs]) error {
	open, err := b.DB.OpenSubscriptionsOf(ctx, job.Args.Customer)
	if err != nil || len(open) == 0 || !open[0].Entitles || b.client == nil {
		return err
	}
	id, err := b.DB.LatestCheckout(ctx, job.Args.Customer)
	if err != nil || id == "" {
		return err
	}
	// It is nearly always the one that they paid at, so asking first spares Stripe's log an error.
	session, err := b.client.Checkout(ctx, id)
	if err == nil && session.Status == stripe.SessionOpen {
		_, err = b.client.CloseCheckout(ctx, id)
	}
	return err
}
