package identity_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func waitLog(t *testing.T, s *identitytest.Server, text string) {
	t.Helper()
	testkit.Eventually(t, "a log line with "+text, func() bool { return s.Logs.FilterMessageSnippet(text).Len() > 0 })
}

func TestRemovingAPasskeyEndsItsSessions(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	named := visitor.NewPasskey()
	named.AAGUID = uuid.MustParse("bada5566-a7aa-401f-bd96-45619a55120d")
	path := visitor.Me + "/passkeys/" + v.AddPasskey(named).OK().Field("passkey_id")
	v.Do(http.MethodPatch, path, object{"device_label": "<b>Work</b>"}).OK().Has("device_label", "<b>Work</b>").Has("provider", "1Password")
	v.Do(http.MethodPatch, path, object{"device_label": "a\nb"}).Refused(422, "invalid_device_label")

	lost := v.Elsewhere()
	lost.SignInWith(named).OK()
	v.Delete(path).Want(204)
	lost.Get("/app").Want(401)
	lost.Bearer().Get("/app").Want(401)
	v.Get("/app").OK()
	v.Delete(path).Refused(404, "not_found")
	if notice := s.Mail.Take(t, v.Email, "passkey was removed"); !strings.Contains(notice.HTML, "1Password") {
		t.Errorf("the notice does not name the passkey: %s", notice.HTML)
	}
}

func TestTheLastPasskeyStaysEvenInARace(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	for range 4 {
		v := s.SignUp(t)
		list := v.Get(visitor.Me + "/passkeys")
		remove := func(i string) func() *visitor.Reply {
			return func() *visitor.Reply {
				return v.Copy().Delete(visitor.Me + "/passkeys/" + list.Field("passkeys."+i+".id"))
			}
		}
		if won := race(t, remove("0"), remove("1")); won != 1 {
			t.Fatalf("%d of the last two passkeys were removed", won)
		}
		if v.SignInWith(v.Passkeys[0]).Status != 200 {
			v.SignInWith(v.Passkeys[1]).OK()
		}
		v.Delete(visitor.Me+"/passkeys/"+v.Get(visitor.Me+"/passkeys").Field("passkeys.0.id")).Refused(409, "last_passkey")
	}
}

func TestEmailChange(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	old, address := v.Email, visitor.NewAddress()

	v.Do(http.MethodPatch, visitor.Me, object{"email": other.Email}).OK().Has("pending_email", other.Email)
	if notice := s.Mail.Take(t, other.Email, "already have an account"); notice.Code() != "" {
		t.Errorf("another account's address was sent a code: %s", notice.Text)
	}

	v.Do(http.MethodPatch, visitor.Me, object{"email": strings.ToUpper(address), "display_name": "Zoë"}).OK().
		Has("email", old).Has("pending_email", address).Has("display_name", "Zoë")
	v.Get("/app").Has("X-Queue-Email.0", old)
	v.Post(visitor.VerifyEmail, object{"code": v.EmailCode(address)}).OK()
	v.Get("/app").Has("X-Queue-Email.0", address)
	if notice := s.Mail.Take(t, old, "address was changed"); !strings.Contains(notice.Text, address) {
		t.Errorf("the old address is not told the new one: %s", notice.Text)
	}
	v.Elsewhere().Redeem(v.Codes[0]).Refused(401, "invalid_code")
	v.Post("/api/v1/auth/email/resend", nil).Refused(409, "nothing_to_verify")
	v.Get(visitor.Me+"/activity?limit=1").Has("events.0.action", "customer.email.changed").Has("events.0.dimension", "customer_self")
}

