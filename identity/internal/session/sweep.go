package session

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	sweepEvery = time.Second
	// A session's last use is saved once per this fraction of session_idle, which
	// is also how early another node might think it idle.
	savesPerIdle = 30
	batchSize    = 2000
	saveTimeout  = 2 * time.Second
	// forgetAfter is how long an entry that is of no more use stays.
	forgetAfter = time.Minute
)

func (c *Cache) every(interval func() time.Duration, do func()) {
	for store.Pause(c.ctx, interval()) {
		do()
	}
}

func (c *Cache) sweepLoop() {
	c.every(func() time.Duration { return sweepEvery }, c.sweep)
}

func (c *Cache) forgetLoop() {
	c.every(func() time.Duration { return forgetAfter }, c.forget)
}

// sweep ends the requests that time has overtaken.
func (c *Cache) sweep() {
	now, current := c.limits.Load().clock(), c.Current()
	for _, e := range c.stillWatched() {
		if !current {
			e.cutWhere(func(w *Watch) bool { return now.Unix() >= w.presence.BearerExpires })
			continue
		}
		if e.inUse() {
			e.touch(now)
		}
		s := e.session.Load()
		if s == nil || !c.live(e, s, now) {
			c.review(e)
			continue
		}
		e.cutWhere(func(w *Watch) bool { return w.outdatedBy(s) || !w.Until.IsZero() && !now.Before(w.Until) })
	}
}

// forget drops what is over.
func (c *Cache) forget() {
	limits := c.limits.Load()
	now := limits.clock()
	unusedSince := now.Add(-limits.idle - forgetAfter).UnixNano()
	unused := c.entriesWhere(func(e *entry) bool { return e.seen.Load() < unusedSince })
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range unused {
		c.drop(e)
	}
	horizon := now.Add(-limits.tokenLife).Unix()
	past := func(_ uuid.UUID, at int64) bool { return at < horizon }
	maps.DeleteFunc(c.ended, past)
	maps.DeleteFunc(c.narrowed, past)
}

func (c *Cache) entriesWhere(wanted func(*entry) bool) (found []*entry) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	for _, e := range c.byID {
		if wanted(e) {
			found = append(found, e)
		}
	}
	return found
}

func (c *Cache) saveLoop() {
	grain := func() time.Duration { return c.limits.Load().idle / savesPerIdle }
	c.every(func() time.Duration { return min(grain(), 5*time.Second) }, func() {
		if c.Current() {
			c.save(c.ctx, grain())
		}
	})
}

// save writes the last use of the sessions whose saved time is older than grain.
func (c *Cache) save(ctx context.Context, grain time.Duration) {
	due := c.limits.Load().clock().Add(-grain).UnixNano()
	unsaved := c.entriesWhere(func(e *entry) bool {
		saved := e.saved.Load()
		return saved <= due && e.seen.Load() > saved
	})
	for batch := range slices.Chunk(unsaved, batchSize) {
		ids, times := make([]uuid.UUID, len(batch)), make([]time.Time, len(batch))
		for i, e := range batch {
			ids[i], times[i] = e.id, time.Unix(0, e.seen.Load())
		}
		if err := c.saveBatch(ctx, ids, times); err != nil {
			if ctx.Err() == nil {
				c.log.Warn("last_seen_not_saved", zap.Error(err))
			}
			return
		}
		for i, e := range batch {
			e.saved.Store(times[i].UnixNano())
		}
	}
}

func (c *Cache) saveBatch(ctx context.Context, ids []uuid.UUID, times []time.Time) error {
	ctx, cancel := context.WithTimeout(ctx, saveTimeout)
	defer cancel()
	return c.db.TouchSessions(ctx, ids, times)
}
