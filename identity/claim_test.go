package identity_test

import (
	"bytes"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// importedAccount writes an account as import does, with its id as its external id. It is years old.
func importedAccount(t *testing.T, s *identitytest.Server, verified bool) *visitor.Visitor {
	t.Helper()
	v := s.New(t)
	v.ID, v.Email = uuid.NewString(), visitor.NewAddress()
	pgtest.Exec(t, s.DB, `INSERT INTO queue_customers (id, external_id, email, jurisdiction, created_at, enrolled_at, imported_at, email_verified_at)
		VALUES ($1::text::uuid, $1, $2, '', '2020-01-01', now(), now(), CASE WHEN $3 THEN now() END)`, v.ID, v.Email, verified)
	return v
}

// importedPasskey gives the account a passkey with a user handle, which the file may have left out.
func importedPasskey(t *testing.T, s *identitytest.Server, v *visitor.Visitor, handle string, inFile bool) *visitor.Passkey {
	t.Helper()
	p := visitor.NewPasskey()
	p.UserHandle, v.Passkeys = []byte(handle), append(v.Passkeys, p)
	pgtest.Exec(t, s.DB, `INSERT INTO queue_webauthn_credentials (id, customer_id, credential_id, public_key, user_handle, sign_count, aaguid,
		transports, backup_eligible, backed_up, backup_known, device_label, created_at)
		VALUES (gen_random_uuid(), $1, $2, $3, CASE WHEN $5 THEN $4::bytea ELSE '' END, 0, $6, '{}', false, false, false, '', now())`,
		v.ID, p.ID, p.PublicKey(), p.UserHandle, inFile, uuid.Nil)
	return p
}

func withHandle(p *visitor.Passkey, handle string) *visitor.Passkey {
	other := *p
	other.UserHandle = []byte(handle)
	return &other
}

func TestImportedPasskeysSignIn(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, signupMode("closed"), emailDomains("corp.example"))
	v := importedAccount(t, s, true)
	short := importedPasskey(t, s, v, "7", true)
	long := importedPasskey(t, s, v, strings.Repeat("\x00", 64), true)
	unknown := importedPasskey(t, s, v, "user-4711", false)
	unknown.Flags |= protocol.FlagBackupEligible | protocol.FlagBackupState

	forged := withHandle(unknown, "forged")
	forged.Key = visitor.NewPasskey().Key
	for _, refused := range []*visitor.Passkey{withHandle(short, "8"), withHandle(unknown, strings.Repeat("x", 65)), forged} {
		v.SignInWith(refused).Refused(401, "invalid_credential")
	}
	if s.Count("queue_customers WHERE moved_at IS NOT NULL") > 0 {
		t.Error("a refused sign-in counted as the move")
	}
	// An answer with no handle teaches nothing.
	for _, p := range []*visitor.Passkey{short, long, withHandle(unknown, ""), unknown, unknown} {
		v.SignInWith(p).OK().Has("scope", "full").Has("missing", "[]").Has("lacking", `["backup_codes"]`)
	}
	v.SignInWith(withHandle(unknown, "another")).Refused(401, "invalid_credential")
	if s.Count("queue_webauthn_credentials WHERE user_handle = 'user-4711' AND backup_known AND backup_eligible AND backed_up") != 1 {
		t.Error("the handle and the flags were not learnt")
	}
	v.Get("/app").OK().Has("X-Queue-External-Id.0", v.ID)
	v.StepUp().OK()
	added := visitor.NewPasskey()
	v.AddPasskey(added).OK()
	v.SaveCodes().OK().Has("lacking", "")
	v.SignInWith(added).OK()

	v.Delete(visitor.Me + "/passkeys/" + v.Get(visitor.Me+"/passkeys").Field("passkeys.0.id")).Want(204)
	if header := v.SignInWith(short).Refused(401, "unknown_passkey").Header.Get("X-Queue-Passkey"); header != "removed" {
		t.Errorf("a removed passkey with its own handle got X-Queue-Passkey %q", header)
	}
	if s.Count("queue_customers WHERE moved_at IS NOT NULL") != 1 || s.Audited(v.ID, "customer.enrolled") != 0 {
		t.Error("the account should have moved, and never have finished a sign-up")
	}
}

