package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const notesDeepLink = "/notes/42?view=wide#end"

var brokersWords = regexp.MustCompile(`(?i)antlers|juris|juridi|paper|papier|trading`)

// notesVisitor has a browser that is set to French, and two authenticators.
func notesVisitor(t *testing.T) *pagesUser {
	t.Helper()
	b := browser.New(t, "--accept-lang=fr-FR,fr", "--ignore-certificate-errors")
	u := &pagesUser{Page: b.Page(), t: t, browser: b, email: "zoe@example.com"}
	u.key = u.AddAuthenticator(browser.SecurityKey)
	u.key.Unplug()
	u.laptop = u.AddAuthenticator(browser.Platform)
	return u
}

// seesInFrench waits for a page of ours, which must have no word of a broker's.
func (u *pagesUser) seesInFrench(selector, name string) {
	u.t.Helper()
	u.Find(selector, "")
	// Until its script has run, a page's links lack the fragment and its forms do nothing.
	testkit.Eventually(u.t, name+" to load", func() bool { return u.Eval(`() => document.readyState`) == "complete" })
	if language, text := u.Eval(`() => document.documentElement.lang`), u.Text("body"); language != "fr" || brokersWords.MatchString(text) {
		u.t.Errorf("%s is in %q, and says:\n%s", name, language, text)
	}
	u.Screenshot("notes-" + name)
}

// joinsNotes goes from the app's public home page, by a deep link, through sign-up and back.
func (u *pagesUser) joinsNotes(site string, passkeys int) {
	u.t.Helper()
	u.Open(site + "/")
	u.WaitText("Plain notes")
	u.Press("Open note 42")
	u.seesInFrench(`a[href*="/auth/signup"]`, "login")
	u.Click(`a[href*="/auth/signup"]`)
	u.WaitURL("/auth/signup")
	u.seesInFrench("[name=email]", "signup")
	u.Fill("[name=email]", u.email)
	u.Click("form:has([name=email]) .primary")
	u.seesInFrench("[name=code]", "code")
	u.Fill("[name=code]", u.nextCode())
	u.Click("form:has([name=code]) .primary")
	if passkeys == 2 {
		u.Find("#add-elsewhere", "")
		u.hold(u.key)
		u.Click("#add-elsewhere")
	}
	u.seesInFrench(".codes", "backup-codes")
	u.Click("[name=saved]")
	u.Click("#finish")
	u.WaitText("notes of zoe@example.com (user)")
	if at := u.URL(); at != site+notesDeepLink {
		u.t.Errorf("after signing up the visitor is at %s", at)
	}
}

// leavesNotes signs out with the app's own form.
func (u *pagesUser) leavesNotes(site string) {
	u.t.Helper()
	u.Press("Leave")
	testkit.Eventually(u.t, "the home page", func() bool { return u.URL() == site+"/" && strings.Contains(u.Text("h1"), "notes") })
	if status := u.Eval(`async () => String((await fetch("/api/v1/customers/me")).status)`); status != "401" {
		u.t.Errorf("after signing out the API answers %s", status)
	}
}

func TestOwnAppInDevelopment(t *testing.T) {
	t.Parallel()
	app := origin.StartNode(t, "notes", nil)
	_, port, _ := strings.Cut(app.Addr, ":")
	dev := origin.Dev(t, "--upstream", port, "--public", "/")
	u := notesVisitor(t)
	u.nextCode = func() string { return dev.Code(u.email) }
	u.joinsNotes(dev.URL, 1)

	hotReload := func(title string) {
		t.Helper()
		u.Eval(`() => { window.sameDocument = "yes" }`)
		// Vite sends a change only to the sockets that are open by then, so it is saved until it shows.
		testkit.Eventually(t, "hot reload", func() bool {
			u.must(os.WriteFile(filepath.Join(app.Dir, "src/title.js"), []byte(`export const title = "`+title+`";`), 0o600))
			return u.Eval(`() => new Promise(done => setTimeout(() => done(document.querySelector("h1").innerText), 500))`) == title
		})
		if u.Eval(`() => window.sameDocument ?? ""`) == "" {
			t.Error("the whole page was loaded again")
		}
	}
	hotReload("Member's notes")
	cookie := "queue_session=" + u.Cookie("queue_session")
	u.leavesNotes(dev.URL)
	hotReload("Stranger's notes")

	tester := visitor.Site{URL: dev.URL}.New(t)
	tester.Get("/api/v1/customers/me", "Cookie", cookie).Refused(401, "unauthenticated")
	tester.Get("/api/v1/customers/me", "Cookie", dev.User("test@example.com", "--role", "editor").Cookie).OK().
		Has("app", "notes").Has("email", "test@example.com").Has("roles", "editor,user")
	u.Open(regexp.MustCompile(`http://\S+/admin/enrol#\w+`).FindString(dev.Logs()))
	u.Click("main .primary")
	u.Find(`a[href*="/auth/admin/operators"]`, "")

	if mail := dev.Mail(u.email)[0]; !strings.Contains(strings.ToLower(mail.Text), "vous") || brokersWords.MatchString(mail.Text) {
		t.Errorf("%+v", mail)
	}
}

func TestOwnAppInProduction(t *testing.T) {
	t.Parallel()
	app := origin.StartNode(t, "notes", map[string]string{"NODE_ENV": "production"})
	ca, port := standin.NewAuthority(t, "Test"), strconv.Itoa(testkit.FreePort(t))
	edgePort := testkit.FreePort(t)
	site := "https://notes.zone.test:" + strconv.Itoa(edgePort)

	in := runInit(t, testkit.ShortDir(t), "--origin", site, "--upstream", app.Addr, "--public", "/", "--public", "/assets/*", "--tunnel")
	standin.Cloudflare{
		Port: edgePort, Origin: "127.0.0.1:" + port, PlainOrigin: true, Certificates: ca.KeyPair(90, "*.zone.test"), Secret: in.secret("QUEUE_ORIGIN_SECRET"),
	}.Start(t)
	server, direct := in.serve(map[string]string{"PORT": port})

	u := notesVisitor(t)
	u.nextCode = func() string {
		server.WaitLog(`"to":"` + u.email)
		return visitor.Mail{Subject: regexp.MustCompile(`"subject":"[^"]*`).FindString(server.Logs())}.Code()
	}
	u.joinsNotes(site, 2)
	u.leavesNotes(site)

	direct.Header.Del("X-Origin-Secret")
	direct.Get("/", "Host", "notes.zone.test").Refused(403, "direct_origin_blocked")
	refusedInOneSentence(t, "dev is not running", "dev", "user", u.email, "--data", in.dir)
	refusedInOneSentence(t, "a directory of dev's own", "dev", "--port", "0", "--data", in.dir)

	doctor := origin.Run(t, origin.Options{Files: map[string]string{"ranges": "127.0.0.1", "ca.pem": ca.PEM}}, append([]string{
		"doctor", site, "--origin", server.URL, "--resolver", standin.DNS(t, ".zone.test"), "--ranges", "ranges", "--ca", "ca.pem", "--timeout", "1m",
	}, in.flags()...)...)
	if doctor.Code != 0 || strings.Contains(doctor.Stdout, "WARN") || !strings.Contains(doctor.Stdout, "PASS  cache") {
		t.Error(doctor.Output())
	}
}
