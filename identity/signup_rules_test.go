package identity_test

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	previewLink = "/api/v1/auth/webauthn/register/preview"
	resendCode  = "/api/v1/auth/email/resend"
	invitations = visitor.Admin + "/invitations"
)

var beginPaths = []string{visitor.RegisterBegin, "/api/v1/customers"}

func signupMode(mode string) func(*identity.Config) {
	return func(c *identity.Config) { c.Signup.Mode = mode }
}

func emailDomains(domains ...string) func(*identity.Config) {
	return func(c *identity.Config) { c.Signup.EmailDomains = domains }
}

func turnstileAt(url, secret string) func(*identity.Config) {
	return func(c *identity.Config) {
		c.Signup.Turnstile.SiteKey, c.Signup.Turnstile.Secret, c.Signup.Turnstile.VerifyURL = standin.TurnstileSiteKey, secret, url
	}
}

// applying is a sign-up's body, with more fields as names and values in turn.
func applying(address string, more ...string) object {
	body := object{"email": address, "jurisdiction": "US"}
	for field := range slices.Chunk(more, 2) {
		body[field[0]] = field[1]
	}
	return body
}

// beginCeremony returns the step that completes it.
func beginCeremony(v *visitor.Visitor, body object) func() *visitor.Reply {
	passkey := visitor.NewPasskey()
	credential := passkey.Create(v.Site, v.Post(visitor.RegisterBegin, body).OK())
	v.Passkeys = append(v.Passkeys, passkey)
	return func() *visitor.Reply { return v.Post(visitor.RegisterComplete, credential) }
}

// wantOneWinner takes the steps at once. All but one must be refused with 403 and the code.
func wantOneWinner(t *testing.T, code string, steps ...func() *visitor.Reply) {
	t.Helper()
	losers := slices.DeleteFunc(atOnce(steps), func(r *visitor.Reply) bool { return r.Status == 200 })
	if len(losers) != len(steps)-1 {
		t.Fatalf("%d of %d were refused", len(losers), len(steps))
	}
	for _, loser := range losers {
		loser.Refused(403, code)
	}
}

