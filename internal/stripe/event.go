// Package stripe verifies and reads what Stripe sends, in API versions from before and
// after 2025-03-31.basil. It also puts the versions of an object in order, calls
// Stripe's API, and has a stand-in for it.
package stripe

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

// Kind is a kind of Stripe object.
type Kind string

// The kinds that are read. A checkout only links, and is not mirrored.
const (
	KindCustomer     Kind = "customer"
	KindSubscription Kind = "subscription"
	KindInvoice      Kind = "invoice"
	KindCheckout     Kind = "checkout"
)

// Event is what can be told of an event without understanding its object.
type Event struct {
	ID, Type string
	Live     bool
	Created  time.Time
	// Connect marks an event of a connected account. Account is its id, if that can be read.
	Connect bool
	Account string
	// Kind is empty for a type of event that is of no interest.
	Kind Kind
	// ObjectID and Customer are Stripe's ids, and may be empty.
	ObjectID, Customer string
	// Named is our customer whom the object names, or zero.
	Named uuid.UUID

	object, previous json.RawMessage
}

var (
	// ErrNotEvent is a body that is not an event at all.
	ErrNotEvent = errors.New("the body is not a JSON object with an event's id")
	// ErrThinEvent is an event that only points to its object.
	ErrThinEvent = errors.New("this is a thin event, which carries no object; choose snapshot payloads for this destination in Stripe")
)

// ParseEvent reads a webhook's body. An event with no time is given that of its
// receipt.
func ParseEvent(body []byte, received time.Time) (Event, error) {
	var envelope struct {
		ID      ref             `json:"id"`
		Object  text            `json:"object"`
		Account json.RawMessage `json:"account"`
		Type    ref             `json:"type"`
		Live    flag            `json:"livemode"`
		Created number          `json:"created"`
		Data    json.RawMessage `json:"data"`
	}
	if json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &envelope) != nil || envelope.ID == "" {
		return Event{}, ErrNotEvent
	}
	if strings.HasPrefix(string(envelope.Object), "v2.") {
		return Event{}, ErrThinEvent
	}
	var data struct {
		Object   json.RawMessage `json:"object"`
		Previous json.RawMessage `json:"previous_attributes"`
	}
	var about struct {
		ID        ref      `json:"id"`
		Customer  ref      `json:"customer"`
		Reference text     `json:"client_reference_id"`
		Metadata  metadata `json:"metadata"`
	}
	// Version reports an object that is missing or malformed.
	_ = json.Unmarshal(envelope.Data, &data)
	_ = json.Unmarshal(data.Object, &about)
	e := Event{
		ID: string(envelope.ID), Type: string(envelope.Type), Live: bool(envelope.Live), Kind: kindOf(string(envelope.Type)),
		Created:  *cmp.Or(envelope.Created.time(), new(received.Truncate(time.Second))),
		ObjectID: string(about.ID), Customer: string(about.Customer),
		Named:  cmp.Or(customerID(about.Reference), customerID(about.Metadata.customerID)),
		object: data.Object, previous: data.Previous,
	}
	// An account that cannot be read is still not our own.
	if !slices.Contains([]string{"", "null", `""`}, string(envelope.Account)) {
		var account ref
		_ = account.UnmarshalJSON(envelope.Account)
		e.Connect, e.Account = true, string(account)
	}
	if e.Kind == KindCustomer {
		e.Customer = e.ObjectID
	}
	return e, nil
}

func customerID(written text) uuid.UUID {
	id, err := uuid.Parse(strings.TrimSpace(string(written)))
	if err != nil {
		return uuid.Nil
	}
	return id
}

func kindOf(eventType string) Kind {
	switch eventType {
	case "checkout.session.completed", "checkout.session.async_payment_succeeded":
		return KindCheckout
	case "customer.created", "customer.updated", "customer.deleted":
		return KindCustomer
	case "invoice.upcoming": // a forecast, which is no invoice yet
		return ""
	}
	switch {
	case strings.HasPrefix(eventType, "customer.subscription."):
		return KindSubscription
	case strings.HasPrefix(eventType, "invoice."):
		return KindInvoice
	}
	return ""
}
