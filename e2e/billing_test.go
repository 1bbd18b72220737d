package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/stripe"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const billingWebhook = "/api/v1/billing/webhook"

func billingStack(t *testing.T, env map[string]string) *origin.Stack {
	t.Helper()
	return origin.StartStack(t, origin.StackOptions{
		Env: env,
		Identity: `tier pro antlers-pro {$PRICE:price_pro}
			stripe_mode test
			stripe_payload_retention 7d`,
		Site: origin.FullChain + "require_session /pro {\nroles antlers-pro\n}",
	})
}

func billingSend(t *testing.T, site visitor.Site, secret string, event standin.StripeObject) *visitor.Reply {
	t.Helper()
	return site.New(t).Post(billingWebhook, event.String(), "Stripe-Signature", stripe.Sign(secret, []byte(event.String()), time.Now()))
}

func TestBillingOpensAndClosesARoute(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v := s.Site.SignUp(t)
	v.Get("/pro").Refused(403, "forbidden")
	// Well over the API's limit on a body.
	subscription := standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID).With("description", strings.Repeat("x", 200<<10))
	created := standin.StripeEvent("customer.subscription.created", 0, subscription)
	billingSend(t, s.Site, "whsec_another", created).Refused(400, "invalid_signature")
	billingSend(t, s.Site, origin.StripeSecret, created.With("livemode", true)).Refused(400, "wrong_mode")

	billingSend(t, s.Site, origin.StripeSecret, created).OK()
	awaitStatus(t, v, "/pro", http.StatusOK)
	service, path := s.Site.New(t), "/api/v1/billing/customers/"+v.ID+"/subscriptions"
	service.Get(path).Refused(401, "invalid_service_token")
	service.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	service.Get(path).OK().Has("subscriptions.0.status", "active")
	service.Post("/api/internal/billing/mirror-sync", nil).OK().Has("changes.1.customer_id", v.ID)

	s.Reload(map[string]string{"PRICE": "price_other"})
	awaitStatus(t, v, "/pro", http.StatusForbidden)
	s.Reload(map[string]string{"PRICE": "price_pro"})
	awaitStatus(t, v, "/pro", http.StatusOK)

	billingSend(t, s.Site, origin.StripeSecret, standin.StripeEvent("customer.subscription.deleted", 1, subscription.With("status", "canceled"))).OK()
	awaitStatus(t, v, "/pro", http.StatusForbidden)
}

