package session

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// maxSilence is how long the cache is believed with no word from the database.
	maxSilence = 5 * time.Second
	// pollEvery keeps revocation within a second where NOTIFY does not arrive.
	pollEvery   = 250 * time.Millisecond
	pollTimeout = 2 * time.Second
	pollPage    = 5000
)

// epoch is the zero of the monotonic times below.
var epoch = time.Now().Add(-time.Hour)

// feed is the node's position in queue_changes.
type feed struct {
	// heard is when the last complete poll began, counted from epoch.
	heard atomic.Int64
	// These are guarded by Cache.mu.
	placed bool
	last   position
}

// position is a row of the feed. The time tells it from a row that took the same
// id after a restore or a failover.
type position struct {
	id int64
	at time.Time
}

func (f *feed) silence() time.Duration {
	return time.Since(epoch) - time.Duration(f.heard.Load())
}

// Current reports whether the cache can be believed.
func (c *Cache) Current() bool { return c.feed.silence() < maxSilence }

// Informed reports whether the cache has ever read the feed to its end.
func (c *Cache) Informed() bool { return c.feed.heard.Load() != 0 }

// listen follows the feed on a connection of its own, so that a busy pool cannot
// delay a revocation.
func (c *Cache) listen() {
	lost := false
	for c.ctx.Err() == nil {
		err := c.listenOnce(func() {
			if lost {
				lost = false
				c.log.Info("database_back")
			}
		})
		if err == nil {
			continue
		}
		if !lost && c.ctx.Err() == nil {
			lost = true
			c.log.Error("database_lost", zap.Error(err))
		}
		store.Pause(c.ctx, pollEvery)
	}
}

func (c *Cache) listenOnce(heard func()) error {
	// pgx would queue every notification, and each would cost a poll: with changes
	// coming faster than round trips, the queue would never shrink.
	notified, settings := false, c.db.Pool.Config().ConnConfig
	settings.OnNotification = func(*pgconn.PgConn, *pgconn.Notification) { notified = true }
	moves := c.db.Pool.Moves()
	conn, err := c.db.Pool.Connect(c.ctx, settings)
	if err != nil {
		return err
	}
	within := func(limit time.Duration, do func(context.Context) error) error {
		ctx, cancel := context.WithTimeout(c.ctx, limit)
		defer cancel()
		return do(ctx)
	}
	defer func() { _ = within(pollTimeout, conn.Close) }()
	if err := within(pollTimeout, func(ctx context.Context) error {
		_, err := conn.Exec(ctx, "LISTEN queue_changes")
		return err
	}); err != nil {
		return err
	}
	queries := c.db.QueriesOn(conn)
	// After a failover the old host may answer still, and know of no later change.
	for c.db.Pool.Moves() == moves {
		notified = false
		if err := within(pollTimeout, func(ctx context.Context) error { return c.poll(ctx, queries) }); err != nil {
			return err
		}
		if heard(); notified {
			continue
		}
		if err := within(pollEvery, conn.PgConn().WaitForNotification); err != nil && !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
	}
	return nil
}

// poll applies every change that had committed when it was called.
func (c *Cache) poll(ctx context.Context, q *store.Queries) error {
	for {
		c.mu.RLock()
		placed, from := c.feed.placed, c.feed.last
		c.mu.RUnlock()
		if !placed {
			if err := c.placeFeed(ctx, q); err != nil {
				return err
			}
			continue
		}
		began := time.Since(epoch)
		rows, err := q.ChangesFrom(ctx, from.id, pollPage)
		if err != nil {
			return err
		}
		if c.apply(from, rows) && len(rows) < pollPage {
			c.feed.heard.Store(int64(began))
			return nil
		}
	}
}

// placeFeed starts far enough back to learn of every revocation that a token
// still alive could be under.
func (c *Cache) placeFeed(ctx context.Context, q *store.Queries) error {
	row, err := q.LastChangeBefore(ctx, c.limits.Load().tokenLife.Seconds())
	if err != nil && !store.NoRows(err) {
		return err
	}
	salt, err := q.CredentialSalt(ctx)
	if err != nil {
		return err
	}
	c.salt.Store(&salt)
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.feed.placed {
		c.feed.placed, c.feed.last = true, position{row.ID, row.At}
	}
	return nil
}

// apply takes the rows read from a position, that position's own row first. It
// returns false if the feed must be read again.
func (c *Cache) apply(from position, rows []store.QueueChange) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if from.id != 0 && (len(rows) == 0 || rows[0].ID != from.id || !rows[0].At.Equal(from.at)) {
		// The row is gone, so others may be: nothing in memory can be trusted.
		c.feed.placed = false
		clear(c.gone)
		for l := range c.loads {
			l.reset = true
		}
		for e := range c.entries.all {
			c.outdate(e)
		}
		return false
	}
	for _, row := range rows {
		if row.ID > c.feed.last.id {
			c.feed.last = position{row.ID, row.At}
			c.change(row)
		}
	}
	return c.feed.placed
}

// change applies one row. The caller holds mu.
func (c *Cache) change(row store.QueueChange) {
	if row.Generation != nil {
		c.endBefore(*row.Generation, row.At)
		return
	}
	for l := range c.loads {
		l.changed = append(l.changed, row.SubjectID)
	}
	if row.SessionID == nil {
		if row.Kind == "narrowed" {
			c.narrowed[row.SubjectID] = row.At.Unix()
		}
		for e := c.entries.firstOf(row.SubjectID); e != nil; e = e.sibling {
			c.outdate(e)
		}
		return
	}
	e := c.entries.withID(*row.SessionID)
	switch {
	case row.Kind == "ended":
		c.ended[*row.SessionID] = row.At.Unix()
		if e != nil {
			e.end()
		}
	case e != nil:
		c.outdate(e)
	}
}

func (e *entry) end() {
	e.replace(pack(&Session{ID: e.id, Subject: e.subject, ended: true}))
	e.cutWhere(func(*Watch) bool { return true })
}

func (c *Cache) outdate(e *entry) {
	e.replace(packed{})
	c.review(e)
}
