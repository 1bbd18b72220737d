package e2e

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const auditInsert = `INSERT INTO customer_audit_events (at, action, dimension, customer_id, actor, metadata)
	SELECT now() - $2::interval, 'session.issued', 'customer_self', md5((n / 100)::text)::uuid, 'customer',
	       jsonb_build_object('session_id', gen_random_uuid(), 'scope', 'full')
	FROM generate_series(1, $1::int) n`

func auditSealed(t testing.TB, database string) bool {
	return pgtest.Value[bool](t, database, "SELECT settled >= (SELECT max(id) FROM customer_audit_events) FROM queue_audit_head")
}

func auditAwaitSealed(t *testing.T, database string) {
	t.Helper()
	testkit.Eventually(t, "the sealer to catch up", func() bool { return auditSealed(t, database) })
}

// auditVerify runs the command, and wants the exit status and some text.
func auditVerify(t *testing.T, s *origin.Stack, code int, text string, args ...string) origin.Result {
	t.Helper()
	result := s.Run(append([]string{"audit", "verify"}, args...)...)
	if result.Code != code || !strings.Contains(result.Output(), text) {
		t.Fatalf("audit verify: want status %d and %q, got %d:\n%s", code, text, result.Code, result.Output())
	}
	return result
}

func auditWrite(t *testing.T, s *origin.Stack, event visitor.Object) {
	t.Helper()
	event["dimension"] = "system_automated"
	s.Site.New(t).Post("/api/internal/v1/audit/event", event, "X-Queue-Service-Token", origin.ServiceToken).Want(http.StatusCreated)
}

func TestAuditVerifyNamesTheRow(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	s.Site.SignUp(t)
	auditAwaitSealed(t, s.DB)
	auditVerify(t, s, 0, "0 not yet sealed")
	pgtest.Exec(t, s.DB, "CREATE TABLE saved AS TABLE customer_audit_events")
	const restore = "DELETE FROM customer_audit_events; INSERT INTO customer_audit_events TABLE saved; "
	for sql, want := range map[string]string{
		"UPDATE customer_audit_events SET customer_id = gen_random_uuid() WHERE id = 3":                              "row 3 was changed",
		"DELETE FROM customer_audit_events WHERE id = 4":                                                             "row 4 was removed",
		"UPDATE customer_audit_events e SET action = s.action FROM saved s WHERE e.id IN (1, 2) AND s.id = 3 - e.id": "row 1 was changed, or reordered",
	} {
		pgtest.Exec(t, s.DB, restore+sql)
		auditVerify(t, s, 1, want)
	}
	pgtest.Exec(t, s.DB, restore+"DELETE FROM customer_audit_events WHERE id = 5")
	if out := auditVerify(t, s, 1, `"row": 5`, "--json").Stdout; !json.Valid([]byte(out)) {
		t.Errorf("not JSON: %s", out)
	}
	auditVerify(t, s, 1, "checkpoint", "--checkpoint", "")
}

func TestAuditSurvivesARestoreAndACheckpointShowsWhatItLost(t *testing.T) {
	t.Parallel()
	pgDump, psql := pgtest.Client(t, "pg_dump"), pgtest.Client(t, "psql")
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	auditAwaitSealed(t, s.DB)
	dump, err := exec.Command(pgDump, s.DB).Output()
	if err != nil {
		t.Fatal(err)
	}
	v.SignIn().OK()
	auditAwaitSealed(t, s.DB)
	logged := regexp.MustCompile(`.*audit_checkpoint.*`).FindAllString(s.Stop().Output(), -1)
	if len(logged) == 0 {
		t.Fatal("no checkpoint was logged")
	}
	line := logged[len(logged)-1]
	auditVerify(t, s, 0, "intact", "--checkpoint", line)

	env := maps.Clone(s.Shared)
	env["DATABASE_URL"] = pgtest.URL(t)
	load := exec.Command(psql, "-q", "-v", "ON_ERROR_STOP=1", env["DATABASE_URL"])
	load.Stdin = strings.NewReader(string(dump))
	if out, err := load.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	restored := origin.StartStack(t, origin.StackOptions{Env: env})
	auditVerify(t, restored, 1, "the tail was cut", "--checkpoint", line)
	v.At(restored.URL).SignIn().OK()
	auditAwaitSealed(t, restored.DB)
	auditVerify(t, restored, 0, "0 not yet sealed")
}