func TestBillingOnTwoNodesBehindPgBouncer(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	a := billingStack(t, map[string]string{"DATABASE_URL": pgBouncer(t, database)})
	b := billingStack(t, a.Shared)
	v, service := a.Site.SignUp(t), b.Site.New(t)
	service.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	subscription, path := standin.Subscription("sub_1", "cus_1", "active", "price_pro"), "/api/v1/billing/customers/"+v.ID
	toBoth := func(event standin.StripeObject) {
		billingSend(t, a.Site, origin.StripeSecret, event).OK()
		billingSend(t, b.Site, origin.StripeSecret, event).OK()
	}
	toBoth(standin.SubscriptionUpdated(0, subscription))
	toBoth(standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_1", "cus_1", "paid")))
	service.Do(http.MethodPut, path, visitor.Object{"stripe_customer_id": "cus_1"}).OK()
	awaitStatus(t, v, "/pro", http.StatusOK)

	toBoth(standin.StripeEvent("customer.subscription.deleted", 1, subscription.With("status", "canceled")))
	awaitStatus(t, v, "/pro", http.StatusForbidden)
	service.Get(path+"/invoices").OK().Has("invoices.0.id", "in_1")
	service.Post("/api/internal/billing/mirror-sync", nil).OK().Has("changes.#", "3")
	v.Get(visitor.Me+"/export").OK().Has("billing.subscriptions.0.status", "canceled")
	if n := pgtest.Value[int](t, database, "SELECT count(*) FROM customer_audit_events WHERE metadata ->> 'role' = 'antlers-pro'"); n != 2 {
		t.Errorf("%d audit rows for the role, want its grant and its end", n)
	}
	if logs := a.Logs() + b.Logs(); strings.Contains(logs, `"level":"error"`) {
		t.Errorf("a node logged an error:\n%s", logs)
	}
}

func TestBillingLosesNothingToAKill(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v := s.Site.SignUp(t)
	// The grant stalls until the gate opens, so the kill comes in mid-transaction.
	pgtest.Exec(t, s.DB, `CREATE TABLE gate ();
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
		$$ BEGIN WHILE NOT EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.01); END LOOP; RETURN NULL; END $$;
		CREATE TRIGGER stall AFTER INSERT ON queue_customer_roles FOR EACH ROW EXECUTE FUNCTION stall()`)
	billingSend(t, s.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID))).OK()
	testkit.Eventually(t, "the worker is at the grant", func() bool {
		return pgtest.Value[bool](t, s.DB, "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep')")
	})
	billingSend(t, s.Site, origin.StripeSecret, standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_1", "cus_1", "paid"))).OK()
	s.Kill()
	pgtest.Exec(t, s.DB, "INSERT INTO gate DEFAULT VALUES")
	if n := pgtest.Value[int](t, s.DB, "SELECT count(*) FROM queue_billing_events WHERE state = 'pending'"); n != 2 {
		t.Fatalf("%d events were pending at the kill, want 2", n)
	}

	restarted := billingStack(t, s.Shared)
	awaitStatus(t, v.At(restarted.URL), "/pro", http.StatusOK)
	testkit.Eventually(t, "the invoice is mirrored", func() bool {
		return restarted.Site.New(t).Get("/api/v1/billing/customers/"+v.ID+"/invoices", "X-Queue-Service-Token", origin.ServiceToken).Field("invoices.0.id") == "in_1"
	})
	if n := pgtest.Value[int](t, s.DB, "SELECT count(*) FROM customer_audit_events WHERE metadata ->> 'role' = 'antlers-pro'"); n != 1 {
		t.Errorf("%d audit rows for the role, want 1", n)
	}
}

func billingMetric(t *testing.T, s *origin.Stack, line string) {
	t.Helper()
	testkit.Eventually(t, "the metrics to have "+line, func() bool { return strings.Contains(s.Admin("/metrics"), "\nqueue_origin_billing_"+line+"\n") })
}

func TestBillingTakesOnlyOurOwnSnapshotEvents(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v := s.Site.SignUp(t)
	event := standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID))
	billingApply(t, s, event.With("account", "acct_1"))
	v.Get(visitor.Me).OK().Has("tier", "free")
	billingMetric(t, s, "connect_events_ignored_total 1")
	s.WaitLog("billing_connect_event_ignored")
	billingSend(t, s.Site, origin.StripeSecret, event.With("object", "v2.core.event")).Refused(400, "thin_event")
}

func TestBillingShowsNothingThatStripeHasRetired(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v, service := s.Site.SignUp(t), s.Site.New(t)
	service.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	billingApply(t, s, standin.Checkout(0, "cus_1", v.ID), standin.Checkout(1, "cus_2", v.ID), standin.StripeEvent("customer.deleted", 2, standin.StripeObject{"id": "cus_2"}),
		standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_1", "cus_1", "paid").With("hosted_invoice_url", "https://invoice.stripe.com/i/1").With("created", time.Now().AddDate(0, -2, 0).Unix())))
	service.Get("/api/v1/billing/customers/"+v.ID+"/invoices").OK().Has("invoices.0.id", "in_1").Has("invoices.0.hosted_invoice_url", "")
	service.Get("/api/v1/billing/customers/"+v.ID).OK().Has("stripe_customer_id", "cus_1")
}

// billingApply sends events, and waits until none is pending.
func billingApply(t *testing.T, s *origin.Stack, events ...standin.StripeObject) {
	t.Helper()
	for _, event := range events {
		billingSend(t, s.Site, origin.StripeSecret, event).OK()
	}
	testkit.Eventually(t, "no event to be pending", func() bool {
		return pgtest.Value[int](t, s.DB, "SELECT count(*) FROM queue_billing_events WHERE state = 'pending'") == 0
	})
}

func TestBillingKeepsRolesOnANodeWithNoPrices(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v := s.Site.SignUp(t)
	subscription := standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID)
	billingApply(t, s, standin.SubscriptionUpdated(0, subscription))
	s.Kill()

	unset := origin.StartStack(t, origin.StackOptions{Env: s.Shared, Identity: "tier pro antlers-pro {$STRIPE_PRICES_PRO}"})
	billingApply(t, unset, standin.SubscriptionUpdated(1, subscription))
	v.At(unset.URL).Get(visitor.Me).OK().Has("tier", "pro")
	testkit.Eventually(t, "a warning", func() bool { return strings.Contains(unset.Logs(), "billing_tier_has_no_prices") })
}

