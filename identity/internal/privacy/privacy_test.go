package privacy_test

import (
	"html"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	day       = 24 * time.Hour
	customers = "/api/v1/admin/customers/"
)

func write(app *visitor.Visitor, action, customer string, metadata visitor.Object) {
	app.Post("/api/internal/v1/audit/event", visitor.Object{
		"action": action, "dimension": "system_automated", "customer_id": customer, "metadata": metadata, "idempotency_key": action + customer,
	}).Want(201)
}

func awaitPurge(t *testing.T, s *identitytest.Server, v *visitor.Visitor) {
	t.Helper()
	testkit.Eventually(t, "the purge", func() bool { return s.Count("queue_customers WHERE id = $1", v.ID) == 0 })
}

func wantInDump(t *testing.T, s *identitytest.Server, want bool, texts ...string) {
	t.Helper()
	dump := strings.ToLower(html.UnescapeString(pgtest.Dump(t, s.DB)))
	for _, text := range texts {
		if at := strings.Index(dump, strings.ToLower(text)); (at >= 0) != want {
			t.Errorf("%q in the dump: %v, want %v: %s", text, !want, want, dump[max(at-200, 0):max(at, 0)])
		}
	}
}

func TestExportHoldsEverythingAndNoSecret(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	pgtest.Exec(t, s.DB, `INSERT INTO customer_audit_events (action, dimension, actor, customer_id)
		SELECT 'order.placed', 'customer_self', 'service:app', $1 FROM generate_series(1, 2000)`, v.ID)
	reply := v.Get(visitor.Me+"/export").OK().Has("customer.email", v.Email).Has("passkeys.#", "2").Has("backup_codes.#", "10").
		Has("roles.0.role", "antlers-user").Has("sessions.0.ip_prefix", "198.51.100.0/24").Has("audit_events.0.action", "customer.registered")
	var export struct {
		Events []struct{ Action string } `json:"audit_events"`
	}
	reply.Decode(&export)
	if n := len(export.Events); n != s.Count("customer_audit_events WHERE customer_id = $1", v.ID) || export.Events[n-1].Action != "customer.exported" {
		t.Errorf("the export has %d audit rows", n)
	}
	for _, text := range []string{"hash", "hmac", other.ID} {
		if strings.Contains(reply.Body, text) {
			t.Errorf("the export holds %q", text)
		}
	}
	if reply.Field("billing") == "" {
		t.Error("the export has no billing")
	}
	s.Mail.Take(t, v.Email, "exported")

	s.Operator(t, "support").Get(customers+v.ID+"/export").Refused(403, "forbidden")
	admin := s.Operator(t, "admin")
	admin.Get(customers+v.ID+"/export").OK().Has("customer.id", v.ID)
	s.Mail.Take(t, v.Email, "exported")
	admin.Get(customers+"7b0c1d0e-0000-4000-8000-000000000000/export").Refused(404, "not_found")

	s.Advance(6 * time.Minute)
	v.Get(visitor.Me+"/export").Refused(403, "step_up_required")
	v.Delete(visitor.Me).Refused(403, "step_up_required")
	admin.Post(customers+v.ID+"/erase", nil).Refused(403, "step_up_required")
	if n := s.Audited(v.ID, "customer.exported"); n != 2 {
		t.Errorf("%d exports were audited", n)
	}
}

