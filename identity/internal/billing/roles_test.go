package billing_test

import (
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func TestEachStatus(t *testing.T) {
	t.Parallel()
	r := start(t)
	for status, want := range map[string]string{
		"trialing": pro, "active": pro, "past_due": pro,
		"incomplete": "", "incomplete_expired": "", "unpaid": "", "paused": "", "canceled": "", "yet_to_be_invented": "",
	} {
		id := r.linked("cus_" + status)
		subscription := standin.Subscription("sub_"+status, "cus_"+status, "active", "price_pro")
		r.send(standin.SubscriptionUpdated(0, subscription), standin.SubscriptionUpdated(1, subscription.With("status", status)))
		if got := r.roles(id); got != want {
			t.Errorf("%s gives %q, want %q", status, got, want)
		}
		r.app.Get(customers+id+"/subscriptions").OK().Has("subscriptions.#", "1").Has("subscriptions.0.status", status)
	}
}

func TestRolesFollowAllOfACustomersSubscriptions(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	yearly := standin.Subscription("sub_2", "cus_1", "active", "price_pro_yearly", "price_unlisted")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")), standin.SubscriptionUpdated(0, yearly), standin.SubscriptionUpdated(1, proSubscription("canceled")))
	r.wantRoles(id, pro)
	r.app.Get(customers+id).OK().Has("tier", "pro")
	r.wantAudited(id, "customer.role.granted", 1)
	r.wantAudited(id, "billing.subscription.changed", 3)

	r.send(standin.SubscriptionUpdated(2, standin.Subscription("sub_2", "cus_1", "active", "price_founders")))
	r.wantRoles(id, "antlers-founders")
	r.wantAudited(id, "customer.role.revoked", 1)

	r.send(standin.StripeEvent("customer.deleted", 3, standin.StripeObject{"id": "cus_1"}))
	r.wantRoles(id)
}

func TestAnOperatorsGrantOutlivesTheSubscription(t *testing.T) {
	t.Parallel()
	r := start(t)
	v := r.SignUp(t)
	r.send(standin.SubscriptionUpdated(0, proSubscription("active").For(v.ID)))
	r.exec("INSERT INTO queue_customer_roles (customer_id, role, source) VALUES ($1, $2, 'operator')", v.ID, pro)
	r.send(standin.SubscriptionUpdated(1, proSubscription("canceled")))
	r.wantRoles(v.ID)
	v.SignIn().OK()
	v.Get("/app?roles=" + pro).OK()
}

func TestAReloadedTierTableIsReconciled(t *testing.T) {
	t.Parallel()
	r := start(t)
	loses, gains := r.linked("cus_1"), r.linked("cus_2")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")), standin.SubscriptionUpdated(0, standin.Subscription("sub_2", "cus_2", "active", "price_new")))
	r.wantRoles(loses, pro)
	r.wantRoles(gains)

	r.Reload(func(c *identity.Config) {
		c.Tiers = []identity.Tier{{Name: "plus", Role: "plus", Prices: []string{"price_new"}}}
	})
	testkit.Eventually(t, "the roles follow the table", func() bool { return r.roles(loses) == "" && r.roles(gains) == "plus" })
	r.wantAudited(loses, "customer.role.revoked", 1)

	r.Reload(func(c *identity.Config) { c.Tiers = nil })
	testkit.Eventually(t, "no tier is left", func() bool { return r.roles(gains) == "" })
}

func TestAPeriodicJobMendsRoles(t *testing.T) {
	t.Parallel()
	r := start(t)
	// Mail and nodes of the first release use other queues.
	const finished = "queue_jobs.river_job WHERE kind = 'billing_reconcile' AND queue = 'upkeep' AND state = 'completed'"
	testkit.Eventually(t, "the job's first run", func() bool { return r.Count(finished) > 0 })
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")))
	r.exec("DELETE FROM queue_customer_roles WHERE source = 'billing'")

	// This spares the test the minute until the next run.
	r.exec("INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts) SELECT kind, queue, args, max_attempts FROM " + finished)
	testkit.Eventually(t, "the role is back", func() bool { return r.roles(id) == pro })
	r.wantAudited(id, "customer.role.granted", 2)
}

func TestATierWithNoPricesWithdrawsNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	idle, renews, relinked, cancels, founder := r.linked("cus_1"), r.linked("cus_2"), r.linked("cus_3"), r.linked("cus_4"), r.linked("cus_5")
	for n := 1; n <= 4; n++ {
		r.send(standin.SubscriptionUpdated(0, subscriptionOf(n)))
	}
	r.send(standin.SubscriptionUpdated(0, standin.Subscription("sub_5", "cus_5", "active", "price_founders")))

	tiers := r.Config.Tiers
	r.Reload(func(c *identity.Config) {
		c.Tiers = []identity.Tier{{Name: "founders", Role: "antlers-founders", Prices: []string{"price_other"}}, {Name: "pro", Role: pro}}
	})
	testkit.Eventually(t, "the tier that has prices is reconciled", func() bool { return r.roles(founder) == "" })
	r.send(standin.SubscriptionUpdated(1, subscriptionOf(2)), standin.SubscriptionUpdated(1, subscriptionOf(4).With("status", "canceled")))
	r.put(relinked, "cus_3").OK()
	for _, id := range []string{idle, renews, relinked, cancels} {
		r.wantRoles(id, pro)
	}
	if warned := r.Logs.FilterMessage("billing_tier_has_no_prices").All(); len(warned) != 1 || warned[0].ContextMap()["tier"] != "pro" {
		t.Errorf("warned %v", warned)
	}

	r.Reload(func(c *identity.Config) { c.Tiers = tiers })
	testkit.Eventually(t, "the cancellation counts once the prices are back", func() bool { return r.roles(cancels) == "" })
	r.wantAudited(idle, "customer.role.revoked", 0)
}
