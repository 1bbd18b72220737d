package privacy

import (
	"context"
	"errors"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Purges have a job of their own, because retention may wait for KMS.
type (
	purgeJob     struct{}
	retentionJob struct{}
)

func (purgeJob) Kind() string     { return "purge" }
func (retentionJob) Kind() string { return "retention" }

func (u *upkeep) mountJobs() {
	// Each step of a run has its own timeout, so the run may take as long as a large trail needs.
	schedule := jobs.Schedule{Interval: 10 * time.Minute, Timeout: day, AtEachStart: true}
	jobs.Every(u.env.Jobs, retentionJob{}, schedule, u.logged("retention_failed", u.expireAll))
	schedule.Interval = min(time.Minute, max(u.env.Config.ErasureDelay/2, time.Second))
	jobs.Every(u.env.Jobs, purgeJob{}, schedule, u.logged("purge_failed", u.purgeDue))
}

// logged logs the failures of work under a message.
func (u *upkeep) logged(message string, work func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		err := work(ctx)
		if errors.Is(err, store.ErrLeased) {
			// The other run may have listed its customers before some of them were due.
			return river.JobSnooze(2 * time.Second)
		} else if err != nil && ctx.Err() == nil {
			u.env.Log.Error(message, zap.Error(err))
		}
		return err
	}
}
