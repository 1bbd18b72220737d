package store

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	codeReadOnly           = "25006"
	codeTooManyConnections = "53300"

	// fullFor is how long a refusal for too many connections is remembered.
	fullFor = time.Minute
	// growAfter is how long a caller then waits for a connection to come free before it
	// asks the server for a new one all the same.
	growAfter  = 250 * time.Millisecond
	retryPause = 20 * time.Millisecond
)

// ErrReadOnly means that no host of the database takes writes.
var ErrReadOnly = errors.New("the database is read-only, and its URL names no host that takes writes")

// Pool is pgx's pool, with two more habits. When the server allows fewer connections
// than the pool may open, callers wait for one. And it prefers a host that takes writes,
// but reads from another while there is none.
type Pool struct {
	*pgxpool.Pool
	searchPath

	// fullUntil is in Unix nanoseconds.
	fullUntil atomic.Int64
	// turn is held by the first caller in the line for a connection.
	turn chan struct{}

	readOnly atomic.Bool
	moves    atomic.Int64
}

func newPool(config *pgxpool.Config, schema string) (_ *Pool, err error) {
	p := &Pool{turn: make(chan struct{}, 1)}
	conn := config.ConnConfig
	if p.schema = schema; schema != "" {
		conn.AfterConnect = p.setOnConnect
	}
	if ours, ok := conn.Tracer.(answerTracer); ok {
		conn.Tracer = waitingLine{p, ours}
	}
	// A target_session_attrs in the URL has set its own.
	if conn.ValidateConnect == nil {
		conn.ValidateConnect = func(ctx context.Context, conn *pgconn.PgConn) error {
			if p.readOnly.Load() {
				return nil
			}
			return takesWrites(ctx, conn)
		}
	}
	keepOpen := conn.OnPgError
	conn.OnPgError = func(conn *pgconn.PgConn, err *pgconn.PgError) bool {
		switch err.Code {
		case codeReadOnly:
			p.readOnly.Store(true)
		case codeTooManyConnections:
			p.fullUntil.Store(time.Now().Add(fullFor).UnixNano())
		}
		return keepOpen(conn, err)
	}
	p.Pool, err = pgxpool.NewWithConfig(context.Background(), config)
	return p, err
}

// takesWrites saves a round trip where the server says so unasked, as it does from
// version 14.
func takesWrites(ctx context.Context, conn *pgconn.PgConn) error {
	if conn.ParameterStatus("in_hot_standby") == "off" && conn.ParameterStatus("default_transaction_read_only") == "off" {
		return nil
	}
	return pgconn.ValidateConnectTargetSessionAttrsReadWrite(ctx, conn)
}

// retry runs do again while it fails for want of a connection. Nothing was sent then.
func (p *Pool) retry(ctx context.Context, do func() error) error {
	for {
		wasReadOnly := p.readOnly.Load()
		err := do()
		switch {
		case errors.Is(err, pgconn.ErrReadOnlyConnection) && !wasReadOnly:
			p.readOnly.Store(true)
		case sqlState(err) != codeTooManyConnections || !Pause(ctx, retryPause):
			return err
		}
	}
}

// Exec runs a statement.
func (p *Pool) Exec(ctx context.Context, sql string, args ...any) (tag pgconn.CommandTag, err error) {
	if p.eachTransaction() {
		return transactionEach(p.BeginTx).Exec(ctx, sql, args...)
	}
	err = p.retry(ctx, func() error {
		tag, err = p.Pool.Exec(ctx, sql, args...)
		return err
	})
	return tag, err
}

// Query runs a query.
func (p *Pool) Query(ctx context.Context, sql string, args ...any) (rows pgx.Rows, err error) {
	if p.eachTransaction() {
		return transactionEach(p.BeginTx).Query(ctx, sql, args...)
	}
	err = p.retry(ctx, func() error {
		rows, err = p.Pool.Query(ctx, sql, args...) //nolint:sqlclosecheck,nolintlint // the caller closes them
		return err
	})
	return rows, err
}

// QueryRow runs a query for one row when that is scanned.
func (p *Pool) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	if p.eachTransaction() {
		return transactionEach(p.BeginTx).QueryRow(ctx, sql, args...)
	}
	return deferredRow(func(into ...any) error {
		return p.retry(ctx, func() error { return p.Pool.QueryRow(ctx, sql, args...).Scan(into...) })
	})
}

type deferredRow func(into ...any) error

