package session

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
)

// finishGrace lets an ordinary request, which was admitted in good faith, finish
// instead of being cut in mid reply.
const finishGrace = 400 * time.Millisecond

// Watch ties a request in flight to its session, so that a WebSocket or a stream
// ends when the right to it does.
type Watch struct {
	// Stream says that the request is meant to stay open. It is then also ended
	// by a role gained, so that the client comes back with true headers.
	Stream bool
	// Streaming, if set, turns true when the reply proves to be a stream all the same.
	Streaming *atomic.Bool
	// Until, if set, is when the permission that admitted the request runs out.
	Until time.Time

	ctx        lazyContext
	presence   Presence
	prev, next *Watch
}

// Begin starts watching, and returns the context that the request must go on with. It returns
// nil if the session has changed since it was found; the caller then finds it again.
func (w *Watch) Begin(ctx context.Context, p Presence) context.Context {
	e := p.entry
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.dropped || e.held.version != p.version {
		return nil
	}
	w.ctx.Context, w.presence, w.next = ctx, p, e.watches
	if w.next != nil {
		w.next.prev = w
	}
	e.watches = w
	if !e.listed {
		e.listed = true
		p.cache.list(e)
	}
	return &w.ctx
}

func (c *Cache) list(entries ...*entry) {
	c.watchedMu.Lock()
	defer c.watchedMu.Unlock()
	c.watched = append(c.watched, entries...)
}

// stillWatched returns the entries that have a request in flight now.
func (c *Cache) stillWatched() []*entry {
	c.watchedMu.Lock()
	entries := c.watched
	c.watched = nil
	c.watchedMu.Unlock()
	entries = slices.DeleteFunc(entries, func(e *entry) bool {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.listed = e.watches != nil
		return !e.listed
	})
	c.list(entries...)
	return entries
}

// End stops watching, if that has begun.
func (w *Watch) End() {
	e := w.presence.entry
	if e == nil {
		return
	}
	w.ctx.release()
	e.mu.Lock()
	defer e.mu.Unlock()
	if w.prev != nil {
		w.prev.next = w.next
	} else {
		e.watches = w.next
	}
	if w.next != nil {
		w.next.prev = w.prev
	}
}

func (e *entry) watched() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.watches != nil
}

// inUse reports whether an upload, a download or any other request that is meant to
// finish is in flight. That is use of the session, where an open stream is not.
func (e *entry) inUse() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	for w := e.watches; w != nil; w = w.next {
		if !w.Stream && (w.Streaming == nil || !w.Streaming.Load()) {
			return true
		}
	}
	return false
}

func (e *entry) cutWhere(over func(*Watch) bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for w := e.watches; w != nil; w = w.next {
		switch {
		case !over(w):
		case w.Stream:
			w.ctx.end()
		default:
			time.AfterFunc(finishGrace, w.ctx.end)
		}
	}
}

// review reads a session again, in the background, if requests are in flight on
// it, and ends those that it no longer supports.
func (c *Cache) review(e *entry) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.watches == nil || e.reviewing {
		return
	}
	e.reviewing = true
	go func() {
		_, s, err := c.load(c.ctx, lookup{id: &e.id, credential: e.credential != uuid.Nil})
		if errors.Is(err, ErrNone) || err == nil && !c.live(e, s, c.limits.Load().clock()) {
			e.cutWhere(func(*Watch) bool { return true })
		} else if err == nil {
			e.cutWhere(func(w *Watch) bool { return w.outdatedBy(s) })
		}
		// After an error, or a change that came meanwhile, the sweep calls again.
		e.mu.Lock()
		e.reviewing = false
		e.mu.Unlock()
	}()
}

// outdatedBy reports whether a request should end now that the session is s. A request
// that is no stream survives a new role, since it may be the request that gave the role.
func (w *Watch) outdatedBy(s *Session) bool {
	was := w.presence.Session
	lostRole := slices.ContainsFunc(was.Roles, func(role string) bool { return !slices.Contains(s.Roles, role) })
	lostGrant := slices.ContainsFunc(was.Grants, func(g Grant) bool {
		return !slices.ContainsFunc(s.Grants, func(kept Grant) bool {
			return kept.Permission == g.Permission && kept.Customer == g.Customer && (kept.Expires.IsZero() || !g.Expires.IsZero() && !kept.Expires.Before(g.Expires))
		})
	})
	return lostRole || lostGrant || w.Stream && len(s.Roles) != len(was.Roles)
}
