package identitytest

import (
	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// AwaitSealed waits until the sealer has caught up.
func (s *Server) AwaitSealed() {
	s.t.Helper()
	testkit.Eventually(s.t, "the sealer to catch up", func() bool {
		return s.Count("queue_audit_head WHERE settled >= (SELECT coalesce(max(id), 0) FROM customer_audit_events)") == 1
	})
}

// Verify does what `audit verify` does.
func (s *Server) Verify(checkpoints ...string) identity.AuditReport {
	s.t.Helper()
	report, err := s.Service().VerifyAudit(s.t.Context(), checkpoints, nil)
	if err != nil {
		s.t.Fatal(err)
	}
	return report
}

// WantIntact waits for the sealer, and fails the test unless the chain verifies.
func (s *Server) WantIntact(checkpoints ...string) identity.AuditReport {
	s.t.Helper()
	s.AwaitSealed()
	report := s.Verify(checkpoints...)
	if !report.OK {
		s.t.Fatalf("the audit chain is broken: %+v", report)
	}
	return report
}
