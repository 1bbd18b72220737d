package billing_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const adminEvents = "/api/v1/admin/billing/events"

func (r *rig) parkedGauge() float64 { return r.gauge("queue_origin_billing_events_parked") }

// gauge is -1 while the gauge is missing.
func (r *rig) gauge(name string) float64 {
	registry := prometheus.NewRegistry()
	registry.MustRegister(r.Service().Collector())
	families, _ := registry.Gather()
	for _, family := range families {
		if family.GetName() == name {
			return family.GetMetric()[0].GetGauge().GetValue()
		}
	}
	return -1
}

func TestAnEventThatKeepsFailingIsParkedAndCanBeReplayed(t *testing.T) {
	t.Parallel()
	r := start(t)
	id, other := r.linked("cus_1"), r.linked("cus_2")
	r.exec("ALTER TABLE queue_billing_mirror ADD CONSTRAINT fault CHECK (stripe_id <> 'sub_1')")
	failing := standin.SubscriptionUpdated(0, proSubscription("active"))
	r.stripe.Post(webhook, failing).OK()
	r.stripe.Post(webhook, standin.SubscriptionUpdated(0, standin.Subscription("sub_2", "cus_2", "active", "price_pro"))).OK()
	testkit.Eventually(t, "the next event is applied", func() bool { return r.roles(other) == pro })
	if state := r.state(failing); state != "pending" {
		t.Fatalf("the failing event is %s before its retries", state)
	}
	testkit.Eventually(t, "it is parked", func() bool {
		r.Advance(time.Minute)
		r.stripe.Post(webhook, failing).OK() // wakes the worker
		return r.state(failing) == "parked"
	})
	testkit.Eventually(t, "it is counted", func() bool { return r.parkedGauge() == 1 })

	operator, replay := r.Operator(t, "admin"), fmt.Sprint(adminEvents, "/", failing["id"], "/replay")
	operator.Get(adminEvents).OK().Has("parked", "1").Has("events.#", "1").Has("events.0.id", fmt.Sprint(failing["id"])).Has("events.0.attempts", "8")
	operator.Get(adminEvents+"?state=all").OK().Has("events.#", "2")
	operator.Get(adminEvents+"?state=lost").Refused(422, "invalid_state")
	r.Operator(t, "").Post(replay, nil).Refused(403, "forbidden")
	operator.Post(adminEvents+"/evt_%00/replay", nil).Refused(404, "not_found")
	operator.Post(adminEvents+"/evt_none/replay", nil).Refused(404, "not_found")

	r.exec("ALTER TABLE queue_billing_mirror DROP CONSTRAINT fault")
	operator.Post(replay, nil).OK()
	r.settle()
	r.wantRoles(id, pro)
	operator.Post(replay, nil).Refused(409, "not_parked")
	testkit.Eventually(t, "none is counted", func() bool { return r.parkedGauge() == 0 })

	unreadable := standin.SubscriptionUpdated(0, standin.StripeObject{})
	r.send(unreadable)
	operator.Post(fmt.Sprint(adminEvents, "/", unreadable["id"], "/dismiss"), nil).OK()
	operator.Get(adminEvents).OK().Has("events", "[]")
	const want = "billing.event.parked billing.event.replayed billing.event.parked billing.event.dismissed"
	if got := r.text("SELECT string_agg(action, ' ' ORDER BY id) FROM customer_audit_events WHERE action LIKE 'billing.event.%'"); got != want {
		t.Errorf("audited %s", got)
	}
}

func TestWaitingForTheBillingLockCostsNoAttempt(t *testing.T) {
	t.Parallel()
	r := start(t)
	tx, err := r.pool.Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = tx.Rollback(t.Context()) }()
	if _, err := tx.Exec(t.Context(), "SELECT pg_advisory_xact_lock(hashtext('queue_billing'))"); err != nil {
		t.Fatal(err)
	}
	r.stripe.Post(webhook, standin.SubscriptionUpdated(0, proSubscription("active"))).OK()
	testkit.Eventually(t, "the worker gives up waiting", func() bool { return r.Logs.FilterMessage("billing_events_waiting").Len() > 0 })
	_ = tx.Rollback(t.Context())
	r.settle()
	if got := r.text("SELECT state || attempts FROM queue_billing_events"); got != "applied1" {
		t.Errorf("state and attempts: %s", got)
	}
}
