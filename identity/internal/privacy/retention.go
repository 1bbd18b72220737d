package privacy

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
)

const (
	day          = 24 * time.Hour
	batchSize    = 1000
	batchTimeout = 2 * time.Minute
)

// expireAll applies every retention period. One that fails holds up no other.
func (u *upkeep) expireAll(ctx context.Context) (failures error) {
	for _, t := range tables {
		for _, e := range t.expiries {
			var total int64
			for more := true; more; {
				deleted, err := u.expireBatch(ctx, t, e)
				if err != nil {
					failures = errors.Join(failures, fmt.Errorf("%s: %w", e.name, err))
					break
				}
				total, more = total+deleted, deleted >= batchSize
			}
			if total > 0 {
				u.env.Log.Info("retention", zap.String("of", e.name), zap.Int64("deleted", total))
			}
		}
	}
	return failures
}

func (u *upkeep) expireBatch(ctx context.Context, t table, e expiry) (deleted int64, err error) {
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	switch {
	case e.byChain:
		return u.chain.Expire(ctx, u.env.DB.Queries, u.env.Now(), batchSize)
	case e.custom != nil:
		return e.custom(ctx, u.env, batchSize)
	}
	result, err := u.env.DB.Pool.Exec(ctx, e.statement(t.name), u.env.Now().AddDate(-e.years, 0, -e.days), batchSize)
	return result.RowsAffected(), err
}

func expireChallenges(ctx context.Context, env *api.Env, limit int32) (int64, error) {
	return env.DB.ExpireChallenges(ctx, env.Now(), limit)
}

// purgeOperators deletes the operators whose time is up. They are few, so it needs no limit.
// Audit rows keep their random id, which then leads to nobody.
func purgeOperators(ctx context.Context, env *api.Env, _ int32) (deleted int64, err error) {
	err = rbac.AsSystem(ctx, env, func(ch *rbac.Change) error {
		purged, err := ch.PurgeOperators(ch, ch.Now.Add(-erasedOperatorLifetime), auditchain.Cutoff(ch.Now))
		for _, id := range purged {
			if err := ch.Record("operator.purged", audit.Details{"operator_id": id.String()}); err != nil {
				return err
			}
		}
		deleted = int64(len(purged))
		return err
	})
	return deleted, err
}
