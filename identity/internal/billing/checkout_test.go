package billing_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	checkout = "/api/v1/billing/checkout"
	portal   = "/api/v1/billing/portal"
	plan     = "/api/v1/billing/plan"
)

func selling(api *standin.Stripe) func(*identity.Config) {
	return func(c *identity.Config) {
		asking(api)(c)
		c.Stripe.Checkout = true
	}
}

// shop is a server with stripe_checkout. Its Stripe holds all events back until deliver is called.
type shop struct {
	*rig
	api *standin.Stripe
}

func startShop(t *testing.T, subscriptions ...standin.StripeObject) shop {
	api := standin.StartStripe(t, subscriptions...)
	return shop{start(t, selling(api)), api}
}

func (s shop) deliver() {
	s.api.Deliver(s.URL+webhook, "unchecked", http.Header{identitytest.StripeHeader: {"signed"}})
}

func (s shop) wantAtStripe(customers, subscriptions int) {
	s.t.Helper()
	if c, n := s.api.Counts(); c != customers || n != subscriptions {
		s.t.Fatalf("Stripe has %d customers and %d subscriptions, want %d and %d", c, n, customers, subscriptions)
	}
}

func buy(v *visitor.Visitor, price string) *visitor.Reply {
	return v.Post(checkout, standin.StripeObject{"price": price})
}

func checkoutURL(v *visitor.Visitor, price string) string {
	return buy(v, price).OK().Has("portal", "false").Field("url")
}

// failing fails the calls that begin with a text.
func failing(start string, status int) func(string) int {
	return func(call string) int { return map[bool]int{true: status}[strings.HasPrefix(call, start)] }
}

func TestCheckoutIsOffUntilAskedFor(t *testing.T) {
	t.Parallel()
	r := start(t, asking(standin.StartStripe(t)))
	v := r.SignUp(t)
	for _, path := range []string{checkout, portal, plan, "/auth/checkout"} {
		v.Post(path, nil).OK().Has("X-Queue-Subject.0", v.ID) // the app answers
	}
	r.Config.Stripe.APIKey, r.Config.Stripe.Checkout = "", true
	if _, err := identity.New(r.Config, nil); err == nil || !strings.Contains(err.Error(), "stripe_checkout: needs stripe_api_key") {
		t.Errorf("with no key: %v", err)
	}
}

func TestCheckoutFromFreeToPaidAndBack(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	v := s.SignUp(t)
	for _, price := range []string{"", "price_other", "price_pro price_founders", "PRICE_PRO"} {
		buy(v, price).Refused(422, "invalid_price")
	}
	v.Post(checkout, standin.StripeObject{"price": "price_pro"}, "Sec-Fetch-Site", "cross-site").Refused(403, "cross_origin")
	if s.api.Calls("") > 0 {
		t.Fatal("a refused request reached Stripe")
	}
	v.Get(plan).OK().Has("tier", "free").Has("subscription", "").Has("tiers.1.prices.1", "price_pro_yearly")

	first := checkoutURL(v, "price_pro")
	if again := checkoutURL(v, "price_pro"); again != first {
		t.Errorf("the same order got a second checkout")
	}
	s.api.Pay(first)
	// No event has come.
	for _, price := range []string{"price_pro", "price_founders"} {
		buy(v, price).OK().Has("portal", "true")
	}
	v.Get(plan).OK().Has("tier", "free")

	s.deliver()
	testkit.Eventually(t, "the role", func() bool { return v.Get(plan).Field("tiers.1.held") == "true" })
	v.Get(plan).Has("tier", "pro").Has("subscription.status", "active").Has("subscription.renews", "true")
	subscription := s.app.Get(customers + v.ID + "/subscriptions").Field("subscriptions.0.id")
	press := func(button string) {
		req := httptest.NewRequest(http.MethodPost, v.Post(portal, nil).OK().Field("url"), strings.NewReader(button+"="+subscription))
		req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		s.api.ServeHTTP(httptest.NewRecorder(), req)
	}
	press("toggle")
	testkit.Eventually(t, "the plan to end with its period", func() bool { return v.Get(plan).Field("subscription.renews") == "false" })
	buy(v, "price_pro").OK().Has("portal", "true")
	press("cancel")
	testkit.Eventually(t, "the role to go", func() bool { return v.Get(plan).Field("tier") == "free" })

	s.api.Pay(checkoutURL(v, "price_pro"))
	s.wantAtStripe(1, 1)
	s.wantAudited(v.ID, "billing.customer.linked", 1)
	s.wantAudited(v.ID, "billing.checkout.started", 2)
	s.wantAudited(v.ID, "billing.portal.opened", 5)
}