func TestAuditPassesAfterErasureAndRetentionBehindPgBouncer(t *testing.T) {
	t.Parallel()
	const name = "Wilhelmina Quill"
	database := pgtest.URL(t)
	s := origin.StartStack(t, origin.StackOptions{
		Identity: "erasure_delay {$ERASURE_DELAY:30d}", Env: map[string]string{"DATABASE_URL": pgBouncer(t, database)},
	})
	s.DB = database // the test's own statements are prepared
	pgtest.Exec(t, s.DB, auditInsert, 30, "25 months")
	v := s.Site.SignUp(t)
	v.Do(http.MethodPatch, visitor.Me, visitor.Object{"display_name": name}).OK()
	auditWrite(t, s, visitor.Object{"action": "mail.sent", "metadata": visitor.Object{"to": name + " <" + v.Email + ">", "id": v.ID}})
	v.Get(visitor.Me+"/export").OK().Has("customer.display_name", name)
	auditAwaitSealed(t, s.DB)
	cookie := v.Copy()
	v.Delete(visitor.Me).Want(http.StatusAccepted)
	cookie.Get("/").Refused(401, "unauthenticated")
	v.Mail.Take(t, v.Email, "erased")

	if result := s.TryReload(map[string]string{"ERASURE_DELAY": "31d"}); result.Code == 0 || !strings.Contains(result.Output(), "erasure_delay") {
		t.Errorf("a delay of 31 days was not refused: %s", result.Output())
	}
	s.Reload(map[string]string{"ERASURE_DELAY": "1s"})
	testkit.Eventually(t, "the purge and retention", func() bool {
		return pgtest.Value[bool](t, s.DB, "SELECT NOT EXISTS (TABLE queue_customers) AND (SELECT min(id) FROM customer_audit_events) > 30")
	})
	auditWrite(t, s, visitor.Object{"action": "late", "customer_id": v.ID, "metadata": visitor.Object{"name": name}})
	dump := pgtest.Dump(t, s.DB)
	for text, want := range map[string]bool{v.ID: false, v.Email: false, name: false, "dsr_pseudonym_": true} {
		if strings.Contains(dump, text) != want {
			t.Errorf("%q in the dump: want %v", text, want)
		}
	}
	auditAwaitSealed(t, s.DB)
	auditVerify(t, s, 0, "30 deleted by retention")
}

func TestAuditCatchesUpAfterKMSWasDown(t *testing.T) {
	t.Parallel()
	kms := standin.StartKMS(t, standin.KMSDown)
	s := origin.StartStack(t, origin.StackOptions{Identity: "audit_kms " + standin.KMSKey, Env: kms.Env})
	v := s.Site.SignUp(t)
	s.WaitLog("audit_sealing_failed")
	v.Elsewhere().SignIn().OK()
	auditVerify(t, s, 0, `"sealed": 0`, "--json")
	lagging := regexp.MustCompile(`(?m)^queue_origin_audit_sealer_lag_seconds [0.]*[1-9]`)
	testkit.Eventually(t, "the gauge to show lag", func() bool { return lagging.MatchString(s.Admin("/metrics")) })

	kms.Set(standin.KMSUp)
	auditAwaitSealed(t, s.DB)
	auditVerify(t, s, 0, standin.KMSKey)
	testkit.Eventually(t, "the gauge to show none", func() bool {
		return strings.Contains(s.Admin("/metrics"), "\nqueue_origin_audit_sealer_lag_seconds 0\n")
	})
	kms.Set(standin.KMSDown)
	auditVerify(t, s, 1, "could not be checked")
}

