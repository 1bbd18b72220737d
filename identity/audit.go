package identity

import (
	"context"

	"github.com/queue-origin/queue-origin/identity/internal/auditapi"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/breach"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
)

// AuditReport is what VerifyAudit found.
type AuditReport = auditchain.Report

// VerifyAudit checks the audit chain, and that it reaches each checkpoint. It calls
// progress, if given, as it goes. An error means that the check could not be made.
func (s *Service) VerifyAudit(ctx context.Context, checkpoints []string, progress func(done, total int64)) (AuditReport, error) {
	return s.chain.Verify(ctx, checkpoints, progress)
}

// mountRecords sets up the audit chain, breaches and privacy. It comes before the
// subjects that hold personal data.
func (s *Service) mountRecords() (err error) {
	if s.chain, err = auditchain.New(s.env); err != nil {
		return err
	}
	s.privacy = privacy.Mount(s.router, s.chain)
	auditapi.Mount(s.router, s.chain, s.privacy)
	alarm, err := breach.Mount(s.router, s.privacy)
	if err != nil {
		return err
	}
	s.background = append(s.background, s.chain.Run, alarm.Run, s.privacy.RunPurges, s.privacy.RunRetention,
		func(ctx context.Context) { auditapi.BuildIndexes(ctx, s.env) })
	s.addGauge("queue_origin_audit_sealer_lag_seconds", "How long the oldest unsealed audit row has waited.", s.chain.Lag)
	s.addGauge("queue_origin_breaches_open", "Breaches that are not yet marked as notified.", func(ctx context.Context) (float64, error) {
		return s.env.DB.CountOpenBreaches(ctx)
	})
	return nil
}
