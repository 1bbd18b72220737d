// Package billing keeps a mirror of Stripe's customers, subscriptions and invoices,
// and turns subscriptions into roles. With stripe_checkout it also sends customers to
// Checkout and the portal, and cancels an erased customer's subscriptions.
//
// The webhook only stores events. A worker applies each in one transaction, so a
// crash leaves it pending for whichever node looks next. Every write to the mirror
// or to a link locks the rows of our customers and then their Stripe customers, so
// one customer's events do not wait for another's.
package billing

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"golang.org/x/sync/singleflight"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// The audit actions. A change in the mirror is billing.KIND.changed.
const (
	actionLinked    audit.Action = "billing.customer.linked"
	actionUnlinked  audit.Action = "billing.customer.unlinked"
	actionParked    audit.Action = "billing.event.parked"
	actionReplayed  audit.Action = "billing.event.replayed"
	actionDismissed audit.Action = "billing.event.dismissed"
	actionCheckout  audit.Action = "billing.checkout.started"
	actionPortal    audit.Action = "billing.portal.opened"
	actionCancelled audit.Action = "billing.subscription.cancelled"
)

// The states of an event.
const (
	pending   = "pending"
	applied   = "applied"
	ignored   = "ignored"
	parked    = "parked"
	dismissed = "dismissed"
)

// billing holds what the routes and workers share under one configuration.
type billing struct {
	*api.Env
	// client is nil without an API key.
	client *stripe.Client
	intake intake
	wakeUp chan struct{}
	// turns has a place for each transaction that may run in the background at one time.
	turns  func() chan struct{}
	visits singleflight.Group
}

// Mount adds the routes, the background work and the gauges.
func Mount(r *api.Router) {
	b := &billing{Env: r.Env, intake: newIntake(), wakeUp: make(chan struct{}, 1)}
	b.turns = sync.OnceValue(func() chan struct{} { // there is no pool yet
		return make(chan struct{}, min(max(b.DB.Pool.Config().MaxConns/3, 1), maxTurns))
	})
	if cfg := b.Config.Stripe; cfg.APIKey != "" {
		b.client = stripe.NewClient(cfg.APIKey, cfg.APIURL)
	}
	b.mountWebhook(r)
	b.mountCustomers(r)
	mountSync(r)
	b.mountAdmin(r)
	// Without the option these paths stay the app's, which may have its own checkout there.
	if b.Config.Stripe.Checkout {
		b.mountCheckout(r)
	}
	jobs.Handle(b.Jobs, b.askStripe)
	jobs.Handle(b.Jobs, b.closeCheckout)
	jobs.Handle(b.Jobs, b.workCancellation)
	jobs.Every(b.Jobs, checkLapsedArgs{}, jobs.Schedule{Interval: checkLapsedEvery}, b.checkLapsed)
	jobs.Every(b.Jobs, warnOfLapsedArgs{}, jobs.Schedule{Interval: time.Hour}, b.warnOfLapsed)
	jobs.Every(b.Jobs, reconcileArgs{}, jobs.Schedule{Interval: reconcileEvery, Timeout: 2 * reconcileEvery}, b.reconcile)
	jobs.Every(b.Jobs, fetchImportedArgs{}, jobs.Schedule{Interval: time.Minute, Timeout: 2 * fetchImportedFor}, b.fetchImported)
	b.Jobs.OnEachNode(b.adoptTiers)
	b.Jobs.OnEachNode(b.applyEvents)
	b.AddGauge("queue_origin_billing_events_parked", "Stripe events that failed and wait for an operator.", b.countParked)
	b.AddGauge("queue_origin_billing_subscriptions_lapsed", "Subscriptions that earn a role although their period ended over an hour ago.", b.countLapsed)
	b.AddGauge("queue_origin_billing_subscriptions_to_cancel", "Subscriptions that still charge a customer who asked for erasure.", func(ctx context.Context) (float64, error) {
		return b.DB.CountSubscriptionsToCancel(ctx)
	})
}

