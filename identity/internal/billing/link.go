package billing

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// What made a link.
const (
	byAPI      = "api"
	byCheckout = "checkout"
	byMetadata = "metadata"
)

// claim links the event's Stripe customer to the customer whom the event names.
func (ch *change) claim(ctx context.Context, event stripe.Event) error {
	if event.Customer == "" || !slices.Contains(ch.customers, event.Named) {
		return nil
	}
	claim := store.SaveBillingLinkParams{
		StripeCustomerID: event.Customer, CustomerID: event.Named, Source: byMetadata, ClaimedAt: event.Created, EventID: event.ID,
	}
	if event.Kind == stripe.KindCheckout {
		claim.Source = byCheckout
	}
	held, err := ch.BillingLink(ctx, event.Customer)
	if store.NoRows(err) || err == nil && displaces(claim, held) {
		return ch.link(ctx, claim)
	}
	return err
}

// displaces decides between a claim and the link that is there. The API's word
// stands. Among events the earliest does, in whatever order they arrive, so a later
// checkout cannot take over somebody's subscription.
func displaces(claim store.SaveBillingLinkParams, held store.QueueBillingLink) bool {
	switch {
	case held.UnlinkedAt != nil && claim.ClaimedAt.Before(held.UnlinkedAt.Truncate(time.Second)):
		return false
	case !held.Active:
		// Metadata stays on Stripe's objects, and would undo the removal at the next renewal.
		return claim.Source == byCheckout || claim.CustomerID != held.CustomerID
	case held.Source == byAPI:
		return false
	}
	return cmp.Or(claim.ClaimedAt.Compare(held.ClaimedAt), cmp.Compare(claim.Source, held.Source), cmp.Compare(claim.EventID, held.EventID)) < 0
}

func (ch *change) link(ctx context.Context, link store.SaveBillingLinkParams) error {
	former, err := ch.lockedOwner(ctx, link.StripeCustomerID)
	if err != nil {
		return err
	}
	if err := ch.SaveBillingLink(ctx, link); err != nil || former == link.CustomerID {
		return err
	}
	if former != uuid.Nil {
		if err := ch.record(ctx, actionUnlinked, former, audit.Details{}); err != nil {
			return err
		}
	}
	// This row shows the link to mirror-sync even if no event ever describes the customer.
	bare, err := json.Marshal(stripe.Customer{ID: link.StripeCustomerID})
	if err != nil {
		return err
	}
	now := ch.billing.Now()
	if err := ch.MirrorBareCustomer(ctx, store.MirrorBareCustomerParams{StripeID: link.StripeCustomerID, Data: bare, Now: now}); err != nil {
		return err
	}
	if err := ch.RepublishMirrored(ctx, now, link.StripeCustomerID); err != nil {
		return err
	}
	return ch.record(ctx, actionLinked, link.CustomerID, audit.Details{"source": link.Source})
}

// unlinkAllBut removes a customer's links, but for the one to keep.
func (ch *change) unlinkAllBut(ctx context.Context, customer uuid.UUID, keep string) error {
	links, err := ch.BillingLinksOf(ctx, customer)
	if err != nil {
		return err
	}
	now := ch.billing.Now()
	for _, link := range links {
		if !link.Active || link.StripeCustomerID == keep {
			continue
		}
		if err := ch.EndBillingLink(ctx, now, link.StripeCustomerID); err != nil {
			return err
		}
		if err := ch.RepublishMirrored(ctx, now, link.StripeCustomerID); err != nil {
			return err
		}
		if err := ch.record(ctx, actionUnlinked, customer, audit.Details{}); err != nil {
			return err
		}
	}
	return nil
}
