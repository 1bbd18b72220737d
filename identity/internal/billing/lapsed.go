package billing

import (
	"context"
	"errors"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// A subscription has lapsed if it still earns a role after its period has ended. Stripe
// sends an event at the end of every period, so that event is late or lost.
const (
	checkLapsedEvery = time.Minute
	// A run stops here, short of the job's timeout, and leaves the rest to the next.
	checkLapsedFor = 15 * time.Second
	askAgainAfter  = time.Hour
	// An event that is late by less than this is not worth an operator's attention.
	lapsedGrace = time.Hour
)

// checkLapsedArgs is the job of asking Stripe about lapsed subscriptions.
type checkLapsedArgs struct{}

func (checkLapsedArgs) Kind() string { return "billing_check_lapsed" }

func (b *billing) checkLapsed(ctx context.Context) error {
	if b.client == nil {
		return nil
	}
	began := time.Now()
	keys, err := b.DB.LapsedSubscriptionsToCheck(ctx, b.Now(), batchSize)
	if err != nil {
		return err
	}
	for _, key := range keys {
		if time.Since(began) > checkLapsedFor {
			break
		}
		if err := b.checkSubscription(ctx, key); err != nil {
			return err
		}
	}
	return nil
}

// checkSubscription changes the mirror only on Stripe's own answer. Even a 404 takes no
// role away, as a key of another mode or account gets that for every subscription.
func (b *billing) checkSubscription(ctx context.Context, key int64) error {
	row, err := b.DB.MirroredByKey(ctx, key)
	if store.NoRows(err) {
		return nil
	} else if err == nil {
		err = b.refresh(ctx, row, "")
	}
	if err != nil && ctx.Err() == nil {
		b.Log.Warn("billing_subscription_not_checked", zap.Error(err))
	}
	if err == nil || errors.Is(err, stripe.ErrRefused) {
		return b.DB.PostponeSubscriptionCheck(ctx, b.Now().Add(askAgainAfter), key)
	}
	// It goes to the back of the line, so that one which always fails holds up no other.
	return errors.Join(err, b.DB.PostponeSubscriptionCheck(ctx, b.Now(), key))
}

// countLapsed counts the subscriptions that earn a role although their period is well over.
func (b *billing) countLapsed(ctx context.Context) (float64, error) {
	return b.DB.CountLapsedSubscriptions(ctx, b.Now().Add(-lapsedGrace))
}

// warnOfLapsedArgs is the job of telling an operator who collects no metrics.
type warnOfLapsedArgs struct{}

func (warnOfLapsedArgs) Kind() string { return "billing_warn_of_lapsed" }

func (b *billing) warnOfLapsed(ctx context.Context) error {
	count, err := b.countLapsed(ctx)
	if count > 0 && b.client == nil {
		b.Log.Warn("billing_subscriptions_lapsed", zap.Int("subscriptions", int(count)),
			zap.String("fix", "their period has ended with no event from Stripe; set stripe_api_key to have them checked, or resend their last events"))
	}
	return err
}