func TestImportedAddressIsVerifiedOrCorrected(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, emailDomains("corp.example"))
	v := importedAccount(t, s, false)
	importedPasskey(t, s, v, "1", true)
	s.New(t).Register("abandoned@corp.example", visitor.NewPasskey()).OK()
	s.Advance(31 * 24 * time.Hour)
	testkit.Eventually(t, "the abandoned sign-up alone to be purged", func() bool { return s.Count("queue_customers") == 1 })

	v.SignIn().OK().Has("scope", "enrolment").Has("missing", `["email_verification"]`).Has("jwt", "")
	first := v.EmailCode(v.Email)
	v.Get("/app").Want(401)
	v.Post("/api/v1/auth/webauthn/register/discard", nil).Refused(409, "imported_account")
	v.Post(resendCode, object{"email": "ann@other.example"}).Refused(422, "email_domain_refused")
	v.Post(resendCode, object{"email": "Ann@corp.example"}).OK()
	v.EmailCode("ann@corp.example")
	v.Post(visitor.VerifyEmail, object{"code": first}).Refused(400, "invalid_code")

	elsewhere := v.Elsewhere()
	elsewhere.SignIn().OK()
	v.Email = "ann@corp.example"
	v.Verify().OK().Has("scope", "full").Has("lacking", `["passkeys","backup_codes"]`)
	v.Get(visitor.Me).OK().Has("email", "ann@corp.example")
	elsewhere.AddPasskey(visitor.NewPasskey()).Want(401)

	// The imported address itself need not be in email_domains, and the limit on mail stops no sign-in.
	v = importedAccount(t, s, false)
	importedPasskey(t, s, v, "2", true)
	var code string
	for range 6 {
		v.SignIn().OK()
		code = v.EmailCode(v.Email)
	}
	v.SignIn().OK()
	v.Post(visitor.VerifyEmail, object{"code": code}).OK().Has("scope", "full")
}

func TestSignInWaitsForARunningImport(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	conn, err := pgx.Connect(t.Context(), s.DB)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(t.Context()) }()
	run := func(sql string) {
		if _, err := conn.Exec(t.Context(), sql); err != nil {
			t.Fatal(err)
		}
	}
	for change, want := range map[string]int{
		"UPDATE queue_webauthn_credentials SET id = gen_random_uuid()": 200,
		"UPDATE queue_webauthn_credentials SET public_key = 'another'": 401,
		"DELETE FROM queue_webauthn_credentials":                       401,
	} {
		v := importedAccount(t, s, true)
		importedPasskey(t, s, v, "1", true)
		run("BEGIN; SELECT FROM queue_customers FOR NO KEY UPDATE; " + change)
		reply := make(chan *visitor.Reply, 1)
		go func() { reply <- v.SignIn() }()
		testkit.Eventually(t, "the sign-in to wait", func() bool {
			return s.Count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%LockCustomer%'") > 0
		})
		run("COMMIT")
		got, moved := <-reply, s.Count("queue_customers WHERE id = $1 AND moved_at IS NOT NULL", v.ID) == 1
		if got.Status != want || moved != (want == 200) || want == 401 && got.Field("error") != "unknown_passkey" {
			t.Errorf("after %s: %d %s, and moved is %v", change, got.Status, got.Body, moved)
		}
	}
}

const claims = "/api/internal/v1/claims"

func claimsBy(services ...string) func(*identity.Config) {
	return func(c *identity.Config) { c.Claims = services }
}

