package e2e

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestPagesTakeANewcomerToTheDemoApp(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	u := pagesNewcomer(t)
	u.nextCode = func() string { return dev.Code(u.email) }

	u.Open(dev.URL + "/orders?tab=open&page=2")
	u.WaitURL("/auth/login")
	u.inspect("login")
	u.noneRefused()
	u.Press("Sign up")
	u.WaitText("Create your account")
	u.inspect("signup-details")
	u.register("CA-ON")
	u.WaitText("Check your email")
	u.inspect("signup-email")
	u.verify()

	u.Press("Add a passkey")
	u.Find("[role=alert]", "already holds one of your passkeys")
	u.inspect("signup-same-keychain")
	u.addSpare()

	u.readCodes()
	u.WaitText("Support cannot recover your account")
	u.inspect("signup-codes")
	u.Press("Finish")
	if scope := u.Eval(`async () => (await (await fetch("` + visitor.Status + `")).json()).scope`); scope != "enrolment" {
		t.Errorf("with the codes not yet saved, the scope is %s", scope)
	}
	u.must(proto.BrowserGrantPermissions{Permissions: []proto.BrowserPermissionType{
		proto.BrowserPermissionTypeClipboardReadWrite, proto.BrowserPermissionTypeClipboardSanitizedWrite,
	}}.Call(u.browser))
	u.Press("Copy")
	u.WaitText("Copied")
	u.Eval(`() => { window.print = () => {} }`)
	u.Press("Print")
	u.must(proto.EmulationSetEmulatedMedia{Media: "print"}.Call(u.Rod))
	paper := u.Text("body")
	u.must(proto.EmulationSetEmulatedMedia{}.Call(u.Rod))
	if strings.Contains(paper, "Finish") {
		t.Errorf("the page's buttons are printed too:\n%s", paper)
	}
	for way, text := range map[string]string{
		"copy":     u.Eval(`() => navigator.clipboard.readText()`),
		"print":    paper,
		"download": u.Download("Download", "localhost-backup-codes.txt"),
	} {
		if !strings.Contains(text, strings.Join(u.codes, "\n")) {
			t.Errorf("%s gave %q", way, text)
		}
	}
	u.saveCodes()

	u.WaitText("You are signed in")
	if got := u.URL(); got != dev.URL+"/orders?tab=open&page=2" {
		t.Errorf("landed on %s", got)
	}
	site := visitor.Site{URL: dev.URL, Origin: dev.URL}
	byCookie, byToken := site.New(t), site.New(t)
	byCookie.Header.Set("Cookie", "queue_session="+u.Cookie("queue_session"))
	byToken.Header.Set("Authorization", "Bearer "+byCookie.Post(visitor.Sessions+"/refresh", nil).OK().Field("jwt"))
	byToken.Get("/").OK()
	byCookie.Get(visitor.Me).OK().Has("id", u.Text("#subject")).Has("jurisdiction", "CA-ON")
	if roles, ip := strings.TrimSpace(u.Text("#roles")), u.Text("#ip"); roles != "antlers-user" || ip != "127.0.0.1" && ip != "::1" {
		t.Errorf("the app shows the roles %q and the address %q", roles, ip)
	}

	u.beforeLoad(pagesNoAutofill)
	u.Press("Sign out")
	u.WaitURL("/auth/login")
	byCookie.Get("/").Refused(http.StatusUnauthorized, "unauthenticated")
	byToken.Get("/").Refused(http.StatusUnauthorized, "unauthenticated")
}

func TestPagesResumeASignUp(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "min_passkeys 3")
	u.beforeLoad(pagesNoAutofill)
	u.visit("/auth/signup")
	u.register("DE")
	u.WaitText("Check your email")
	stale := u.nextCode()

	// The app sends an unfinished sign-up back to where it stopped.
	u.visit("/reports?year=2026")
	u.WaitText(u.email)
	u.Press("send it again")
	u.WaitText("We sent a new code")
	u.Fill("[name=code]", stale)
	u.Press("Verify email")
	u.Find("[role=alert]", "wrong or has expired")
	u.verify()
	u.addSpare()
	u.WaitText("2 of 3 passkeys")

	u.Press("Sign out")
	u.WaitText("You are signed out")
	u.Press("Sign in with a passkey")
	u.WaitText("2 of 3 passkeys")
	u.hold(nil)
	u.AddAuthenticator(browser.SecurityKey)
	u.Press("Add a passkey")
	u.readCodes()

	// Opening the page again makes no codes. Asking does, and the first tab says so.
	other := u.anotherTab()
	other.visit("/auth/signup")
	other.Find("button", "Show my backup codes")
	if n := u.audited("customer.backup_codes.regenerated"); n != 0 {
		t.Errorf("opening the page replaced the codes %d times", n)
	}
	other.Press("Show my backup codes")
	other.readCodes()
	u.saveCodes()
	u.Find("[role=alert]", "Newer codes were made")
	if n := len(u.stack.App.Requests()); n != 0 {
		t.Errorf("the app got %d requests from an unfinished sign-up", n)
	}
	u.Press("Show my backup codes")
	u.saveCodes()
	u.WaitText("X-Queue-Subject")
	u.WaitURL("/reports?year=2026")
}

func TestPagesRefuseABlockedPlaceAndStartOver(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "min_passkeys 1\nblocked_jurisdictions QC US-NY DE-BY FR")
	u.visit("/auth/signup?return_to=//evil.example")
	offered := strings.Fields(u.Eval(`() => [...document.querySelectorAll("option")].map(o => o.value).join(" ")`))
	for code, want := range map[string]bool{"CA-ON": true, "US-TX": true, "DE": true, "GB": true, "CA": false, "US": false} {
		if slices.Contains(offered, code) != want {
			t.Errorf("%s offered: %t", code, !want)
		}
	}
	for _, code := range []string{"QC", "US-NY", "DE-BY", "FR"} {
		u.register(code)
		u.Find("[role=alert]", "not available where you live")
	}
	u.waitHolds(u.laptop, 0)

	u.email = "ada@exmaple.com"
	u.register("US-TX")
	u.Press("Start over")
	u.confirm("Discard this sign-up")
	u.WaitText("Create your account")
	u.waitHolds(u.laptop, 0)

	u.email = "ada@example.com"
	u.register("US-TX")
	u.verify()
	u.saveCodes()
	u.WaitText("X-Queue-Subject")
	if got := u.URL(); got != u.stack.Site.Origin+"/" {
		t.Errorf("landed on %s", got)
	}
	if got := pgtest.Value[string](t, u.stack.DB, "SELECT email FROM queue_customers WHERE enrolled_at IS NOT NULL"); got != u.email {
		t.Errorf("enrolled %s", got)
	}
}
