package operator_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const overview = visitor.Admin + "/overview"

func withTiers(c *identity.Config) {
	c.Tiers = []identity.Tier{{Name: "plus", Role: "plus"}, {Name: "pro", Role: "pro"}}
}

// count runs the job that saves the figures.
func count(t testing.TB, s *identitytest.Server) {
	t.Helper()
	id := pgtest.Value[int64](t, s.DB, "INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts) VALUES ('overview_count', 'upkeep', '{}', 1) RETURNING id")
	testkit.Eventually(t, "the count", func() bool { return s.Count("queue_jobs.river_job WHERE id = $1 AND state = 'completed'", id) == 1 })
}

// wantTotals adds up the days, as a test may run across midnight.
func wantTotals(t *testing.T, o *visitor.Operator, want map[string]float64) *visitor.Reply {
	t.Helper()
	var got struct{ Days []map[string]any }
	reply := o.Get(overview).OK().Has("days.#", "30")
	reply.Decode(&got)
	for name, n := range want {
		for _, day := range got.Days {
			counted, _ := day[name].(float64)
			n -= counted
		}
		if n != 0 {
			t.Errorf("%s is %v, want %v", name, want[name]-n, want[name])
		}
	}
	return reply
}

func TestOverviewCounts(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, withTiers)
	admin, both, free, leaver := s.Operator(t, "admin"), s.SignUp(t), s.SignUp(t), s.SignUp(t)
	free.SignIn().OK()
	for _, role := range []string{"plus", "pro"} {
		admin.Do("PUT", visitor.Admin+"/customers/"+both.ID+"/roles/"+role, nil).Want(204)
	}
	admin.Post(visitor.Admin+"/customers/"+free.ID+"/suspend", nil).Want(204)
	leaver.Delete(visitor.Me).Want(202)
	s.New(t).Post("/api/v1/customers", visitor.Object{"email": visitor.NewAddress(), "jurisdiction": "US"}).OK()
	s.New(t).Post("/api/v1/auth/webauthn/login/begin", nil).OK()
	var last *visitor.Visitor
	for steps := range 3 {
		last = s.New(t)
		last.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
		if steps > 0 {
			last.Verify().OK()
		}
		if steps > 1 {
			last.AddPasskey(visitor.NewPasskey()).OK()
		}
	}
	want := map[string]float64{
		"sign_ups_begun": 6, "sign_ups_finished": 3, "sign_ins": 4, "suspensions": 1, "erasures": 1,
		"stopped_at_email": 1, "stopped_at_second_passkey": 1, "stopped_at_backup_codes": 1,
	}
	wantTotals(t, admin, want).Has("tiers", `[{"name":"free","customers":1},{"name":"plus","customers":0},{"name":"pro","customers":1}]`)

	// A saved figure is put right when someone comes back, and outlives the purge of those who do not.
	count(t, s)
	last.SaveCodes().OK()
	want["sign_ups_finished"], want["sign_ins"], want["stopped_at_backup_codes"] = 4, 5, 0
	count(t, s)
	s.Advance(8 * 24 * time.Hour)
	testkit.Eventually(t, "the purge", func() bool {
		return s.Count("queue_customers WHERE email_verified_at IS NULL")+s.Count("queue_webauthn_challenges") == 0
	})
	admin.SignIn().OK()
	count(t, s)
	want["stopped_at_first_passkey"] = 1
	wantTotals(t, admin, want).Has("tiers.0.customers", "2")

	// A large site is served from the saved figures.
	testkit.Eventually(t, "the count that an election brings", func() bool {
		return s.Count("queue_jobs.river_job WHERE kind = 'overview_count' AND max_attempts > 1 AND state = 'completed'") > 0
	})
	pgtest.Exec(t, s.DB, `INSERT INTO queue_customers (id, email, jurisdiction, created_at, enrolled_at)
		SELECT gen_random_uuid(), n || '@example.com', 'US', now(), now() FROM generate_series(1, 10000) n`)
	wantTotals(t, admin, want).Has("tiers.0.customers", "2")
	count(t, s)
	wantTotals(t, admin, want).Has("tiers.0.customers", "10002")
}

