package billing_test

import (
	"encoding/hex"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const day = 24 * time.Hour

// after moves the clock on, which brings the retention job due, and waits for
// a query to count no rows.
func (r *rig) after(d time.Duration, from string, args ...any) {
	r.t.Helper()
	r.Advance(d)
	testkit.Eventually(r.t, "nothing is left in "+from, func() bool { return r.text("SELECT count(*) FROM "+from, args...) == "0" })
}

// traces returns those of the words that the database holds, as text or as bytes.
func (r *rig) traces(words ...string) (found []string) {
	dump := pgtest.Dump(r.t, r.DB)
	for _, word := range words {
		if strings.Contains(dump, word) || strings.Contains(dump, hex.EncodeToString([]byte(word))) {
			found = append(found, word)
		}
	}
	return found
}

func TestExportAndErasure(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *identity.Config) { c.Stripe.PayloadRetention = 100 * day })
	v, bystander := r.SignUp(t), r.linked("cus_bystander")
	history := func(second int64) []standin.StripeObject {
		return []standin.StripeObject{
			standin.StripeEvent("customer.updated", second, standin.StripeObject{"id": "cus_gone", "name": "Ada Payer", "phone": "555-0100"}),
			standin.SubscriptionUpdated(second, standin.Subscription("sub_gone", "cus_gone", "active", "price_pro")),
			standin.StripeEvent("invoice.paid", second, standin.Invoice("in_gone", "cus_gone", "paid")),
			standin.SubscriptionUpdated(second, standin.StripeObject{"customer": "cus_gone", "description": "unreadable-one"}),
			standin.StripeEvent("charge.succeeded", second, standin.StripeObject{"customer": "cus_gone"}),
		}
	}
	r.put(v.ID, "cus_former").OK()
	r.put(v.ID, "cus_gone").OK()
	r.send(append(history(0), standin.Checkout(0, "cus_gone", v.ID), standin.SubscriptionUpdated(0, standin.Subscription("sub_b", "cus_bystander", "active", "price_pro").For(v.ID)))...)
	export := v.Get("/api/v1/customers/me/export").OK().Has("billing.stripe_customers.0.name", "Ada Payer").
		Has("billing.subscriptions.0.id", "sub_gone").Has("billing.invoices.0.id", "in_gone").Has("billing.links.#", "2")
	if !strings.Contains(export.Body, "555-0100") || strings.Contains(export.Body, "bystander") {
		t.Errorf("the export lacks a payload, or has another's: %s", export.Body)
	}
	var f follower
	f.follow(r)

	personal := []string{v.ID, "cus_gone", "cus_former", "sub_gone", "in_gone", "Ada Payer", "555-0100", "unreadable-one"}
	if found := r.traces(personal...); len(found) != len(personal) {
		t.Fatalf("before erasure the search finds only %q", found)
	}
	v.Delete("/api/v1/customers/me").Want(http.StatusAccepted)
	r.app.Get(customers+v.ID).Refused(404, "not_found")
	r.after(31*day, "queue_customers WHERE id = $1", v.ID)
	r.send(append(history(1), standin.Checkout(1, "cus_late", v.ID), standin.StripeEvent("customer.created", 1, standin.StripeObject{"id": "cus_late"}),
		standin.SubscriptionUpdated(1, standin.Subscription("sub_b", "cus_bystander", "active", "price_founders").For(v.ID)))...)
	if found := r.traces(append(personal, "cus_late")...); len(found) > 0 {
		t.Errorf("after erasure the database holds %q", found)
	}
	r.wantRoles(bystander, "antlers-founders")
	if f.follow(r); len(f.objects) != 2 {
		t.Errorf("a follower is left with %v, want the bystander's customer and subscription", f.objects)
	}

	returned := r.linked("cus_gone")
	r.send(history(2)...)
	r.wantRoles(returned, pro)
}

