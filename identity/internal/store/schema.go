package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// Our SQL names no schema, so the `schema` option works through search_path. A connection
// straight to PostgreSQL sets it once. Behind PgBouncer each transaction may run on another
// connection, which the app may use next, so there every statement runs in a transaction
// that sets it for itself alone.

// River's notification channels leave 46 characters for the name.
var schemaName = regexp.MustCompile(`^[a-z_][a-z0-9_]{0,45}$`)

// CheckSchema reports whether a name will do for the `schema` option.
func CheckSchema(name string) error {
	if name != "" && (!schemaName.MatchString(name) || strings.HasPrefix(name, "pg_") || name == "information_schema" || name == JobSchema) {
		return fmt.Errorf("schema: %q cannot be used; write up to 46 lower-case letters, digits and underscores, such as queue_origin", name)
	}
	return nil
}

// JobSchema is the schema that holds the job queue's tables.
func (db *DB) JobSchema() string { return cmp.Or(db.Pool.schema, JobSchema) }

// WithJobSchema points a statement that names River's tables in their default schema at
// this installation's.
func (db *DB) WithJobSchema(sql string) string {
	return strings.ReplaceAll(sql, JobSchema+".", quote(db.JobSchema())+".")
}

// Qualify puts the schema before a name, for a statement that cannot run in a transaction.
func (db *DB) Qualify(name string) string {
	if db.Pool.schema == "" {
		return name
	}
	return quote(db.Pool.schema) + "." + name
}

// searchPath keeps statements in one schema.
type searchPath struct {
	// schema is empty if the connection's own search_path is to hold.
	schema string
	// direct and pooled say which kinds of connection have been made.
	direct, pooled atomic.Bool
}

// eachTransaction reports whether a statement needs a transaction that sets the search_path.
func (s *searchPath) eachTransaction() bool {
	return s.schema != "" && (s.pooled.Load() || !s.direct.Load())
}

func (s *searchPath) setLocal() string { return "SET LOCAL search_path = " + quote(s.schema) }

// setOnConnect knows a pooler by the process id that it makes up for its clients.
func (s *searchPath) setOnConnect(ctx context.Context, conn *pgconn.PgConn) error {
	results, err := conn.Exec(ctx, fmt.Sprintf("SELECT set_config('search_path', '%s', false) WHERE pg_backend_pid() = %d", quote(s.schema), conn.PID())).ReadAll()
	switch {
	case err != nil:
		return err
	case len(results[0].Rows) > 0:
		s.direct.Store(true)
	case !s.pooled.Swap(true) && s.direct.Load():
		// The statement that waits for this connection expects a direct one.
		return errors.New("the database is now behind a pooler")
	}
	return nil
}

func (s *searchPath) inOptions(options pgx.TxOptions) pgx.TxOptions {
	if s.schema != "" {
		if options.BeginQuery == "" {
			modes := []string{string(options.AccessMode), string(options.DeferrableMode)}
			if options.IsoLevel != "" {
				modes = append(modes, "ISOLATION LEVEL "+string(options.IsoLevel))
			}
			options.BeginQuery = "BEGIN " + strings.Join(modes, " ")
		}
		options.BeginQuery += "; " + s.setLocal()
	}
	return options
}

// QueriesOn returns the queries for a connection from Connect.
func (db *DB) QueriesOn(conn *pgx.Conn) *Queries {
	if !db.Pool.eachTransaction() {
		return New(conn)
	}
	return New(transactionEach(func(ctx context.Context, options pgx.TxOptions) (pgx.Tx, error) {
		return conn.BeginTx(ctx, db.Pool.inOptions(options))
	}))
}

// transactionEach runs each statement in a transaction of its own, which it begins.
type transactionEach func(context.Context, pgx.TxOptions) (pgx.Tx, error)

func (begin transactionEach) Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error) {
	tx, err := begin(ctx, pgx.TxOptions{})
	if err != nil {
		return pgconn.CommandTag{}, err
	}
	tag, err := tx.Exec(ctx, sql, args...)
	return tag, end(ctx, tx, err)
}

func (begin transactionEach) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	return deferredRow(func(into ...any) error {
		tx, err := begin(ctx, pgx.TxOptions{})
		if err != nil {
			return err
		}
		return end(ctx, tx, tx.QueryRow(ctx, sql, args...).Scan(into...))
	})
}

func (begin transactionEach) Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error) {
	tx, err := begin(ctx, pgx.TxOptions{})
	if err != nil {
		return failedRows{err: err}, err
	}
	rows, err := tx.Query(ctx, sql, args...) //nolint:sqlclosecheck,nolintlint // the caller closes them
	last := &lastRows{Rows: rows, finish: func() error { return end(ctx, tx, rows.Err()) }}
	if err != nil {
		last.Close()
	}
	return last, err
}

// end commits a statement's transaction, unless the statement failed.
func end(ctx context.Context, tx pgx.Tx, failure error) error {
	if failure != nil && !NoRows(failure) {
		_ = tx.Rollback(ctx) // failure says why
		return failure
	}
	return cmp.Or(tx.Commit(ctx), failure)
}
