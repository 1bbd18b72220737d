package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/language"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// tour takes one person through every page of a `dev`, as a customer and as an operator.
// It finds each control by its message, so it works in any language.
type tour struct {
	*browser.Page
	*language.Language
	t   *testing.T
	dev *origin.DevServer
	// query is added to each address that the tour opens by itself.
	query string
	// judge is given each page's name, and all that it shows or has loaded.
	judge func(name, shown, loaded string)
}

const tourist = "ada@example.com"

func (p tour) press(id string) {
	p.t.Helper()
	p.Press(p.T(id))
}

// see waits for a message, and then judges and pictures the page.
func (p tour) see(name, id string, values ...any) {
	p.t.Helper()
	p.WaitText(p.T(id, values...))
	if tag := p.Eval(`() => document.documentElement.lang`); tag != p.Tag() {
		p.t.Errorf("%s is in %s", name, tag)
	}
	p.judge(name, p.Text("body"), p.Eval(`async () => {
		const calls = performance.getEntriesByType("resource").filter(r => r.initiatorType === "fetch" && !/\/(begin|complete)$/.test(r.name))
		const seen = window.seenByTest ??= new Set()
		const unseen = calls.filter(r => !seen.has(r.name) && seen.add(r.name))
		return [document.documentElement.outerHTML, ...await Promise.all(unseen.map(r => fetch(r.name).then(reply => reply.text())))].join("\n")
	}`))
	for _, size := range []struct {
		name  string
		width int
	}{{"phone", 360}, {"wide", 1200}} {
		p.Resize(size.width, 800)
		p.CheckFits(name)
		p.Screenshot("tour-" + p.Tag() + "-" + name + "-" + size.name)
	}
}

// dialog opens one, looks at it and closes it.
func (p tour) dialog(name, button string) {
	p.t.Helper()
	p.press(button)
	p.Find("dialog[open]", "")
	p.see(name, "kit.cancel")
	p.Click("dialog[open] .row.end button[type=button]")
}

func (p tour) asCustomer() {
	device := p.AddAuthenticator(browser.Platform)
	invitation, token, _ := strings.Cut(regexp.MustCompile(`http\S+#\w+`).FindString(p.dev.Run("customer", "invite", "grace@example.com").Stdout), "#")
	p.Open(invitation + p.query + "#" + token)
	p.see("invitation", "signup.title")
	p.Open(p.dev.URL + "/auth/claim" + p.query)
	p.see("claim-ended", "claim.ended")

	p.Open(p.dev.URL + "/auth/account" + p.query)
	p.see("login", "login.lost")
	p.press("login.sign_up")
	p.see("signup", "signup.title")
	p.Fill("[name=email]", tourist)
	p.Eval(`() => { for (const place of document.querySelectorAll("select")) place.value = "CA-ON" }`)
	p.press("signup.button")
	p.Fill("[name=code]", "00000000")
	p.press("email.verify")
	p.see("signup-email", "error.invalid_code")
	p.Fill("[name=code]", p.dev.Code(tourist))
	p.press("email.verify")
	p.see("signup-passkeys", "signup.passkeys_saved", "Count", 1, "Needed", 2)
	device.Unplug()
	device = p.AddAuthenticator(browser.SecurityKey)
	p.press("passkeys.add_elsewhere")
	p.see("signup-codes", "codes.once")
	code := strings.Fields(p.Text(".codes"))[0]
	p.Click("[name=saved]")
	p.press("signup.finish")

	p.see("account", "account.codes_left", "Count", 10)
	p.dialog("account-language", "account.change_language")
	p.dialog("account-erase", "account.erase_button")
	p.Open(p.dev.URL + "/auth/sign-out" + p.query)
	p.see("sign-out", "sign_out.text", "Email", tourist)
	p.Open(p.dev.URL + "/AUTH/login" + p.query)
	p.see("refusal", "refusal.home")

	p.Open(p.dev.URL + "/auth/recover" + p.query)
	p.Fill("[name=email]", tourist)
	p.Fill("[name=code]", "AAAA-AAAA-AAAA")
	p.press("recover.button")
	p.see("recover", "error.invalid_code_401")
	p.Fill("[name=code]", code)
	p.press("recover.button")
	p.see("recover-passkey", "recover.passkey_title")
	device.Unplug()
	p.AddAuthenticator(browser.SecurityKey)
	p.press("passkeys.add_elsewhere")
	p.see("recover-review", "recover.codes_left", "Count", 9, "Link", p.T("recover.account_link"))
}