func TestErasureLeavesNoTrace(t *testing.T) {
	t.Parallel()
	const name = `Zoë "Z" O'Quill (jr.)`
	s := identitytest.Start(t)
	app, admin, v, other := s.AsService(t, "app"), s.Operator(t, "admin"), s.SignUp(t), s.SignUp(t)
	v.Do("PATCH", visitor.Me, visitor.Object{"display_name": name}).OK()
	bare := strings.ReplaceAll(v.ID, "-", "")

	write(app, "own", v.ID, visitor.Object{"phone": "555-0100"})
	write(app, "other", other.ID, visitor.Object{"referrer": []string{bare}, v.Email: 1, "keep": "jo" + v.Email})
	write(app, "none", "", visitor.Object{"by": strings.ToUpper(name), "url": "/u/" + strings.ToUpper(v.ID) + "?to=" + url.QueryEscape(v.Email)})
	app.Do("PUT", "/api/v1/billing/customers/"+v.ID, visitor.Object{"stripe_customer_id": "cus_Leaver1"}).OK()
	write(app, "paid", "", visitor.Object{"stripe": "cus_Leaver1"})
	admin.Post("/api/v1/admin/rbac/grants", visitor.Object{"role": "support", "service": "app", "customer_id": v.ID, "ticket": "SUP-" + v.ID}).Want(201)
	admin.Post("/api/v1/admin/breaches", visitor.Object{"summary": name + " (" + v.Email + ") was phished"}).Want(201)
	other.Do("PATCH", visitor.Me, visitor.Object{"email": v.Email}).OK()
	s.AwaitSealed()
	traces := []string{v.ID, bare, `"` + v.Email, "," + v.Email, url.QueryEscape(v.Email), "Quill", "555-0100", "cus_Leaver1"}
	wantInDump(t, s, true, traces...)

	cookie, bearer := v.Copy(), v.Bearer()
	v.Delete(visitor.Me).Want(202)
	cookie.Get("/app").Want(401)
	bearer.Get("/app").Want(401)
	v.Elsewhere().SignIn().Want(401)
	v.Elsewhere().Redeem(v.Codes[0]).Want(401)
	if s.Count("queue_webauthn_credentials WHERE customer_id = $1", v.ID) != 0 || s.Audited(v.ID, "customer.erased") != 1 {
		t.Error("passkeys remain, or the erasure was not audited")
	}
	s.Mail.Take(t, v.Email, "erased")

	// The pass that takes an abandoned sign-up shows that day 29 has been looked at.
	abandoned := s.New(t)
	abandoned.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	s.Advance(29 * day)
	awaitPurge(t, s, abandoned)
	// A job audits the ticket's expiry in its own time, before the purge or never.
	const theirs = "customer_audit_events WHERE customer_id = $1 AND action <> 'rbac.grant.expired'"
	rows := s.Count(theirs, v.ID)
	if rows == 0 {
		t.Fatal("purged before 30 days")
	}
	stranger := s.New(t)
	stranger.Register(v.Email, visitor.NewPasskey()).OK()
	s.Advance(day)
	awaitPurge(t, s, v)
	wantInDump(t, s, false, append(traces, stranger.ID)...)
	wantInDump(t, s, true, other.ID, other.Email, "jo"+v.Email)

	write(app, "late", v.ID, visitor.Object{"name": name})
	write(app, "late", "", visitor.Object{"name": name, "to": "Mail to " + strings.ToUpper(v.Email) + "."})
	write(app, "late", other.ID, visitor.Object{bare: true})
	write(app, "later", "", visitor.Object{"stripe": "cus_Leaver1"})
	wantInDump(t, s, false, traces...)
	pseudonym := pgtest.Value[string](t, s.DB, "SELECT customer_id FROM customer_audit_events WHERE action = 'own'")
	if n := s.Count(theirs, pseudonym); !strings.HasPrefix(pseudonym, "dsr_pseudonym_") || n != rows+2 {
		t.Errorf("%d rows carry %s, want %d", n, pseudonym, rows+2)
	}
	s.WantIntact()

	// A row can be erased twice, and the address can come back.
	other.SignIn().OK()
	other.Delete(visitor.Me).Want(202)
	s.Advance(30 * day)
	awaitPurge(t, s, other)
	s.WantIntact()
	back := s.New(t)
	for len(s.Mail.Unread(t, v.Email)) > 0 {
		s.Mail.Take(t, v.Email, "")
	}
	back.Register(v.Email, visitor.NewPasskey()).OK()
	back.Verify().OK()
	write(app, "back", back.ID, visitor.Object{"to": v.Email})
	if s.Count("customer_audit_events WHERE action = 'back' AND metadata ->> 'to' = $1", v.Email) != 1 {
		t.Error("a new account's address was taken for the erased one's")
	}

	pgtest.Exec(t, s.DB, "UPDATE customer_audit_events SET customer_id = 'dsr_pseudonym_0' WHERE action = 'own'")
	if s.Verify().OK {
		t.Error("a change to an erased row went unnoticed")
	}
}

