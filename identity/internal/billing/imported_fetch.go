package billing

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// A run stops here and leaves the rest to the next.
const fetchImportedFor = 55 * time.Second

// fetchImportedArgs is the job of asking Stripe for the subscriptions of imported links.
type fetchImportedArgs struct{}

func (fetchImportedArgs) Kind() string { return "billing_fetch_imported" }

// FetchImportedSoon spares links that were just imported the wait for the job's next run.
func FetchImportedSoon(ctx context.Context, env *api.Env) error {
	return env.DB.Tx(ctx, func(tx *store.Tx) error {
		return env.Jobs.Insert(ctx, tx, fetchImportedArgs{}, &river.InsertOpts{MaxAttempts: maxAttempts})
	})
}

// fetchImported asks about one customer at a time, which keeps well under Stripe's rate limit.
func (b *billing) fetchImported(ctx context.Context) error {
	if b.client == nil {
		return nil
	}
	err := b.DB.WithLease(ctx, "imported subscriptions", func() error {
		for began := time.Now(); time.Since(began) < fetchImportedFor; {
			due, err := b.DB.ImportedLinkToFetch(ctx, b.Now())
			if store.NoRows(err) {
				return nil
			} else if err != nil {
				return err
			}
			if err = b.fetchSubscriptions(ctx, due); err == nil {
				continue
			} else if ctx.Err() == nil {
				b.Log.Warn("billing_imported_customer_not_fetched", zap.Error(err))
			}
			if !errors.Is(err, stripe.ErrRefused) {
				// It goes to the back of the line, so that one which always fails holds up no other.
				return errors.Join(err, b.DB.SetLinkFetch(ctx, new(b.Now()), due))
			}
			// Even a 404 takes no role away, as a key of another mode or account gets that for everyone.
			if err := b.DB.SetLinkFetch(ctx, new(b.Now().Add(askAgainAfter)), due); err != nil {
				return err
			}
		}
		return nil
	})
	if errors.Is(err, store.ErrLeased) {
		return nil
	}
	return err
}

// awaitImported returns once the subscriptions of all of a customer's imported links are in
// the mirror. It needs the API key.
func (b *billing) awaitImported(ctx context.Context, customer uuid.UUID) error {
	ids, err := b.DB.UnfetchedLinksOf(ctx, customer)
	for i := 0; i < len(ids) && err == nil; i++ {
		err = b.fetchSubscriptions(ctx, ids[i])
	}
	return err
}

// fetchSubscriptions mirrors all of a Stripe customer's subscriptions. From then on they
// alone decide the roles.
func (b *billing) fetchSubscriptions(ctx context.Context, stripeCustomer string) error {
	before, err := b.DB.MirroredSubscriptionsOf(ctx, stripeCustomer)
	if err != nil {
		return err
	}
	answers, err := b.client.Subscriptions(ctx, stripeCustomer)
	if err != nil {
		return err
	}
	return b.changeOf(ctx, stripeCustomer, uuid.Nil, requestLockWait, func(ch *change) error {
		// The link may have gone meanwhile, with a customer of whom nothing is to be kept.
		if owner, err := ch.lockedOwner(ctx, stripeCustomer); err != nil || owner == uuid.Nil {
			return err
		}
		for _, answer := range answers {
			if err := ch.saveListed(ctx, answer, before); err != nil {
				return err
			}
		}
		return ch.SetLinkFetch(ctx, nil, stripeCustomer)
	})
}

// saveListed mirrors a subscription as Stripe listed it, given the rows from before it was asked.
func (ch *change) saveListed(ctx context.Context, answer stripe.Version, before []store.QueueBillingMirror) error {
	// On its own the answer has no time, so any event takes its place.
	versions := stripe.Versions{answer}
	row, err := ch.Mirrored(ctx, string(stripe.KindSubscription), answer.ID())
	if err == nil {
		if !slices.ContainsFunc(before, func(old store.QueueBillingMirror) bool {
			return old.Key == row.Key && bytes.Equal(old.Versions, row.Versions)
		}) {
			return nil // an event applied meanwhile may be newer than the answer
		}
		var known stripe.Versions
		if err := json.Unmarshal(row.Versions, &known); err != nil {
			return err
		}
		versions = known.Settle(answer)
	} else if !store.NoRows(err) {
		return err
	}
	_, err = ch.save(ctx, stripe.KindSubscription, answer.ID(), row, versions)
	return err
}
