package billing_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func TestAnEventHasOneEffectOnAnyNumberOfNodes(t *testing.T) {
	t.Parallel()
	r := start(t)
	id, second := r.customer(), r.Another()
	event := standin.SubscriptionUpdated(0, proSubscription("active").For(id))
	var deliveries sync.WaitGroup
	for i := range 8 {
		deliveries.Go(func() {
			if reply := r.stripe.At([]string{r.URL, second.URL}[i%2]).Post(webhook, event, "Test-Stripe", "signed"); reply.Status != 200 {
				t.Error(reply.Status, reply.Body)
			}
		})
	}
	deliveries.Wait()
	r.send(event.With("data", standin.StripeObject{"object": proSubscription("canceled")}))
	r.wantRoles(id, pro)
	for _, action := range []string{"billing.customer.linked", "billing.subscription.changed", "customer.role.granted"} {
		r.wantAudited(id, action, 1)
	}
}

func TestOddEventsWorkOrAreParkedAndBlockNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	subscription := func(object string) string {
		return `"type":"customer.subscription.updated","data":{"object":` + object + `}`
	}
	for i, c := range []struct{ fields, state, problem string }{
		{`"type":"charge.succeeded","data":{"object":{"customer":"cus_1"}}`, "ignored", ""},
		{`"type":"invoice.upcoming","data":{"object":{"customer":"cus_1"}}`, "ignored", ""},
		{`"type":7`, "ignored", ""},
		{`"type":"checkout.session.completed","data":{"object":{"customer":null,"client_reference_id":"cart"}}`, "applied", ""},
		{`"type":"customer.updated","data":{"object":{"id":"cus_1","name":"a\u0000b \ud800` + "\xff" + `","email":5,"metadata":[]}}`, "applied", ""},
		{`"type":"invoice.paid","created":1e30,"data":{"object":{"id":"in_1","customer":{"id":"cus_1"},"total":"12","created":99999999999999}}`, "applied", ""},
		{subscription(`{"id":"sub_\u0000","customer":"cus_\u0000","status":"\u0000","items":null},"previous_attributes":3`), "applied", ""},
		{subscription(`{"id":"sub_2","customer":"cus_1","status":"active","items":{"data":[null,{"price":"price_x"}]}}`), "applied", ""},
		{`"type":"customer.subscription.deleted","data":{"object":{"id":"sub_2"}}`, "applied", ""},
		{subscription(`{"id":"sub_3","customer":"cus_1","status":"active","items":"many"}`), "parked", "items cannot be a JSON string"},
		{subscription(`{"id":"sub_3","customer":"cus_1"}`), "parked", "has no status"},
		{subscription(`{"id":"sub_3","status":"active"}`), "parked", "has no customer"},
		{subscription(`{"id":"` + strings.Repeat("s", 9000) + `","customer":"cus_1","status":"active"}`), "parked", "has no id"},
		{subscription(`[]`), "parked", "not a JSON object"},
		{`"type":"invoice.paid"`, "parked", "missing"},
	} {
		id := fmt.Sprint("evt_", i)
		r.stripe.Post(webhook, `{"id":"`+id+`",`+c.fields+"}").OK()
		r.settle()
		got := r.text("SELECT state || ' ' || (payload IS NULL) || ' ' || last_error FROM queue_billing_events WHERE id = $1", id)
		if !strings.HasPrefix(got, fmt.Sprint(c.state, " ", c.state == "ignored")) || !strings.Contains(got, c.problem) {
			t.Errorf("%.150s: state, lack of payload and error are %q", c.fields, got)
		}
	}
	for _, body := range []string{"", "null", "[]", "{", `{"type":"invoice.paid"}`, strings.Repeat("[", 100000)} {
		r.stripe.Post(webhook, body).Refused(400, "invalid_event")
	}
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active").With("description", strings.Repeat("x", 900<<10))))
	r.wantRoles(id, pro)
	r.app.Get(customers+id+"/subscriptions").OK().Has("subscriptions.1.status", "canceled")
	r.app.Get(customers+id+"/invoices").OK().Has("invoices.0.total", "12")
	r.app.Post(mirrorSync, nil).OK().Has("changes.#", "5")
}

