package billing

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"go.uber.org/zap"
	"golang.org/x/time/rate"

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
	// maxTurns caps the third of the pool that background work may hold.
	maxTurns = 8
)

// unreadableError is a fault in the event itself, which no retry can mend.
type unreadableError struct{ error }

func (b *billing) wake() {
	select {
	case b.wakeUp <- struct{}{}:
	default:
	}
}

// applyEvents applies events until ctx ends: those of one Stripe customer in the order of their
// arrival, and those of different ones side by side. It is not a job, because River keeps no
// such order, and would take most of a minute to rescue the event of a node that was killed.
func (b *billing) applyEvents(ctx context.Context) {
	warnings := rate.Sometimes{Interval: time.Minute}
	warn := func(err error) {
		if ctx.Err() == nil {
			warnings.Do(func() { b.Log.Warn("billing_events_waiting", zap.Error(err)) })
		}
	}
	// Each of the busy Stripe customers has a goroutine, which ends by sending to done.
	busy, done := map[string]bool{}, make(chan string)
	for ctx.Err() == nil {
		due, err := b.dueEvents(ctx, busy)
		if err != nil {
			warn(err)
		}
		for customer, ids := range due {
			busy[customer] = true
			go func() {
				if err := b.tryInOrder(ctx, ids); err != nil {
					warn(err)
					store.Pause(ctx, pollEvery)
				}
				done <- customer
			}()
		}
		if len(due) > 0 {
			continue
		}
		select {
		case <-ctx.Done():
		case <-b.wakeUp:
		case <-time.After(pollEvery):
		case customer := <-done:
			delete(busy, customer)
		}
	}
	for range busy {
		<-done
	}
}

// dueEvents lists the next events by Stripe customer, leaving out the busy ones. It lists
// none while many are busy.
func (b *billing) dueEvents(ctx context.Context, busy map[string]bool) (map[string][]string, error) {
	if len(busy) >= batchSize {
		return nil, nil
	}
	ctx, cancel := context.WithTimeout(ctx, workTimeout)
	defer cancel()
	rows, err := b.DB.DueBillingEvents(ctx, store.DueBillingEventsParams{
		Now: b.Now(), NotOf: slices.AppendSeq([]string{}, maps.Keys(busy)), Batch: batchSize,
	})
	due := map[string][]string{}
	for _, row := range rows {
		due[row.StripeCustomer] = append(due[row.StripeCustomer], row.ID)
	}
	return due, err
}

// tryInOrder fails only if the database does, or a lock is held.
func (b *billing) tryInOrder(ctx context.Context, ids []string) error {
	for _, id := range ids {
		if err := b.inTurn(ctx, func() error { return b.tryEvent(ctx, id) }); err != nil {
			return err
		}
	}
	return nil
}

// inTurn keeps background work to its share of the pool, which sign-ins need too.
func (b *billing) inTurn(ctx context.Context, work func() error) error {
	select {
	case b.turns() <- struct{}{}:
		defer func() { <-b.turns() }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (b *billing) tryEvent(ctx context.Context, id string) error {
	attempt, cancel := context.WithTimeout(ctx, workTimeout)
	defer cancel()
	cause := b.apply(attempt, id)
	if errors.Is(cause, ErrLinkMoved) {
		cause = b.apply(attempt, id)
	}
	if cause == nil || store.LockTimedOut(cause) { // a held lock is not this event's fault
		return cause
	}
	_, hopeless := errors.AsType[unreadableError](cause)
	return b.recordFailure(ctx, id, pending, cause, hopeless)
}

// recordFailure counts a failure against an event that is still in the given state, and
// schedules a retry or parks it.
func (b *billing) recordFailure(ctx context.Context, id, state string, cause error, hopeless bool) error {
	ctx, cancel := context.WithTimeout(ctx, workTimeout)
	defer cancel()
	return b.DB.Tx(ctx, func(tx *store.Tx) error {
		row, err := tx.LockBillingEvent(ctx, id)
		if err != nil || row.State != state {
			return err
		}
		attempts := row.Attempts + 1
		if hopeless || attempts >= maxAttempts {
			return b.park(ctx, tx, id, attempts, cause)
		}
		b.Log.Warn("billing_event_failed", zap.String("event_id", id), zap.Error(cause))
		return tx.SetBillingEventState(ctx, store.SetBillingEventStateParams{
			ID: id, State: pending, Attempts: attempts, LastError: cause.Error(), RetryAt: new(b.Now().Add(time.Second << row.Attempts)),
		})
	})
}

func (b *billing) park(ctx context.Context, tx *store.Tx, id string, attempts int32, cause error) error {
	b.Log.Error("billing_event_parked", zap.String("event_id", id), zap.Error(cause))
	if err := tx.SetBillingEventState(ctx, store.SetBillingEventStateParams{ID: id, State: parked, Attempts: attempts, LastError: cause.Error()}); err != nil {
		return err
	}
	return audit.Record(ctx, tx, audit.Event{Action: actionParked, Actor: audit.System, Details: audit.Details{"event_id": id}})
}

// countParked counts the events that wait for an operator.
func (b *billing) countParked(ctx context.Context) (float64, error) {
	count, err := b.DB.CountParkedBillingEvents(ctx)
	return float64(count), err
}
