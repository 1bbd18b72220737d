package privacy_test

import (
	"encoding/json"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// wantMetadata checks the row with an action. Any pseudonym is written as PSEUDONYM.
func wantMetadata(t *testing.T, s *identitytest.Server, action string, want visitor.Object) {
	t.Helper()
	text, _ := json.Marshal(want)
	const stored = `regexp_replace(metadata::text, 'dsr_pseudonym_\w+', 'PSEUDONYM', 'g')`
	if s.Count("customer_audit_events WHERE action = $1 AND "+stored+"::jsonb = $2::text::jsonb", action, string(text)) != 1 {
		t.Errorf("%s: got %s, want %s", action, pgtest.Value[string](t, s.DB, "SELECT metadata::text FROM customer_audit_events WHERE action = $1", action), text)
	}
}

func TestErasureLeavesOthersRowsAlone(t *testing.T) {
	t.Parallel()
	const name = "Limit Order"
	s := identitytest.Start(t)
	app, admin, v, other := s.AsService(t, "app"), s.Operator(t, "admin"), s.SignUp(t), s.SignUp(t)
	for _, namesake := range []*visitor.Visitor{v, other} {
		namesake.Do("PATCH", visitor.Me, visitor.Object{"display_name": name}).OK()
	}
	app.Do("PUT", "/api/v1/billing/customers/"+v.ID, visitor.Object{"stripe_customer_id": "cus_Leaver1"}).OK()
	alike := []string{"jo." + v.Email, v.Email + ".au", "cus_leaver1", "cus_Leaver12"}
	writeAll := func(when string) {
		write(app, when+".unrelated", other.ID, visitor.Object{"type": name, "alike": alike})
		write(app, when+".nobody", "", visitor.Object{"type": name})
		write(app, when+".referred", other.ID, visitor.Object{"type": name, "by": "ask " + v.Email, "id": v.ID, v.Email: 1, "cus_Leaver1": 2})
		write(app, when+".trade", "", visitor.Object{"type": name, "buyer": v.ID, "seller": other.ID})
		admin.Post("/api/v1/admin/breaches", visitor.Object{"action": "breach." + when, "summary": "Mail for " + v.Email + " and " + other.Email + " went to " + name}).Want(201)
	}
	writeAll("before")
	admin.Post(customers+v.ID+"/erase", visitor.Object{"reason": name + " asked"}).Want(202)
	s.Advance(30 * day)
	awaitPurge(t, s, v)
	admin.SignIn().OK()
	writeAll("after")
	admin.Post("/api/v1/admin/breaches", visitor.Object{"action": "breach.found", "summary": "All mail leaked, says " + v.Email}).Want(201)

	first, second := 1, 2
	if v.Email > "cus_Leaver1" {
		first, second = 2, 1
	}
	for _, when := range []string{"before", "after"} {
		wantMetadata(t, s, when+".unrelated", visitor.Object{"type": name, "alike": alike})
		wantMetadata(t, s, when+".nobody", visitor.Object{"type": name})
		wantMetadata(t, s, when+".referred", visitor.Object{"type": name, "by": "ask [erased]", "id": "PSEUDONYM", "[erased]": first, "[erased] 2": second})
		wantMetadata(t, s, when+".trade", visitor.Object{"type": name, "buyer": "PSEUDONYM", "seller": other.ID})
		wantMetadata(t, s, "breach."+when, visitor.Object{"summary": "Mail for [erased] and " + other.Email + " went to " + name})
	}
	wantMetadata(t, s, "breach.found", visitor.Object{"summary": "All mail leaked, says [erased]"})
	wantMetadata(t, s, "customer.erased", visitor.Object{"reason": "[erased] asked"})
	s.WantIntact()
}

// erase has the customer erase their account, and reads the mail that says so.
func erase(t *testing.T, s *identitytest.Server, v *visitor.Visitor) {
	t.Helper()
	v.Delete(visitor.Me).Want(202)
	s.Mail.Take(t, v.Email, "erased")
}

func TestAnAddressStaysWithItsNewOwner(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	app, v, heir := s.AsService(t, "app"), s.SignUp(t), s.New(t)
	to := visitor.Object{"to": v.Email}
	write(app, "earlier", "", to)
	erase(t, s, v)
	heir.Register(v.Email, visitor.NewPasskey()).OK()
	write(app, "unproven", heir.ID, to)
	heir.Verify().OK()
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET enrolled_at = now() WHERE id = $1", heir.ID)
	write(app, "proven", heir.ID, to)
	write(app, "since", "", to)
	s.Advance(30 * day)
	awaitPurge(t, s, v)
	write(app, "later", "", to)

	wantMetadata(t, s, "earlier", visitor.Object{"to": "[erased]"})
	for _, action := range []string{"unproven", "proven", "since", "later"} {
		wantMetadata(t, s, action, to)
	}
}

func TestAPurgeLetsNewClaimsToTheAddressFinish(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) { c.ErasureDelay = 2 * time.Minute })
	first, second, mover, newcomer := s.SignUp(t), s.SignUp(t), s.SignUp(t), s.New(t)
	erase(t, s, first)
	erase(t, s, second)
	newcomer.Register(first.Email, visitor.NewPasskey()).OK()
	mover.Do("PATCH", visitor.Me, visitor.Object{"email": second.Email}).OK()
	s.Advance(2 * time.Minute)
	awaitPurge(t, s, first)
	awaitPurge(t, s, second)
	newcomer.Verify().OK()
	mover.Email = second.Email
	mover.Verify().OK()
	mover.Get(visitor.Me).OK().Has("email", second.Email)
}

