package privacy

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	day          = 24 * time.Hour
	batchSize    = 1000
	batchTimeout = 2 * time.Minute

	purgeEvery  = time.Minute
	expireEvery = 10 * time.Minute
	retryAfter  = 15 * time.Second
)

// after makes an Expiry of a query that deletes what ended before a time.
func after(period time.Duration, query func(*store.Queries, context.Context, time.Time, int32) (int64, error)) Expiry {
	return func(ctx context.Context, q *store.Queries, now time.Time, limit int32) (int64, error) {
		return query(q, ctx, now.Add(-period), limit)
	}
}

func coreExpiries() map[string]Expiry {
	return map[string]Expiry{
		"sessions":            after(7*day, (*store.Queries).ExpireSessions),
		"challenges":          after(0, (*store.Queries).ExpireChallenges),
		"email verifications": after(7*day, (*store.Queries).ExpireEmailVerifications),
		"removed passkeys":    after(365*day, (*store.Queries).ExpireRemovedPasskeys),
		"quotas":              after(0, (*store.Queries).ExpireQuotas),
		"changes":             after(7*day, (*store.Queries).ExpireChanges),
		"erased aliases":      after(0, (*store.Queries).ExpireErased),
	}
}

// RunPurges purges erased customers and abandoned sign-ups until ctx ends. It is apart
// from RunRetention, which may wait for KMS.
func (r *Registry) RunPurges(ctx context.Context) {
	r.repeat(ctx, min(purgeEvery, r.env.Config.ErasureDelay/2), "purge_failed", r.purgeDue)
}

// RunRetention deletes what is past its retention period until ctx ends.
func (r *Registry) RunRetention(ctx context.Context) {
	r.repeat(ctx, expireEvery, "retention_failed", r.expireAll)
}

// repeat runs work now, and then at each interval of the configured clock. Every node
// does: the work is found anew each time, and skips rows that another has locked.
func (r *Registry) repeat(ctx context.Context, interval time.Duration, failure string, work func(context.Context) error) {
	tick := time.NewTicker(500 * time.Millisecond)
	defer tick.Stop()
	for next := r.env.Now(); ; {
		if now := r.env.Now(); !now.Before(next) {
			next = now.Add(interval)
			if err := work(ctx); errors.Is(err, store.ErrLeased) {
				next = now // the other node may have listed the work before some of it was due
			} else if err != nil && ctx.Err() == nil {
				r.env.Log.Error(failure, zap.Error(err))
				next = now.Add(retryAfter)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
	}
}

func (r *Registry) expireAll(ctx context.Context) (failures error) {
	now := r.env.Now()
	for _, name := range slices.Sorted(maps.Keys(r.expiries)) {
		var total int64
		for {
			batch, cancel := context.WithTimeout(ctx, batchTimeout)
			n, err := r.expiries[name](batch, r.env.DB.Queries, now, batchSize)
			cancel()
			if err != nil {
				failures = errors.Join(failures, fmt.Errorf("%s: %w", name, err))
				break
			}
			if total += n; n < batchSize {
				break
			}
		}
		if total > 0 {
			r.env.Log.Info("retention", zap.String("of", name), zap.Int64("deleted", total))
		}
	}
	return failures
}
