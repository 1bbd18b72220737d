package billing_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func init() {
	_ = flag.Set("rapid.seed", "5")
	_ = flag.Set("rapid.checks", "30")
}

// anyEvent is about a few objects within a few seconds, so that ties and rival
// claims are common. A ~ in an id stands for the delivery's own suffix, and <a> and
// <b> for its two customers.
var anyEvent = rapid.Custom(func(t *rapid.T) standin.StripeObject {
	one := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	status := func() string {
		return one("status", "active", "active", "trialing", "past_due", "unpaid", "paused", "incomplete", "canceled")
	}
	n, second := one("n", "1", "2"), rapid.Int64Range(0, 2).Draw(t, "second")
	cus, named := "cus_~"+n, one("named", "<a>", "<b>", "", "nobody")
	switch one("kind", "subscription", "subscription", "subscription", "invoice", "customer", "checkout") {
	case "invoice":
		return standin.StripeEvent("invoice.updated", second, standin.Invoice("in_~"+n, cus, one("status", "draft", "open", "paid", "void")))
	case "customer":
		return standin.StripeEvent("customer."+one("change", "updated", "created", "deleted"), second, standin.StripeObject{"id": cus, "name": one("name", "A", "B")}.For(named))
	case "checkout":
		return standin.Checkout(second, cus, named)
	}
	object := standin.Subscription("sub_~"+n, cus, status(), one("price", "price_pro", "price_founders", "price_unlisted")).For(named)
	return standin.StripeEvent("customer.subscription."+one("change", "updated", "updated", "updated", "created", "deleted"), second, nil).
		With("data", standin.StripeObject{"object": object, "previous_attributes": standin.StripeObject{"status": status()}})
})

func TestAnyOrderAndRepetitionEndsInTheSameMirrorAndRoles(t *testing.T) {
	t.Parallel()
	r := start(t)
	deliveries, withRoles := 0, 0
	var f follower
	deliver := func(events []standin.StripeObject) string {
		deliveries++
		suffix, a, b := fmt.Sprintf("d%05d_", deliveries), r.customer(), r.customer()
		for i, event := range events {
			r.stripe.Post(webhook, strings.NewReplacer("~", suffix, `\u003ca\u003e`, a, `\u003cb\u003e`, b).Replace(event.String())).OK()
			if i == len(events)/2 {
				f.follow(r)
			}
		}
		r.settle()
		f.follow(r)
		var state []string
		for _, object := range f.objects {
			if strings.Contains(object.ID, suffix) {
				state = append(state, object.Customer+" "+string(object.Data))
			}
		}
		if r.roles(a) != "" || r.roles(b) != "" {
			withRoles++
		}
		state = append(state, a+" holds "+r.roles(a), b+" holds "+r.roles(b))
		state = strings.Split(strings.NewReplacer(suffix, "~", a, "<a>", b, "<b>").Replace(strings.Join(state, "\n")), "\n")
		slices.Sort(state)
		return strings.Join(state, "\n")
	}
	rapid.Check(t, func(t *rapid.T) {
		history := rapid.SliceOfN(anyEvent, 4, 12).Draw(t, "history")
		for i := range history {
			history[i] = history[i].With("id", fmt.Sprint("evt_~", i))
		}
		repeats := rapid.SliceOfN(rapid.SampledFrom(history), 0, 4).Draw(t, "repeats")
		shuffled := rapid.Permutation(append(repeats, history...)).Draw(t, "shuffled")
		slices.Reverse(shuffled) // rapid favours small departures from the first order
		if first, second := deliver(history), deliver(shuffled); first != second {
			t.Fatalf("in order:\n%s\nshuffled:\n%s", first, second)
		}
	})
	if parked := r.Count("queue_billing_events WHERE state <> 'applied'"); parked > 0 || withRoles < deliveries/5 {
		t.Errorf("the histories test too little: %d events were not applied, and %d of %d deliveries gave a role", parked, withRoles, deliveries)
	}
}
