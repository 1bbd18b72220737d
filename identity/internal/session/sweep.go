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
	// A credential is never idle, but its owner looks at its last use.
	credentialGrain = time.Minute
	batchSize       = 2000
	saveTimeout     = 2 * time.Second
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

// sweep ends the requests that time or a reload has overtaken.
func (c *Cache) sweep() {
	limits := c.limits.Load()
	now, current := limits.clock(), c.Current()
	for _, e := range c.stillWatched() {
		if !current {
			e.cutWhere(func(w *Watch) bool { return now.Unix() >= w.presence.BearerExpires })
			continue
		}
		if e.inUse() {
			e.touch(now)
		}
		s := e.session()
		if s == nil || !c.live(e, s, now) {
			c.review(e)
			continue
		}
		shutOut := limits.shutOut(s)
		e.cutWhere(func(w *Watch) bool { return shutOut || w.outdatedBy(s) || !w.Until.IsZero() && !now.Before(w.Until) })
	}
}

// forget drops what is over.
func (c *Cache) forget() {
	limits := c.limits.Load()
	now := limits.clock()
	unusedSince := now.Add(-limits.idle - forgetAfter).UnixNano()
	unused := c.entriesWhere(func(e *entry) bool {
		seen := e.seen.Load()
		if seen < unusedSince || e.credential == uuid.Nil {
			return seen < unusedSince
		}
		s := e.session()
		return s != nil && s.tokenExpired(now.Add(-forgetAfter)) && seen <= e.saved.Load()
	})
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range unused {
		c.drop(e)
	}
	clear(c.gone)
	horizon := now.Add(-limits.tokenLife).Unix()
	past := func(_ uuid.UUID, at int64) bool { return at < horizon }
	maps.DeleteFunc(c.ended, past)
	maps.DeleteFunc(c.narrowed, past)
}

func (c *Cache) entriesWhere(wanted func(*entry) bool) (found []*entry) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	for e := range c.entries.all {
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

// save writes the last use of the sessions and credentials whose saved time is older than grain.
func (c *Cache) save(ctx context.Context, grain time.Duration) {
	now := c.limits.Load().clock()
	sessionsDue, credentialsDue := now.Add(-grain).UnixNano(), now.Add(-min(grain, credentialGrain)).UnixNano()
	var sessions, credentials []*entry
	for _, e := range c.entriesWhere(func(e *entry) bool {
		saved := e.saved.Load()
		return e.seen.Load() > saved && (saved <= sessionsDue || e.credential != uuid.Nil && saved <= credentialsDue)
	}) {
		if e.credential == uuid.Nil {
			sessions = append(sessions, e)
		} else {
			credentials = append(credentials, e)
		}
	}
	err := saveWith(ctx, c.db.TouchSessions, sessions)
	if err == nil {
		err = saveWith(ctx, c.db.TouchCredentials, credentials)
	}
	if err != nil && ctx.Err() == nil {
		c.log.Warn("last_seen_not_saved", zap.Error(err))
	}
}

func saveWith(ctx context.Context, touch func(context.Context, []uuid.UUID, []time.Time) error, unsaved []*entry) error {
	for batch := range slices.Chunk(unsaved, batchSize) {
		ids, times := make([]uuid.UUID, len(batch)), make([]time.Time, len(batch))
		for i, e := range batch {
			ids[i], times[i] = e.id, time.Unix(0, e.seen.Load())
		}
		ctx, cancel := context.WithTimeout(ctx, saveTimeout)
		err := touch(ctx, ids, times)
		cancel()
		if err != nil {
			return err
		}
		for i, e := range batch {
			e.saved.Store(times[i].UnixNano())
		}
	}
	return nil
}