func TestSessionsAreListedAndEnded(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	phone, laptop := v.Elsewhere(), v.Elsewhere()
	phone.Header.Set(identitytest.ClientIPHeader, "2001:db8:1:2:3::4")
	laptop.Header.Set(identitytest.ClientIPHeader, "::ffff:203.0.113.9")
	laptop.Header.Set("User-Agent", "Odd \xff\tBrowser")
	phone.SignIn().OK()
	laptop.SignIn().OK()

	first := v.Get(visitor.Sessions+"?limit=2").OK().Has("sessions.#", "2").
		Has("sessions.0.ip_prefix", "203.0.113.0/24").Has("sessions.0.user_agent", "Odd Browser").Has("sessions.1.ip_prefix", "2001:db8:1::/48")
	v.Get(visitor.Sessions+"?cursor="+first.Field("cursor")).Has("sessions.#", "1").Has("sessions.0.current", "true").Has("cursor", "")

	v.Delete(visitor.Sessions + "/" + first.Field("sessions.1.id")).Want(204)
	phone.Get("/app").Want(401)
	laptop.Get("/app").OK()
	v.Copy().Delete(visitor.Sessions).Want(204)
	laptop.Get("/app").Want(401)
	v.Get("/app").Want(401)

	revoked := s.AsService(t, "api").Get("/api/internal/v1/revocations").OK().Has("revocations.#", "4").
		Has("revocations.1.session_id", first.Field("sessions.1.id")).Has("revocations.1.subject", v.ID)
	s.AsService(t, "api").Get("/api/internal/v1/revocations?cursor="+revoked.Field("cursor")).Has("revocations", "[]").Has("cursor", revoked.Field("cursor"))
	s.AsService(t, "api").Get("/api/internal/v1/revocations?cursor="+revoked.Field("cursor")+"0").Refused(400, "invalid_cursor")
}

func TestPaperGateAndTiers(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) {
		c.Tiers = []identity.Tier{{Name: "founders", Role: "antlers-founders"}, {Name: "pro", Role: "antlers-pro"}}
	})
	v, service := s.SignUp(t), s.AsService(t, "trading")
	path := "/api/internal/v1/customers/" + v.ID
	for _, cycle := range []string{"a", "a", "b", " b "} {
		service.Post(path+"/paper-cycles", object{"cycle_id": cycle}).OK().Has("paper_first_gate", "false")
		v.Get("/app?paper_gate").Refused(403, "paper_gate_required")
	}
	v.Refresh()
	if claims := claimsOf(t, v.JWT); claims.PaperFirstGate || claims.Tier != "free" {
		t.Errorf("the token says %+v", claims)
	}
	service.Post(path+"/paper-cycles", nil).Refused(422, "invalid_cycle_id")
	service.Post("/api/internal/v1/customers/"+uuid.NewString()+"/paper-cycles", object{"cycle_id": "c"}).Want(404)
	service.Post(path+"/paper-cycles", object{"cycle_id": "c"}).OK().Has("paper_cycles", "3")
	v.Get("/app?paper_gate").OK()

	v.Get("/app?roles=antlers-pro,antlers-founders").Refused(403, "forbidden")
	pgtest.Exec(t, s.DB, "INSERT INTO queue_customer_roles (customer_id, role) VALUES ($1, 'antlers-pro'), ($1, 'antlers-founders')", v.ID)
	testkit.Eventually(t, "the role to reach an old token", func() bool { return v.Bearer().Get("/app?roles=antlers-pro,other").Status == 200 })
	v.Refresh()
	if claims := claimsOf(t, v.JWT); !claims.PaperFirstGate || claims.Tier != "pro" || len(claims.Roles) != 3 {
		t.Errorf("the token says %+v", claims)
	}
	service.Get(path).OK().Has("tier", "pro").Has("email", v.Email)
}

func TestAppsAndRelatedOrigins(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) {
		c.RelatedOrigins, c.AppleApps = []string{"https://Example.DE/"}, []string{"ABCDE12345.com.example.app"}
		c.AndroidApps = []identity.AndroidApp{{Package: "com.example.app", Fingerprints: []string{strings.Repeat("fb", 32)}}}
	})
	v := s.SignUp(t).Elsewhere()
	v.Get("/.well-known/webauthn").OK().Has("origins.1", "https://example.de")
	v.Get("/.well-known/apple-app-site-association").OK().Has("webcredentials.apps.0", "ABCDE12345.com.example.app")
	v.Get("/.well-known/assetlinks.json").OK().Has("0.target.sha256_cert_fingerprints.0", strings.Repeat("FB:", 31)+"FB")
	for origin, status := range map[string]int{
		"https://example.de": 200, "https://example.fr": 401,
		// An iOS app reports its rp_id as its origin.
		"https://example.com": 200,
		"android:apk-key-hash:" + strings.Repeat("-_v7", 10) + "-_s": 200,
		"android:apk-key-hash:" + strings.Repeat("A", 43):            401,
	} {
		v.Origin = origin
		v.SignIn().Want(status)
	}
}
