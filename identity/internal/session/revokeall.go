package session

import (
	"context"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	allRevoked audit.Action = "session.all_revoked"

	// revokeBatch keeps short the commit, during which other changes to sessions wait.
	revokeBatch = 500
	// revokeTurn is how long the job works before it yields, well inside a job's timeout.
	revokeTurn = 15 * time.Second
	// stragglersAfter is when every sign-in that was under way at revoke_all is over.
	stragglersAfter = time.Minute
)

// Revoked is the job that marks and audits the sessions that revoke_all has ended.
type Revoked struct {
	// Generation is the first that was not ended.
	Generation int32     `json:"generation"`
	At         time.Time `json:"at"`
}

// Kind implements river.JobArgs.
func (Revoked) Kind() string { return "record_revoke_all" }

// ApplyRevokeAll ends every customer's session, key and grant if revoke_all has just been turned
// on. The database remembers the switch, so that further nodes, reloads and
// restarts end nothing more. However many sessions there are, one row ends them, and
// a job writes the audit rows that the first batch leaves.
func (m *Manager) ApplyRevokeAll(ctx context.Context, queue *jobs.Queue) (ended int64, err error) {
	var revoked Revoked
	err = m.Tx(ctx, func(tx *store.Tx) error {
		generation, err := tx.FlipRevokeAll(ctx, m.config.RevokeAll)
		if store.NoRows(err) {
			return nil
		} else if err != nil || !m.config.RevokeAll {
			return err
		}
		revoked = Revoked{Generation: generation, At: m.config.Clock()}
		if ended, err = tx.CountSessionsBefore(ctx, generation, revoked.At); err != nil {
			return err
		}
		event := audit.Event{Action: allRevoked, Actor: audit.System, Details: audit.Details{"sessions": strconv.FormatInt(ended, 10)}}
		if err := audit.Record(ctx, tx, event); err != nil {
			return err
		}
		if _, _, err := revoked.record(ctx, tx, uuid.Nil); err != nil {
			return err
		}
		for _, opts := range []*river.InsertOpts{nil, {ScheduledAt: time.Now().Add(stragglersAfter)}} {
			if err := queue.Insert(ctx, tx, revoked, opts); err != nil {
				return err
			}
		}
		return tx.PublishGeneration(ctx, generation)
	})
	if err == nil && revoked.Generation > 0 {
		// It must hold on this node even if the feed could not be read back.
		m.cache.mu.Lock()
		defer m.cache.mu.Unlock()
		m.cache.endBefore(revoked.Generation, revoked.At)
	}
	return ended, err
}

// RecordRevoked works a Revoked job.
func (m *Manager) RecordRevoked(ctx context.Context, revoked Revoked) error {
	var after uuid.UUID
	for began := time.Now(); time.Since(began) < revokeTurn; {
		var ids []uuid.UUID
		var credentials int64
		err := m.cache.db.Tx(ctx, func(tx *store.Tx) (err error) {
			ids, credentials, err = revoked.record(ctx, tx, after)
			return err
		})
		switch {
		case err != nil:
			return err
		case len(ids) > 0:
			after = ids[len(ids)-1]
		case credentials == 0:
			// Rows that were locked during this pass need another.
			if left, err := m.cache.db.AnyUnrecordedBefore(ctx, revoked.Generation, revoked.At); err != nil || !left {
				return err
			}
			return river.JobSnooze(time.Second)
		}
	}
	return river.JobSnooze(0)
}

// record marks and audits a batch of sessions and one of credentials. It returns the
// sessions' ids in order, and the number of credentials.
func (r Revoked) record(ctx context.Context, tx *store.Tx, after uuid.UUID) ([]uuid.UUID, int64, error) {
	credentials, err := tx.RecordRevokedCredentials(ctx, store.RecordRevokedCredentialsParams{
		Generation: r.Generation, At: r.At, PageSize: revokeBatch, Dimension: string(audit.System.Dimension), Actor: audit.System.Name,
	})
	if err != nil {
		return nil, 0, err
	}
	ids, err := tx.RecordRevokedSessions(ctx, store.RecordRevokedSessionsParams{
		Generation: r.Generation, At: r.At, After: after, PageSize: revokeBatch,
		Action: string(audit.SessionRevoked), Dimension: string(audit.System.Dimension), Actor: audit.System.Name,
	})
	return ids, credentials, err
}

// endBefore ends the customers' sessions of earlier generations. The caller holds mu.
func (c *Cache) endBefore(generation int32, at time.Time) {
	c.allEnded = at.Unix()
	for l := range c.loads {
		l.reset = true
	}
	for e := range c.entries.all {
		if s := e.session(); s == nil {
			c.review(e)
		} else if !s.Operator && !s.ended && s.generation < generation {
			c.ended[e.id] = at.Unix()
			e.end()
		}
	}
}
