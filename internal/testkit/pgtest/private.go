package pgtest

import (
	"context"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/postgres"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Server is a PostgreSQL that one test has to itself, and may break.
type Server struct {
	t      testing.TB
	dir    string
	server *postgres.Server
	frozen []int
}

// Private starts a server that ends with the test.
func Private(t testing.TB) *Server {
	t.Helper()
	s := &Server{t: t, dir: testkit.ShortDir(t)}
	s.Start()
	t.Cleanup(s.Stop)
	return s
}

// URL is the server's database. It stays the same across restarts.
func (s *Server) URL() string { return s.server.URL() }

// Start starts a stopped server on its old data.
func (s *Server) Start() {
	s.t.Helper()
	server, err := postgres.StartWith(context.Background(), postgres.Options{Dir: s.dir, Volatile: true})
	if err != nil {
		s.t.Fatal(err)
	}
	s.server = server
}

// Stop closes every connection and refuses new ones.
func (s *Server) Stop() {
	s.t.Helper()
	s.Thaw()
	if err := s.server.Stop(); err != nil {
		s.t.Error(err)
	}
}

// Freeze leaves connections open but unanswered, as a network partition does.
func (s *Server) Freeze() {
	s.t.Helper()
	ctx := context.Background()
	conn := connect(s.t, s.URL())
	defer conn.Close(ctx)
	s.freeze(s.server.PID()) // first, so that the list below cannot grow
	rows, _ := conn.Query(ctx, "SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()")
	pids, err := pgx.CollectRows(rows, pgx.RowTo[int])
	if err != nil {
		s.t.Fatal(err)
	}
	for _, pid := range pids {
		s.freeze(pid)
	}
}

func (s *Server) freeze(pid int) {
	if syscall.Kill(pid, syscall.SIGSTOP) == nil { // a backend may just have ended
		s.frozen = append(s.frozen, pid)
	}
}

// Thaw undoes Freeze.
func (s *Server) Thaw() {
	for _, pid := range s.frozen {
		_ = syscall.Kill(pid, syscall.SIGCONT)
	}
	s.frozen = nil
}
