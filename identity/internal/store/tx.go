package store

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// commitTimeout is the wait for the answer to COMMIT, and outcomeTimeout the time
	// spent asking what became of one that got no answer.
	commitTimeout  = 6 * time.Second
	outcomeTimeout = 4 * time.Second
	outcomeRetry   = 100 * time.Millisecond
)

// The isolation level is named because the row locks in the queries rely on it, whatever
// the database's default. The timeout frees the locks of a node that freezes or is cut
// off, which would otherwise keep an account from being signed out until TCP gave up.
const begin = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '10s'"

// Tx is an open transaction.
type Tx struct {
	*Queries
	Conn pgx.Tx
	// Later takes writes whose result nobody reads. They cost no round trip of their
	// own: they run, in order, just before the next statement or the commit, which
	// fails if one of them does.
	Later *Queries
	// Narrowed lists the subjects who lose a session or a role if this commits.
	Narrowed []uuid.UUID
	// Audited lists what audit.Record has written about customers.
	Audited []Audited
}

// Audited is an audit row about a customer.
type Audited struct {
	Customer uuid.UUID
	Action   string
	Details  map[string]string
}

// BeforeCommit makes step, in place of any earlier one, the last part of every transaction
// that has audited something about a customer.
func (db *DB) BeforeCommit(step func(context.Context, *Tx) error) { db.beforeCommit.Store(&step) }

// Tx runs fn in a transaction, and commits it if fn returns nil. Once COMMIT is sent
// the end of ctx no longer counts, so that a change which was made is reported as made.
func (db *DB) Tx(ctx context.Context, fn func(*Tx) error) error {
	conn, err := db.Pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: begin})
	if err != nil {
		return err
	}
	defer func() { _ = conn.Rollback(ctx) }() // does nothing after a commit
	b := &batcher{Tx: conn}
	tx := &Tx{Queries: New(b), Conn: b, Later: New(later{b})}
	if err := fn(tx); err != nil {
		return err
	}
	if step := db.beforeCommit.Load(); step != nil && len(tx.Audited) > 0 {
		if err := (*step)(ctx, tx); err != nil {
			return err
		}
	}
	// COMMIT travels alone. Behind a write that waits for a lock, it would still be
	// carried out after we had given up.
	if err := errors.Join(b.flush(ctx), ctx.Err()); err != nil {
		return err
	}
	committing, cancel := context.WithTimeout(context.WithoutCancel(ctx), commitTimeout)
	defer cancel()
	err = conn.Commit(committing)
	if err != nil && b.id != nil && !refusedCommit(err) && db.committed(ctx, *b.id, b.serverStart) {
		return nil
	}
	return err
}

// refusedCommit reports whether the server itself said that it rolled back.
func refusedCommit(err error) bool {
	pgErr, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pgErr.SeverityUnlocalized == "ERROR" || errors.Is(err, pgx.ErrTxCommitRollback)
}

// committed asks, on another connection, what became of a transaction. It reports
// false if the server that ran it does not say in time.
func (db *DB) committed(ctx context.Context, id string, serverStart time.Time) bool {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), outcomeTimeout)
	defer cancel()
	for {
		var status string
		err := db.Pool.QueryRow(ctx, "SELECT pg_xact_status($1::text::xid8) WHERE pg_postmaster_start_time() = $2", id, serverStart).Scan(&status)
		// A server that lost the transaction in a crash says that its id is in the future.
		if NoRows(err) || sqlState(err) == "22023" {
			return false
		}
		if err == nil && status != "in progress" {
			return status == "committed"
		}
		if !Pause(ctx, outcomeRetry) {
			return false
		}
	}
}
