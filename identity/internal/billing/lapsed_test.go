package billing_test

import (
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const (
	adminReview = "/api/v1/admin/billing/review"
	lapsedGauge = "queue_origin_billing_subscriptions_lapsed"
)

func asking(api *standin.Stripe) func(*identity.Config) {
	return func(c *identity.Config) { c.Stripe.APIKey, c.Stripe.APIURL = standin.StripeKey, api.URL }
}

func TestALostEventIsCountedAndWithAKeyMadeGood(t *testing.T) {
	t.Parallel()
	r := start(t)
	yesterday := time.Now().Add(-day)
	subscription := func(name, status string) standin.StripeObject {
		return standin.Subscription("sub_"+name, "cus_"+name, status, "price_pro")
	}
	ids := map[string]string{}
	for _, name := range []string{"cancelled", "unpaid", "renewed", "unknown"} {
		ids[name] = r.linked("cus_" + name)
		r.send(standin.SubscriptionUpdated(0, standin.SubscriptionUntil(yesterday, "sub_"+name, "cus_"+name, "active", "price_pro")))
	}
	for _, name := range []string{"cut_short", "current", "over"} {
		ids[name] = r.linked("cus_" + name)
	}
	r.send(standin.SubscriptionUpdated(0, subscription("cut_short", "active").With("cancel_at", yesterday.Unix())), standin.SubscriptionUpdated(0, subscription("current", "active")),
		standin.SubscriptionUpdated(0, standin.SubscriptionUntil(yesterday, "sub_over", "cus_over", "canceled", "price_pro")))

	r.Reload()
	testkit.Eventually(t, "they are counted and logged", func() bool {
		return r.gauge(lapsedGauge) == 5 && r.Logs.FilterMessage("billing_subscriptions_lapsed").Len() > 0
	})
	r.wantRoles(ids["cancelled"], pro)
	operator := r.Operator(t, "admin")
	page := operator.Get(adminReview+"?limit=4").OK().Has("subscriptions.#", "4").Has("subscriptions.0.id", "sub_cut_short").Has("subscriptions.0.reason", "lapsed")
	operator.Get(adminReview+"?cursor="+page.Field("cursor")).OK().Has("subscriptions.#", "1").Has("subscriptions.0.customer_id", ids["cancelled"])

	api := standin.StartStripe(t, subscription("cancelled", "canceled"), subscription("unpaid", "unpaid"), subscription("renewed", "active"), subscription("cut_short", "canceled"))
	r.Reload(asking(api))
	testkit.Eventually(t, "each is checked", func() bool { return r.Count("queue_billing_mirror WHERE check_after > now()") == 5 })
	for name, want := range map[string]string{"cancelled": "", "unpaid": "", "cut_short": "", "renewed": pro, "unknown": pro, "current": pro} {
		if got := r.roles(ids[name]); got != want {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
	r.wantAudited(ids["cancelled"], "customer.role.revoked", 1)
	operator.Get(adminReview).OK().Has("subscriptions.#", "1").Has("subscriptions.0.id", "sub_unknown")
	if n := api.Asked("sub_current") + api.Asked("sub_over"); n > 0 {
		t.Errorf("Stripe was asked %d times about subscriptions that have not lapsed", n)
	}

	// A late event does not revive what has ended, and a later one still counts.
	r.send(standin.SubscriptionUpdated(5, subscription("cancelled", "active")), standin.SubscriptionUpdated(5, subscription("unpaid", "active")))
	r.wantRoles(ids["cancelled"])
	r.wantRoles(ids["unpaid"], pro)
}

func TestALapsedSubscriptionIsCheckedAgainAfterStripeFails(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, standin.SubscriptionUntil(time.Now().Add(-day), "sub_1", "cus_1", "trialing", "price_pro")))
	var calls atomic.Int32
	r.Reload(withAPI(t, &calls, http.StatusTooManyRequests))
	testkit.Eventually(t, "Stripe's answer holds", func() bool {
		return r.app.Get(customers+id+"/subscriptions").Field("subscriptions.0.status") == "active"
	})
	r.wantAudited(id, "customer.role.revoked", 0)
}
