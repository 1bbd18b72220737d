package identity

import (
	"context"

	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
)

// AuditReport is what VerifyAudit found.
type AuditReport = auditchain.Report

// VerifyAudit checks the audit chain, and that it reaches each checkpoint. It calls
// progress, if given, as it goes. An error means that the check could not be made.
func (s *Service) VerifyAudit(ctx context.Context, checkpoints []string, progress func(done, total int64)) (AuditReport, error) {
	return s.chain.Verify(ctx, checkpoints, progress)
}
