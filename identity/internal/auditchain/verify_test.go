package auditchain_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

const insertRows = `INSERT INTO customer_audit_events (at, action, dimension, customer_id, actor, metadata)
	SELECT now() - $2::interval, 'order.' || n, 'system_automated', gen_random_uuid(), 'service:app', jsonb_build_object('n', n)
	FROM generate_series(1, $1::int) n`

func addRows(t *testing.T, s *identitytest.Server, n int) {
	t.Helper()
	pgtest.Exec(t, s.DB, insertRows, n, "0 days")
}

// script runs statements, which Exec sends as one when it has no arguments.
func script(t *testing.T, s *identitytest.Server, statements ...string) {
	t.Helper()
	pgtest.Exec(t, s.DB, strings.Join(statements, "; "))
}

const (
	save = `DROP TABLE IF EXISTS e, l, h; CREATE TABLE e AS TABLE customer_audit_events;
		CREATE TABLE l AS TABLE queue_audit_links; CREATE TABLE h AS TABLE queue_audit_head`
	restoreChain = `DELETE FROM queue_audit_links; DELETE FROM queue_audit_head;
		INSERT INTO queue_audit_links TABLE l; INSERT INTO queue_audit_head TABLE h`
	restore = restoreChain + "; DELETE FROM customer_audit_events; INSERT INTO customer_audit_events TABLE e"
)

func wantFirst(t *testing.T, report identity.AuditReport, kind auditchain.Kind, row int64) {
	t.Helper()
	if report.OK || len(report.Problems) == 0 || report.Problems[0].Kind != kind || report.Problems[0].Row != row {
		t.Errorf("want %s at row %d first, got %+v", kind, row, report)
	}
}

func TestVerifyNamesTheRow(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	addRows(t, s, 10)
	script(t, s, "SELECT nextval('customer_audit_events_id_seq')") // as a rollback does, leaving id 11 free
	addRows(t, s, 9)
	if report := s.WantIntact(); report.Sealed != 19 || report.Unsealed != 0 {
		t.Fatalf("got %+v", report)
	}
	s.Service().Stop()
	script(t, s, save)

	const (
		events = " customer_audit_events "
		links  = " queue_audit_links "
		forged = "INSERT INTO" + events + "(id, action, dimension, actor) VALUES (%d, 'forged', 'system_automated', 'system')"
	)
	set := func(assignment string) string {
		return "UPDATE" + events + "SET " + assignment + " WHERE id IN (7, 15)"
	}
	for _, c := range []struct {
		sql  string
		kind auditchain.Kind
		row  int64
	}{
		{set("action = 'other'"), auditchain.Changed, 7},
		{set("at = at + '1 microsecond'"), auditchain.Changed, 7},
		{set("at = 'infinity'"), auditchain.Changed, 7},
		{set("dimension = 'customer_self'"), auditchain.Changed, 7},
		{set("actor = 'system'"), auditchain.Changed, 7},
		{set("metadata = '{}'"), auditchain.Changed, 7},
		{set("customer_id = gen_random_uuid()"), auditchain.Changed, 7},
		{set("customer_id = NULL"), auditchain.Changed, 7},
		{set("id = id + 100"), auditchain.Removed, 7},
		{"DELETE FROM" + events + "WHERE id = 7", auditchain.Removed, 7},
		{"DELETE FROM" + events + "WHERE id = 20", auditchain.Removed, 20},
		{"DELETE FROM" + events, auditchain.Removed, 1},
		{"UPDATE" + events + "SET id = -id WHERE id IN (7, 8); UPDATE" + events + "SET id = 15 + id WHERE id < 0", auditchain.Changed, 7},
		{"UPDATE" + links + "SET seq = -seq WHERE seq IN (7, 8); UPDATE" + links + "SET seq = 15 + seq WHERE seq < 0", auditchain.Changed, 7},
		{fmt.Sprintf(forged, 11), auditchain.Inserted, 11},
		{fmt.Sprintf(forged, 500), auditchain.Inserted, 500},
		{fmt.Sprintf(forged, 11) + "; INSERT INTO" + links + "VALUES (-1, 11, 0, '', '', '')", auditchain.Inserted, 11},

		// Covering one's tracks.
		{"DELETE FROM" + events + "WHERE id = 7; DELETE FROM" + links + "WHERE event_id = 7", auditchain.Removed, 7},
		{"DELETE FROM" + events + "WHERE id > 17; DELETE FROM" + links + "WHERE event_id > 17", auditchain.CutTail, 18},
		{"DELETE FROM" + events + "WHERE id < 4; DELETE FROM" + links + "WHERE event_id < 4", auditchain.CutHead, 4},
		{"UPDATE" + links + "SET key_id = 'other' WHERE seq = 7", auditchain.UnknownKey, 7},
		// Passing for erasure.
		{set("customer_id = 'dsr_pseudonym_0123'"), auditchain.Changed, 7},
		{set("customer_id = 'dsr_pseudonym_0123'") + "; UPDATE" + links + "SET erased_key_id = key_id, erased_mac = mac WHERE seq = 7", auditchain.Changed, 7},
		// Passing for retention.
		{"UPDATE queue_audit_head SET floor_seq = 3, floor_mac = (SELECT mac FROM l WHERE seq = 3); DELETE FROM" + events + "WHERE id < 4; DELETE FROM" + links + "WHERE seq < 4", auditchain.BadHead, 0},
		// Passing for unsealed.
		{"UPDATE" + events + "SET action = 'other' WHERE id = 20; DELETE FROM" + links + "WHERE event_id = 20", auditchain.CutTail, 20},
		{"UPDATE queue_audit_head SET seq = 18, settled = 19, mac = (SELECT mac FROM l WHERE seq = 18); DELETE FROM" + links + "WHERE seq = 19", auditchain.BadHead, 0},
		{"DELETE FROM queue_audit_head; DELETE FROM" + links, auditchain.BadHead, 0},
	} {
		t.Run(c.sql, func(t *testing.T) {
			script(t, s, restore, c.sql)
			wantFirst(t, s.Verify(), c.kind, c.row)
		})
	}

	script(t, s, restore)
	addRows(t, s, 3)
	if report := s.Verify(); !report.OK || report.Sealed != 19 || report.Unsealed != 3 {
		t.Errorf("with three rows waiting, got %+v", report)
	}
}