func (p tour) asOperator() {
	page, token, _ := strings.Cut(adminLink.FindString(p.dev.Logs()), "#")
	p.Open(page + p.query + "#" + token)
	p.see("admin-enrol", "admin.enrol.title")
	p.press("admin.enrol.button")
	p.press("admin.customers.title")
	p.Press(tourist)
	p.see("admin-customer", "admin.customer.profile_text")
	p.dialog("admin-customer-ticket", "admin.grants.grant_ticket")
	dialogs := map[string]string{"operators": "admin.operators.manage", "roles": "admin.add_role", "breaches": "admin.breaches.record", "invitations": "admin.invitations.invite"}
	for tab := range strings.FieldsSeq(p.Eval(`() => [...document.querySelectorAll("nav a")].map(a => a.href).join(" ")`)) {
		p.Open(tab)
		p.Find("#content[data-loaded]", "")
		name, _, _ := strings.Cut(filepath.Base(tab), "?")
		if p.see("admin-"+name, "kit.sign_out"); dialogs[name] != "" {
			p.dialog("admin-"+name+"-dialog", dialogs[name])
		}
	}
	p.press("admin.customers.title")
	p.Press(tourist)
	p.press("admin.erase")
	p.Fill("dialog[open] input", tourist)
	p.press("admin.customer.erase_confirm")
	p.see("admin-customer-erased", "admin.customer.erasing")
	p.press("kit.sign_out")
	p.see("admin-login", "admin.login.title")
}

func (p tour) take() {
	_, err := p.Rod.EvalOnNewDocument(pagesNoAutofill)
	if err != nil {
		p.t.Fatal(err)
	}
	p.asCustomer()
	p.asOperator()
	testkit.Eventually(p.t, "the mail about the erasure", func() bool {
		return len(p.dev.Mail(tourist)) >= 4 && strings.Contains(p.dev.Logs(), p.T("mail.erasure.subject"))
	})
	for _, mail := range p.dev.Mail(tourist) {
		p.judge("the mail "+mail.Subject, mail.Subject+"\n"+mail.Text, "")
	}
}

func TestEveryPageAndMailInFrench(t *testing.T) {
	t.Parallel()
	// These are English alone, and in no name of a role, a permission or an audited action.
	english := regexp.MustCompile(`(?i)(^|\s)(the|your?|and|is|with|this|to|of|not|ago|sign|passkeys?|Dec|Feb|Apr|May|Aug|AM|PM)[\s,]`)
	placesInFrench := false
	// The browser asks for English, so each page is French only if ?lang= was carried to it.
	tour{browser.New(t).Page(), language.BuiltIn().Find("fr"), t, origin.Dev(t), "?lang=fr", func(name, shown, loaded string) {
		if found := english.FindString(shown); found != "" {
			t.Errorf("%s says %q:\n%s", name, found, shown)
		}
		placesInFrench = placesInFrench || strings.Contains(loaded, ">Allemagne<") && strings.Contains(loaded, ">Canada – Québec<")
	}}.take()
	if !placesInFrench {
		t.Error("sign-up does not name the places in French")
	}
}

