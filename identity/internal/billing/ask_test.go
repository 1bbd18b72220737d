package billing_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const apiKey = standin.StripeKey

// withAPI runs a stand-in for Stripe's API, in which sub_1 is active. It gives the
// statuses first, one for each call.
func withAPI(t *testing.T, calls *atomic.Int32, statuses ...int) func(*identity.Config) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/v1/subscriptions/sub_1" || r.Header.Get("Authorization") != "Bearer "+apiKey {
			t.Errorf("asked for %s with %v", r.URL, r.Header)
		}
		if call := int(calls.Add(1)); call <= len(statuses) {
			http.Error(w, "Invalid API Key provided: "+apiKey, statuses[call-1])
			return
		}
		_, _ = fmt.Fprint(w, proSubscription("active"))
	}))
	t.Cleanup(server.Close)
	return func(c *identity.Config) { c.Stripe.APIKey, c.Stripe.APIURL = apiKey, server.URL }
}

func TestStripeSettlesWhatCannotBeOrdered(t *testing.T) {
	t.Parallel()
	var calls atomic.Int32
	r := start(t, withAPI(t, &calls, http.StatusInternalServerError))
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("trialing")), standin.SubscriptionUpdated(1, proSubscription("unpaid")), standin.SubscriptionUpdated(1, proSubscription("active")))
	testkit.Eventually(t, "Stripe's answer holds", func() bool { return r.roles(id) == pro })

	r.send(standin.SubscriptionUpdated(2, proSubscription("canceled")), standin.SubscriptionUpdated(2, proSubscription("active")))
	r.wantRoles(id)
	if n := calls.Load(); n != 2 {
		t.Errorf("Stripe was asked %d times, want one failure and one answer", n)
	}
}

func TestARefusedKeyParksTheEventForAReplay(t *testing.T) {
	t.Parallel()
	var calls atomic.Int32
	r := start(t, withAPI(t, &calls, http.StatusUnauthorized))
	id, tied := r.linked("cus_1"), standin.SubscriptionUpdated(1, proSubscription("active"))
	r.send(standin.SubscriptionUpdated(1, proSubscription("unpaid")), tied)
	testkit.Eventually(t, "the event is parked", func() bool { return r.state(tied) == "parked" })
	r.wantRoles(id)

	operator := r.Operator(t, "admin")
	list := operator.Get(adminEvents).OK()
	if !strings.Contains(list.Body, "status 401") || strings.Contains(list.Body+fmt.Sprint(r.Logs.All()), apiKey) {
		t.Errorf("the cause is missing, or the key is shown: %s", list.Body)
	}
	operator.Post(fmt.Sprint(adminEvents, "/", tied["id"], "/replay"), nil).OK()
	testkit.Eventually(t, "Stripe's answer holds", func() bool { return r.roles(id) == pro })
}
