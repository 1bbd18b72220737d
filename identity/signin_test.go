package identity_test

import (
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-webauthn/webauthn/protocol"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// atOnce runs the calls together.
func atOnce(calls []func() *visitor.Reply) []*visitor.Reply {
	replies := make([]*visitor.Reply, len(calls))
	var wg sync.WaitGroup
	for i, call := range calls {
		wg.Go(func() { replies[i] = call() })
	}
	wg.Wait()
	return replies
}

// race runs the calls together and returns how many succeeded.
func race(t *testing.T, calls ...func() *visitor.Reply) (winners int) {
	t.Helper()
	for _, reply := range atOnce(calls) {
		switch reply.Status / 100 {
		case 2:
			winners++
		case 4:
		default:
			t.Errorf("a racer got %d %s", reply.Status, reply.Body)
		}
	}
	return winners
}

func TestSignInSetsAHostCookieAndGivesAToken(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t).Elsewhere()
	v.Post(visitor.LoginBegin, nil).OK().Has("publicKey.userVerification", "required").Has("publicKey.allowCredentials", "")
	reply := v.SignIn().OK().Has("scope", "full").Has("customer_id", v.ID).Has("roles", `["antlers-user"]`)
	cookie, err := http.ParseSetCookie(reply.Header.Get("Set-Cookie"))
	if err != nil || cookie.Name != "__Host-queue_session" || !cookie.HttpOnly || !cookie.Secure ||
		cookie.SameSite != http.SameSiteLaxMode || cookie.Path != "/" || cookie.Domain != "" {
		t.Errorf("the cookie is %s (%v)", reply.Header.Get("Set-Cookie"), err)
	}
	if got := reply.Header.Get("Cache-Control"); got != "no-store" {
		t.Errorf("Cache-Control is %q", got)
	}
	v.Bearer().Get("/app").OK().Has("X-Queue-Subject.0", v.ID)
	v.Bearer().Post(visitor.Sessions+"/refresh", nil).Refused(401, "unauthenticated")
}

func TestChallengesAreSingleUseAndExpire(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	answer := func() object { return v.Passkeys[0].Assert(s.Site, v.Post(visitor.LoginBegin, nil).OK()) }

	// Two tabs, the first of which takes two minutes over a phone and a QR code.
	slow, quick, late := answer(), answer(), answer()
	v.Post(visitor.LoginComplete, quick).OK()
	s.Advance(2 * time.Minute)
	complete := func() *visitor.Reply { return s.New(t).Post(visitor.LoginComplete, slow) }
	if won := race(t, slices.Repeat([]func() *visitor.Reply{complete}, 6)...); won != 1 {
		t.Errorf("%d requests won one challenge", won)
	}
	s.Advance(4 * time.Minute)
	v.Post(visitor.LoginComplete, late).Refused(401, "invalid_challenge")

	forStepUp := v.Passkeys[0].Assert(s.Site, v.Post(visitor.StepUpBegin, nil).OK())
	v.Post(visitor.LoginComplete, forStepUp).Refused(401, "invalid_challenge")
}

func TestSignInRefusesWhatIsNotThePasskey(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	for name, spoil := range map[string]func(*visitor.Passkey, *visitor.Site){
		"another key":          func(p *visitor.Passkey, _ *visitor.Site) { p.Key = other.Passkeys[0].Key },
		"another user":         func(p *visitor.Passkey, _ *visitor.Site) { p.UserHandle = other.Passkeys[0].UserHandle },
		"no user verification": func(p *visitor.Passkey, _ *visitor.Site) { p.Flags = protocol.FlagUserPresent },
		"another origin":       func(_ *visitor.Passkey, site *visitor.Site) { site.Origin = "https://evil.example.com" },
		"another rp_id":        func(_ *visitor.Passkey, site *visitor.Site) { site.RPID = "app.example.com" },
	} {
		passkey, site, browser := *v.Passkeys[0], s.Site, s.New(t)
		spoil(&passkey, &site)
		reply := browser.Post(visitor.LoginComplete, passkey.Assert(site, browser.Post(visitor.LoginBegin, nil)))
		if reply.Status != 401 || browser.Cookie() != "" {
			t.Errorf("%s: got %d %s", name, reply.Status, reply.Body)
		}
	}
	s.New(t).SignInWith(visitor.NewPasskey()).Refused(401, "unknown_passkey")
}

func TestCountersAndBackupFlags(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t).Elsewhere()
	synced, counting := v.Passkeys[0], v.Passkeys[1]
	v.SignInWith(synced).OK()
	synced.Flags |= protocol.FlagBackupEligible | protocol.FlagBackupState
	v.SignInWith(synced).OK()
	v.Get(visitor.Me+"/passkeys").Has("passkeys.0.synced", "true").Has("passkeys.0.current", "true")

	counting.Counter = 7
	v.SignInWith(counting).OK()
	for _, counting.Counter = range []uint32{7, 6, 0} {
		v.SignInWith(counting).Refused(401, "passkey_refused")
	}
	if n := s.Audited(v.ID, "customer.passkey.counter_regressed"); n != 3 {
		t.Errorf("%d refusals were audited, want 3", n)
	}
	counting.Counter = 8
	v.SignInWith(counting).OK()
}

