package rbac

import (
	"context"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
)

// expiryJob only tidies and audits: a grant stops counting at its time, with or
// without it.
type expiryJob struct{}

func (expiryJob) Kind() string { return "rbac_expiry" }

func mountExpiry(env *api.Env) {
	jobs.Every(env.Jobs, expiryJob{}, jobs.Schedule{Interval: time.Minute}, func(ctx context.Context) error {
		return AsSystem(ctx, env, (*Change).clearExpired)
	})
}

func (ch *Change) clearExpired() error {
	expired, err := ch.DeleteExpiredGrants(ch, ch.Now)
	for _, grant := range expired {
		if err := ch.recordGrant("rbac.grant.expired", audit.System, grant); err != nil {
			return err
		}
	}
	return err
}
