package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

// manyItems has its last price beyond what an event, or a page of the API, shows.
func manyItems(status, last string) standin.StripeObject {
	return standin.Subscription("sub_1", "cus_1", status, "price_a", "price_b", "price_c", "price_d", last)
}

func TestItemsLeftOutOfAnEventAreFetched(t *testing.T) {
	t.Parallel()
	r := start(t, asking(standin.StartStripe(t, manyItems("active", "price_pro"))))
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")), standin.SubscriptionUpdated(1, manyItems("active", "price_pro").FirstItems(1)))
	testkit.Eventually(t, "every price is mirrored", func() bool {
		return r.app.Get(customers+id+"/subscriptions").Field("subscriptions.0.prices.#") == "5"
	})
	r.wantRoles(id, pro)
	r.wantAudited(id, "customer.role.revoked", 0)
}

func TestWithoutAKeyAnEventThatLacksItemsIsParked(t *testing.T) {
	t.Parallel()
	r := start(t)
	id, changed := r.linked("cus_1"), standin.SubscriptionUpdated(1, manyItems("active", "price_founders").FirstItems(1))
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")), changed)
	r.wantRoles(id, pro)
	operator := r.Operator(t, "admin")
	if cause := operator.Get(adminEvents).OK().Has("parked", "1").Field("events.0.last_error"); !strings.Contains(cause, "has_more") {
		t.Errorf("the cause is %q", cause)
	}

	r.Reload(asking(standin.StartStripe(t, manyItems("active", "price_founders"))))
	operator.Post(fmt.Sprint(adminEvents, "/", changed["id"], "/replay"), nil).OK()
	testkit.Eventually(t, "the role follows the price that was left out", func() bool { return r.roles(id) == "antlers-founders" })
	operator.Get(adminEvents).OK().Has("parked", "0")
}

func TestAStatusCountsThoughItemsAreLeftOut(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")), standin.SubscriptionUpdated(1, manyItems("unpaid", "price_pro").FirstItems(1)))
	r.wantRoles(id)
	r.send(standin.SubscriptionUpdated(2, manyItems("active", "price_pro").FirstItems(1)))
	r.wantRoles(id, pro)
	ended := standin.StripeEvent("customer.subscription.deleted", 3, manyItems("canceled", "price_pro").FirstItems(1))
	r.send(ended)
	r.wantRoles(id)
	if state := r.state(ended); state != "applied" {
		t.Errorf("the last event is %s, though its prices no longer matter", state)
	}
}
