package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/internal/prefix"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const billingCheckout = "/api/v1/billing/checkout"

// signedInAs gives a tab a cookie, written as name=value, for a site.
func signedInAs(page *browser.Page, site, cookie string) {
	page.Open(site + "/.well-known/jwks.json")
	page.Eval(`(cookie) => { document.cookie = cookie + "; path=/" }`, cookie)
}

func TestCheckoutOnTwoNodesOfTheShippedCaddyfile(t *testing.T) {
	t.Parallel()
	stripe, mail, opts := standin.StartStripe(t), t.TempDir(), production(t)
	opts.Caddyfile = strings.NewReplacer(
		"# stripe_api_key {env.STRIPE_API_KEY}", "stripe_api_key {env.STRIPE_API_KEY} "+stripe.URL, "# stripe_checkout", "stripe_checkout",
		"mail postmark {env.POSTMARK_SERVER_TOKEN}", "mail file "+mail, "\n{$WEBAUTHN_ORIGIN} {", "\nhttp://:{$PORT} {\nbind 127.0.0.1",
	).Replace(opts.Caddyfile)
	opts.Env["STRIPE_PRICES_PRO"] = "price_monthly price_yearly"
	if refused := origin.Run(t, opts, "validate"); refused.Code == 0 || !strings.Contains(refused.Output(), "stripe_api_key") {
		t.Errorf("with no key: %s", refused.Output())
	}
	opts.Env["STRIPE_API_KEY"] = standin.StripeKey
	first := origin.Start(t, opts)
	delete(opts.Env, "PORT")
	nodes := []string{first.URL, origin.Start(t, opts).URL}

	site := visitor.Site{URL: first.URL, Origin: opts.Env["WEBAUTHN_ORIGIN"], RPID: "localhost", Mail: visitor.Inbox(mail)}
	site.New(t).Post(billingCheckout, visitor.Object{"price": "price_monthly"}).Refused(401, "unauthenticated")
	v := site.SignUp(t)
	v.Post(billingCheckout, visitor.Object{"price": "price_other"}).Refused(422, "invalid_price")
	var clicks sync.WaitGroup
	urls := make([]string, 6)
	for i := range urls {
		clicks.Go(func() {
			urls[i] = v.At(nodes[i%2]).Post(billingCheckout, visitor.Object{"price": []string{"price_monthly", "price_yearly"}[i/3]}).OK().Field("url")
		})
	}
	clicks.Wait()
	for _, url := range urls {
		stripe.Pay(url)
	}
	if customers, subscriptions := stripe.Counts(); customers != 1 || subscriptions != 1 {
		t.Errorf("Stripe has %d customers and %d subscriptions", customers, subscriptions)
	}
	v.Post(billingCheckout, visitor.Object{"price": "price_yearly"}).OK().Has("portal", "true")
	v.Post("/api/v1/billing/portal", nil).OK().Has("portal", "true")
	stripe.Deliver(nodes[1]+billingWebhook, origin.StripeSecret, nil)
	testkit.Eventually(t, "the tier", func() bool { return v.Get("/api/v1/billing/plan").Field("tier") == "pro" })
}

func TestCheckoutPagesUnderOtherPrefixes(t *testing.T) {
	t.Parallel()
	stripe := standin.StartStripe(t)
	u := pagesStart(t, "pages_prefix /sso\napi_prefix /sso/api\ntier pro pro price_pro\nstripe_checkout\nstripe_api_key "+standin.StripeKey+" "+stripe.URL)
	site := u.stack.Site
	site.Prefixes = prefix.Prefixes{Pages: "/sso", API: "/sso/api"}
	const link = "/sso/checkout?price=price_pro&return_to=%2Freports%3Fyear%3D2026"

	// A stranger signs in first, and comes back to the same link.
	v := site.SignUp(t)
	signIn := u.stack.Site.New(t).Get(link).Want(http.StatusFound).Header.Get("Location")
	if back := v.Get(signIn).Want(http.StatusFound).Header.Get("Location"); !strings.HasPrefix(signIn, "/sso/login?") || back != link {
		t.Errorf("the link leads to %s, and then to %s", signIn, back)
	}
	signedInAs(u.Page, site.Origin, v.Cookie())

	u.visit("/sso/checkout?price=price_gone")
	u.WaitText("not one that we offer")
	stripe.Fail(func(string) int { return http.StatusInternalServerError })
	u.visit(link)
	u.WaitText("is not answering. This has not charged you.")
	u.inspect("checkout-down")
	u.visit(link + "&lang=fr")
	u.WaitText("ne répond pas")
	stripe.Fail(nil)
	u.Press("Réessayer")
	u.Press("Go back without paying")
	u.WaitText("Paiement annulé")
	u.inspect("checkout-cancelled-fr")

	u.visit("/sso/account")
	u.WaitText("You are on the free plan.")
	u.Find("#plan button", "Manage billing")
	u.inspect("account-free")
	u.Press("Subscribe to pro")
	u.Find("#pay", "")
	u.Screenshot("stand-in-checkout")

	u.visit(link)
	u.Click("#pay")
	u.WaitText("This is taking longer than usual.")
	u.inspect("checkout-slow")
	stripe.Deliver(u.stack.URL+billingWebhook, origin.StripeSecret, nil)
	testkit.Eventually(t, "the page to go on", func() bool { return u.URL() == site.Origin+"/reports?year=2026" })

	u.visit("/sso/account")
	u.WaitText("Your subscription renews on")
	u.inspect("account-pro")
	u.Press("Manage billing")
	u.Press("Cancel at the end of the period")
	u.Find("button", "Renew after all")
	u.Screenshot("stand-in-portal")
	testkit.Eventually(t, "the event", func() bool { return v.Get("/api/v1/billing/plan").Field("subscription.renews") == "false" })
	u.Press("Return to the site")
	u.WaitText("Your subscription ends on")
}

