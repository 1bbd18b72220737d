package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const pagesMarkup = `<img src=x onerror=alert(1)></script>&amp;`

func TestPagesAddRenameAndRemovePasskeys(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.inspect("account")

	// The page still takes the session for fresh, and learns otherwise from the API.
	u.goStale()
	u.Click(`[aria-label="Rename Security key"]`)
	u.Fill("dialog input", pagesMarkup)
	u.inspect("account-rename")
	u.confirm("Save")
	u.Find("#passkeys li", pagesMarkup)

	// This time it knows.
	u.goStale()
	u.visit("/auth/account")
	u.Click(`[aria-label^="Remove <img"]`)
	u.confirm("Remove passkey")
	u.WaitText("You have only one passkey")
	if n := u.audited("session.stepped_up"); n != 2 {
		t.Errorf("%d step-ups, want 2", n)
	}
	u.hold(u.key)
	u.visit("/auth/account")
	u.waitHolds(u.key, 0)

	u.Press("Add a passkey")
	u.WaitText("The passkey was added")
	if strings.Contains(u.Text("body"), "only one passkey") {
		t.Error("the warning stays with two passkeys")
	}

	// Removing the passkey that opened the session signs out, and spares the other.
	u.Plug(u.laptop)
	u.clickWith("#passkeys li:has(.badge.success) button", "Remove")
	u.WaitText("That includes this one")
	u.confirm("Remove passkey")
	u.WaitText("You are signed out")
	u.waitHolds(u.laptop, 0)
	u.hold(u.key)
	u.Press("Sign in with a passkey")
	u.WaitText("X-Queue-Subject")
}

func TestPagesChangeProfileAndCodes(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.Press("Change name")
	u.Fill("dialog input", pagesMarkup)
	u.confirm("Save")
	u.Find("#name", pagesMarkup)

	old := u.email
	u.email = "lovelace@example.com"
	u.Press("Change email")
	u.Fill("dialog input", "lovelace@example")
	u.clickWith("dialog button", "Send code")
	u.Find("dialog [role=alert]", "The email is not an address")
	u.Fill("dialog input", u.email)
	u.confirm("Send code")
	u.visit("/auth/account")
	u.Find("#pending-address", u.email)
	u.inspect("account-email")
	u.client().Get(visitor.Me).Has("email", old)
	u.verify()
	u.Find("#address", u.email)
	u.stack.Site.Mail.Take(t, old, "address was changed")
	testkit.Eventually(t, "the picker to show the new address", func() bool { return u.laptop.UserNames()[0] == u.email })

	ended := u.codes[0]
	u.Press("Make new codes")
	u.confirm("Replace my codes")
	u.readCodes()
	u.inspect("account-codes")
	u.Click("[name=saved]")
	u.confirm("Done")
	u.Find("#activity", "Backup codes replaced")
	stranger := u.stack.Site.New(t)
	stranger.Email = u.email
	stranger.Redeem(ended).Refused(http.StatusUnauthorized, "invalid_code")

	if strings.Contains(u.Text("#activity"), "Account created") {
		t.Error("the first page of activity holds it all")
	}
	u.Press("Show older activity")
	u.Find("#activity", "Account created")
}

func TestPagesEndSessions(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.beforeLoad(pagesNoAutofill)
	// Each sign-in leaves the session before it open, as another device's would be.
	var sessions []*visitor.Visitor
	for range 2 {
		sessions = append(sessions, u.client())
		u.visit("/auth/login")
		u.WaitText("already signed in")
		u.Press("Sign in with a passkey")
		u.WaitText("X-Queue-Subject")
	}
	u.visit("/auth/account")
	u.Press("End session")
	u.WaitText("That session has ended")
	sessions[1].Get("/").Want(http.StatusUnauthorized)
	sessions[0].Get("/").OK()

	other := u.anotherTab()
	other.visit("/auth/account")
	other.WaitText("codes left")
	sessions = append(sessions, u.client())
	u.Press("Sign out everywhere")
	u.confirm("Sign out everywhere")
	u.WaitText("You are signed out")
	for _, session := range sessions {
		session.Get("/").Want(http.StatusUnauthorized)
	}

	// A page that outlives its session leads through sign-in and back.
	other.Press("Show older activity")
	other.WaitText("You are signed out")
	other.Plug(u.key)
	other.Press("Sign in with a passkey")
	other.Find("#activity", "Signed out everywhere")
}

func TestPagesRecoverAnAccount(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	lost := u.client()
	u.must(u.browser.SetCookies(nil))
	u.hold(nil)
	phone := u.AddAuthenticator(browser.Platform)

	u.visit("/savings?tab=1#review")
	u.Press("Recover your account")
	u.WaitText("Backup code")
	u.WaitURL("#review")
	u.Fill("[name=email]", u.email)
	u.Fill("[name=code]", "0000-0000-0000")
	u.Press("Recover account")
	u.Find("[role=alert]", "do not match")
	u.inspect("recover")
	u.Fill("[name=code]", strings.ToLower(strings.ReplaceAll(u.codes[3], "-", " ")))
	u.Press("Recover account")
	u.WaitText("Add a new passkey")
	lost.Get("/").Want(http.StatusUnauthorized)

	// Nothing else opens until the passkey is added.
	u.visit("/savings?tab=2#interest")
	u.WaitText("Add a new passkey")
	u.inspect("recover-passkey")
	u.Press("Add a passkey")
	u.WaitText("9 backup codes left")
	u.inspect("recover-review")
	u.must(u.Rod.Reload())
	for range 2 {
		before := u.Find("#passkeys li:has(button)", "")
		u.Press("Remove")
		u.confirm("Remove passkey")
		u.must(before.WaitInvisible())
	}
	u.WaitText("You have only one passkey")
	if n := pgtest.Value[int](t, u.stack.DB, "SELECT count(*) FROM queue_webauthn_credentials"); n != 1 || len(phone.Credentials()) != 1 {
		t.Errorf("the account has %d passkeys and the phone %d; want the new one alone", n, len(phone.Credentials()))
	}
	u.Press("Continue")
	u.WaitText("X-Queue-Subject")
	u.WaitURL("/savings?tab=2#interest")
}

func TestPagesExportAndErase(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.goStale()
	if export := u.Download("Export my data", "localhost-account.json"); !strings.Contains(export, u.email) || !strings.Contains(export, "customer.passkey.added") {
		t.Errorf("the export is %s", export)
	}
	u.Find("#activity", "Your data was exported")

	pgtest.Exec(t, u.stack.DB, `INSERT INTO customer_audit_events (customer_id, action, dimension, actor, metadata)
		SELECT id::text, 'customer.viewed', 'operator_interaction', 'operator:1', '{}' FROM queue_customers`)
	u.visit("/auth/account")
	u.Find("#activity li:has(.badge)", "Your account was looked at By our staff")

	session := u.client()
	u.Press("Erase my account")
	u.clickWith("dialog button", "Erase for good")
	u.inspect("account-erase")
	session.Get("/").OK()
	u.Click("dialog [type=checkbox]")
	u.confirm("Erase for good")
	u.WaitText("Your account is closed")
	u.inspect("account-erased")
	session.Get("/").Want(http.StatusUnauthorized)
	u.waitHolds(u.laptop, 0)
}
