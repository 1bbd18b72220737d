package session

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Tx runs a transaction that changes sessions, roles or anything else a session
// shows. It returns nil if the transaction committed, whatever happens after that.
// What it took away is then gone for the next request on this node.
func (m *Manager) Tx(ctx context.Context, fn func(*store.Tx) error) error {
	var narrowed []uuid.UUID
	if err := m.cache.db.Tx(ctx, func(tx *store.Tx) error {
		err := fn(tx)
		narrowed = tx.Narrowed
		return err
	}); err != nil {
		return err
	}
	committed := time.Since(epoch)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), pollTimeout)
	defer cancel()
	if m.cache.poll(ctx, m.cache.db.Queries) != nil {
		m.cache.fallBehind(committed, narrowed)
	}
	return nil
}

// fallBehind runs when this node has made a change and could not read it back from the
// feed. Usually the listener has read it already. If not, the cache forgets everyone who
// may have lost a right: the subjects in narrowed, and every operator.
func (c *Cache) fallBehind(committed time.Duration, narrowed []uuid.UUID) {
	if c.feed.heard.Load() >= int64(committed) {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, subject := range narrowed {
		c.change(store.QueueChange{Kind: "narrowed", SubjectID: subject, At: c.limits.Load().clock()})
	}
	for e := range c.entries.all {
		if s := e.session(); s != nil && s.Operator {
			c.outdate(e)
		}
	}
}

// AsChanged reads a session as the transaction has left it, for a reply that must be
// ready before the commit.
func (m *Manager) AsChanged(ctx context.Context, tx *store.Tx, id uuid.UUID) (*Session, error) {
	s, _, err := read(ctx, tx.Queries, lookup{id: &id})
	if store.NoRows(err) || err == nil && s.ended {
		return nil, ErrNone
	}
	return s, err
}
