// Package pgtest gives tests real PostgreSQL databases.
package pgtest

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/url"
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

// OverTCP returns a loopback URL for a database of this package, for programs
// that run as another user and so cannot reach its socket.
func OverTCP(t testing.TB, database string) string {
	t.Helper()
	address, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	socket := address.Query().Get("host") + "/.s.PGSQL.5432"
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go forward(client, socket)
		}
	}()
	address.Host, address.RawQuery = listener.Addr().String(), "sslmode=disable"
	return address.String()
}

func forward(client net.Conn, socket string) {
	defer client.Close()
	server, err := net.Dial("unix", socket)
	if err != nil {
		return
	}
	go func() {
		defer server.Close()
		_, _ = io.Copy(server, client)
	}()
	_, _ = io.Copy(client, server)
}