func TestTheDemoShowsTheBackOffice(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	page := browser.New(t).Page()
	signedInAs(page, dev.URL, dev.User("ada@example.com").Cookie)
	page.Open(dev.URL)
	page.Press("Subscribe to pro")
	page.Click("#pay")
	page.WaitText("Your tier is pro")
	page.Screenshot("dev-billing")

	// The stand-in's subscription outlasts a restart, and secrets.env of the first release is added to.
	dev.Stop()
	earlier := regexp.MustCompile(`(?m)^(QUEUE_SERVICE_TOKEN_DEMO|QUEUE_DEV_STRIPE_KEY|QUEUE_WEBHOOK_SECRET)=.*\n`).ReplaceAllString(devFile(t, dev, "secrets.env"), "")
	if err := os.WriteFile(filepath.Join(dev.Data, "secrets.env"), []byte(strings.TrimSpace(earlier)), 0o600); err != nil {
		t.Fatal(err)
	}
	dev.Restart()
	page.Press("Manage the subscription")
	page.Press("Cancel now")
	page.WaitText("There is no subscription.")
	page.Press("Return to the site")
	page.Press("Console")
	page.Find("#events", `"removed":["antlers-pro"]`)
	page.Press("Suspend")
	page.Find("#events", "customer.suspended")
	page.Screenshot("dev-console")
	page.CheckAccessibility()
	page.Press("Restore")
	page.Find("#events", "customer.unsuspended")
	visitor.Site{URL: dev.URL}.New(t).Post("/demo/console", nil, "Sec-Fetch-Site", "cross-site").Want(http.StatusForbidden)
}

func TestDevSellsAndTellsForYourOwnApp(t *testing.T) {
	t.Parallel()
	for want, args := range map[string][]string{
		"write it like pro=":   {"--upstream", "3000", "--tier", "pro price_1"},
		"write it like /hooks": {"--upstream", "3000", "--webhook", "http://localhost:3000/hooks"},
		"for your own app":     {"--tier", "pro=price_1"},
	} {
		if result := origin.Run(t, origin.Options{}, append([]string{"dev", "--data", t.TempDir()}, args...)...); result.Code != 1 || !strings.Contains(result.Stderr, want) {
			t.Errorf("%q: %s", args, result.Output())
		}
	}
	app := origin.Echo(t)
	dev := origin.Dev(t, "--upstream", app.Addr, "--tier", "gold=price_a,price_b", "--webhook", "/hooks")
	v := visitor.Site{URL: dev.URL, Header: http.Header{"Cookie": {dev.User("ada@example.com").Cookie}}}.New(t)
	checkout := v.Post("/auth/api/billing/checkout", visitor.Object{"price": "price_b"}).OK().Field("url")
	v.At(checkout).Post("", nil).Want(http.StatusSeeOther)
	testkit.Eventually(t, "the role", func() bool { return v.Get("/auth/api/billing/plan").Field("tier") == "gold" })
	testkit.Eventually(t, "a webhook", func() bool {
		return slices.ContainsFunc(app.Requests(), func(r origin.Request) bool {
			return r.URI == "/hooks" && strings.Contains(string(r.Body), `"added":["gold"]`)
		})
	})
}
