package billing_test

import (
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	st "github.com/queue-origin/queue-origin/internal/testkit/stripetest"
)

func TestEachStatus(t *testing.T) {
	t.Parallel()
	r := start(t)
	for status, want := range map[string]string{
		"trialing": pro, "active": pro, "past_due": pro,
		"incomplete": "", "incomplete_expired": "", "unpaid": "", "paused": "", "canceled": "", "yet_to_be_invented": "",
	} {
		id := r.linked("cus_" + status)
		subscription := st.Subscription("sub_"+status, "cus_"+status, "active", "price_pro")
		r.send(st.Updated(0, subscription), st.Updated(1, subscription.With("status", status)))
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
	yearly := st.Subscription("sub_2", "cus_1", "active", "price_pro_yearly", "price_unlisted")
	r.send(st.Updated(0, proSubscription("active")), st.Updated(0, yearly), st.Updated(1, proSubscription("canceled")))
	r.wantRoles(id, pro)
	r.app.Get(customers+id).OK().Has("tier", "pro")
	r.wantAudited(id, "customer.role.granted", 1)
	r.wantAudited(id, "billing.subscription.changed", 3)

	r.send(st.Updated(2, st.Subscription("sub_2", "cus_1", "active", "price_founders")))
	r.wantRoles(id, "antlers-founders")
	r.wantAudited(id, "customer.role.revoked", 1)

	r.send(st.Event("customer.deleted", 3, st.Object{"id": "cus_1"}))
	r.wantRoles(id)
}

func TestAnOperatorsGrantOutlivesTheSubscription(t *testing.T) {
	t.Parallel()
	r := start(t)
	v := r.SignUp(t)
	r.send(st.Updated(0, proSubscription("active").For(v.ID)))
	r.exec("INSERT INTO queue_customer_roles (customer_id, role, source) VALUES ($1, $2, 'operator')", v.ID, pro)
	r.send(st.Updated(1, proSubscription("canceled")))
	r.wantRoles(v.ID)
	v.SignIn().OK()
	v.Get("/app?roles=" + pro).OK()
}

func TestAReloadedTierTableIsReconciled(t *testing.T) {
	t.Parallel()
	r := start(t)
	loses, gains := r.linked("cus_1"), r.linked("cus_2")
	r.send(st.Updated(0, proSubscription("active")), st.Updated(0, st.Subscription("sub_2", "cus_2", "active", "price_new")))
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
