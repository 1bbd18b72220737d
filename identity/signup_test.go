package identity_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-webauthn/webauthn/protocol"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

type object = visitor.Object

func TestEnrolmentNeedsEveryStepInAnyOrder(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	steps := map[rune]func(*visitor.Visitor) *visitor.Reply{
		'p': func(v *visitor.Visitor) *visitor.Reply { return v.AddPasskey(visitor.NewPasskey()) },
		'e': (*visitor.Visitor).Verify,
		'c': (*visitor.Visitor).SaveCodes,
	}
	for _, order := range []string{"pec", "pce", "epc", "ecp", "cpe", "cep"} {
		v := s.New(t)
		v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK().Has("needs_email_verification", "true").Has("missing.#", "3")
		var enrolling, resumed *visitor.Visitor
		for _, step := range order {
			v.Get("/app").Refused(401, "unauthenticated")
			v.Post(visitor.Sessions+"/refresh", nil).Refused(403, "enrolment_required")
			enrolling, resumed = v.Copy(), v.Elsewhere()
			resumed.SignIn().OK().Has("scope", "enrolment").Has("jwt", "")
			steps[step](v).OK()
		}
		v.Get(visitor.Status).OK().Has("scope", "full").Has("missing", "[]")
		v.Get("/app").OK().Has("X-Queue-Subject.0", v.ID).Has("X-Queue-Roles.0", "antlers-user").Has("X-Queue-Email.0", v.Email)
		enrolling.Get(visitor.Status).Refused(401, "unauthenticated")
		resumed.Get(visitor.Status).Refused(401, "unauthenticated")
		for action, want := range map[string]int{"customer.registered": 1, "email.verified": 1, "customer.passkey.added": 2, "customer.role.granted": 1} {
			if got := s.Audited(v.ID, action); got != want {
				t.Errorf("%s: %d rows of %s, want %d", order, got, action, want)
			}
		}
	}
}

func TestUnconfirmedCodesDoNotFinishEnrolment(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t).New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Verify().OK()
	older := v.Post(visitor.GenerateCodes, nil).OK().Has("codes.#", "10").Field("batch_id")
	newer := v.Post(visitor.GenerateCodes, nil).OK().Field("batch_id")
	v.Post(visitor.ConfirmCodes, object{"batch_id": older, "saved": true}).Refused(422, "invalid_batch_id")
	v.Post(visitor.ConfirmCodes, object{"batch_id": newer}).Refused(422, "invalid_saved")
	v.Get(visitor.Status).Has("scope", "enrolment").Has("missing", `["backup_codes"]`)
	v.Elsewhere().SignIn().OK().Has("jwt", "")
}

func TestKnownAndUnknownAddressesGetTheSameReplies(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	owner := s.SignUp(t)
	transcript := func(address string) (lines []string) {
		v := s.New(t)
		note := func(r *visitor.Reply) {
			body := r.Body
			for _, varying := range []string{"customer_id", "passkey_id", "session_id", "email", "fresh_until", "expires_at"} {
				if value := r.Field(varying); value != "" {
					body = strings.ReplaceAll(body, value, varying)
				}
			}
			lines = append(lines, http.StatusText(r.Status)+body)
		}
		note(v.Register(address, visitor.NewPasskey()))
		note(v.Get(visitor.Status))
		for range 7 {
			note(v.Post(visitor.VerifyEmail, object{"code": "00000000"}))
			note(v.Post("/api/v1/auth/email/resend", nil))
		}
		for range 12 {
			note(v.Redeem("AAAA-AAAA-AAAA"))
		}
		return lines
	}
	known, unknown := transcript("  "+strings.ToUpper(owner.Email)), transcript(visitor.NewAddress())
	if !slices.Equal(known, unknown) {
		t.Errorf("the replies differ:\n%s\n\n%s", strings.Join(known, "\n"), strings.Join(unknown, "\n"))
	}
	if notice := s.Mail.Take(t, owner.Email, "already have an account"); notice.Code() != "" {
		t.Errorf("the notice holds a code: %s", notice.Text)
	}
	owner.Elsewhere().SignIn().OK().Has("customer_id", owner.ID)
}

func TestUnverifiedSignUpReservesNothing(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	address, squatter, owner := visitor.NewAddress(), s.New(t), s.New(t)
	squatter.Register(address, visitor.NewPasskey()).OK()
	squattersCode := squatter.EmailCode(address)
	owner.Register(address, visitor.NewPasskey()).OK()
	ownersCode := owner.EmailCode(address)

	owner.Post(visitor.VerifyEmail, object{"code": squattersCode}).Refused(400, "invalid_code")
	squatter.Post(visitor.VerifyEmail, object{"code": ownersCode}).Refused(400, "invalid_code")
	owner.Post(visitor.VerifyEmail, object{"code": " " + ownersCode[:4] + " - " + ownersCode[4:]}).OK().Has("verified", "true")
	owner.Post(visitor.VerifyEmail, object{"code": ownersCode}).Refused(400, "invalid_code")
	squatter.Post(visitor.VerifyEmail, object{"code": squattersCode}).Refused(409, "email_taken")
}

func TestEmailCodeHasFiveTriesAndFifteenMinutes(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	fresh := func(wrongTries int) object {
		code := object{"code": v.EmailCode(v.Email)}
		for range wrongTries {
			v.Post(visitor.VerifyEmail, object{"code": "wrong"}).Refused(400, "invalid_code")
		}
		return code
	}
	v.Post(visitor.VerifyEmail, fresh(5)).Refused(400, "invalid_code")

	v.Post("/api/v1/auth/email/resend", nil).OK()
	late := fresh(0)
	s.Advance(16 * time.Minute)
	v.Post(visitor.VerifyEmail, late).Refused(400, "invalid_code")

	v.Post("/api/v1/auth/email/resend", nil).OK()
	v.Post(visitor.VerifyEmail, fresh(4)).OK()
}

