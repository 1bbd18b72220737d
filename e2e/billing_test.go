package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/stripesig"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	st "github.com/queue-origin/queue-origin/internal/testkit/stripetest"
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

func billingSend(t *testing.T, site visitor.Site, secret string, event st.Object) *visitor.Reply {
	t.Helper()
	return site.New(t).Post(billingWebhook, event.String(), "Stripe-Signature", stripesig.Sign(secret, []byte(event.String()), time.Now()))
}

func TestBillingOpensAndClosesARoute(t *testing.T) {
	t.Parallel()
	s := billingStack(t, nil)
	v := s.Site.SignUp(t)
	v.Get("/pro").Refused(403, "forbidden")
	// Well over the API's limit on a body.
	subscription := st.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID).With("description", strings.Repeat("x", 200<<10))
	created := st.Event("customer.subscription.created", 0, subscription)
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

	billingSend(t, s.Site, origin.StripeSecret, st.Event("customer.subscription.deleted", 1, subscription.With("status", "canceled"))).OK()
	awaitStatus(t, v, "/pro", http.StatusForbidden)
}

func TestBillingOnTwoNodesBehindPgBouncer(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	a := billingStack(t, map[string]string{"DATABASE_URL": pgBouncer(t, database)})
	b := billingStack(t, a.Shared)
	v, service := a.Site.SignUp(t), b.Site.New(t)
	service.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	subscription, path := st.Subscription("sub_1", "cus_1", "active", "price_pro"), "/api/v1/billing/customers/"+v.ID
	toBoth := func(event st.Object) {
		billingSend(t, a.Site, origin.StripeSecret, event).OK()
		billingSend(t, b.Site, origin.StripeSecret, event).OK()
	}
	toBoth(st.Updated(0, subscription))
	toBoth(st.Event("invoice.paid", 0, st.Invoice("in_1", "cus_1", "paid")))
	service.Do(http.MethodPut, path, visitor.Object{"stripe_customer_id": "cus_1"}).OK()
	awaitStatus(t, v, "/pro", http.StatusOK)

	toBoth(st.Event("customer.subscription.deleted", 1, subscription.With("status", "canceled")))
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
	billingSend(t, s.Site, origin.StripeSecret, st.Updated(0, st.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID))).OK()
	testkit.Eventually(t, "the worker is at the grant", func() bool {
		return pgtest.Value[bool](t, s.DB, "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep')")
	})
	billingSend(t, s.Site, origin.StripeSecret, st.Event("invoice.paid", 0, st.Invoice("in_1", "cus_1", "paid"))).OK()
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

func TestBillingButtonsInDev(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	v := visitor.Site{URL: dev.URL, Origin: dev.URL, RPID: "localhost"}.New(t)
	email := visitor.NewAddress()
	v.Register(email, visitor.NewPasskey()).OK()
	v.Post("/api/v1/auth/email/verify", visitor.Object{"code": dev.Code(email)}).OK()
	v.SaveCodes().OK()
	v.AddPasskey(visitor.NewPasskey()).OK()

	page := browser.New(t).Page()
	page.Open(dev.URL + "/health")
	page.Eval(`(cookie) => { document.cookie = cookie }`, v.Cookie())
	page.Open(dev.URL)
	for range 2 {
		page.WaitText("Your tier is free")
		page.Press("Subscribe to pro")
		page.WaitText("Your tier is pro")
		page.Screenshot("dev-billing")
		page.Press("Cancel the subscription")
	}
	page.WaitText("Your tier is free")
}