func TestBillingAsksStripeForWhatEventsDidNotTell(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	left, bought := s.Site.SignUp(t), s.Site.SignUp(t)
	billingApply(t, s, standin.SubscriptionUpdated(0, standin.SubscriptionUntil(time.Now().AddDate(0, 0, -1), "sub_1", "cus_1", "active", "price_pro").For(left.ID)))
	billingMetric(t, s, "subscriptions_lapsed 1")
	awaitStatus(t, left, "/pro", http.StatusOK)
	s.Stop()

	long := standin.Subscription("sub_2", "cus_2", "active", "price_a", "price_b", "price_pro").For(bought.ID)
	api := standin.StartStripe(t, standin.Subscription("sub_1", "cus_1", "canceled", "price_pro"), long)
	s.Shared["STRIPE_API_KEY"] = standin.StripeKey
	keyed := origin.StartStack(t, origin.StackOptions{Env: s.Shared, Identity: "tier pro antlers-pro price_pro\nstripe_api_key {env.STRIPE_API_KEY} " + api.URL})
	billingApply(t, keyed, standin.SubscriptionUpdated(0, long.FirstItems(1)))
	testkit.Eventually(t, "the roles to follow Stripe's answers", func() bool {
		return left.At(keyed.URL).Get(visitor.Me).Field("tier") == "free" && bought.At(keyed.URL).Get(visitor.Me).Field("tier") == "pro"
	})
	billingMetric(t, keyed, "subscriptions_lapsed 0")
}

func TestBillingWarnsBeforeAPayingCustomerIsErased(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	id := pgtest.Value[string](t, u.stack.DB, "SELECT id::text FROM queue_customers")
	billingApply(t, u.stack, standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(id)))
	// The page was opened before they subscribed.
	u.Press("Erase my account")
	u.Find("dialog[open] .banner", "Cancel your subscription first")
	u.inspect("account-erase-subscribed")
	u.visit("/auth/account")
	u.WaitText("You have a subscription")
	u.Press("Erase my account")
	u.Click("dialog [type=checkbox]")
	u.confirm("Erase for good")
	u.WaitText("Your subscription has not been cancelled")
	if letter := u.stack.Site.Mail.Take(t, u.email, "being erased"); !strings.Contains(letter.Text, "go on being charged") {
		t.Errorf("the mail says %q", letter.Text)
	}
	billingMetric(t, u.stack, "subscriptions_to_cancel 1")
}

func TestBillingShowsTheOperatorWhatToCancel(t *testing.T) {
	t.Parallel()
	s, enrol := adminStack(t, origin.StackOptions{
		Identity: "tier pro antlers-pro price_pro", Site: "stripe_signature " + billingWebhook + " {env.STRIPE_WEBHOOK_SECRET}\nidentity billing",
	})
	customer := s.Site.SignUp(t)
	billingSend(t, s.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(customer.ID))).OK()
	testkit.Eventually(t, "the subscription", func() bool { return customer.Get(visitor.Me).Field("tier") == "pro" })
	customer.Delete(visitor.Me).Want(http.StatusAccepted)

	p := enrol()
	p.Find("h1", "Overview")
	p.Open(s.Site.Origin + "/auth/admin/billing")
	p.Find("tr", "sub_1")
	p.inspect("billing-review")
	p.Open(s.Site.Origin + "/auth/admin/customers/" + customer.ID)
	p.WaitText("erasure does not cancel")
}
