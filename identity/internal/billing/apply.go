package billing

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

var errItemsMissing = errors.New("applied, but Stripe left some of the subscription's items out of the event (items.has_more), " +
	"so its prices may be wrong; set stripe_api_key and replay it")

// apply puts a pending event into effect, unless another node has by then.
func (b *billing) apply(ctx context.Context, id string) error {
	row, err := b.DB.BillingEvent(ctx, id)
	if err != nil || row.State != pending {
		return err
	}
	event, err := stripe.ParseEvent(row.Payload, row.ReceivedAt)
	if err != nil {
		return unreadableError{err}
	}
	if event.Connect { // a node of the first release stored it
		count, err := b.DB.IgnorePendingBillingEvent(ctx, id)
		if count > 0 {
			b.reportConnect(event)
		}
		return err
	}
	if event.Customer == "" { // an object never changes its customer, so an earlier event may tell
		if known, err := b.DB.Mirrored(ctx, string(event.Kind), event.ObjectID); err == nil {
			event.Customer = *known.StripeCustomerID
		} else if !store.NoRows(err) {
			return err
		}
	}
	return b.changeOf(ctx, event.Customer, event.Named, backgroundLockWait, func(ch *change) error {
		row, err := ch.LockBillingEvent(ctx, id)
		if err != nil || row.State != pending {
			return err
		}
		ch.eventID = id
		dropped, err := ch.honourErasure(ctx, event)
		if err != nil || dropped {
			return err
		}
		if err := ch.applyEvent(ctx, event); errors.Is(err, errItemsMissing) {
			return b.park(ctx, ch.Tx, id, row.Attempts+1, err)
		} else if err != nil {
			return err
		}
		return ch.SetBillingEventState(ctx, store.SetBillingEventStateParams{ID: id, State: applied, Attempts: row.Attempts + 1})
	})
}

func (ch *change) applyEvent(ctx context.Context, event stripe.Event) error {
	if err := ch.claim(ctx, event); err != nil {
		return err
	}
	if err := ch.closeCheckoutLater(ctx, event); err != nil {
		return err
	}
	if err := ch.cancelIfErasing(ctx, event); err != nil || event.Kind == stripe.KindCheckout {
		return err
	}
	version, err := event.Version()
	if err != nil {
		return unreadableError{err}
	}
	row, err := ch.Mirrored(ctx, string(event.Kind), event.ObjectID)
	var known stripe.Versions
	if err == nil {
		err = json.Unmarshal(row.Versions, &known)
	}
	if err != nil && !store.NoRows(err) {
		return err
	}
	versions := known.Add(version)
	key, err := ch.save(ctx, event.Kind, event.ObjectID, row, versions)
	switch last, certain := versions.Last(); {
	case err != nil || certain:
		return err
	case ch.billing.client != nil:
		return ch.askLater(ctx, key)
	case last.LacksItems() && last.EventID == event.ID:
		return errItemsMissing
	}
	return nil
}

// save mirrors the last of an object's versions, and audits that if it is a change
// from the row that was there, which is zero for a new object. It returns the row's key.
func (ch *change) save(ctx context.Context, kind stripe.Kind, id string, before store.QueueBillingMirror, versions stripe.Versions) (int64, error) {
	last, _ := versions.Last()
	data, err := last.Over(before.Data)
	if err != nil {
		return 0, err
	}
	encoded, err := json.Marshal(versions)
	if err != nil {
		return 0, err
	}
	saved, err := ch.SaveMirrored(ctx, store.SaveMirroredParams{
		Kind: string(kind), StripeID: id, StripeCustomerID: last.Customer, Data: data, Versions: encoded, Now: ch.billing.Now(),
	})
	if err != nil || saved.Revision == before.Revision {
		return saved.Key, err
	}
	customer, err := ch.lockedOwner(ctx, last.Customer)
	if err != nil {
		return 0, err
	}
	details := audit.Details{}
	if last.Status != "" {
		details["status"] = last.Status
	}
	return saved.Key, ch.record(ctx, audit.Action("billing."+kind+".changed"), customer, details)
}