func TestErasureHidesNothing(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, v, other := s.Operator(t, "admin"), s.SignUp(t), s.SignUp(t)
	v.Do("PATCH", visitor.Me, visitor.Object{"display_name": "antlers"}).OK()
	app := s.AsService(t, "app")
	write(app, "unrelated", "", visitor.Object{"role": "antlers-user"})
	write(app, "related", "", visitor.Object{"to": "Antlers <" + v.Email + ">"})
	s.AwaitSealed()
	moved := pgtest.Value[int64](t, s.DB, "UPDATE customer_audit_events SET customer_id = $1 WHERE customer_id = $2 AND action = 'customer.registered' RETURNING id", v.ID, other.ID)

	purge := admin.Post(customers+v.ID+"/erase", visitor.Object{"reason": "asked by " + v.Email}).Want(202).Field("purge_after")
	admin.Post(customers+v.ID+"/erase", nil).Want(202).Has("purge_after", purge)
	v.Get("/app").Want(401)
	s.Advance(30 * day)
	awaitPurge(t, s, v)
	wantInDump(t, s, false, v.ID, v.Email)
	if s.Count("customer_audit_events WHERE metadata ->> 'role' = 'antlers-user'") != 3 {
		t.Error("a chosen name blanked a role")
	}
	if to := pgtest.Value[string](t, s.DB, "SELECT metadata ->> 'to' FROM customer_audit_events WHERE action = 'related'"); to != "[erased] <[erased]>" {
		t.Errorf("a name and address became %q", to)
	}
	if report := s.Verify(); report.ProblemCount != 1 || report.Problems[0].Row != moved || report.Problems[0].Kind != auditchain.Changed {
		t.Errorf("row %d was changed before the purge, and verify says %+v", moved, report)
	}
}

func TestRetention(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, unverified, unfinished := s.SignUp(t), s.New(t), s.New(t)
	unverified.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	unfinished.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	unfinished.Verify().OK()
	v.Do("PATCH", visitor.Me, visitor.Object{"email": visitor.NewAddress()}).OK()
	v.Post(visitor.LoginBegin, nil).OK()
	pgtest.Exec(t, s.DB, `INSERT INTO queue_quotas SELECT sha256(n::text::bytea), 1, now() FROM generate_series(1, 2500) n`)
	awaitRows := func(want int, tables ...string) {
		t.Helper()
		for _, table := range tables {
			testkit.Eventually(t, "retention of "+table, func() bool { return s.Count(table) == want })
		}
	}

	s.Advance(6 * day)
	awaitRows(0, "queue_quotas", "queue_webauthn_challenges")
	if s.Count("queue_customers") != 3 || s.Count("queue_sessions") < 3 || s.Count("queue_email_verifications") != 2 {
		t.Fatal("something went before its 7 days")
	}
	s.Advance(2 * day)
	awaitPurge(t, s, unverified)
	awaitRows(0, "queue_sessions", "queue_email_verifications")
	wantInDump(t, s, false, unverified.ID, unverified.Email)
	wantInDump(t, s, true, unfinished.Email)

	s.Advance(23 * day)
	awaitPurge(t, s, unfinished)
	wantInDump(t, s, false, unfinished.ID, unfinished.Email)
	s.Reload()
	awaitRows(1, "queue_changes", "queue_customers")
	v.SignIn().OK()
	v.Get("/app").OK()
	s.WantIntact()
}

func TestAnOperatorsExportHasEachOfTheirTables(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	pgtest.Exec(t, s.DB, "INSERT INTO queue_operator_invites SELECT id, 'x', NULL, now() + interval '1 day' FROM queue_operators")
	reply := admin.Get("/api/v1/admin/me/export").OK()
	for _, key := range privacy.OperatorExportKeys() {
		if !strings.Contains(reply.Body, `"`+key+`":`) {
			t.Errorf("the export has no %q: %s", key, reply.Body)
		}
	}
}
