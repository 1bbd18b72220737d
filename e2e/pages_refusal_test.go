package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// pagesShop is a customer, signed up in Chromium, of an app with a form and a frame.
func pagesShop(t *testing.T, database string) *pagesUser {
	t.Helper()
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		fmt.Fprintf(w, `<!doctype html><link rel="icon" href="data:,"><h1>Shop: %s %s</h1><form method="post" action="/orders/new"><button>Order</button></form>`, r.Method, r.URL.Path)
	}))
	t.Cleanup(app.Close)
	u := pagesNewcomer(t)
	u.stack = origin.StartStack(t, origin.StackOptions{
		Site: refusalsSite, Identity: "rp_name Example\nmin_passkeys 1", Upstream: app.Listener.Addr().String(), Env: map[string]string{"DATABASE_URL": database},
	})
	u.nextCode = func() string { return u.stack.Site.Mail.Take(t, u.email, " is your ").Code() }
	u.beforeLoad(pagesNoAutofill)
	u.visit("/orders?page=2")
	u.Click(`a[href^="/auth/signup"]`)
	u.register("US")
	u.verify()
	u.saveCodes()
	u.WaitText("Shop: GET /orders")
	return u
}

// endSession signs out behind the page's back.
func (u *pagesUser) endSession() {
	u.t.Helper()
	u.client().Delete("/api/v1/sessions/current").Want(http.StatusNoContent)
}

// seesRefusal checks that the tab shows our page for the code, styled and with a link.
func (u *pagesUser) seesRefusal(code string) {
	u.t.Helper()
	u.Find(`[data-error="`+code+`"] a`, "")
	if u.Eval(`() => String(document.styleSheets[0].cssRules.length > 0)`) != "true" || strings.Contains(u.Text("body"), `"error"`) {
		u.t.Errorf("%s is shown as %s", code, u.Text("body"))
	}
}

func TestABrowserIsShownAPageForEachRefusal(t *testing.T) {
	t.Parallel()
	database := pgtest.Private(t)
	u := pagesShop(t, database.URL())
	u.visit("/limited")
	for path, code := range map[string]string{
		"/limited": "rate_limited", "/pro": "forbidden", "/paper": "paper_gate_required", "/staff": "access_denied",
		"/service": "invalid_service_token", "/public%2F..%2Fpro": "bad_path", "/AUTH/login": "not_found", "/api/v1/sessions/refresh": "method_not_allowed",
	} {
		u.visit(path)
		u.seesRefusal(code)
	}
	u.visit("/pro")
	u.inspect("refusal")
	u.Click("a.button")
	u.WaitURL("/auth/account")

	v := u.client()
	database.Stop()
	awaitStatus(t, v, "/orders", http.StatusServiceUnavailable)
	u.visit("/orders")
	u.seesRefusal("unavailable")
	database.Start()
	awaitStatus(t, v, "/orders", http.StatusOK)
	u.Click("a.button")
	u.WaitText("Shop: GET /orders")
}

func TestABrowserFindsItsWayBackAfterTheSessionEnds(t *testing.T) {
	t.Parallel()
	u := pagesShop(t, "")
	signInTo := func(page string) {
		t.Helper()
		u.WaitURL("/auth/login")
		u.Press("Sign in with a passkey")
		u.WaitText("Shop: GET")
		if got := u.URL(); got != u.stack.Site.Origin+page {
			t.Errorf("after signing in, the tab is at %s, want %s", got, page)
		}
	}
	u.endSession()
	u.Press("Order")
	signInTo("/orders?page=2")

	u.endSession()
	u.Eval(`() => { document.body.append(Object.assign(document.createElement("iframe"), {src: "/widget", width: 600, height: 600})) }`)
	testkit.Eventually(t, "the frame to show a notice", func() bool {
		return u.Eval(`() => String(!!document.querySelector("iframe").contentDocument?.querySelector("[data-error=unauthenticated] a.button"))`) == "true"
	})
	u.Eval(`() => { setTimeout(() => document.querySelector("iframe").contentDocument.querySelector("a.button").click()) }`)
	signInTo("/orders?page=2")

	// To a browser, 127.0.0.1 is another site than localhost.
	provider := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `<!doctype html><form method="post" action="%s/paid"><button>Return to the shop</button></form>`, u.stack.Site.Origin)
	}))
	t.Cleanup(provider.Close)
	u.Open(provider.URL)
	u.Press("Return to the shop")
	u.WaitText("Shop: GET /paid")
}
