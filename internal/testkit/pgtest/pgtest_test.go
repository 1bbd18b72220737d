package pgtest

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

func TestDatabasesAreSeparate(t *testing.T) {
	first, second := URL(t), URL(t)
	Exec(t, first, "CREATE TABLE marker ()")
	const exists = "SELECT to_regclass('marker') IS NOT NULL"
	if !Value[bool](t, NewLink(t, first).URL, exists) || Value[bool](t, second, exists) {
		t.Error("the table should be in the first database alone")
	}
}

func TestPrivateServerFreezesAndRestarts(t *testing.T) {
	server := Private(t)
	Exec(t, server.URL(), "CREATE TABLE kept AS SELECT 7 AS n")

	conn := connect(t, server.URL())
	server.Freeze()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if err := conn.Ping(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("ping of a frozen server: %v", err)
	}
	server.Thaw()

	url := server.URL()
	server.Stop()
	if _, err := pgx.Connect(t.Context(), url); err == nil {
		t.Error("connected to a stopped server")
	}
	server.Start()
	if n := Value[int](t, url, "SELECT n FROM kept"); n != 7 {
		t.Errorf("n = %d after a restart", n)
	}
}