func TestClaim(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, signupMode("closed"), emailDomains("corp.example"), turnstileAt(standinNeverAsked(t), "secret"))
	v, app := importedAccount(t, s, true), s.AsService(t, "app")
	importedPasskey(t, s, v, "second factor", false)
	ask := object{"external_id": v.ID, "return_to": "/orders?id=1"}
	app.Post(claims, ask).Refused(403, "forbidden")
	s.Reload(claimsBy("billing, App"))
	s.AsService(t, "other").Post(claims, ask).Refused(403, "forbidden")
	app.Post(claims, object{"external_id": "nobody"}).Refused(404, "not_found")
	app.Post(claims, object{}).Refused(422, "invalid_external_id")

	older := app.Post(claims, ask).Want(201).Field("token")
	begun := beginCeremony(v.Elsewhere(), object{"claim": older})
	claim := app.Post(claims, ask).Want(201)
	token := claim.Field("token")
	claim.Has("link", s.Origin+"/auth/claim?return_to=%2Forders%3Fid%3D1#"+token)
	begun().Refused(403, "invalid_claim")
	v.Post(visitor.RegisterBegin, object{"claim": older}).Refused(403, "invalid_claim")
	for range 2 {
		if mail := s.Mail.Take(t, v.Email, "passkey"); strings.Contains(mail.Text+mail.HTML, token) || strings.Contains(mail.Text+mail.HTML, older) {
			t.Errorf("the notice holds the link: %s", mail.Text)
		}
	}
	v.Post(previewLink, object{"claim": token}).OK().Has("email", v.Email)
	v.Post(visitor.RegisterBegin, object{"claim": token, "email": "thief@corp.example"}).OK().
		Has("publicKey.user.name", v.Email).Has("publicKey.excludeCredentials", "")

	var racers []func() *visitor.Reply
	for range 4 {
		racers = append(racers, beginCeremony(v, object{"claim": token}))
	}
	if s.Count("queue_claims l, queue_webauthn_challenges c WHERE strpos(l::text || c::text, $1) > 0", token) > 0 {
		t.Error("the token is stored")
	}
	wantOneWinner(t, "invalid_claim", racers...)
	v.Get(visitor.Me).OK().Has("id", v.ID).Has("passkey_count", "2")
	s.Mail.Take(t, v.Email, "A passkey was added")
	winner := pgtest.Value[[]byte](t, s.DB, "SELECT credential_id FROM queue_webauthn_credentials WHERE user_handle IS NULL")
	for _, p := range v.Passkeys[1:] {
		if signedIn := v.SignInWith(p).Status == 200; signedIn != bytes.Equal(p.ID, winner) {
			t.Errorf("signed in: %v", signedIn)
		}
	}
	if issued := s.Count("customer_audit_events WHERE customer_id = $1 AND action = 'customer.claim.issued' AND actor = 'service:app'", v.ID); issued != 2 ||
		s.Audited(v.ID, "customer.claim.used") != 1 {
		t.Errorf("%d claims were audited, and %d uses", issued, s.Audited(v.ID, "customer.claim.used"))
	}
	pgtest.Exec(t, s.DB, "DELETE FROM queue_webauthn_credentials")
	app.Post(claims, ask).Refused(409, "already_claimed")

	unverified := importedAccount(t, s, false)
	token = app.Post(claims, object{"external_id": unverified.ID}).Want(201).Field("token")
	beginCeremony(unverified, object{"claim": token})().OK().Has("scope", "enrolment").Has("needs_email_verification", "true")
	app.Post(claims, object{"external_id": unverified.ID}).Refused(409, "already_claimed")
	unverified.Verify().OK().Has("scope", "full")
}

func standinNeverAsked(t *testing.T) string {
	cloudflare := standin.StartTurnstile(t)
	cloudflare.Fail(func(http.ResponseWriter, *http.Request) { t.Error("Turnstile was asked") })
	return cloudflare.URL
}

func TestWhatEndsAClaim(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, claimsBy("app"))
	app, admin, native := s.AsService(t, "app"), s.Operator(t, "admin"), s.SignUp(t)
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET external_id = 'native' WHERE id = $1", native.ID)
	app.Post(claims, object{"external_id": "native"}).Refused(409, "already_claimed")

	act := func(v *visitor.Visitor, verb string) *visitor.Reply {
		return admin.Post(visitor.Admin+"/customers/"+v.ID+"/"+verb, nil)
	}
	for _, end := range []struct {
		by   func(*visitor.Visitor)
		next int // the answer to asking again
		code string
	}{
		{func(v *visitor.Visitor) { v.SignIn().OK() }, 409, "already_claimed"},
		{func(v *visitor.Visitor) { act(v, "suspend").Want(204) }, 409, "account_suspended"},
		{func(v *visitor.Visitor) { act(v, "suspend").Want(204); act(v, "unsuspend").Want(204) }, 201, ""},
		{func(v *visitor.Visitor) { act(v, "erase").Want(202) }, 404, "not_found"},
		{func(v *visitor.Visitor) {
			pgtest.Exec(t, s.DB, "UPDATE queue_customers SET restored = true WHERE id = $1", v.ID)
		}, 409, "already_claimed"},
		{func(*visitor.Visitor) { s.Advance(15 * time.Minute) }, 201, ""},
		{func(*visitor.Visitor) { s.Reload(claimsBy("other")) }, 403, "forbidden"},
	} {
		v := importedAccount(t, s, true)
		importedPasskey(t, s, v, "1", true)
		use := object{"claim": app.Post(claims, object{"external_id": v.ID}).Want(201).Field("token")}
		begun := beginCeremony(s.New(t), use)
		end.by(v)
		s.New(t).Post(visitor.RegisterBegin, use).Refused(403, "invalid_claim")
		if reply := begun(); reply.Field("error") != "invalid_claim" && reply.Field("error") != "invalid_challenge" {
			t.Errorf("a ceremony that had begun got %d %s", reply.Status, reply.Body)
		}
		app.Post(claims, object{"external_id": v.ID}).Refused(end.next, end.code)
	}
}
