package e2e

import (
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	shopIdentity = `
		rp_name Shop
		defaults neutral
		min_passkeys 1
		tier pro pro price_pro
		stripe_api_key {env.STRIPE_API_KEY} {$STRIPE_URL}
		stripe_checkout
		webhook http://{$APP}/hooks {env.QUEUE_WEBHOOK_SECRET}`
	shopSite = `
		@staff path /console* /auth/admin* /api/v1/admin/*
		cf_access @staff {
			team {$TEAM}
			audience staff
		}
		service_token /api/internal/*
		stripe_signature /api/v1/billing/webhook {env.STRIPE_WEBHOOK_SECRET}
		identity account billing admin service_admin

		@private not path /pricing /console*
		require_session @private
		require_session /pro {
			roles pro
			forbidden /pricing
		}`
)

func TestAnAppWithNoAuthOrBillingCode(t *testing.T) {
	t.Parallel()
	access, err := cloudflare.NewAccessStandIn("")
	if err != nil {
		t.Fatal(err)
	}
	team := httptest.NewServer(access)
	t.Cleanup(team.Close)
	access.URL = team.URL
	stripe, appPort := standin.StartStripe(t), strconv.Itoa(testkit.FreePort(t))
	s := origin.StartStack(t, origin.StackOptions{Identity: shopIdentity, Site: shopSite, Upstream: "{$APP}", Env: map[string]string{
		"APP": "127.0.0.1:" + appPort, "TEAM": team.URL, "STRIPE_URL": stripe.URL, "STRIPE_API_KEY": standin.StripeKey,
		"QUEUE_WEBHOOK_SECRET": standin.WebhookSecret, "QUEUE_SERVICE_TOKEN_CONSOLE": "console-" + origin.ServiceToken,
	}})
	if granted := s.Run("grant", "admin", "--service", "console"); granted.Code != 0 {
		t.Fatal(granted.Output())
	}
	startApp := func() *origin.NodeApp {
		return origin.StartNode(t, "shop", map[string]string{"PORT": appPort, "QUEUE_URL": s.URL,
			"QUEUE_WEBHOOK_SECRET": standin.WebhookSecret, "QUEUE_SERVICE_TOKEN_CONSOLE": s.Shared["QUEUE_SERVICE_TOKEN_CONSOLE"]})
	}
	app := startApp()
	s.Site.New(t).At("http://"+app.Addr).Post("/hooks", visitor.Object{"type": "customer.erased", "data": visitor.Object{}}).Want(400)

	// A customer signs up, is sent to pricing, and pays.
	u := pagesNewcomer(t)
	u.stack, u.nextCode = s, func() string { return s.Site.Mail.Take(t, u.email, " is your ").Code() }
	u.beforeLoad(pagesNoAutofill)
	u.visit("/pro")
	u.Press("Sign up")
	u.WaitURL("/auth/signup")
	u.Fill("[name=email]", u.email)
	u.Press("Create account")
	u.verify()
	u.saveCodes()
	u.WaitURL("/pricing")
	id := u.client().Get(visitor.Me).Field("id")
	app.WaitLog("heard customer.created " + id)
	u.Press("Go pro")
	u.Click("#pay")

	// Stripe's event comes after the redirect.
	u.WaitText("Confirming your payment")
	u.client().Get("/pro").Want(403)
	stripe.Deliver(s.URL+billingWebhook, origin.StripeSecret, nil)
	u.WaitText("Welcome, " + u.email)
	if u.URL() != s.Site.Origin+"/pro" {
		t.Errorf("the customer is at %s", u.URL())
	}
	app.WaitLog("heard customer.roles_changed " + id)

	// The app's console suspends and restores them.
	staff := adminPage{Page: u.browser.Page(), t: t}
	assertion, err := access.Person("staff", "grace@example.com")
	u.must(err)
	_, err = staff.Rod.SetExtraHeaders([]string{cloudflare.AccessHeader, assertion})
	u.must(err)
	staff.Open(s.Site.Origin + "/console")
	staff.Press("Suspend")
	staff.WaitText(u.email + " is suspended")
	app.WaitLog("heard customer.suspended " + id)
	u.client().Get("/pro").Want(401)
	staff.Press("Restore")
	staff.WaitText(u.email + " is active")
	app.WaitLog("heard customer.unsuspended " + id)
	if n := pgtest.Value[int](t, s.DB, `SELECT count(*) FROM customer_audit_events
		WHERE action LIKE '%suspended' AND actor = 'service:console' AND metadata ->> 'on_behalf_of' = 'grace@example.com'`); n != 2 {
		t.Errorf("%d audit rows name the console and its user, want 2", n)
	}
	staff.AddAuthenticator(browser.Platform)
	staff.Open(strings.TrimSpace(s.Run("operator", "invite", "grace@example.com").Stdout))
	staff.Press("Create a passkey")
	staff.Find("h1", "Overview")
	overviewShows := func(selector, text string) {
		t.Helper()
		testkit.Eventually(t, "the overview to show "+text, func() bool {
			staff.Open(s.Site.Origin + "/auth/admin")
			staff.Find("#content[data-loaded]", "")
			return strings.Contains(staff.Text(selector), text)
		})
	}
	overviewShows("#tiers", "pro\t1")

	// They erase their account while the app is down.
	_, err = u.Rod.Activate()
	u.must(err)
	u.visit("/pro")
	u.Press("Sign in with a passkey")
	u.WaitText("Welcome, " + u.email)
	app.Kill()
	u.visit("/auth/account")
	u.Press("Erase my account")
	u.Find("dialog", "Erasing your account cancels your subscription")
	u.Click("dialog [type=checkbox]")
	u.confirm("Erase for good")
	u.WaitText("We are cancelling any subscription")
	u.inspect("erased-cancelling")
	if mail := s.Site.Mail.Take(t, u.email, "being erased"); !strings.Contains(mail.Text, "We are cancelling") {
		t.Errorf("the mail says %q", mail.Text)
	}
	testkit.Eventually(t, "Stripe to have the customer and no subscription", func() bool {
		customers, subscriptions := stripe.Counts()
		return customers == 1 && subscriptions == 0
	})
	_, err = staff.Rod.Activate()
	u.must(err)
	overviewShows("#attention", "1 webhook has not been delivered")
	startApp().WaitLog("heard customer.erased " + id)

	overviewShows("#attention", "Nothing needs")
	overviewShows("#tiers", "pro\t0")
	// Sign-ups begun and finished, sign-ins (one ended the sign-up), four kinds of abandoned sign-up, suspensions and erasures.
	overviewShows("#days tbody tr", "\t1\t1\t2\t0\t0\t0\t0\t1\t1")
}