// dueCustomers makes customers whose purge is due. Their addresses are gone1@example.com and so on.
const dueCustomers = `INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at, erase_requested_at)
	SELECT md5('gone' || n)::uuid, 'gone' || n || '@example.com', 'US', now(), now(), now(), now() - interval '31 days' FROM generate_series(1, $1::int) n`

func TestABatchOfPurgesReadsTheTrailOnce(t *testing.T) {
	t.Parallel()
	const rows, people = 10_000, 25
	s := identitytest.Start(t)
	nodes := []*identitytest.Server{s, s.Another()}
	pgtest.Exec(t, s.DB, `INSERT INTO customer_audit_events (action, dimension, actor, metadata)
		SELECT 'a', 'system_automated', 'service:app', jsonb_build_object('to', 'gone' || n / 10 - 1 || '@example.com', 'id', md5('gone' || n / 20))
		FROM generate_series(20, 19 + $1::int) n`, rows)
	s.AwaitSealed()
	before := rowsRead(t, s)
	pgtest.Exec(t, s.DB, dueCustomers, people)
	s.Advance(time.Minute) // not so far that retention runs, which reads the trail too
	testkit.Eventually(t, "the purges", func() bool { return s.Count("queue_customers") == 0 })
	for _, node := range nodes {
		node.Service().Stop()
	}
	// One pass, and each of the 750 mentions read to be rewritten and again as it is.
	if read := rowsRead(t, s) - before; read < rows || read > rows+2*750+rows/2 {
		t.Errorf("%d purges read %d rows of a trail of %d", people, read, rows)
	}
	if n := s.Count(`customer_audit_events WHERE metadata ->> 'to' = '[erased]'`); n != 10*people {
		t.Errorf("%d rows lost an address", n)
	}
	if n := s.Count(`customer_audit_events WHERE metadata ->> 'id' LIKE 'dsr_pseudonym_%'`); n != 20*people {
		t.Errorf("%d rows lost an id", n)
	}
	s.Another().WantIntact()
}

// rowsRead is PostgreSQL's count of rows read from the trail. A session reports its part
// as it ends, so all others are ended first.
func rowsRead(t *testing.T, s *identitytest.Server) int {
	t.Helper()
	pgtest.Exec(t, s.DB, `SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity
		WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`)
	return pgtest.Value[int](t, s.DB, "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relname = 'customer_audit_events'")
}

func TestRowsWrittenDuringAPurgeAreFound(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	app, v := s.AsService(t, "app"), s.SignUp(t)
	const insert = `INSERT INTO customer_audit_events (action, dimension, actor, customer_id, metadata)
		SELECT 'a', 'system_automated', 'service:app', CASE WHEN n % 2 = 0 THEN $1::text END, jsonb_build_object('to', $2::text) FROM generate_series(1, 2400) n`
	pgtest.Exec(t, s.DB, insert, v.ID, v.Email)
	erase(t, s, v)
	s.AwaitSealed()
	// The purge takes the chain's lock after its pass.
	release := pgtest.Hold(t, s.DB, "SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))")
	s.Advance(30 * day)
	testkit.Eventually(t, "the purge to wait", func() bool {
		return s.Count("pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'") > 0
	})
	pgtest.Exec(t, s.DB, insert, v.ID, v.Email)
	write(app, "meanwhile", "", visitor.Object{"to": v.Email})
	release()
	for n := 0; s.Count("queue_customers") > 0 && n < 5000; n++ {
		write(app, "racing"+strconv.Itoa(n), "", visitor.Object{"to": v.Email, "id": v.ID})
	}
	awaitPurge(t, s, v)
	wantInDump(t, s, false, v.ID, v.Email)
	s.WantIntact()
}

func TestWaitingWritersLeaveThePoolFree(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	const rollbacks = "SELECT xact_rollback FROM pg_stat_database WHERE datname = current_database()"
	before := pgtest.Value[int](t, s.DB, rollbacks)
	release := pgtest.Hold(t, s.DB, "SELECT pg_advisory_xact_lock(hashtext('queue_erased'))")
	var writers sync.WaitGroup
	defer writers.Wait()
	defer release()
	for n := range 30 {
		writers.Go(func() {
			// On a busy machine the wait may outlast the request, and a service then tries again.
			event := visitor.Object{"action": "waited", "dimension": "system_automated", "idempotency_key": strconv.Itoa(n)}
			for app := s.AsService(t, "app"); app.Post("/api/internal/v1/audit/event", event).Status == 503; {
			}
		})
	}
	testkit.Eventually(t, "the writers to wait", func() bool { return pgtest.Value[int](t, s.DB, rollbacks) > before+10 })
	v.Elsewhere().SignIn().OK()
	if n := s.Count("pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory' AND query LIKE '%queue_erased%'"); n > 0 {
		t.Errorf("%d connections are held by waiting writers", n)
	}
	if s.Count("customer_audit_events WHERE action = 'waited'") != 0 {
		t.Error("a row was written while a purge held the lock")
	}
	release()
	writers.Wait()
	if n := s.Count("customer_audit_events WHERE action = 'waited'"); n != 30 {
		t.Errorf("%d of 30 rows were written", n)
	}
}