func TestTheOtherModeIsRefused(t *testing.T) {
	t.Parallel()
	r := start(t)
	for mode, takes := range map[string][2]bool{"": {true, true}, "test": {true, false}, "LIVE": {false, true}} {
		r.Reload(func(c *identity.Config) { c.Stripe.Mode = mode })
		for i, live := range []bool{false, true} {
			event := standin.SubscriptionUpdated(0, proSubscription("active")).With("livemode", live)
			if reply := r.stripe.Post(webhook, event); takes[i] {
				reply.OK()
			} else {
				reply.Refused(400, "wrong_mode")
			}
			if stored := r.state(event) != ""; stored != takes[i] {
				t.Errorf("mode %q, livemode %v: stored is %v", mode, live, stored)
			}
		}
	}
	for problem, change := range map[string]func(*identity.Config){
		"not one of live":      func(c *identity.Config) { c.Stripe.Mode = "production" },
		"key is for test mode": func(c *identity.Config) { c.Stripe.Mode, c.Stripe.APIKey = "live", "rk_test_hidden" },
		"publishable":          func(c *identity.Config) { c.Stripe.APIKey = "pk_live_hidden" },
		"API_URL":              func(c *identity.Config) { c.Stripe.APIURL = "stripe.example" },
		"the most is 730d":     func(c *identity.Config) { c.Stripe.PayloadRetention = 1 << 60 },
	} {
		cfg := r.Config
		change(&cfg)
		if _, err := identity.New(cfg, zap.NewNop()); err == nil || !strings.Contains(err.Error(), problem) || strings.Contains(err.Error(), "hidden") {
			t.Errorf("want an error with %q, got %v", problem, err)
		}
	}
}

func TestWithoutTheDatabaseStripeIsToldToRetry(t *testing.T) {
	t.Parallel()
	database := pgtest.Private(t)
	r := startOn(t, database.URL())
	id := r.customer()
	event := standin.SubscriptionUpdated(0, proSubscription("active").For(id))
	database.Stop()
	r.stripe.Post(webhook, event).Refused(503, "unavailable")
	database.Start()
	r.pool.Reset()
	testkit.Eventually(t, "the retry is taken", func() bool { return r.stripe.Post(webhook, event).Status == 200 })
	r.settle()
	r.wantRoles(id, pro)
}

func TestEventsOfConnectedAccountsAreIgnored(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *identity.Config) { c.Stripe.Mode = "test" })
	id, paying := r.customer(), r.linked("cus_2")
	theirs := standin.SubscriptionUpdated(0, proSubscription("active").For(id))
	r.send(standin.SubscriptionUpdated(0, subscriptionOf(2)).With("account", nil))
	events := []standin.StripeObject{
		theirs.With("account", "acct_1"),
		standin.Checkout(0, "cus_1", id).With("account", standin.StripeObject{"id": "acct_1"}),
		standin.Checkout(0, "cus_1", id).With("account", 7),
		standin.StripeEvent("customer.deleted", 1, standin.StripeObject{"id": "cus_2"}).With("account", "acct_1"),
		standin.StripeEvent("account.updated", 1, standin.StripeObject{"id": "acct_1"}).With("account", "acct_1").With("livemode", true),
	}
	r.send(events...)
	// The first release took such events, and may have left one waiting.
	r.exec("INSERT INTO queue_billing_events (id, type, state, received_at, payload) VALUES ('evt_old', '', 'pending', now(), $1)",
		[]byte(theirs.With("id", "evt_old").With("account", "acct_1").String()))
	r.settle()

	r.app.Get(customers+id).Refused(404, "not_linked")
	r.wantRoles(paying, pro)
	want := len(events) + 1
	if n := r.Count("queue_billing_events WHERE state = 'ignored' AND payload IS NULL AND named_customer IS NULL"); n != want {
		t.Errorf("%d events are ignored and blank, want %d", n, want)
	}
	testkit.Eventually(t, "each is logged", func() bool { return r.Logs.FilterMessage("billing_connect_event_ignored").Len() == want })
}

func TestAThinEventIsRefusedWithTheFix(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *identity.Config) { c.Stripe.Mode = "live" })
	for _, eventType := range []string{"v1.customer.subscription.updated", "customer.subscription.deleted"} {
		reply := r.stripe.Post(webhook, standin.StripeObject{"id": "evt_1", "object": "v2.core.event", "type": eventType, "created": "2026-09-17T06:20:52.246Z",
			"related_object": standin.StripeObject{"id": "sub_1", "type": "subscription", "url": "/v1/subscriptions/sub_1"}})
		reply.Refused(400, "thin_event")
		if !strings.Contains(reply.Body, "snapshot") || r.Count("queue_billing_events") > 0 {
			t.Errorf("the event was stored, or the reply names no fix: %s", reply.Body)
		}
	}
}
