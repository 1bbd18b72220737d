package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// pagesSite has no guard, so that a browser can call it directly.
const pagesSite = `
	stripe_signature /api/v1/billing/webhook {env.STRIPE_WEBHOOK_SECRET}
	identity account health billing
	require_session
	require_session /transfer {
		fresh
	}
`

// pagesUser is a person at a browser, with a laptop's keychain and a security key.
type pagesUser struct {
	*browser.Page
	t       *testing.T
	browser *browser.Browser
	// stack is nil under dev.
	stack       *origin.Stack
	email       string
	laptop, key *browser.Authenticator
	codes       []string
	nextCode    func() string
}

func pagesNewcomer(t *testing.T) *pagesUser {
	t.Helper()
	b := browser.New(t)
	u := &pagesUser{Page: b.Page(), t: t, browser: b, email: "ada@example.com"}
	u.key = u.AddAuthenticator(browser.SecurityKey)
	u.key.Unplug()
	u.laptop = u.AddAuthenticator(browser.Platform)
	return u
}

// pagesStart runs a stack, with more lines in its identity block, and a newcomer.
func pagesStart(t *testing.T, identity string) *pagesUser {
	t.Helper()
	stack := origin.StartStack(t, origin.StackOptions{Site: pagesSite, Identity: "rp_name Example\n" + identity})
	u := pagesNewcomer(t)
	u.stack = stack
	u.nextCode = func() string { return stack.Site.Mail.Take(t, u.email, " is your ").Code() }
	return u
}

// pagesCustomer has signed up, and is at the account page with only the laptop.
func pagesCustomer(t *testing.T, options ...string) *pagesUser {
	t.Helper()
	u := pagesStart(t, strings.Join(options, "\n"))
	u.visit("/auth/signup?return_to=/auth/account")
	u.register("US")
	u.verify()
	u.addSpare()
	u.readCodes()
	u.noneRefused()
	u.saveCodes()
	u.WaitText("10 codes left")
	u.noneRefused()
	u.hold(u.laptop)
	return u
}

func (u *pagesUser) visit(path string) {
	u.t.Helper()
	u.Open(u.stack.Site.Origin + path)
}

// hold leaves only the given authenticator plugged in, or none for nil.
func (u *pagesUser) hold(authenticator *browser.Authenticator) {
	u.t.Helper()
	u.laptop.Unplug()
	u.key.Unplug()
	if authenticator != nil {
		u.Plug(authenticator)
	}
}

func (u *pagesUser) register(jurisdiction string) {
	u.t.Helper()
	u.Fill("[name=email]", u.email)
	u.Eval(`code => { document.querySelector("[name=jurisdiction]").value = code }`, jurisdiction)
	u.Press("Create account")
}

func (u *pagesUser) verify() {
	u.t.Helper()
	code := u.nextCode()
	u.Fill("[name=code]", code[:4]+" "+code[4:])
	u.Press("Verify email")
}

func (u *pagesUser) addSpare() {
	u.t.Helper()
	u.WaitText("Add a second passkey")
	u.hold(u.key)
	u.Press("Use a phone or key")
}

func (u *pagesUser) readCodes() {
	u.t.Helper()
	u.Find(".codes", "")
	if u.codes = strings.Fields(u.Text(".codes")); len(u.codes) != 10 {
		u.t.Fatalf("the page shows the codes %q", u.codes)
	}
}

func (u *pagesUser) saveCodes() {
	u.t.Helper()
	u.readCodes()
	u.Click("[name=saved]")
	u.Press("Finish")
}

// confirm presses a dialog's button, and waits for that dialog to go.
func (u *pagesUser) confirm(label string) {
	u.t.Helper()
	u.clickWith("dialog button", label)
	testkit.Eventually(u.t, "the dialog to close", func() bool { return !strings.Contains(u.Text("dialog [type=submit]"), label) })
}

func (u *pagesUser) clickWith(selector, text string) {
	u.t.Helper()
	u.must(u.Find(selector, text).Click(proto.InputMouseButtonLeft, 1))
}

func (u *pagesUser) must(err error) {
	u.t.Helper()
	if err != nil {
		u.t.Fatal(err)
	}
}

// beforeLoad runs a script at the start of every later page of the tab.
func (u *pagesUser) beforeLoad(script string) {
	u.t.Helper()
	_, err := u.Rod.EvalOnNewDocument(script)
	u.must(err)
}

// A virtual authenticator answers autofill at once, where a person would wait.
const pagesNoAutofill = `PublicKeyCredential.isConditionalMediationAvailable = async () => false`

// inspect checks the page as it stands, wide in light and narrow in dark. The other
// two looks differ from these in nothing that axe-core judges, and are only pictured.
func (u *pagesUser) inspect(name string) {
	u.t.Helper()
	for _, look := range []struct {
		name        string
		width       int
		dark, judge bool
	}{{"phone-dark", 360, true, true}, {"phone-light", 360, false, false}, {"wide-dark", 1100, true, false}, {"wide-light", 1100, false, true}} {
		u.Resize(look.width, 800)
		u.Dark(look.dark)
		u.Screenshot(name + "-" + look.name)
		if !look.judge {
			continue
		}
		u.CheckAccessibility()
		u.CheckFits(name)
	}
}

// noneRefused checks that no request of this page has put an error in the console.
func (u *pagesUser) noneRefused() {
	u.t.Helper()
	if urls := u.Eval(`() => performance.getEntriesByType("resource").filter(r => r.responseStatus >= 400).map(r => r.name).join(" ")`); urls != "" {
		u.t.Errorf("refused: %s", urls)
	}
}

// client calls the API with the browser's cookie as it is now.
func (u *pagesUser) client() *visitor.Visitor {
	u.t.Helper()
	v := u.stack.Site.New(u.t)
	v.Header.Set("Cookie", "queue_session="+u.Cookie("queue_session"))
	return v
}

// goStale ends the session's freshness, as five minutes would.
func (u *pagesUser) goStale() {
	u.t.Helper()
	pgtest.Exec(u.t, u.stack.DB, "UPDATE queue_sessions SET fresh_until = now() - interval '1 minute'")
	v := u.client()
	testkit.Eventually(u.t, "the session to go stale", func() bool { return v.Get("/transfer").Status == http.StatusForbidden })
}

func (u *pagesUser) audited(action string) int {
	u.t.Helper()
	return pgtest.Value[int](u.t, u.stack.DB, "SELECT count(*) FROM customer_audit_events WHERE action = $1", action)
}

// waitHolds waits until the Signal API has left an authenticator with n passkeys.
func (u *pagesUser) waitHolds(authenticator *browser.Authenticator, n int) {
	u.t.Helper()
	testkit.Eventually(u.t, "the picker to follow the account", func() bool { return len(authenticator.Credentials()) == n })
}

// anotherTab opens a second tab of the same browser.
func (u *pagesUser) anotherTab() *pagesUser {
	other := *u
	other.Page = u.browser.Page()
	return &other
}
