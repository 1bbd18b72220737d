package auditchain

import (
	"context"
	"slices"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// horizon finds an id at or below which no row can still appear. Ids are drawn before
// commit, so a low one can become visible after a high one. But a writer locks the
// table before it draws, and lets go after it commits: once every transaction that
// held that lock when an id was the last has ended, that id is final.
type horizon struct {
	final int64
	// candidate becomes final when the transactions in waitingFor have ended.
	candidate  int64
	waitingFor []string
}

// The query is not sqlc's, which does not know pg_locks well enough.
const writers = `
	SELECT coalesce(array_agg(virtualtransaction), '{}') FROM pg_locks
	WHERE locktype = 'relation' AND mode = 'RowExclusiveLock' AND relation = 'customer_audit_events'::regclass
	  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`

// advance takes the last id drawn, which must have been read before the call.
func (h *horizon) advance(ctx context.Context, db *store.DB, last int64) error {
	var open []string
	if err := db.Pool.QueryRow(ctx, writers).Scan(&open); err != nil {
		return err
	}
	if last < h.candidate {
		*h = horizon{} // an older database has taken this one's place
	}
	h.waitingFor = slices.DeleteFunc(h.waitingFor, func(tx string) bool { return !slices.Contains(open, tx) })
	if len(h.waitingFor) == 0 {
		h.final, h.candidate, h.waitingFor = h.candidate, last, open
		if len(open) == 0 {
			h.final = last
		}
	}
	return nil
}