// ErrLinkMoved means that a transaction lost a race, and may be tried again.
var ErrLinkMoved = errors.New("the Stripe customer was linked to another customer meanwhile")

// How long a transaction waits for a lock. In the background it soon gives way, since
// it keeps other customers from their turn, and is tried again.
const (
	requestLockWait    = time.Second
	backgroundLockWait = 250 * time.Millisecond
)

// change is a transaction on the mirror, the links and billing's roles.
type change struct {
	*store.Tx
	billing *billing
	actor   audit.Actor
	// eventID names the cause in audit rows, if an event is the cause.
	eventID string
	// customers are those of the ids asked for that exist. Their rows are locked.
	customers []uuid.UUID
	// erasing are those among them who have asked for erasure.
	erasing []uuid.UUID
}

// change runs fn, and then gives the customers the roles that the mirror says. Before
// fn writes anything of a Stripe customer, it calls LockStripeCustomers.
func (b *billing) change(ctx context.Context, actor audit.Actor, wait time.Duration, customers []uuid.UUID, fn func(*change) error) error {
	slices.SortFunc(customers, func(a, b uuid.UUID) int { return slices.Compare(a[:], b[:]) })
	return b.Sessions.Tx(ctx, func(tx *store.Tx) error {
		ch := &change{Tx: tx, billing: b, actor: actor}
		if err := tx.LimitBillingWaits(ctx, wait.String()); err != nil {
			return err
		}
		for _, id := range slices.Compact(customers) {
			if id == uuid.Nil {
				continue
			}
			row, err := tx.LockCustomer(ctx, id)
			if store.NoRows(err) {
				continue
			} else if err != nil {
				return err
			}
			if ch.customers = append(ch.customers, id); row.EraseRequestedAt != nil {
				ch.erasing = append(ch.erasing, id)
			}
		}
		if err := fn(ch); err != nil {
			return err
		}
		for _, id := range ch.customers {
			if err := ch.setRoles(ctx, id); err != nil {
				return err
			}
		}
		return nil
	})
}

// changeOf is change for what Stripe says of one Stripe customer. It locks the customer to whom
// that one is linked, the customer whom an event names unless that is zero, and the Stripe customer.
func (b *billing) changeOf(ctx context.Context, stripeCustomer string, named uuid.UUID, wait time.Duration, fn func(*change) error) error {
	linked, err := linkedCustomer(ctx, b.DB.Queries, stripeCustomer)
	if err != nil {
		return err
	}
	return b.change(ctx, audit.System, wait, []uuid.UUID{linked, named}, func(ch *change) error {
		if err := ch.LockStripeCustomers(ctx, []string{stripeCustomer}); err != nil {
			return err
		}
		return fn(ch)
	})
}

// linkedCustomer is the customer to whom a Stripe customer is linked, or zero. It is read
// once to know whom to lock, and again under the lock.
func linkedCustomer(ctx context.Context, q *store.Queries, stripeCustomer string) (uuid.UUID, error) {
	link, err := q.BillingLink(ctx, stripeCustomer)
	if store.NoRows(err) {
		return uuid.Nil, nil
	} else if err != nil || !link.Active {
		return uuid.Nil, err
	}
	return link.CustomerID, nil
}

func (ch *change) lockedOwner(ctx context.Context, stripeCustomer string) (uuid.UUID, error) {
	id, err := linkedCustomer(ctx, ch.Queries, stripeCustomer)
	if id != uuid.Nil && !slices.Contains(ch.customers, id) {
		return uuid.Nil, ErrLinkMoved
	}
	return id, err
}

// details adds the cause. Audit rows outlive erasure, so they hold no id of a
// Stripe object.
func (ch *change) details(details audit.Details) audit.Details {
	if ch.eventID != "" {
		details["event_id"] = ch.eventID
	}
	return details
}

func (ch *change) record(ctx context.Context, action audit.Action, customer uuid.UUID, details audit.Details) error {
	return audit.Record(ctx, ch.Tx, audit.Event{Action: action, Actor: ch.actor, Customer: customer, Details: ch.details(details)})
}