func TestTheSealerDoesNotMendAChain(t *testing.T) {
	t.Parallel()
	for name, tamper := range map[string]string{
		"wiped":   "DELETE FROM queue_audit_head; DELETE FROM queue_audit_links",
		"rewound": restoreChain,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := identitytest.Start(t)
			addRows(t, s, 2)
			s.AwaitSealed()
			script(t, s, save)
			addRows(t, s, 2)
			s.AwaitSealed()
			script(t, s, "SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))", "UPDATE customer_audit_events SET action = 'other' WHERE id = 4", tamper)
			s.AwaitSealed()
			wantFirst(t, s.Verify(), auditchain.Restarted, 5)
		})
	}
}

func TestACheckpointShowsARestoredDatabase(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	addRows(t, s, 5)
	early := s.WantIntact().Checkpoint
	script(t, s, save)
	addRows(t, s, 5)
	s.AwaitSealed()
	s.Service().Stop()
	logged := s.Logs.FilterMessage("audit_checkpoint").All()
	line := fmt.Sprint(logged[len(logged)-1].ContextMap())
	s.WantIntact(line, early)

	script(t, s, restore)
	s.WantIntact(early)
	wantFirst(t, s.Verify(early, line), auditchain.CutTail, 6)

	s.Reload()
	addRows(t, s, 9)
	s.WantIntact()
	wantFirst(t, s.Verify(line), auditchain.Rewritten, 10)

	for _, bad := range []string{"", "nonsense", early[:len(early)-1], strings.Replace(early, "qoc1.5.", "qoc1.4.", 1)} {
		if _, err := s.Service().VerifyAudit(t.Context(), []string{bad}, nil); !errors.Is(err, auditchain.ErrCheckpoint) {
			t.Errorf("checkpoint %q: got %v", bad, err)
		}
	}
}

func TestRetentionKeepsTheChainWhole(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	pgtest.Exec(t, s.DB, insertRows, 2500, "2 years 1 day")
	expired := s.WantIntact().Checkpoint
	pgtest.Exec(t, s.DB, insertRows, 5, "1 year 11 months")
	addRows(t, s, 5)
	s.AwaitSealed()
	// Backdating does not have a row deleted.
	script(t, s, save, "UPDATE customer_audit_events SET at = at - interval '5 years' WHERE id = 2501")
	s.Reload()
	testkit.Eventually(t, "retention", func() bool { return s.Count("customer_audit_events") <= 10 })
	s.Service().Stop()
	wantFirst(t, s.Verify(), auditchain.Changed, 2501)

	script(t, s, "UPDATE customer_audit_events c SET at = e.at FROM e WHERE e.id = c.id")
	if report := s.WantIntact(expired); report.Sealed != 10 || report.Expired != 2500 {
		t.Errorf("got %+v", report)
	}

	// A damaged row goes in its turn, and holds up none after it.
	script(t, s, "UPDATE customer_audit_events SET action = 'other' WHERE id = 2502")
	s.Advance(2*366*day + day)
	s.Reload()
	testkit.Eventually(t, "retention", func() bool { return s.Count("customer_audit_events") == 0 })
	s.WantIntact()
	addRows(t, s, 1)
	if report := s.WantIntact(); report.Sealed+report.Expired != 2511 {
		t.Errorf("got %+v", report)
	}
}
