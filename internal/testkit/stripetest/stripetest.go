// Package stripetest writes Stripe's events for tests, and stands in for its API.
package stripetest

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"time"
)

// Object is a JSON object.
type Object map[string]any

// With returns a copy with one more field.
func (o Object) With(name string, value any) Object {
	other := maps.Clone(o)
	other[name] = value
	return other
}

// For returns a copy whose metadata names one of our customers.
func (o Object) For(customer string) Object {
	return o.With("metadata", Object{"customer_id": customer})
}

func (o Object) String() string {
	encoded, err := json.Marshal(o)
	if err != nil {
		panic(err)
	}
	return string(encoded)
}

// Epoch is the Unix time from which Event counts seconds.
const Epoch = 1_780_000_000

// Event is an event with a new id, in test mode.
func Event(eventType string, second int64, object Object) Object {
	return Object{
		"id": "evt_" + rand.Text(), "object": "event", "type": eventType, "created": Epoch + second, "livemode": false,
		"data": Object{"object": object},
	}
}

// Subscription has one item for each price, and a period that ends in 2099.
func Subscription(id, customer, status string, prices ...string) Object {
	return SubscriptionUntil(time.Date(2099, 1, 1, 0, 0, 0, 0, time.UTC), id, customer, status, prices...)
}

// SubscriptionUntil is a Subscription whose period ends at a given time.
func SubscriptionUntil(end time.Time, id, customer, status string, prices ...string) Object {
	items := []Object{}
	for _, price := range prices {
		items = append(items, Object{"id": "si_" + price, "price": Object{"id": price}, "current_period_start": Epoch, "current_period_end": end.Unix()})
	}
	return Object{"id": id, "object": "subscription", "customer": customer, "status": status, "items": Object{"data": items}}
}

// FirstItems returns a subscription as Stripe shows one that has more than n items.
func (o Object) FirstItems(n int) Object {
	items := o.items()
	return o.With("items", Object{"object": "list", "data": items[:min(n, len(items))], "has_more": len(items) > n})
}

func (o Object) items() []Object { return o["items"].(Object)["data"].([]Object) }

// Updated is a customer.subscription.updated event.
func Updated(second int64, subscription Object) Object {
	return Event("customer.subscription.updated", second, subscription)
}

// Invoice is for 29 dollars.
func Invoice(id, customer, status string) Object {
	return Object{"id": id, "object": "invoice", "customer": customer, "status": status, "currency": "usd", "amount_due": 2900}
}

// Checkout is a checkout.session.completed event with a client_reference_id.
func Checkout(second int64, stripeCustomer, reference string) Object {
	return Event("checkout.session.completed", second, Object{"id": "cs_" + rand.Text(), "customer": stripeCustomer, "client_reference_id": reference})
}
