package session

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// maxEntries bounds the cache. A session that was dropped costs one query.
	maxEntries     = 250_000
	evictionSample = 16
	// maxGone bounds Cache.gone.
	maxGone = 10_000
)

// limits are the settings that the cache needs. A reload replaces them.
type limits struct {
	idle  time.Duration
	clock func() time.Time
	// tokenLife is the most that a token can have left, and so how long revocations
	// are remembered, to refuse a revoked one while the database is away.
	tokenLife time.Duration
	// admitsClient says whether an OAuth client serves someone with these roles. It is nil if there can be no client.
	admitsClient func(client string, roles []string) bool
}

// shutOut reports whether s is an access token whose client the settings no longer admit.
func (l *limits) shutOut(s *Session) bool {
	return s.Credential != nil && s.Credential.Kind == OAuth && (l.admitsClient == nil || !l.admitsClient(s.Credential.Client, s.Roles))
}

// Cache is one node's memory of sessions. It outlives reloads.
type Cache struct {
	db       *store.DB
	log      *zap.Logger
	limits   atomic.Pointer[limits]
	capacity int

	mu      sync.RWMutex
	entries index
	loads   map[*load]struct{}
	// ended and narrowed say when a session ended and when a subject lost a
	// right, for as long as a token from before could be alive.
	ended, narrowed map[uuid.UUID]int64
	// allEnded is when revoke_all last acted, as far back as that.
	allEnded int64
	// gone are tokens that we once issued and that the database no longer has.
	gone map[tokenHash]struct{}
	// salt is that of the checksum in credentials' tokens. It is read with the place in the feed.
	salt atomic.Pointer[uuid.UUID]

	feed feed

	// watched are the entries that have had a request in flight since the last sweep,
	// so that a sweep need not visit the rest.
	watchedMu sync.Mutex
	watched   []*entry

	hits, misses atomic.Uint64
	// ctx ends with the cache, and tasks are its goroutines.
	ctx   context.Context
	stop  context.CancelFunc
	tasks sync.WaitGroup
	start sync.Once
}

// NewCache makes an empty cache, which answers nothing until Follow is called.
func NewCache(db *store.DB, log *zap.Logger) *Cache {
	c := &Cache{
		db: db, log: log, capacity: maxEntries, entries: newIndex(),
		loads: map[*load]struct{}{}, ended: map[uuid.UUID]int64{}, narrowed: map[uuid.UUID]int64{}, gone: map[tokenHash]struct{}{},
	}
	c.ctx, c.stop = context.WithCancel(context.Background())
	return c
}

// Follow catches up with the feed and keeps following it. The schema must exist.
func (c *Cache) Follow(ctx context.Context) error {
	if err := c.poll(ctx, c.db.Queries); err != nil {
		return err
	}
	c.start.Do(func() {
		c.tasks.Go(c.listen)
		c.tasks.Go(c.sweepLoop)
		c.tasks.Go(c.forgetLoop)
		c.tasks.Go(c.saveLoop)
	})
	return nil
}

// Close saves the last-seen times and stops following. It ends the streams, which can
// outlast a reload onto another database URL, and which no revocation would then reach.
func (c *Cache) Close() {
	c.stop()
	c.tasks.Wait()
	c.mu.RLock()
	for e := range c.entries.all {
		e.cutWhere(func(w *Watch) bool { return w.Stream })
	}
	c.mu.RUnlock()
	if c.Current() {
		c.save(context.Background(), 0)
	}
}

// Stats is what the cache tells the metrics.
type Stats struct {
	Entries      int
	Hits, Misses uint64
	// Silence is how long ago the feed last answered.
	Silence time.Duration
}

// Stats reads the counters.
func (c *Cache) Stats() Stats {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return Stats{Entries: c.entries.count(), Hits: c.hits.Load(), Misses: c.misses.Load(), Silence: c.feed.silence()}
}

// live reports whether the session is inside both of its limits.
func (c *Cache) live(e *entry, s *Session, now time.Time) bool {
	return !s.ended && now.Before(s.ExpiresAt) &&
		(s.Operator || s.Credential != nil || now.UnixNano()-e.seen.Load() < int64(c.limits.Load().idle))
}

// resolve returns the live session behind a lookup whose entry is e, or nil if
// it has none. It asks the database only when memory cannot say.
func (c *Cache) resolve(ctx context.Context, e *entry, query func() lookup, now time.Time) (*entry, *Session, error) {
	if e != nil {
		if s := e.session(); s != nil {
			if s.tokenExpired(now) {
				return nil, nil, ErrNone
			}
			if c.live(e, s, now) {
				c.hits.Add(1)
				e.touch(now)
				return e, s, nil
			}
			// Only idleness is in doubt: another node may have seen the session.
			if s.ended || !now.Before(s.ExpiresAt) {
				return nil, nil, ErrNone
			}
		}
	}
	c.misses.Add(1)
	e, s, err := c.load(ctx, query())
	if err != nil {
		return nil, nil, err
	}
	if !c.live(e, s, now) || s.tokenExpired(now) {
		return nil, nil, ErrNone
	}
	e.touch(now)
	return e, s, nil
}

// place returns the session's entry, making one if need be. The caller holds mu.
func (c *Cache) place(id, subject, credential uuid.UUID) *entry {
	if e := c.entries.withID(id); e != nil {
		return e
	}
	if c.entries.count() >= c.capacity {
		c.evict()
	}
	e := &entry{id: id, subject: subject, credential: credential}
	c.entries.add(e)
	return e
}

// evict drops the least recently used of a random few. The caller holds mu.
func (c *Cache) evict() {
	var oldest *entry
	sampled := 0
	for e := range c.entries.shuffled {
		if e.watched() {
			continue
		}
		if oldest == nil || e.seen.Load() < oldest.seen.Load() {
			oldest = e
		}
		if sampled++; sampled == evictionSample {
			break
		}
	}
	if oldest != nil {
		c.drop(oldest)
	}
}

// drop forgets an entry, unless a request is in flight on it. The caller holds mu.
func (c *Cache) drop(e *entry) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.watches != nil || e.dropped {
		return
	}
	e.dropped = true
	c.entries.remove(e)
}