func TestTabsOnTwoNodesMakeOneCustomerAndOneSubscription(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	s.deliver()
	other := s.Another()
	const people, tabs = 3, 6
	for round := range people {
		v := s.SignUp(t)
		var clicks sync.WaitGroup
		urls := make([]string, tabs)
		for i := range urls {
			tab := v.Copy().At([]string{s.URL, other.URL}[i%2])
			price := []string{"price_pro", "price_pro_yearly", "price_founders"}[i%(round+1)]
			clicks.Go(func() {
				// In the last round each tab pays at once, while the others are still asking.
				if urls[i] = buy(tab, price).OK().Field("url"); round == people-1 && strings.Contains(urls[i], "/pay/") {
					s.api.Pay(urls[i])
				}
			})
		}
		clicks.Wait()
		if round == 0 && len(slices.Compact(slices.Clone(urls))) != 1 {
			t.Errorf("clicks on one price got different checkouts: %q", urls)
		}
		for _, url := range urls {
			s.api.Pay(url)
		}
		s.wantAtStripe(round+1, round+1)
	}
}

func TestPayingInOneTabWhileAnotherAsks(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	for i, price := range []string{"price_pro", "price_founders"} {
		v := s.SignUp(t)
		s.api.Fail(nil)
		first := checkoutURL(v, "price_pro")
		// This is after the list of subscriptions, which shows none.
		s.api.Fail(func(call string) int {
			if strings.Contains(call, "/v1/checkout/sessions/") {
				s.api.Pay(first)
			}
			return 0
		})
		buy(v, price).OK().Has("portal", "true")
		s.wantAtStripe(i+1, i+1)
	}
}

func TestSubscribersFromElsewhere(t *testing.T) {
	t.Parallel()
	s := startShop(t, standin.Subscription("sub_1", "cus_unheard", "past_due", "price_unlisted"),
		standin.Subscription("sub_2", "cus_unheard", "canceled", "price_pro"), standin.Subscription("sub_3", "cus_unheard", "canceled", "price_pro"),
		standin.Subscription("sub_4", "cus_former", "canceled", "price_pro"))
	linked := func(stripeCustomer string) *visitor.Visitor {
		v := s.SignUp(t)
		s.put(v.ID, stripeCustomer).OK()
		return v
	}
	// The one that stands is on the list's second page, and in no event.
	buy(linked("cus_unheard"), "price_pro").OK().Has("portal", "true")

	former := linked("cus_former")
	forgotten := checkoutURL(former, "price_pro")
	s.wantAtStripe(2, 1)
	s.send(standin.StripeEvent("customer.subscription.created", 0, standin.Subscription("sub_5", "cus_former", "active", "price_pro")))
	testkit.Eventually(t, "the open checkout to expire", func() bool { return s.New(t).At(forgotten).Get("").Status == http.StatusGone })

	// Stripe does not know a customer of test mode once the key is live.
	moved := linked("cus_of_test_mode")
	checkoutURL(moved, "price_pro")
	checkoutURL(moved, "price_founders")
	s.wantAtStripe(3, 1)

	s.SignUp(t).Post(portal, nil).OK().Has("portal", "true")
	s.wantAtStripe(4, 1)
}

func TestCheckoutWaitsForAnImportedCustomersSubscriptions(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	v := s.SignUp(t)
	s.put(v.ID, "cus_1").OK()
	s.exec("UPDATE queue_billing_links SET fetch_after = now() + '1 day'") // as if the job had a long way to go
	// A key of the wrong mode knows nobody, which is no reason to sell them a second subscription.
	buy(v, "price_pro").Refused(503, "stripe_refused")
	if err := s.api.AddSubscription([]byte(proSubscription("active").String())); err != nil {
		t.Fatal(err)
	}
	buy(v, "price_pro").OK().Has("portal", "true")
	s.wantRoles(v.ID, pro)
	s.wantAtStripe(1, 1)
}

func TestOneCustomerCannotUseUpStripesRateLimit(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	v := s.SignUp(t)
	checkoutURL(v, "price_pro")
	s.exec("UPDATE queue_quotas SET used = 120")
	calls := s.api.Calls("")
	if buy(v, "price_pro").Refused(429, "rate_limited"); s.api.Calls("") != calls {
		t.Error("the refused request reached Stripe")
	}
}

