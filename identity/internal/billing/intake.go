package billing

import (
	"context"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// delivery is an event on its way into the database.
type delivery struct {
	event stripe.Event
	// payload is nil for an event that will not be applied.
	payload []byte
	stored  chan error
}

// intake stores events on one connection, so that a burst leaves the rest of the pool
// to sign-ins. Requests take turns to write, and the one whose turn it is writes the
// events of all that wait, so that the burst needs few commits.
type intake struct {
	turn    chan struct{}
	waiting chan delivery
}

func newIntake() intake {
	return intake{turn: make(chan struct{}, 1), waiting: make(chan delivery)}
}

// store returns nil once the event is committed.
func (in intake) store(ctx context.Context, env *api.Env, now time.Time, event stripe.Event, payload []byte) error {
	own := delivery{event, payload, make(chan error, 1)}
	select {
	case in.waiting <- own:
	case in.turn <- struct{}{}:
		defer func() { <-in.turn }()
		batch := in.gather(own)
		err := insert(ctx, env, now, batch)
		for _, d := range batch {
			d.stored <- err
		}
	case <-ctx.Done():
		return ctx.Err()
	}
	return <-own.stored
}

func (in intake) gather(first delivery) []delivery {
	batch := []delivery{first}
	for len(batch) < batchSize {
		select {
		case d := <-in.waiting:
			batch = append(batch, d)
		default:
			return batch
		}
	}
	return batch
}

func insert(ctx context.Context, env *api.Env, now time.Time, batch []delivery) error {
	rows := store.InsertBillingEventsParams{Now: now, Checkout: env.Config.Stripe.Checkout}
	for _, d := range batch {
		rows.Ids = append(rows.Ids, d.event.ID)
		rows.Types = append(rows.Types, d.event.Type)
		rows.Payloads = append(rows.Payloads, d.payload)
		rows.StripeCustomers = append(rows.StripeCustomers, d.event.Customer)
		rows.Named = append(rows.Named, d.event.Named)
	}
	return env.DB.InsertBillingEvents(ctx, rows)
}