func TestEventsApplyWhileAPurgeSearchesTheTrail(t *testing.T) {
	t.Parallel()
	r := start(t)
	erased, paying := r.linked("cus_gone"), r.linked("cus_1")
	// The purge takes this lock when it has searched, so holding it draws the search out.
	release := pgtest.Hold(t, r.DB, "SELECT pg_advisory_xact_lock(hashtext('queue_erased'))")
	r.exec("UPDATE queue_customers SET erase_requested_at = now() WHERE id = $1", erased)
	r.Advance(31 * day)
	testkit.Eventually(t, "the purge to wait", func() bool {
		return r.Count("pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'") > 0
	})
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")))
	r.wantRoles(paying, pro)
	release()
	r.after(0, "queue_billing_links WHERE customer_id = $1", erased)
}

func TestRetention(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	event := standin.SubscriptionUpdated(0, proSubscription("active"))
	r.send(event, standin.SubscriptionUpdated(0, standin.StripeObject{}), standin.StripeEvent("customer.created", 0, standin.StripeObject{"id": "cus_nobodys"}))
	r.Advance(2 * day)
	r.send(standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_1", "cus_1", "paid")))

	r.after(29*day, "queue_billing_events WHERE id = $1 AND payload IS NOT NULL", event["id"])
	if kept := r.text("SELECT string_agg(state, ' ' ORDER BY state) FROM queue_billing_events WHERE payload IS NOT NULL"); kept != "applied parked" {
		t.Errorf("payloads are kept of events that are %q, want the younger one's and the parked one's", kept)
	}
	r.send(event)
	r.wantAudited(id, "billing.subscription.changed", 1)

	r.after(710*day, "(SELECT id FROM queue_billing_events UNION SELECT stripe_id FROM queue_billing_mirror WHERE stripe_id = 'cus_nobodys') old")
	r.app.Get(customers+id+"/invoices").OK().Has("invoices.#", "1")
	r.wantRoles(id, pro)
}

func TestErasureOfAPayingCustomerWarnsThemAndTheOperator(t *testing.T) {
	t.Parallel()
	r := start(t)
	operator := r.Operator(t, "admin")
	end := time.Now().Add(10 * day)
	for name, c := range map[string]struct {
		status, field string
		value         any
		charges       bool
	}{
		"active":         {"active", "cancel_at", nil, true},
		"trial":          {"trialing", "cancel_at", nil, true},
		"unpaid":         {"unpaid", "cancel_at", nil, true},
		"ends_next_year": {"active", "cancel_at", end.Add(365 * day).Unix(), true},
		"owing":          {"past_due", "cancel_at_period_end", true, true},
		"ending":         {"active", "cancel_at_period_end", true, false},
		"ending_by_date": {"active", "cancel_at", end.Unix(), false},
		"cancelled":      {"canceled", "cancel_at", nil, false},
	} {
		v := r.SignUp(t)
		subscription := standin.SubscriptionUntil(end, "sub_"+name, "cus_"+name, c.status, "price_unlisted").With(c.field, c.value).For(v.ID)
		r.send(standin.SubscriptionUpdated(0, subscription))
		r.Logs.TakeAll()
		charges, count := strconv.FormatBool(c.charges), map[bool]int{true: 1}[c.charges]
		v.Get(visitor.Me).OK().Has("subscribed", charges)
		v.Delete(visitor.Me).Want(http.StatusAccepted).Has("subscribed", charges)
		if letter := r.Mail.Take(t, v.Email, "being erased"); strings.Contains(letter.Text, "go on being charged") != c.charges {
			t.Errorf("%s: the mail says %q", name, letter.Text)
		}
		logged := r.Logs.FilterMessage("billing_erased_customer_still_subscribed").Len()
		audited := r.Count("customer_audit_events WHERE customer_id = $1 AND metadata ->> 'subscriptions_to_cancel' = '1'", v.ID)
		if logged != count || audited != count {
			t.Errorf("%s: %d log lines and %d audit rows, want %d", name, logged, audited, count)
		}
		if list := operator.Get(adminReview).OK().Has("subscriptions.#", strconv.Itoa(count)); c.charges {
			list.Has("subscriptions.0.id", "sub_"+name).Has("subscriptions.0.reason", "erasure")
		}
		testkit.Eventually(t, "the gauge agrees", func() bool { return r.gauge("queue_origin_billing_subscriptions_to_cancel") == float64(count) })
		r.send(standin.StripeEvent("customer.subscription.deleted", 1, subscription))
	}
}
