package jobs

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Lanes are the queues of one kind of job, a queue for each destination, so that one which
// hangs holds up no other. A job has failed if a try ended in an error, or if it lies in a
// queue that is no longer among them. It counts as failed until it succeeds or is taken.
type Lanes struct {
	q     *Queue
	kind  string
	names []string
}

const (
	laneWorkers = 32
	// Of the queries below, $1 is the kind and $2 the lanes' names.
	unfinished = "kind = $1 AND state IN ('available', 'scheduled', 'running', 'retryable', 'cancelled', 'discarded')"
	givenUp    = "finalized_at IS NOT NULL"
	hasFailed  = "(cardinality(errors) > 0 OR " + givenUp + " OR queue <> ALL($2))"
)

// AddLanes has the nodes work the named queues. Call it before Connect.
func (q *Queue) AddLanes(kind string, names []string) Lanes {
	for _, name := range names {
		q.queues[name] = river.QueueConfig{MaxWorkers: laneWorkers, FetchCooldown: 10 * time.Millisecond}
	}
	return Lanes{q, kind, append([]string{}, names...)} // never nil, which SQL would take for NULL
}

// Tally is the state of one lane.
type Tally struct {
	Lane string
	// Waiting counts the jobs that are not given up.
	Waiting, Failed int64
}

// Tallies has a row for each lane that holds an unfinished job, and for each former one.
func (l Lanes) Tallies(ctx context.Context) ([]Tally, error) {
	rows, _ := l.q.db.Pool.Query(ctx, "SELECT queue, count(*) FILTER (WHERE NOT "+givenUp+"), count(*) FILTER (WHERE "+hasFailed+") FROM "+
		l.q.table()+" WHERE "+unfinished+" GROUP BY queue ORDER BY queue", l.kind, l.names)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Tally])
}

// Failure is a job that has failed.
type Failure struct {
	ID        int64
	Lane      string
	Args      []byte
	Attempts  int
	LastError string
	// NextTry is nil if there will be none.
	NextTry *time.Time
}

const failureColumns = "id, queue, args, attempt, coalesce(errors[cardinality(errors)] ->> 'error', ''), " +
	"CASE WHEN NOT " + givenUp + " AND queue = ANY($2) THEN scheduled_at END"

// Failures lists the newest failures, or those before an id.
func (l Lanes) Failures(ctx context.Context, before *int64, limit int32) ([]Failure, error) {
	rows, _ := l.q.db.Pool.Query(ctx, "SELECT "+failureColumns+" FROM "+l.q.table()+" WHERE "+unfinished+" AND "+hasFailed+
		" AND ($3::bigint IS NULL OR id < $3) ORDER BY id DESC LIMIT $4", l.kind, l.names, before, limit)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Failure])
}

// Take deletes and returns the failure with an id, or a lane's oldest failures.
func (l Lanes) Take(ctx context.Context, tx *store.Tx, id int64, lane string, limit int) ([]Failure, error) {
	rows, _ := tx.Conn.Query(ctx, "DELETE FROM "+l.q.table()+" WHERE id = ANY(ARRAY(SELECT id FROM "+l.q.table()+" WHERE "+unfinished+" AND "+hasFailed+
		" AND (id = $3 OR queue = $4) ORDER BY id LIMIT $5 FOR UPDATE)) RETURNING "+failureColumns, l.kind, l.names, id, lane, limit)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Failure])
}

// GiveUp ends the tries of the failures that were queued before a time, and returns how many.
// River deletes them keepGivenUp later.
func (l Lanes) GiveUp(ctx context.Context, before time.Time) (int64, error) {
	result, err := l.q.db.Pool.Exec(ctx, "UPDATE "+l.q.table()+" SET state = 'discarded', finalized_at = now() "+
		"WHERE kind = $1 AND state IN ('available', 'retryable') AND "+hasFailed+" AND created_at < $3", l.kind, l.names, before)
	return result.RowsAffected(), err
}

// Insert adds jobs that exist only if the transaction commits.
func (l Lanes) Insert(ctx context.Context, tx *store.Tx, jobs []river.InsertManyParams) error {
	if len(jobs) == 0 {
		return nil
	}
	_, err := l.q.client.InsertManyTx(ctx, tx.Conn, jobs)
	return err
}
