package stripe_test

import (
	"flag"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/queue-origin/queue-origin/internal/stripe"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func init() {
	_ = flag.Set("rapid.seed", "5")
	_ = flag.Set("rapid.checks", "1000")
}

func versionsOf(t interface{ Fatal(...any) }, events ...standin.StripeObject) (versions stripe.Versions) {
	for _, body := range events {
		event, err := stripe.ParseEvent([]byte(body.String()), time.Now())
		if err != nil {
			t.Fatal(err)
		}
		version, err := event.Version()
		if err != nil {
			t.Fatal(err)
		}
		versions = versions.Add(version)
	}
	return versions
}

func sub(status string) standin.StripeObject {
	return standin.Subscription("sub_1", "cus_1", status, "price_1")
}

func changed(second int64, object, previous standin.StripeObject) standin.StripeObject {
	return standin.SubscriptionUpdated(second, object).With("data", standin.StripeObject{"object": object, "previous_attributes": previous})
}

func TestOrderOfTwoEvents(t *testing.T) {
	invoice := func(eventType, status string) standin.StripeObject {
		return standin.StripeEvent(eventType, 0, standin.Invoice("in_1", "cus_1", status))
	}
	for name, c := range map[string]struct {
		loser, winner standin.StripeObject
		certain       bool
	}{
		"a later second":        {standin.SubscriptionUpdated(0, sub("unpaid")), standin.SubscriptionUpdated(1, sub("active")), true},
		"created comes first":   {standin.StripeEvent("customer.subscription.created", 0, sub("active")), standin.SubscriptionUpdated(0, sub("trialing")), true},
		"incomplete is initial": {standin.SubscriptionUpdated(0, sub("incomplete")), standin.SubscriptionUpdated(0, sub("active")), true},
		"cancelled is final":    {standin.SubscriptionUpdated(9, sub("active")), standin.StripeEvent("customer.subscription.deleted", 0, sub("active")), true},
		"previous_attributes":   {standin.SubscriptionUpdated(0, sub("unpaid")), changed(0, sub("active"), standin.StripeObject{"status": "unpaid"}), true},
		"a change of price": {standin.SubscriptionUpdated(0, sub("active")).With("id", "evt_z"),
			changed(0, standin.Subscription("sub_1", "cus_1", "active", "price_2"), standin.StripeObject{"items": sub("")["items"]}).With("id", "evt_a"), true},
		"nothing tells":   {standin.SubscriptionUpdated(0, sub("active")), standin.SubscriptionUpdated(0, sub("unpaid")), false},
		"an invoice paid": {invoice("invoice.finalized", "open"), invoice("invoice.paid", "paid"), true},
		"a draft deleted": {invoice("invoice.updated", "draft"), invoice("invoice.deleted", "draft"), true},
	} {
		for _, versions := range []stripe.Versions{versionsOf(t, c.loser, c.winner), versionsOf(t, c.winner, c.loser)} {
			if last, certain := versions.Last(); last.EventID != c.winner["id"] || certain != c.certain {
				t.Errorf("%s: took %s, certain %v", name, last.Data, certain)
			}
		}
	}
}

// A subscription changes several times a second. Whatever the delivery, the outcome
// is the same, and it is the true one whenever it is called certain.
func TestLastIsTheSameInAnyOrderAndTrueWhenCertain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		status, second := "incomplete", int64(0)
		events := []standin.StripeObject{standin.StripeEvent("customer.subscription.created", 0, sub(status))}
		for _, next := range rapid.SliceOfN(rapid.SampledFrom([]string{"active", "past_due", "unpaid", "paused"}), 0, 7).Draw(t, "statuses") {
			second += int64(rapid.IntRange(0, 3).Draw(t, "wait") / 3)
			events, status = append(events, changed(second, sub(next), standin.StripeObject{"status": status})), next
		}
		if rapid.IntRange(0, 4).Draw(t, "end") == 4 {
			events, status = append(events, standin.StripeEvent("customer.subscription.deleted", second, sub("canceled"))), "canceled"
		}
		want, wantCertain := versionsOf(t, events...).Last()
		repeats := rapid.SliceOfN(rapid.SampledFrom(events), 0, 4).Draw(t, "repeats")
		got, certain := versionsOf(t, rapid.Permutation(append(repeats, events...)).Draw(t, "delivery")...).Last()
		if got.Digest != want.Digest || certain != wantCertain || certain && got.Status != status {
			t.Fatalf("got %s (certain: %v), in order %s (%v), in truth %s", got.Status, certain, want.Status, wantCertain, status)
		}
	})
}