func TestSignUpChecksWhatWasTyped(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.New(t)
	begin := func(field, value string) *visitor.Reply {
		body := object{"email": "a@example.com", "jurisdiction": "CA-ON"}
		body[field] = value
		return v.Post("/api/v1/customers", body)
	}
	for _, blocked := range []string{"QC", "qc", " CA-QC ", "ca_qc"} {
		begin("jurisdiction", blocked).Refused(422, "jurisdiction_blocked")
	}
	for _, odd := range []string{"", "Quebec", "C", "US\x00"} {
		begin("jurisdiction", odd).Refused(422, "invalid_jurisdiction")
	}
	for _, odd := range []string{"", "a", "a@b", "A <a@example.com>", "a@example.com\r\nBcc: b@example.com", "a\x00@example.com", "a@example.com,b@example.com", strings.Repeat("a", 250) + "@example.com"} {
		begin("email", odd).Refused(422, "invalid_email")
	}
	for _, odd := range []string{"a\r\nb", "a\x00b", strings.Repeat("n", 101)} {
		begin("display_name", odd).Refused(422, "invalid_display_name")
	}
	begin("display_name", "=<b>Zoë</b>").OK().Has("publicKey.user.displayName", "=<b>Zoë</b>")

	s.Reload(func(c *identity.Config) { c.BlockedJurisdictions = []string{"none"} })
	begin("jurisdiction", "QC").OK()
	s.Reload(func(c *identity.Config) { c.BlockedJurisdictions = []string{"ca"} })
	begin("jurisdiction", "CA-ON").Refused(422, "jurisdiction_blocked")
}

func TestOddPasskeysWork(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	rsaKey, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}
	for name, odd := range map[string]func(*visitor.Passkey){
		"long id":           func(p *visitor.Passkey) { p.ID = []byte(strings.Repeat(rand.Text(), 40)[:1023]) },
		"RS256":             func(p *visitor.Passkey) { p.Key = rsaKey },
		"Ed25519":           func(p *visitor.Passkey) { p.Key = ed25519.NewKeyFromSeed(make([]byte, 32)) },
		"unknown transport": func(p *visitor.Passkey) { p.Transports = []string{"pigeon", "a\x00b"} },
		"no transports":     func(p *visitor.Passkey) { p.Transports = nil },
	} {
		passkey := visitor.NewPasskey()
		odd(passkey)
		if reply := v.AddPasskey(passkey); reply.Status != 200 {
			t.Fatalf("%s: %s", name, reply.Body)
		}
		v.Elsewhere().SignInWith(passkey).OK().Has("customer_id", v.ID)
	}
	v.Post(visitor.RegisterBegin, object{}).OK().Has("publicKey.excludeCredentials.#", "7").Has("publicKey.timeout", "300000")
	v.AddPasskey(v.Passkeys[0]).Refused(409, "passkey_exists")
}

func TestRegistrationIsBoundToItsChallengeOriginAndSession(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	made := func(site visitor.Site, passkey *visitor.Passkey) object {
		return passkey.Create(site, v.Post(visitor.RegisterBegin, object{}).OK())
	}
	elsewhere, unverified := s.Site, visitor.NewPasskey()
	elsewhere.Origin, unverified.Flags = "https://evil.example", protocol.FlagUserPresent
	v.Post(visitor.RegisterComplete, made(elsewhere, visitor.NewPasskey())).Refused(400, "invalid_credential")
	v.Post(visitor.RegisterComplete, made(s.Site, unverified)).Refused(400, "invalid_credential")
	other.Post(visitor.RegisterComplete, made(s.Site, visitor.NewPasskey())).Refused(403, "invalid_challenge")
	s.New(t).Post(visitor.RegisterComplete, made(s.Site, visitor.NewPasskey())).Refused(401, "unauthenticated")

	wrapped := object{"credential": made(s.Site, visitor.NewPasskey()), "device_label": " Desk key "}
	v.Post(visitor.RegisterComplete, wrapped).OK()
	v.Post(visitor.RegisterComplete, wrapped).Refused(400, "invalid_challenge")
	v.Get(visitor.Me+"/passkeys").Has("passkeys.#", "3").Has("passkeys.2.device_label", "Desk key")
}

func TestHardwareKeysRefuseSyncedPasskeys(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t, func(c *identity.Config) { c.HardwareKeys = true }).SignUp(t)
	synced := visitor.NewPasskey()
	synced.Flags |= protocol.FlagBackupEligible
	v.AddPasskey(synced).Refused(422, "hardware_key_required")
	v.Post(visitor.RegisterBegin, object{}).Has("publicKey.authenticatorSelection.authenticatorAttachment", "cross-platform")
}

func TestNothingStoredCanBeReplayed(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	address := visitor.NewAddress()
	v.Do(http.MethodPatch, visitor.Me, object{"email": address}).OK()
	_, cookie, _ := strings.Cut(v.Cookie(), "=")
	secrets := []string{
		cookie, v.EmailCode(address), v.Codes[0], strings.ReplaceAll(v.Codes[0], "-", ""),
		v.Post(visitor.LoginBegin, nil).Field("publicKey.challenge"), "198.51.100.7",
	}
	dump := pgtest.Dump(t, s.DB)
	if !strings.Contains(dump, v.Email) || !strings.Contains(dump, "198.51.100.0/24") {
		t.Fatal("the dump lacks what should be stored")
	}
	for _, secret := range secrets {
		if strings.Contains(dump, secret) {
			t.Errorf("the database holds %s", secret)
		}
	}
}
