package auditchain_test

import (
	"fmt"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// remake replaces tables by copies, which have new OIDs as restored tables do.
func remake(tables ...string) (sql string) {
	for _, table := range tables {
		sql += fmt.Sprintf(`ALTER TABLE %[1]s RENAME TO old_%[1]s; CREATE TABLE %[1]s (LIKE old_%[1]s INCLUDING ALL);
			INSERT INTO %[1]s TABLE old_%[1]s; DROP TABLE old_%[1]s CASCADE;`, table)
	}
	return sql + "SELECT setval(pg_get_serial_sequence('customer_audit_events', 'id'), (SELECT max(id) FROM customer_audit_events))"
}

// rewound has a node see 4 rows, and runs statements once the last 2 are taken back.
func rewound(t *testing.T, statements ...string) (s *identitytest.Server, lost string) {
	s = identitytest.Start(t)
	addRows(t, s, 2)
	s.AwaitSealed()
	script(t, s, save)
	addRows(t, s, 2)
	lost = s.WantIntact().Checkpoint
	script(t, s, append([]string{"SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))", restore}, statements...)...)
	return s, lost
}

func awaitRecorded(t *testing.T, s *identitytest.Server) {
	t.Helper()
	testkit.Eventually(t, "the sealer to notice", func() bool { return s.Count("customer_audit_events WHERE actor = 'system'") > 0 })
	s.AwaitSealed()
}

var everything = remake("queue_audit_head", "queue_audit_links", "customer_audit_events", "queue_customers")

func TestARestoreIsRecordedAndIsNoFault(t *testing.T) {
	t.Parallel()
	s, lost := rewound(t, everything)
	awaitRecorded(t, s)
	addRows(t, s, 3)
	if report := s.WantIntact(); len(report.Restores) != 1 || report.Restores[0].Row != 3 || report.Sealed != 6 {
		t.Errorf("got %+v", report)
	}
	wantFirst(t, s.Verify(lost), auditchain.Rewritten, 4)

	// The record cannot be taken out, and the next rewind by SQL is not excused by it.
	script(t, s, save, "UPDATE customer_audit_events SET action = 'other' WHERE id = 3")
	wantFirst(t, s.Verify(), auditchain.Changed, 3)
	script(t, s, restore)
	addRows(t, s, 1)
	s.AwaitSealed()
	script(t, s, "SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'))", restore)
	testkit.Eventually(t, "the sealer to notice", func() bool { return !s.Verify().OK })
	wantFirst(t, s.Verify(), auditchain.Restarted, 8)
}

func TestTamperingDoesNotPassForARestore(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		sql  string
		kind auditchain.Kind
		row  int64
	}{
		"rows put back":           {"SELECT setval('customer_audit_events_id_seq', 2)", auditchain.Restarted, 3},
		"the trail alone remade":  {remake("queue_audit_head", "queue_audit_links", "customer_audit_events"), auditchain.Restarted, 3},
		"a backup with a change":  {everything + "; UPDATE customer_audit_events SET action = 'other' WHERE id = 2", auditchain.Changed, 2},
		"a backup without a head": {everything + "; DELETE FROM queue_audit_head", auditchain.Restarted, 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, _ := rewound(t, c.sql)
			awaitRecorded(t, s)
			wantFirst(t, s.Verify(), c.kind, c.row)
		})
	}
}

func TestTheSealerWaitsForARestoreToEnd(t *testing.T) {
	t.Parallel()
	s, _ := rewound(t, everything, "DELETE FROM queue_audit_links", `DO $$ BEGIN EXECUTE 'ALTER TABLE queue_audit_links DROP CONSTRAINT ' ||
		(SELECT conname FROM pg_constraint WHERE conrelid = 'queue_audit_links'::regclass AND contype = 'p'); END $$`)
	testkit.Eventually(t, "the sealer to hold back", func() bool { return s.Logs.FilterMessage("audit_sealing_failed").Len() > 0 })
	script(t, s, "INSERT INTO queue_audit_links TABLE l", "ALTER TABLE queue_audit_links ADD PRIMARY KEY (seq)")
	awaitRecorded(t, s)
	if report := s.WantIntact(); len(report.Restores) != 1 {
		t.Errorf("got %+v", report)
	}
}
