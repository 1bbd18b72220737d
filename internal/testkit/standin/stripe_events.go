package standin

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"time"
)

// StripeObject is a JSON object.
type StripeObject map[string]any

// With returns a copy with one more field.
func (o StripeObject) With(name string, value any) StripeObject {
	other := maps.Clone(o)
	other[name] = value
	return other
}

// For returns a copy whose metadata names one of our customers.
func (o StripeObject) For(customer string) StripeObject {
	return o.With("metadata", StripeObject{"customer_id": customer})
}

func (o StripeObject) String() string {
	encoded, err := json.Marshal(o)
	if err != nil {
		panic(err)
	}
	return string(encoded)
}

// StripeEpoch is the Unix time from which StripeEvent counts seconds.
const StripeEpoch = 1_780_000_000

// StripeEvent is an event with a new id, in test mode.
func StripeEvent(eventType string, second int64, object StripeObject) StripeObject {
	return StripeObject{
		"id": "evt_" + rand.Text(), "object": "event", "type": eventType, "created": StripeEpoch + second, "livemode": false,
		"data": StripeObject{"object": object},
	}
}

// Subscription has one item for each price, and a period that ends in 2099.
func Subscription(id, customer, status string, prices ...string) StripeObject {
	return SubscriptionUntil(time.Date(2099, 1, 1, 0, 0, 0, 0, time.UTC), id, customer, status, prices...)
}

// SubscriptionUntil is a Subscription whose period ends at a given time.
func SubscriptionUntil(end time.Time, id, customer, status string, prices ...string) StripeObject {
	items := []StripeObject{}
	for _, price := range prices {
		items = append(items, StripeObject{"id": "si_" + price, "price": StripeObject{"id": price}, "current_period_start": StripeEpoch, "current_period_end": end.Unix()})
	}
	return StripeObject{"id": id, "object": "subscription", "customer": customer, "status": status, "items": StripeObject{"data": items}}
}

// FirstItems returns a subscription as Stripe shows one that has more than n items.
func (o StripeObject) FirstItems(n int) StripeObject {
	items := o.items()
	return o.With("items", StripeObject{"object": "list", "data": items[:min(n, len(items))], "has_more": len(items) > n})
}

func (o StripeObject) items() []StripeObject {
	return o["items"].(StripeObject)["data"].([]StripeObject)
}

// SubscriptionUpdated is a customer.subscription.updated event.
func SubscriptionUpdated(second int64, subscription StripeObject) StripeObject {
	return StripeEvent("customer.subscription.updated", second, subscription)
}

// Invoice is for 29 dollars.
func Invoice(id, customer, status string) StripeObject {
	return StripeObject{"id": id, "object": "invoice", "customer": customer, "status": status, "currency": "usd", "amount_due": 2900}
}

// Checkout is a checkout.session.completed event with a client_reference_id.
func Checkout(second int64, stripeCustomer, reference string) StripeObject {
	return StripeEvent("checkout.session.completed", second, StripeObject{"id": "cs_" + rand.Text(), "customer": stripeCustomer, "client_reference_id": reference})
}