func TestStepUp(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	v.Get("/app?fresh").OK()
	s.Advance(6 * time.Minute)
	before := v.Bearer()
	v.Get("/app?fresh").Refused(403, "step_up_required")
	if got := v.Get("/app?fresh", "Sec-Fetch-Mode", "navigate").Want(302).Header.Get("Location"); got != "/auth/login?return_to=%2Fapp%3Ffresh&step_up=1" {
		t.Errorf("a browser is sent to %s", got)
	}

	options := v.Post(visitor.StepUpBegin, nil).OK().Has("publicKey.allowCredentials.#", "2")
	v.Post(visitor.StepUpComplete, other.Passkeys[0].Assert(s.Site, options)).Refused(401, "wrong_passkey")
	v.Post(visitor.StepUpComplete, other.Passkeys[0].Assert(s.Site, other.Post(visitor.StepUpBegin, nil))).Refused(401, "invalid_challenge")
	v.Get("/app?fresh").Refused(403, "step_up_required")

	v.StepUp().OK()
	v.Get("/app?fresh").OK()
	v.Bearer().Get("/app?fresh").OK()
	before.Get("/app?fresh").Refused(403, "step_up_required")
}

func TestMalformedInputNamesItsCause(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	for _, path := range []string{visitor.RegisterBegin, visitor.RegisterComplete, visitor.LoginBegin, visitor.LoginComplete, visitor.VerifyEmail, visitor.RedeemCode} {
		for _, body := range []string{`{`, `[]`, `"text"`, `{"a":1}{`, "\xff\xfe", strings.Repeat("[", 20_000)} {
			v.Post(path, body).Refused(400, "invalid_json")
		}
		v.Post(path, `{"a":"`+strings.Repeat("x", 64<<10)+`"}`).Refused(413, "body_too_large")
	}
	v.Post(visitor.RegisterBegin, `{"email":7}`).Has("message", "The field email cannot be a JSON number.")
	v.Post(visitor.RegisterBegin, "\uFEFF"+`{"email":"a@example.com","jurisdiction":"US"}`).OK()
	v.Get(visitor.LoginBegin).Refused(405, "method_not_allowed")
	v.Get(visitor.Sessions+"?cursor=x").Refused(400, "invalid_cursor")
	v.Delete(visitor.Sessions+"/%00").Refused(404, "not_found")

	// Each part of a credential, missing or cut short at each length.
	for complete, answer := range map[string]func() object{
		visitor.RegisterComplete: func() object { return visitor.NewPasskey().Create(s.Site, v.Post(visitor.RegisterBegin, nil)) },
		visitor.LoginComplete:    func() object { return v.Passkeys[0].Assert(s.Site, v.Post(visitor.LoginBegin, nil)) },
	} {
		for _, part := range []string{"clientDataJSON", "attestationObject", "authenticatorData", "signature"} {
			for length := 0; ; length += 13 {
				credential := answer()
				response, _ := credential["response"].(object)
				whole, _ := response[part].(string)
				if length >= len(whole)-2 {
					break
				}
				response[part] = whole[:length]
				if reply := v.Post(complete, credential); reply.Status/100 != 4 || reply.Field("error") != "invalid_credential" {
					t.Fatalf("%s with %d characters of %s: %d %s", complete, length, part, reply.Status, reply.Body)
				}
			}
		}
	}
}

func TestSwitches(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, enrolling := s.SignUp(t), s.New(t)
	enrolling.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()

	s.Reload(func(c *identity.Config) { c.Disabled = true })
	for _, reply := range []*visitor.Reply{
		v.Elsewhere().SignIn(), v.Elsewhere().Redeem(v.Codes[0]), s.New(t).Register(visitor.NewAddress(), visitor.NewPasskey()), enrolling.Verify(),
	} {
		reply.Refused(503, "auth_disabled")
	}
	v.Get("/app").OK()

	s.Reload(func(c *identity.Config) { c.Disabled, c.Stage = false, "off" })
	v.Get(visitor.Status).Refused(404, "not_found")
	v.Get("/.well-known/jwks.json").Want(404)
	v.Get("/health/ready").OK()

	s.Reload(func(c *identity.Config) { c.Stage, c.RevokeAll = "Beta", true })
	v.Get("/app").Want(401)
	v.Bearer().Get("/app").Want(401)
	enrolling.Get(visitor.Status).Want(401)
	if n := s.Count("customer_audit_events WHERE action = 'session.revoked' AND metadata->>'reason' = 'revoke_all'"); n != 2 {
		t.Errorf("%d revocations were audited, want 2", n)
	}
	v.SignIn().OK()
	s.Reload()
	s.Another()
	v.Get("/app").OK()
	s.Reload(func(c *identity.Config) { c.RevokeAll = false })
	s.Reload(func(c *identity.Config) { c.RevokeAll = true })
	v.Get("/app").Want(401)
}