func TestAnAppThatIsNoBrokerSeesNoWordOfOne(t *testing.T) {
	t.Parallel()
	broker, sawProfile := regexp.MustCompile(`(?i).{0,40}(jurisdiction|country|paper|trading|antlers|raptor).{0,40}`), false
	dev := origin.Dev(t, "--upstream", origin.Echo(t).Addr, "--passkeys", "2")
	tour{browser.New(t).Page(), language.BuiltIn().English(), t, dev, "", func(name, shown, loaded string) {
		if found := broker.FindString(shown + loaded); found != "" {
			t.Errorf("%s has %q", name, found)
		}
		sawProfile = sawProfile || strings.Contains(loaded, `"known_roles":["user"]`)
	}}.take()
	if !sawProfile {
		t.Error("the tour did not read what the admin pages load")
	}
}

func TestAnOperatorAddsALanguage(t *testing.T) {
	t.Parallel()
	start := origin.Run(t, origin.Options{}, "messages").Stdout
	german := strings.ReplaceAll(start, `"Account"`, `"<i>Konto</i>"`)
	files := map[string]string{"words/de.toml": german, "words/fr.json": origin.Run(t, origin.Options{}, "messages", "fr", "--json").Stdout}
	// The first release's templates know nothing of languages, and must go on working.
	for _, name := range []string{"login.html", "signup.html", "recover.html", "account.html"} {
		text, err := os.ReadFile("testdata/releases/v0.1.0/templates/" + name)
		if err != nil {
			t.Fatal(err)
		}
		files["pages/"+name] = string(text)
	}
	stack := origin.StartStack(t, origin.StackOptions{Site: pagesSite, Identity: "languages words\ntemplates pages", Files: files})
	if strings.Contains(stack.Logs(), "languages:") {
		t.Errorf("our own files are warned of:\n%s", stack.Logs())
	}
	p := browser.New(t, "--accept-lang=de-AT,en").Page()
	p.Open(stack.Site.Origin + "/auth/signup")
	p.Find("#progress li", "<i>Konto</i>")
	p.Find("#jurisdiction", "Österreich")

	p.Eval(`cookie => { document.cookie = cookie + "; path=/" }`, stack.Site.SignUp(t).Cookie())
	p.Open(stack.Site.Origin + "/auth/account?lang=fr")
	p.WaitText("10 codes restants")
	caddyfile, err := os.ReadFile(filepath.Join(stack.Dir, "Caddyfile"))
	if err != nil {
		t.Fatal(err)
	}
	stack.SetCaddyfile(strings.Replace(string(caddyfile), "templates pages", "", 1))
	stack.Reload(nil)
	p.Open(stack.Site.Origin + "/auth/account?lang=en")
	p.Press("Change language")
	p.Eval(`() => { document.querySelector("dialog select").value = "fr" }`)
	p.Press("Save")
	p.WaitText("Langue modifiée")

	broken := strings.Replace(start, "{{.Site}}?", "{{.Name}}?", 1)
	line := 1 + strings.Count(start[:strings.Index(start, "{{.Site}}?")], "\n")
	if err := os.WriteFile(filepath.Join(stack.Dir, "words/de.toml"), []byte(broken), 0o600); err != nil {
		t.Fatal(err)
	}
	if result := stack.Run("validate", "--config", "Caddyfile"); result.Code == 0 || !strings.Contains(result.Stderr, "words/de.toml:"+strconv.Itoa(line)+": login.new has no value {{.Name}}") {
		t.Errorf("validate: exit status %d and %s", result.Code, result.Stderr)
	}
	stack.SetCaddyfile(strings.NewReplacer("languages words", "paper_cycles off", "\t\tfresh\n", "\t\tpaper_gate\n").Replace(string(caddyfile)))
	if result := stack.Run("validate", "--config", "Caddyfile"); result.Code == 0 || !strings.Contains(result.Stderr, "paper_gate could admit nobody") {
		t.Errorf("validate: exit status %d and %s", result.Code, result.Stderr)
	}
}