func inviteToken(t *testing.T, s *identitytest.Server, address string) string {
	t.Helper()
	invited, _, err := s.Service().Commands().InviteCustomer(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	return invited.Token
}

func TestClosedSignUp(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer, unfinished := s.SignUp(t), s.New(t)
	unfinished.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	token := inviteToken(t, s, "ann@example.com")
	begun := beginCeremony(s.New(t), applying("ann@example.com", "invite", token))

	s.Reload(signupMode(" Closed"))
	for _, path := range beginPaths {
		s.New(t).Post(path, applying("ann@example.com")).Refused(403, "signup_closed")
		customer.Post(path, applying("ann@example.com", "invite", token)).Refused(403, "signup_closed")
	}
	begun().Refused(403, "signup_closed")
	s.New(t).Post(previewLink, object{"invite": token}).Refused(403, "signup_closed")
	s.Operator(t, "admin").Post(invitations, object{"email": "bo@example.com"}).Refused(409, "signup_closed")
	if customers, open := s.Count("queue_customers"), s.Count("queue_customer_invites"); customers != 2 || open != 1 {
		t.Errorf("the refusals left %d customers and %d invitations", customers, open)
	}
	unfinished.Verify().OK()
	customer.SignIn().OK()
	customer.Redeem(customer.Codes[0]).OK()
	customer.AddPasskey(visitor.NewPasskey()).OK().Has("scope", "full")
}

func TestInvitation(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.New(t)
	begun := beginCeremony(v, applying("early@example.com"))
	s.Reload(signupMode("invite"), emailDomains("corp.example"))
	begun().Refused(403, "invite_required")

	older, token := inviteToken(t, s, "ann@bücher.example"), inviteToken(t, s, " Ann@BÜCHER.example")
	v.Email = "ann@xn--bcher-kva.example"
	for _, path := range beginPaths {
		for _, body := range []object{
			applying("ann@corp.example"), applying(v.Email, "invite", older), applying(v.Email, "invite", "\x00"),
			applying("bo@corp.example", "invite", token), {"invite": token},
			// These are the names under which a challenge remembers what was checked.
			applying(v.Email, "invitation", pgtest.Value[string](t, s.DB, "SELECT encode(token_hash, 'base64') FROM queue_customer_invites")),
		} {
			v.Post(path, body).Refused(403, "invite_required")
		}
	}
	v.Post(previewLink, object{"invite": older}).Refused(403, "invite_required")
	v.Post(previewLink, object{"invite": token}).OK().Has("email", v.Email)

	var racers []func() *visitor.Reply
	for range 4 {
		racers = append(racers, beginCeremony(v, applying("ANN@bücher.example", "invite", token)))
	}
	if s.Count("queue_customer_invites i, queue_webauthn_challenges c WHERE strpos(i::text || c::text, $1) > 0", token) > 0 {
		t.Error("the token is stored")
	}
	wantOneWinner(t, "invite_required", racers...)
	v.Post(visitor.RegisterBegin, applying(v.Email, "invite", token)).Refused(403, "invite_required")
	if n := s.Count(`customer_audit_events used JOIN customer_audit_events made USING (metadata)
		WHERE used.action = 'customer.registered' AND made.action = 'customer.invited'`); n != 1 {
		t.Errorf("%d audit rows tie the account to its invitation", n)
	}

	// The address that was invited is the only one that the sign-up can prove.
	v.EmailCode(v.Email)
	v.Post(resendCode, object{"email": "other@corp.example"}).OK()
	v.Do(http.MethodPatch, visitor.Me, object{"email": "other@corp.example"}).Refused(403, "enrolment_required")
	v.Verify().OK()
	v.Get(visitor.Status).Has("email", v.Email)

	token = inviteToken(t, s, "late@example.com")
	s.Advance(7*24*time.Hour - time.Minute)
	begun = beginCeremony(s.New(t), applying("late@example.com", "invite", token))
	s.Advance(2 * time.Minute)
	begun().Refused(403, "invite_required")
	s.Advance(10 * time.Minute)
	testkit.Eventually(t, "the expired invitation to go", func() bool { return s.Count("queue_customer_invites") == 0 })
}

func TestOperatorsMailListAndWithdrawInvitations(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer, admin := s.SignUp(t), s.Operator(t, "admin")
	s.Reload(signupMode("invite"))
	admin.Post(invitations, object{"email": "nobody"}).Refused(422, "invalid_email")
	admin.Post(invitations, object{"email": customer.Email}).Refused(409, "already_a_customer")
	ann := admin.Post(invitations, object{"email": "Ann@example.com"}).Want(201)
	admin.Post(invitations, object{"email": "bo@example.com", "language": "fr"}).Want(201)
	if mail := s.Mail.Take(t, "ann@example.com", "invited"); !strings.Contains(mail.Text, ann.Field("link")) || !strings.Contains(mail.HTML, `href="`+ann.Field("link")) {
		t.Errorf("the mail lacks the link: %s%s", mail.Text, mail.HTML)
	}
	if mail := s.Mail.Take(t, "bo@example.com", "invitation"); !strings.Contains(mail.Text, "ouvrez") || !strings.Contains(mail.Text, "/auth/invite?lang=fr#") {
		t.Errorf("the mail or its link is not in French: %s", mail.Text)
	}
	cursor := admin.Get(invitations+"?limit=1").OK().Has("invitations.0.email", "bo@example.com").Field("cursor")
	admin.Get(invitations+"?cursor="+cursor).OK().Has("invitations.#", "1").Has("invitations.0.id", ann.Field("id")).Has("invitations.0.token", "")

	begun := beginCeremony(s.New(t), applying("ann@example.com", "invite", ann.Field("token")))
	admin.Delete(invitations + "/" + ann.Field("id")).Want(204)
	admin.Delete(invitations + "/" + ann.Field("id")).Want(404)
	begun().Refused(403, "invite_required")
	if n := s.Count("customer_audit_events WHERE actor = $1 AND metadata ->> 'invitation_id' = $2", "operator:"+admin.ID, ann.Field("id")); n != 2 {
		t.Errorf("making and withdrawing it wrote %d audit rows", n)
	}

	inviteToken(t, s, customer.Email)
	customer.Get(visitor.Me+"/export").OK().Has("invitations.#", "1").Has("invitations.0.email", customer.Email)
	customer.Delete(visitor.Me).Want(202)
	admin.Get(invitations).OK().Has("invitations.#", "1").Has("invitations.0.email", "bo@example.com")
}

func TestEmailDomains(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer := s.SignUp(t)
	change := func(address string) *visitor.Reply {
		return customer.Do(http.MethodPatch, visitor.Me, object{"email": address})
	}
	change("early@other.example").OK()
	begun := beginCeremony(s.New(t), applying("early@other.example"))

	s.Reload(emailDomains("@Corp.Example., faß.example", "xn--bcher-kva.example"))
	begun().Refused(422, "email_domain_refused")
	customer.Post(visitor.VerifyEmail, object{"code": customer.EmailCode("early@other.example")}).Refused(422, "email_domain_refused")
	for _, address := range []string{"a@sub.corp.example", "a@xcorp.example", "a@corp.example.org", "corp.example@other.example", "a@fass.example", "a@сorp.example"} {
		for _, path := range beginPaths {
			s.New(t).Post(path, applying(address, "invite", "made-up")).Refused(422, "email_domain_refused")
		}
		change(address).Refused(422, "email_domain_refused")
	}
	for _, address := range []string{"A@CORP.example", "a@ｃｏｒｐ．example", "a@Bücher.example", "a@faß.example"} {
		beginCeremony(s.New(t), applying(address))().OK()
	}
	beginCeremony(s.New(t), applying("guest@other.example", "invite", inviteToken(t, s, "guest@other.example")))().OK()
	change(customer.Email).OK()
	change("moved@corp.example").OK()
	customer.Post(visitor.VerifyEmail, object{"code": customer.EmailCode("moved@corp.example")}).OK()
}

func TestTurnstile(t *testing.T) {
	t.Parallel()
	s, cloudflare := identitytest.Start(t), standin.StartTurnstile(t)
	customer, v := s.SignUp(t), s.New(t)
	begun := beginCeremony(v, object{"email": "early@example.com", "jurisdiction": "US", "passed_turnstile": true})
	s.Reload(turnstileAt(cloudflare.URL, standin.TurnstileSecret))
	begun().Refused(403, "challenge_failed")
	try := func(token string) *visitor.Reply {
		return v.Post(visitor.RegisterBegin, applying("ann@example.com", "turnstile", token))
	}

	token := cloudflare.Token("app.example.com")
	for _, path := range beginPaths {
		v.Post(path, applying("ann@example.com", "invite", inviteToken(t, s, "ann@example.com"))).Refused(403, "challenge_failed")
	}
	try(strings.Repeat("x", 2049)).Refused(403, "challenge_failed")
	v.Post(visitor.RegisterBegin, applying("ann", "turnstile", token)).Refused(422, "invalid_email")
	customer.AddPasskey(visitor.NewPasskey()).OK()
	beginCeremony(v, applying("ann@example.com", "turnstile", token))().OK()
	if asked := cloudflare.Asked(); !slices.Equal(asked, []string{"198.51.100.7"}) {
		t.Errorf("Cloudflare was asked about %q, want the one visitor with a good request", asked)
	}
	for _, token := range []string{token, "made-up&secret=x", cloudflare.Token("other.example.com"), cloudflare.Token("")} {
		try(token).Refused(403, "challenge_failed")
	}

	for _, answer := range []struct {
		status int
		body   string
		want   int
	}{
		{400, `{"success":false,"error-codes":["invalid-input-response"]}`, 403},
		{200, `{"success":false,"error-codes":["internal-error"]}`, 503},
		{400, `{"success":false,"error-codes":["bad-request"]}`, 503},
		{500, `{"success":true,"hostname":"app.example.com"}`, 503},
		{307, ``, 503}, {200, `<html>`, 503}, {200, `{}`, 503},
	} {
		cloudflare.Fail(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", cloudflare.URL)
			w.WriteHeader(answer.status)
			_, _ = io.WriteString(w, answer.body)
		})
		before := len(cloudflare.Asked())
		if got, asked := try("any").Status, len(cloudflare.Asked())-before; got != answer.want || asked != 1 {
			t.Errorf("%d %s gave %d after %d requests, want %d", answer.status, answer.body, got, asked, answer.want)
		}
	}
	cloudflare.Fail(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	try("any").Refused(503, "unavailable")
	cloudflare.Fail(nil)

	s.Reload(turnstileAt(cloudflare.URL, "mistyped-secret"))
	try(cloudflare.Token("app.example.com")).Refused(503, "unavailable")
	failures := s.Logs.FilterMessage("request_failed").All()
	if cause, _ := failures[len(failures)-1].ContextMap()["error"].(string); !strings.Contains(cause, "invalid-input-secret") || strings.Contains(cause, "mistyped") {
		t.Errorf("the log says %q", cause)
	}
}

func TestMistypedSignUpRulesRefuseToStart(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*identity.Config){
		`signup: "off"`:                     signupMode("off"),
		`email_domains: "*.example.com"`:    emailDomains("*.example.com"),
		`email_domains: "ann@example.com"`:  emailDomains("ann@example.com"),
		`email_domains: "com"`:              emailDomains("com"),
		`email_domains: the list is empty`:  emailDomains(","),
		`turnstile: the secret key`:         turnstileAt("", ""),
		`turnstile: give the widget's site`: turnstileAt("", standin.TurnstileSiteKey),
		`turnstile: VERIFY_URL`:             turnstileAt("siteverify", "secret"),
	} {
		cfg := identity.Config{RPID: "example.com", Origins: []string{"https://example.com"}}
		change(&cfg)
		if _, err := identity.New(cfg, zap.NewNop()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
