package store

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// batcher is a transaction that sends the writes given to Tx.Later in one batch with
// the statement after them. A batch is one round trip, or two on a connection that has
// not seen all its statements yet. It names no statement, so PgBouncer can pass it on.
type batcher struct {
	pgx.Tx
	held pgx.Batch
	// failed is the error of a held write. The transaction cannot commit after one.
	failed error
	// id is the server's id for the transaction, once a batch has learnt it.
	id *string
	// serverStart tells that server from a restarted or promoted one, which may give the
	// id of a transaction that it never heard of to another.
	serverStart time.Time
}

// later is the side of a batcher that holds writes back.
type later struct{ b *batcher }

func (l later) Exec(_ context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	l.b.held.Queue(sql, args...)
	return pgconn.CommandTag{}, nil
}

var errLaterRead = errors.New("a query that returns rows cannot be left for later")

func (later) Query(context.Context, string, ...any) (pgx.Rows, error) {
	return failedRows{err: errLaterRead}, errLaterRead
}

func (later) QueryRow(context.Context, string, ...any) pgx.Row { return failedRows{err: errLaterRead} }

// send sends the held writes and then sql, unless that is empty. The results that it
// returns are those of sql.
func (b *batcher) send(ctx context.Context, sql string, args []any) (pgx.BatchResults, error) {
	if b.failed != nil {
		return nil, b.failed
	}
	batch, writes := b.held, b.held.Len()
	b.held = pgx.Batch{}
	batch.Queue("SELECT pg_current_xact_id_if_assigned()::text, pg_postmaster_start_time()")
	if sql != "" {
		batch.Queue(sql, args...)
	}
	results := b.Tx.SendBatch(ctx, &batch)
	for i := 0; i < writes && b.failed == nil; i++ {
		_, b.failed = results.Exec()
	}
	if b.failed == nil {
		b.failed = results.QueryRow().Scan(&b.id, &b.serverStart)
	}
	if b.failed != nil {
		_ = results.Close() // repeats the error
		return nil, b.failed
	}
	return results, nil
}

// flush sends the held writes by themselves.
func (b *batcher) flush(ctx context.Context) error {
	if b.held.Len() == 0 {
		return b.failed
	}
	results, err := b.send(ctx, "", nil)
	if err == nil {
		b.failed = results.Close()
	}
	return b.failed
}

// joins reports whether sql should go in a batch with the held writes. What sqlc
// generated can, River's included: it is one statement, and has no pgx options.
func (b *batcher) joins(sql string) bool {
	return b.held.Len() > 0 && strings.HasPrefix(sql, "-- name: ")
}

func (b *batcher) Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	if !b.joins(sql) {
		if err := b.flush(ctx); err != nil {
			return pgconn.CommandTag{}, err
		}
		return b.Tx.Exec(ctx, sql, args...)
	}
	results, err := b.send(ctx, sql, args)
	if err != nil {
		return pgconn.CommandTag{}, err
	}
	tag, _ := results.Exec() // Close returns the error
	return tag, results.Close()
}

func (b *batcher) Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	if !b.joins(sql) {
		if err := b.flush(ctx); err != nil {
			return failedRows{err: err}, err
		}
		return b.Tx.Query(ctx, sql, args...)
	}
	results, err := b.send(ctx, sql, args)
	if err != nil {
		return failedRows{err: err}, err
	}
	rows, err := results.Query()
	last := &lastRows{Rows: rows, finish: results.Close}
	if err != nil {
		last.Close()
	}
	return last, err
}

func (b *batcher) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	if !b.joins(sql) {
		if err := b.flush(ctx); err != nil {
			return failedRows{err: err}
		}
		return b.Tx.QueryRow(ctx, sql, args...)
	}
	results, err := b.send(ctx, sql, args)
	if err != nil {
		return failedRows{err: err}
	}
	return deferredRow(func(into ...any) error {
		// The connection is busy until the batch is closed.
		return cmp.Or(results.QueryRow().Scan(into...), results.Close())
	})
}

func (b *batcher) Begin(ctx context.Context) (pgx.Tx, error) {
	if err := b.flush(ctx); err != nil {
		return nil, err
	}
	return b.Tx.Begin(ctx)
}

func (b *batcher) CopyFrom(ctx context.Context, table pgx.Identifier, columns []string, rows pgx.CopyFromSource) (int64, error) {
	if err := b.flush(ctx); err != nil {
		return 0, err
	}
	return b.Tx.CopyFrom(ctx, table, columns, rows)
}

func (b *batcher) SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults {
	_ = b.flush(ctx) // the commit returns the error
	return b.Tx.SendBatch(ctx, batch)
}

// lastRows is the result of the last statement of a batch or a transaction. Closing it
// finishes that, which keeps the connection busy until then.
type lastRows struct {
	pgx.Rows
	finish func() error
	failed error
}

func (r *lastRows) Next() bool {
	more := r.Rows.Next()
	if !more {
		r.Close()
	}
	return more
}

func (r *lastRows) Close() {
	r.Rows.Close()
	if r.finish != nil {
		r.failed, r.finish = r.finish(), nil
	}
}

func (r *lastRows) Err() error { return cmp.Or(r.Rows.Err(), r.failed) }

// failedRows is the result of a query that was never sent.
type failedRows struct {
	pgx.Rows
	err error
}

func (failedRows) Close()                        {}
func (failedRows) Next() bool                    { return false }
func (failedRows) CommandTag() pgconn.CommandTag { return pgconn.CommandTag{} }
func (r failedRows) Err() error                  { return r.err }
func (r failedRows) Scan(...any) error           { return r.err }
