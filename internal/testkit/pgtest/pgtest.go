// Package pgtest gives tests real PostgreSQL databases.
package pgtest

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/postgres"
)

// shared ends with the test process and takes its directory along, so no
// TestMain is needed.
var shared = sync.OnceValues(func() (*postgres.Server, error) {
	dir, err := os.MkdirTemp("/tmp", "qo-pg-")
	if err != nil {
		return nil, err
	}
	return postgres.StartWith(context.Background(), postgres.Options{Dir: dir, Volatile: true, Remove: true})
})

var databases atomic.Int64

// URL returns a new, empty database that lasts as long as the test.
func URL(t testing.TB) string {
	t.Helper()
	server, err := shared()
	if err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprintf("test_%d", databases.Add(1))
	Exec(t, server.URL(), "CREATE DATABASE "+name)
	t.Cleanup(func() { Exec(t, server.URL(), "DROP DATABASE "+name+" WITH (FORCE)") })
	return strings.Replace(server.URL(), "/postgres?", "/"+name+"?", 1)
}

// Exec runs a statement on a connection of its own.
func Exec(t testing.TB, database, sql string, args ...any) {
	t.Helper()
	conn := connect(t, database)
	defer conn.Close(context.Background())
	if _, err := conn.Exec(context.Background(), sql, args...); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}

// Value runs a query for a single value on a connection of its own.
func Value[T any](t testing.TB, database, sql string, args ...any) T {
	t.Helper()
	conn := connect(t, database)
	defer conn.Close(context.Background())
	var value T
	if err := conn.QueryRow(context.Background(), sql, args...).Scan(&value); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return value
}

// Hold runs a statement in a transaction, whose locks last until the test ends or
// release is called.
func Hold(t testing.TB, database, sql string) (release func()) {
	t.Helper()
	conn := connect(t, database)
	release = func() { conn.Close(context.Background()) }
	t.Cleanup(release)
	if _, err := conn.Exec(context.Background(), "BEGIN; "+sql); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return release
}

// connect does not use t.Context, which is over by the time cleanups run.
func connect(t testing.TB, database string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(context.Background(), database)
	if err != nil {
		t.Fatal(err)
	}
	return conn
}
