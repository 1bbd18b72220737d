package billing

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// afterMail is River's lowest priority, so that a burst of calls to Stripe delays no email code.
const afterMail = 4

// askArgs is the job of asking Stripe about an object whose events cannot be
// ordered, or lack some of its items. It is a job so that a slow API holds up no event.
type askArgs struct {
	Key     int64  `json:"key"`
	EventID string `json:"event_id"`
}

func (askArgs) Kind() string { return "billing_ask_stripe" }

func (ch *change) askLater(ctx context.Context, key int64) error {
	return ch.billing.Jobs.Insert(ctx, ch.Tx, askArgs{key, ch.eventID}, &river.InsertOpts{Queue: jobs.Outbound, Priority: afterMail})
}

func (b *billing) askStripe(ctx context.Context, job *river.Job[askArgs]) error {
	err := b.settle(ctx, job.Args)
	if err == nil || job.Attempt < maxAttempts && !errors.Is(err, stripe.ErrRefused) {
		return err
	}
	return b.recordFailure(ctx, job.Args.EventID, applied, fmt.Errorf("applied, but its order among other events is a guess, or Stripe left items out of it (items.has_more): %w", err), true)
}

func (b *billing) settle(ctx context.Context, args askArgs) error {
	row, err := b.DB.MirroredByKey(ctx, args.Key)
	if store.NoRows(err) || b.client == nil {
		return nil
	} else if err != nil {
		return err
	}
	var versions stripe.Versions
	if err := json.Unmarshal(row.Versions, &versions); err != nil {
		return err
	}
	if _, certain := versions.Last(); certain {
		return nil
	}
	return b.refresh(ctx, row, args.EventID)
}

// refresh mirrors an object as Stripe has it now. eventID is the cause, if an event is.
func (b *billing) refresh(ctx context.Context, row store.QueueBillingMirror, eventID string) error {
	var versions stripe.Versions
	if err := json.Unmarshal(row.Versions, &versions); err != nil {
		return err
	}
	kind := stripe.Kind(row.Kind)
	answer, err := b.client.Fetch(ctx, kind, *row.StripeID)
	if err != nil {
		return err
	}
	return b.inTurn(ctx, func() error {
		return b.changeOf(ctx, answer.Customer, uuid.Nil, backgroundLockWait, func(ch *change) error {
			// An event applied meanwhile may be newer than the answer, and asks for itself.
			current, err := ch.MirroredByKey(ctx, row.Key)
			if store.NoRows(err) {
				return nil
			} else if err != nil || !bytes.Equal(current.Versions, row.Versions) {
				return err
			}
			ch.eventID = eventID
			_, err = ch.save(ctx, kind, *row.StripeID, current, versions.Settle(answer))
			return err
		})
	})
}
