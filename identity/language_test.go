package identity_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// signUpAs takes the first step of a sign-up with a body of its own.
func signUpAs(v *visitor.Visitor, body visitor.Object) {
	passkey := visitor.NewPasskey()
	v.Email = visitor.NewAddress()
	body["email"] = v.Email
	v.ID = v.Post(visitor.RegisterComplete, passkey.Create(v.Site, v.Post(visitor.RegisterBegin, body).OK())).OK().Field("customer_id")
	v.Passkeys = append(v.Passkeys, passkey)
}

func wantLanguage(t *testing.T, page *visitor.Reply, tag, text string) {
	t.Helper()
	if page.Header.Get("Content-Language") != tag || !strings.Contains(strings.Join(page.Header.Values("Vary"), ","), "Accept-Language") ||
		!strings.Contains(page.Body, `<html lang="`+tag+`"`) || !strings.Contains(page.Body, text) {
		t.Errorf("want %q in %s, got %v\n%s", text, tag, page.Header, page.Body)
	}
}

func TestAnAccountKeepsItsLanguage(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) { c.MinPasskeys = 1 })
	v := s.New(t)
	v.Header.Set("Accept-Language", "ja, fr-CA;q=0.8, en;q=0.5")
	signUpAs(v, visitor.Object{"jurisdiction": "US"})
	v.Header.Set("Accept-Language", "en")
	mail := s.Mail.Take(t, v.Email, "est votre code")
	if !strings.Contains(mail.HTML, `<html lang="fr"`) {
		t.Errorf("the code's mail is %s", mail.HTML)
	}
	v.Post(visitor.VerifyEmail, visitor.Object{"code": mail.Code()}).OK()
	v.SaveCodes().OK()
	v.Get(visitor.Me).OK().Has("language", "fr")

	navigation := []string{"Accept", "text/html", "Sec-Fetch-Mode", "navigate"}
	wantLanguage(t, v.Get("/auth/account"), "fr", "Votre compte")
	wantLanguage(t, v.Get("/auth/sign-out"), "fr", "Se déconnecter")
	wantLanguage(t, v.Get("/auth/account?lang=en"), "en", "Your account")
	wantLanguage(t, v.Get("/app?roles=staff", navigation...).Want(http.StatusForbidden), "fr", "Protégé par des clés")
	if refusal := v.Get("/app?roles=staff&lang=fr"); refusal.Field("message") != "Your account does not have access to this." {
		t.Errorf("the API's own message changed: %s", refusal.Body)
	}

	// Whoever causes a mail, it is in its reader's language.
	operator := s.Operator(t, "admin")
	operator.Get(visitor.Admin+"/customers/"+v.ID+"/export").OK().Has("customer.language", "fr")
	s.Mail.Take(t, v.Email, "Vos données ont été exportées")
	s.New(t).Register(v.Email, visitor.NewPasskey()).OK()
	s.Mail.Take(t, v.Email, "Vous avez déjà un compte")
	v.AddPasskey(visitor.NewPasskey()).OK()
	if text := s.Mail.Take(t, v.Email, "a été ajoutée").Text; !strings.Contains(text, "s’est produit le ") || strings.Contains(text, " at ") {
		t.Errorf("the notice says %s", text)
	}

	change := func(tag string) *visitor.Reply {
		return v.Do(http.MethodPatch, visitor.Me, visitor.Object{"language": tag})
	}
	for _, bad := range []string{"ja", "<b>", strings.Repeat("fr-", 1000)} {
		change(bad).Refused(http.StatusUnprocessableEntity, "invalid_language")
	}
	change("EN-gb").OK().Has("language", "en")
	v.Header.Set("Accept-Language", "fr")
	wantLanguage(t, v.Get("/auth/account"), "en", "Your account")
	change("").OK().Has("language", "")
	wantLanguage(t, v.Get("/auth/account"), "fr", "Votre compte")
	operator.Header.Set("Accept-Language", "fr")
	operator.Post(visitor.Admin+"/customers/"+v.ID+"/erase", nil).Want(http.StatusAccepted)
	s.Mail.Take(t, v.Email, "Your account is being erased")
}