func TestOverviewShowsWhatNeedsAttentionToThoseWhoMaySeeIt(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	attention := func(o *visitor.Operator, want string) *visitor.Reply {
		t.Helper()
		var got struct {
			Attention []struct {
				Kind  string
				Count int
			}
		}
		reply := o.Get(overview).OK()
		if reply.Decode(&got); fmt.Sprint(got.Attention) != want {
			t.Errorf("got %v, want %s", got.Attention, want)
		}
		return reply
	}
	attention(admin, "[{parked_events 0} {failed_webhooks 0} {stuck_mail 0} {chain_faults 0} {unsealed_minutes 0}]")
	s.AwaitSealed()
	pgtest.Exec(t, s.DB, `INSERT INTO queue_billing_events (id, type, state, received_at) VALUES ('evt_1', 'invoice.paid', 'parked', now());
		INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts) SELECT 'webhook', 'webhook_removed', '{}', 9 FROM generate_series(1, 2);
		INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts, errors, scheduled_at)
		SELECT 'mail', 'outbound', '{}', 9, ARRAY['{}'::jsonb], now() + interval '1 day' FROM generate_series(1, 3);
		UPDATE customer_audit_events SET actor = 'nobody' WHERE id = 1`)
	admin.Post(visitor.Admin+"/audit/verify", nil).OK().Has("ok", "false")
	attention(admin, "[{parked_events 1} {failed_webhooks 2} {stuck_mail 3} {chain_faults 1} {unsealed_minutes 0}]")
	attention(s.Operator(t, "support"), "[{stuck_mail 3}]").Has("days.#", "30")
	attention(s.Operator(t, ""), "[]").Has("days.#", "0").Has("tiers.#", "0")

	auditor := s.Operator(t, "auditor")
	defer pgtest.Hold(t, s.DB, "SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))")()
	pgtest.Exec(t, s.DB, `INSERT INTO customer_audit_events (at, action, dimension, actor) VALUES (now() - interval '9 minutes', 'late', 'system_automated', 'system');
		UPDATE customer_audit_events SET at = now() - interval '9 minutes'`)
	attention(auditor, "[{chain_faults 1} {unsealed_minutes 9}]").Has("days.#", "0").Has("counted_at", "")
}

// BenchmarkOverview opens the page and its data, with a million customers, of whom a fifth
// pay, and a million sign-ins over 30 days.
func BenchmarkOverview(b *testing.B) {
	s := identitytest.Start(b, withTiers)
	admin := s.Operator(b, "admin")
	// The sealer would spend the run catching up.
	defer pgtest.Hold(b, s.DB, "SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))")()
	pgtest.Exec(b, s.DB, `SET session_replication_role = replica;
		INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
		SELECT lpad(to_hex(n), 32, '0')::uuid, lpad(n::text, 7, '0') || '@example.com', 'US', at, at, CASE WHEN n % 100 > 0 THEN at END
		FROM generate_series(1, 1010101) n, LATERAL (SELECT now() - (1010101 - n) * interval '30 s' AS at) t;
		INSERT INTO queue_customer_roles (customer_id, role) SELECT lpad(to_hex(n), 32, '0')::uuid, 'pro' FROM generate_series(1, 1000000, 5) n;
		INSERT INTO customer_audit_events (at, action, dimension, actor, metadata)
		SELECT now() - (1000000 - n) * interval '2.5 s', 'session.issued', 'customer_self', 'customer', '{"scope": "full"}' FROM generate_series(1, 1000000) n;
		DELETE FROM queue_daily_counts; ANALYZE`)
	count(b, s)
	began := time.Now()
	count(b, s)
	counting := time.Since(began)
	var slowest time.Duration
	for b.Loop() {
		began := time.Now()
		admin.Get(home).OK()
		admin.Get(overview).OK().Has("tiers.0.customers", "800000").Has("tiers.2.customers", "200000")
		slowest = max(slowest, time.Since(began))
	}
	b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest")
	b.ReportMetric(counting.Seconds(), "s-to-recount")
}
