package billing

import (
	"context"
	"errors"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// pollEvery finds retries, and the events of a node that died.
	pollEvery   = 500 * time.Millisecond
	batchSize   = 100
	workTimeout = 10 * time.Second
	// With waits of 1, 2, 4... seconds, this many attempts take about two minutes.
	maxAttempts = 8
)

// unreadableError is a fault in the event itself, which no retry can mend.
type unreadableError struct{ error }

func (b *Billing) wake() {
	select {
	case b.wakeUp <- struct{}{}:
	default:
	}
}

// Work applies events until ctx ends. It does not go through the job queue, where
// the job of a killed node would wait most of a minute to be rescued.
func (b *Billing) Work(ctx context.Context) {
	failing := false
	for {
		err := b.drain(ctx)
		if ctx.Err() != nil {
			return
		}
		if err != nil && !failing {
			b.Log.Warn("billing_events_waiting", zap.Error(err))
		}
		failing = err != nil
		select {
		case <-ctx.Done():
		case <-b.wakeUp:
		case <-time.After(pollEvery):
		}
	}
}

// drain tries every event that is due. It fails only if the database does.
func (b *Billing) drain(ctx context.Context) error {
	for {
		listing, cancel := context.WithTimeout(ctx, workTimeout)
		ids, err := b.DB.DueBillingEvents(listing, b.Now(), batchSize)
		cancel()
		if err != nil {
			return err
		}
		for _, id := range ids {
			if err := b.try(ctx, id); err != nil {
				return err
			}
		}
		if len(ids) < batchSize {
			return nil
		}
	}
}

func (b *Billing) try(ctx context.Context, id string) error {
	attempt, cancel := context.WithTimeout(ctx, workTimeout)
	defer cancel()
	cause := b.apply(attempt, id)
	if errors.Is(cause, errLinkMoved) {
		cause = b.apply(attempt, id)
	}
	if cause == nil || errors.Is(cause, errBusy) { // which is no fault of this event's
		return cause
	}
	_, hopeless := errors.AsType[unreadableError](cause)
	return b.fail(ctx, id, pending, cause, hopeless)
}

// fail counts a failure against an event that is still in the given state, and
// schedules a retry or parks it.
func (b *Billing) fail(ctx context.Context, id, state string, cause error, hopeless bool) error {
	ctx, cancel := context.WithTimeout(ctx, workTimeout)
	defer cancel()
	return b.DB.Tx(ctx, func(tx *store.Tx) error {
		row, err := tx.LockBillingEvent(ctx, id)
		if err != nil || row.State != state {
			return err
		}
		next := store.SetBillingEventStateParams{ID: id, State: parked, Attempts: row.Attempts + 1, LastError: cause.Error()}
		if !hopeless && next.Attempts < maxAttempts {
			b.Log.Warn("billing_event_failed", zap.String("event_id", id), zap.Error(cause))
			next.State, next.RetryAt = pending, new(b.Now().Add(time.Second<<row.Attempts))
			return tx.SetBillingEventState(ctx, next)
		}
		b.Log.Error("billing_event_parked", zap.String("event_id", id), zap.Error(cause))
		if err := tx.SetBillingEventState(ctx, next); err != nil {
			return err
		}
		return audit.Record(ctx, tx, audit.Event{Action: actionParked, Actor: audit.System, Details: audit.Details{"event_id": id}})
	})
}

// Parked counts the events that wait for an operator.
func (b *Billing) Parked(ctx context.Context) (float64, error) {
	count, err := b.DB.CountParkedBillingEvents(ctx)
	return float64(count), err
}