func (scan deferredRow) Scan(into ...any) error { return scan(into...) }

// BeginTx begins a transaction.
func (p *Pool) BeginTx(ctx context.Context, options pgx.TxOptions) (tx pgx.Tx, err error) {
	err = p.retry(ctx, func() error {
		tx, err = p.Pool.BeginTx(ctx, p.inOptions(options))
		return err
	})
	return tx, err
}

// Begin is BeginTx with no options.
func (p *Pool) Begin(ctx context.Context) (pgx.Tx, error) { return p.BeginTx(ctx, pgx.TxOptions{}) }

// Acquire takes a connection, which the caller releases. It may not be in the installation's schema.
func (p *Pool) Acquire(ctx context.Context) (conn *pgxpool.Conn, err error) {
	err = p.retry(ctx, func() error {
		conn, err = p.Pool.Acquire(ctx)
		return err
	})
	return conn, err
}

// Ping checks that the database answers.
func (p *Pool) Ping(ctx context.Context) error {
	return p.retry(ctx, func() error { return p.Pool.Ping(ctx) })
}

// Connect opens a connection outside the pool, with settings from Config. If the server
// allows no more, the pool gives up one of its own.
func (p *Pool) Connect(ctx context.Context, settings *pgx.ConnConfig) (conn *pgx.Conn, err error) {
	err = p.retry(ctx, func() error {
		if conn, err = pgx.ConnectConfig(ctx, settings); sqlState(err) == codeTooManyConnections {
			if spare, err := p.Pool.Acquire(ctx); err == nil {
				_ = spare.Hijack().Close(ctx) // it is gone either way
			}
		}
		return err
	})
	return conn, err
}

// ConnectionLimit is the lower of the role's limit and the database's, or 0 if neither
// has one.
func (p *Pool) ConnectionLimit(ctx context.Context) (limit int32, err error) {
	err = p.QueryRow(ctx, `SELECT coalesce(least(nullif(rolconnlimit, -1), nullif(datconnlimit, -1)), 0)
		FROM pg_roles, pg_database WHERE rolname = session_user AND datname = current_database()`).Scan(&limit)
	return limit, err
}

// waitingLine has callers queue for the connections that exist, while the server allows no
// more. It is a tracer because only that hook also sees the job queue's calls.
type waitingLine struct {
	*Pool
	answerTracer
}

type hasTurn struct{}

func (l waitingLine) TraceAcquireStart(ctx context.Context, pool *pgxpool.Pool, _ pgxpool.TraceAcquireStartData) context.Context {
	if time.Now().UnixNano() > l.fullUntil.Load() {
		return ctx
	}
	select {
	case l.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx
	}
	for began := time.Now(); pool.Stat().IdleConns() == 0 && ctx.Err() == nil && time.Since(began) < growAfter; {
		time.Sleep(time.Millisecond)
	}
	return context.WithValue(ctx, hasTurn{}, true)
}

func (l waitingLine) TraceAcquireEnd(ctx context.Context, _ *pgxpool.Pool, _ pgxpool.TraceAcquireEndData) {
	if ctx.Value(hasTurn{}) != nil {
		<-l.turn
	}
}

// ReadOnly reports whether the pool has found itself on a host that takes no writes.
func (p *Pool) ReadOnly() bool { return p.readOnly.Load() }

// CheckWritable asks the database whether it takes writes.
func (p *Pool) CheckWritable(ctx context.Context) error {
	var setting string
	if err := p.QueryRow(ctx, "SELECT current_setting('transaction_read_only')").Scan(&setting); err != nil {
		return err
	}
	if setting == "on" {
		p.readOnly.Store(true)
	}
	if p.readOnly.Load() {
		return ErrReadOnly
	}
	return nil
}

// MoveToWritable looks the URL's hosts up again. If one takes writes, it drops the
// pool's connections, so that new ones go there.
func (p *Pool) MoveToWritable(ctx context.Context) error {
	settings := p.Config().ConnConfig
	settings.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	conn, err := p.Connect(ctx, settings)
	if err != nil {
		return err
	}
	_ = conn.Close(ctx) // it has told all that was wanted
	p.readOnly.Store(false)
	p.Reset()
	p.moves.Add(1)
	return nil
}

// Moves counts the times that MoveToWritable succeeded. Whoever holds a connection from
// Connect must replace it when the count changes.
func (p *Pool) Moves() int64 { return p.moves.Load() }