func TestLangIsCarriedFromPageToPage(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, enrolling := s.New(t), s.New(t)
	wantLanguage(t, v.Get("/auth/login?lang=fr-CA&return_to=/a"), "fr", `href="/auth/signup?return_to=%2Fa&amp;lang=fr"`)
	wantLanguage(t, v.Get("/auth/login?lang=%22%3E"), "en", `href="/auth/signup"`)
	signUpAs(enrolling, visitor.Object{"jurisdiction": "US", "language": "fr"})
	s.Mail.Take(t, enrolling.Email, "est votre code")
	for want, reply := range map[string]*visitor.Reply{
		"/auth/login?return_to=%2Fauth%2Faccount%3Flang%3Dfr&lang=fr": v.Get("/auth/account?lang=fr"),
		"/auth/login?return_to=%2Fapp%3Flang%3Dfr&lang=fr":            v.Get("/app?lang=fr", "Accept", "text/html"),
		"/auth/signup?lang=en": enrolling.Get("/auth/login?lang=en"),
		"/auth/admin/login?return_to=%2Fauth%2Fadmin%2Faudit%3Flang%3Dfr&lang=fr": s.PastAccess(t, "ops@example.com").Get("/auth/admin/audit?lang=fr"),
	} {
		if got := reply.Header.Get("Location"); got != want {
			t.Errorf("sent to %q, want %q", got, want)
		}
	}
}

func TestAnOperatorsWordsStayText(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "de.toml"), []byte(`
login.title = "</title><b>Anmelden"
login.autofill = '"><b>'
refusal.forbidden.title = "<b>Nein"
mail.code.subject = "{{.Code}} Kennzahl\r\nBcc: eve@example.com"
mail.code.text = "<b>Bitte"
`), 0o600); err != nil {
		t.Fatal(err)
	}
	s := identitytest.Start(t, func(c *identity.Config) { c.Languages = dir })
	v := s.New(t)
	v.Header.Set("Accept-Language", "de-CH")
	page, refusal := v.Get("/auth/login"), s.SignUp(t).Get("/app?roles=staff&lang=de", "Accept", "text/html", "Sec-Fetch-Mode", "navigate")
	wantLanguage(t, page, "de", "<h1>&lt;/title&gt;&lt;b&gt;Anmelden</h1>")
	wantLanguage(t, page, "de", `placeholder="&#34;&gt;&lt;b&gt;"`)
	wantLanguage(t, page, "de", "Sign in with a passkey")
	wantLanguage(t, refusal, "de", "&lt;b&gt;Nein")
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	mail := s.Mail.Take(t, v.Email, " Kennzahl Bcc: eve@example.com")
	if all := page.Body + refusal.Body + mail.HTML; strings.Contains(all, "<b>") || !strings.Contains(mail.Text, "<b>Bitte") {
		t.Errorf("a message became markup, or was lost:\n%s\n%s", all, mail.Text)
	}
}

func TestNeutralSettings(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) { c.MinPasskeys, c.PaperCycles, c.DefaultRole = 1, 1, "user" })
	service, veteran := s.AsService(t, "app"), s.SignUp(t)
	cycles := "/api/internal/v1/customers/" + veteran.ID + "/paper-cycles"
	service.Post(cycles, visitor.Object{"cycle_id": "1"}).OK().Has("paper_first_gate", "true")
	s.New(t).Post(visitor.RegisterBegin, visitor.Object{"email": "a@example.com"}).Refused(http.StatusUnprocessableEntity, "invalid_jurisdiction")

	s.Reload(func(c *identity.Config) {
		c.BlockedJurisdictions, c.Roles, c.PaperCycles, c.PaperCyclesOff = []string{"none"}, []string{"none"}, 0, true
	})
	s.New(t).Post(visitor.RegisterBegin, visitor.Object{"email": "a@example.com", "jurisdiction": "QC"}).OK()
	s.New(t).Post(visitor.RegisterBegin, visitor.Object{"email": "a@example.com", "jurisdiction": "Mars"}).Refused(http.StatusUnprocessableEntity, "invalid_jurisdiction")
	v := s.New(t)
	signUpAs(v, visitor.Object{})
	v.Verify().OK()
	v.SaveCodes().OK()
	for _, customer := range []*visitor.Visitor{v, veteran} {
		if customer.Refresh(); claimsOf(t, customer.JWT).PaperFirstGate {
			t.Error("a token says that a gate which does not exist was met")
		}
		customer.Get("/app?paper_gate").Refused(http.StatusForbidden, "paper_gate_required")
	}
	service.Post(cycles, visitor.Object{"cycle_id": "2"}).Refused(http.StatusConflict, "paper_cycles_off")
	s.Operator(t, "admin").Do(http.MethodPut, visitor.Admin+"/customers/"+v.ID+"/roles/none", nil).Refused(http.StatusUnprocessableEntity, "unknown_role")
}