func TestBreachReachesWebhookAndMail(t *testing.T) {
	t.Parallel()
	posted := make(chan string, 8)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		posted <- string(body)
	}))
	defer hook.Close()
	s := origin.StartStack(t, origin.StackOptions{
		Identity: "breach_webhook {env.HOOK}\nbreach_mail security@example.com", Env: map[string]string{"HOOK": hook.URL + "/very-secret"},
	})
	auditWrite(t, s, visitor.Object{"action": "breach.detected"})
	s.Site.Mail.Take(t, "security@example.com", "breach.detected")
	testkit.Eventually(t, "the webhook", func() bool { return len(posted) > 0 })
	if body := <-posted; !strings.Contains(body, `"action":"breach.detected"`) || !strings.Contains(body, `"deadline"`) {
		t.Errorf("the webhook got %s", body)
	}
	if strings.Contains(s.Logs()+s.Admin("/config/"), "very-secret") {
		t.Error("the webhook's URL is in the log or the config")
	}
}

func TestErasureLeavesANameInOthersRows(t *testing.T) {
	t.Parallel()
	const name = "Limit Order"
	s := origin.StartStack(t, origin.StackOptions{Identity: "erasure_delay 1s"})
	leaver, other := s.Site.SignUp(t), s.Site.SignUp(t)
	leaver.Do(http.MethodPatch, visitor.Me, visitor.Object{"display_name": name}).OK()
	auditWrite(t, s, visitor.Object{"action": "order.placed", "customer_id": other.ID, "metadata": visitor.Object{"type": name, "referrer": leaver.Email}})
	leaver.Delete(visitor.Me).Want(http.StatusAccepted)
	testkit.Eventually(t, "the purge", func() bool {
		s.Reload(nil) // A node looks for purges as it takes a configuration.
		return pgtest.Value[int](t, s.DB, "SELECT count(*) FROM queue_customers") == 1
	})
	other.Get(visitor.Me+"/activity").OK().Has("events.0.metadata.type", name).Has("events.0.metadata.referrer", "[erased]")
}

func TestALongTrailGetsItsIndexesFromARunningNode(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	s.Stop()
	// The migration meets a long trail that lacks two of them. The build of the third was cut short.
	pgtest.Exec(t, s.DB, auditInsert, 10_001, "0 days")
	pgtest.Exec(t, s.DB, `DROP INDEX IF EXISTS customer_audit_events_at, customer_audit_events_actor; DROP TABLE IF EXISTS queue_leases;
		UPDATE pg_index SET indisvalid = false WHERE indexrelid = to_regclass('customer_audit_events_dimension');
		`+projectFile(t, "migrations/0009_audit_search.sql"))
	if pgtest.Value[bool](t, s.DB, "SELECT to_regclass('customer_audit_events_at') IS NOT NULL") {
		t.Error("the migration indexed a long trail, which stops writers")
	}
	// A build waits for this transaction, and sign-ins must not wait for the build.
	release := pgtest.Hold(t, s.DB, "LOCK customer_audit_events IN ROW EXCLUSIVE MODE")
	next := origin.StartStack(t, origin.StackOptions{Env: s.Shared})
	testkit.Eventually(t, "a build to begin", func() bool {
		return pgtest.Value[bool](t, s.DB, "SELECT EXISTS (SELECT FROM pg_stat_progress_create_index WHERE datname = current_database())")
	})
	v.At(next.URL).SignIn().OK()
	release()
	testkit.Eventually(t, "the three indexes", func() bool {
		return pgtest.Value[int](t, s.DB, `SELECT count(*) FROM pg_index
			WHERE indisvalid AND indexrelid::regclass::text ~ '^customer_audit_events_(at|actor|dimension)$'`) == 3
	})
}
