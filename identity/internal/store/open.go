// Package store is the connection to PostgreSQL. Its typed queries are generated
// by sqlc from the .sql files that each subject keeps beside its code.
package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	defaultMaxConns = 10
	connectTimeout  = 3 * time.Second
	pingTimeout     = time.Second
)

// DB is a pool of connections, with the queries that need no transaction.
type DB struct {
	*Queries
	Pool *Pool

	beforeCommit atomic.Pointer[func(context.Context, *Tx) error]
}

// ParseURL reads a connection string. Its error never repeats the string, which
// holds a password.
func ParseURL(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errors.New("database: not a PostgreSQL URL; write postgres://USER:PASSWORD@HOST:PORT/NAME, percent-encode the password, and check its parameters")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultMaxConns
	}
	if !strings.Contains(url, "default_query_exec_mode") {
		// Named prepared statements do not survive PgBouncer's transaction mode.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "queue-origin"
	}
	config.PingTimeout = pingTimeout
	config.ConnConfig.Tracer = answerTracer{}
	config.AfterConnect = func(_ context.Context, conn *pgx.Conn) error {
		conn.TypeMap().RegisterType(&pgtype.Type{
			Name: "timestamptz", OID: pgtype.TimestamptzOID, Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC},
		})
		return nil
	}
	return config, nil
}

// Open makes the pool. It connects on first use.
func Open(url string) (*DB, error) { return OpenInSchema(url, "") }

// OpenInSchema is Open for an installation that keeps all its tables in one schema.
func OpenInSchema(url, schema string) (*DB, error) {
	config, err := ParseURL(url)
	if err = cmp.Or(err, CheckSchema(schema)); err != nil {
		return nil, err
	}
	return OpenWith(config, schema)
}

// OpenWith is OpenInSchema for what ParseURL returned.
func OpenWith(config *pgxpool.Config, schema string) (*DB, error) {
	pool, err := newPool(config, schema)
	if err != nil {
		return nil, err
	}
	return &DB{Queries: New(pool), Pool: pool}, nil
}

// OrNull is the argument for a nullable id, which the zero id leaves NULL.
func OrNull(id uuid.UUID) *uuid.UUID {
	if id == uuid.Nil {
		return nil
	}
	return &id
}

// NoRows reports whether a query for one row found none.
func NoRows(err error) bool {
	return errors.Is(err, pgx.ErrNoRows)
}

// sqlState is the code with which the server refused a statement, or "" for any other error.
func sqlState(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.Code
	}
	return ""
}

// Duplicate reports whether a write broke a unique constraint.
func Duplicate(err error) bool { return sqlState(err) == "23505" }

// LockTimedOut reports whether a statement gave up waiting for a lock.
func LockTimedOut(err error) bool { return sqlState(err) == "55P03" }

// Misconfigured reports whether waiting cannot help: the server answered, and
// refused the user, the database name or a privilege, or Inspect refused the database.
func Misconfigured(err error) bool {
	state := sqlState(err)
	return errors.As(err, new(unfitError)) || len(state) >= 2 && slices.Contains([]string{"28", "3D", "3F", "42"}, state[:2])
}
