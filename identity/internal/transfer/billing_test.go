package transfer_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func subscriber(id string) object {
	return with(row(id), object{"roles": []string{pro}, "stripe_customer_id": "cus_" + id})
}

// send delivers events, and waits until they are applied.
func (r rig) send(events ...standin.StripeObject) {
	r.t.Helper()
	for _, event := range events {
		r.New(r.t).Post("/api/v1/billing/webhook", event, identitytest.StripeHeader, "signed").OK()
	}
	testkit.Eventually(r.t, "the events", func() bool { return r.Count("queue_billing_events WHERE state = 'pending'") == 0 })
}

// paying lists the external ids of those who hold the tier's role from billing.
func (r rig) paying() string {
	return pgtest.Value[string](r.t, r.DB, `SELECT coalesce(string_agg(external_id, ' ' ORDER BY external_id), '')
		FROM queue_customer_roles JOIN queue_customers c ON c.id = customer_id WHERE source = 'billing'`)
}

func (r rig) wantPaying(want string) {
	r.t.Helper()
	if got := r.paying(); got != want {
		r.t.Fatalf("%q have the tier, want %q", got, want)
	}
}

func TestAnImportedTierStandsUntilAnEventDecides(t *testing.T) {
	t.Parallel()
	r := start(t)
	subscription := func(id, status string) standin.StripeObject {
		return standin.SubscriptionUpdated(0, standin.Subscription("sub_"+id+status, "cus_"+id, status, "price_pro"))
	}
	r.send(subscription("early", "active"), subscription("gone", "canceled"))
	others := lines(with(subscriber("early"), object{"roles": nil}), subscriber("gone"), with(row("gift"), object{"roles": []string{pro}}), subscriber("a"))
	r.load(others+lines(subscriber("b"), subscriber("c")), "created 6")
	r.wantPaying("a b c early")

	// The check of all roles takes this one, which came by no import, and leaves the others.
	pgtest.Exec(t, r.DB, "INSERT INTO queue_customer_roles (customer_id, role, source) VALUES ($1, $2, 'billing')", r.idOf("gift"), pro)
	r.Reload()
	testkit.Eventually(t, "the roles to be checked", func() bool { return !strings.Contains(r.paying(), "gift") })
	r.send(standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_1", "cus_a", "paid")), subscription("a", "incomplete"))
	r.wantPaying("a b c early")

	r.send(subscription("a", "canceled"))
	r.wantPaying("b c early")
	r.load(others+lines(with(subscriber("b"), object{"roles": nil}), row("c")), "updated 2, unchanged 4")
	r.wantPaying("early")
	r.send(subscription("b", "active"), subscription("c", "active"))
	r.wantPaying("b early")

	app := r.AsService(t, "app")
	app.Get("/api/v1/billing/customers/"+r.idOf("b")).OK().Has("tier", "pro")
	wantAll(t, app.Post("/api/internal/billing/mirror-sync", nil).OK().Body, r.idOf("early"))
	r.load(lines(subscriber("d")), "created 1")
	app.Do(http.MethodDelete, "/api/v1/billing/customers/"+r.idOf("d"), nil).Want(204)
	app.Do(http.MethodPut, "/api/v1/billing/customers/"+r.idOf("c"), object{"stripe_customer_id": "cus_d"}).OK()
	r.wantPaying("b early")
}

func TestAJobFetchesImportedSubscriptions(t *testing.T) {
	t.Parallel()
	active := standin.Subscription("sub_a", "cus_a", "active", "price_pro")
	api := standin.StartStripe(t, active, standin.Subscription("sub_b", "cus_b", "canceled", "price_pro"), standin.Subscription("sub_c", "cus_c", "trialing", "price_pro"))
	if err := api.AddCustomer("cus_none"); err != nil {
		t.Fatal(err)
	}
	r := start(t, func(c *identity.Config) { c.Stripe.APIKey, c.Stripe.APIURL = standin.StripeKey, api.URL })
	file := lines(subscriber("a"), subscriber("b"), with(subscriber("c"), object{"roles": nil}), subscriber("none"), subscriber("unknown"))
	r.load(file, "created 5")
	testkit.Eventually(t, "the job", func() bool {
		return r.Count("queue_billing_links WHERE fetch_after < now() + interval '1 minute'") == 0
	})
	r.wantPaying("a c unknown")
	r.load(file, "unchanged 5")
	r.load(lines(with(subscriber("none"), object{"roles": nil})), "updated 1")
	r.load(file, "updated 1")
	r.wantPaying("a c unknown")
	r.send(standin.SubscriptionUpdated(0, active.With("status", "unpaid")))
	r.wantPaying("c unknown")
}