func TestWhereCheckoutAndThePortalLeadBack(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	s.Reload(func(c *identity.Config) { c.Origins = append(c.Origins, "https://shop.example.com") })
	for _, c := range []struct{ host, asked, want, fromPortal string }{
		{"app.example.com", "/pro?a=1&b={CHECKOUT_SESSION_ID}#é", "/pro?a=1&b={CHECKOUT_SESSION_ID}#é", "https://app.example.com/pro?a=1&amp;b=%7bCHECKOUT_SESSION_ID%7d#%C3%A9"},
		{"shop.example.com", "/pro", "/pro", "https://shop.example.com/pro"},
		{"app.example.com", "https://shop.example.com/x", "https://shop.example.com/x", "https://shop.example.com/x"},
		{"evil.example", "//evil.example", "/", "https://app.example.com/"},
		{"app.example.com", `/\evil.example`, "/", "https://app.example.com/"},
		{"app.example.com", "/" + strings.Repeat("x", 6000), "/", "https://app.example.com/"},
	} {
		v := s.SignUp(t)
		v.Header.Set("Host", c.host)
		order := standin.StripeObject{"price": "price_pro", "return_to": c.asked}
		back, err := url.Parse(s.api.Pay(v.Post(checkout, order).OK().Field("url")))
		if err != nil || back.Host != strings.Replace(c.host, "evil.example", "app.example.com", 1) || back.Path != "/auth/checkout" || back.Query().Get("return_to") != c.want {
			t.Errorf("%.50s at %s: Checkout leads to %.200s", c.asked, c.host, back)
		}
		if page := s.New(t).At(v.Post(portal, order).OK().Field("url")).Get("").Body; !strings.Contains(page, `href="`+c.fromPortal+`"`) {
			t.Errorf("%.50s at %s: the portal does not lead to %s:\n%s", c.asked, c.host, c.fromPortal, page[strings.Index(page, "<main>"):])
		}
	}
}

func TestEachCallToStripeMayFail(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	v := s.SignUp(t)
	refused := func(call string, status int, code string, request func() *visitor.Reply) {
		t.Helper()
		s.api.Fail(failing(call, status))
		request().Refused(503, code)
		s.api.Fail(nil)
	}
	order := func(price string) func() *visitor.Reply { return func() *visitor.Reply { return buy(v, price) } }

	// Stripe would replay each of these for a day.
	refused("POST /v1/customers", 500, "stripe_unavailable", order("price_pro"))
	refused("POST /v1/customers", 403, "stripe_refused", order("price_pro"))
	if s.Count("queue_billing_links")+s.Count("customer_audit_events WHERE action LIKE 'billing.%'") > 0 {
		t.Error("a failure left a link or an audit row")
	}
	refused("POST /v1/checkout/sessions", 500, "stripe_unavailable", order("price_pro"))
	first := checkoutURL(v, "price_pro")
	refused("GET /v1/subscriptions", 429, "stripe_unavailable", order("price_founders"))
	refused("GET /v1/checkout/sessions/", 500, "stripe_unavailable", order("price_pro"))
	refused("POST /v1/checkout/sessions/", 500, "stripe_unavailable", order("price_founders"))
	refused("POST /v1/checkout/sessions/", 403, "stripe_refused", order("price_founders"))
	refused("POST /v1/billing_portal", 400, "stripe_refused", func() *visitor.Reply { return v.Post(portal, nil) })
	if checkoutURL(v, "price_pro") != first {
		t.Error("a failure replaced the open checkout")
	}
	s.wantAtStripe(1, 0)
	s.wantAudited(v.ID, "billing.checkout.started", 1)
	if !s.logged("settings are saved in Stripe's Dashboard") || s.logged(standin.StripeKey) {
		t.Error("the log lacks the portal's fix, or has the key")
	}
}

func (r *rig) logged(text string) bool {
	for _, entry := range r.Logs.All() {
		if strings.Contains(fmt.Sprint(entry.Message, entry.ContextMap()), text) {
			return true
		}
	}
	return false
}

func TestALostAnswerMakesNoSecondCustomer(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	var losing atomic.Bool
	gateway := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if losing.Load() {
			s.api.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		s.api.ServeHTTP(w, r)
	}))
	t.Cleanup(gateway.Close)
	s.Reload(func(c *identity.Config) { c.Stripe.APIURL = gateway.URL })
	v := s.SignUp(t)
	losing.Store(true)
	buy(v, "price_pro").Refused(503, "stripe_unavailable")
	s.wantAtStripe(1, 0)
	losing.Store(false)
	s.api.Pay(checkoutURL(v, "price_pro"))
	s.wantAtStripe(1, 1)
}

func TestASilentStripeHoldsUpNoSignIn(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	const overThePool = 14
	buyers := make([]*visitor.Visitor, overThePool)
	for i := range buyers {
		buyers[i] = s.SignUp(t)
	}
	silence := make(chan struct{})
	defer close(silence)
	s.api.Fail(func(string) int { <-silence; return 500 })
	var clicks sync.WaitGroup
	for _, v := range buyers {
		clicks.Go(func() { buy(v.Copy(), "price_pro").Refused(503, "stripe_unavailable") })
	}
	testkit.Eventually(t, "all to wait for Stripe", func() bool { return s.api.Calls("POST /v1/customers") == overThePool })
	// This needs a connection and the row of a customer who is waiting, and gives up long before they do.
	buyers[0].Elsewhere().SignIn().OK()
	clicks.Wait()
}
