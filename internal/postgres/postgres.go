// Package postgres runs a private PostgreSQL server as a child process.
//
// A server keeps everything in one directory:
//
//	data/         the cluster
//	socket/       its unix socket, unless the path is too long for one
//	url           how to connect, while it runs
//	postgres.log  the log of the latest start
//	*.lock
package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/queue-origin/queue-origin/internal/subprocess"
)

var (
	// ErrInUse means that another Server owns the directory.
	ErrInUse = errors.New("already in use")
	// ErrNotRunning means that no Server is serving the directory.
	ErrNotRunning = errors.New("not running")
)

const (
	superuser = "queue_origin"
	// patience bounds each wait for a server to come or go. Crash recovery is
	// the slow case.
	patience = 2 * time.Minute
)

// Options configure StartWith.
type Options struct {
	// Dir holds the server's files. It is created if need be.
	Dir string
	// Volatile trades safety in a power cut for speed, and allows more
	// connections. It is for tests.
	Volatile bool
	// Remove deletes Dir once the server has ended, however that comes about.
	Remove bool
	// Progress is told of slow one-time work, such as a download.
	Progress io.Writer

	source *source // nil means defaultSource
}

// Server is a running PostgreSQL. If this process started it, it is started again
// if it dies, and it ends when this process does.
type Server struct {
	url string

	// The rest is unset when another process owns the server.
	dir   string
	owner *os.File
	log   *os.File
	group *subprocess.Group
	serve func() (*exec.Cmd, error)

	mu      sync.Mutex
	main    *process
	stopped bool
}

// Start starts the server in dir, creating its cluster on first use. It returns
// once the server accepts connections; ctx bounds only that wait.
func Start(ctx context.Context, dir string) (*Server, error) {
	return StartWith(ctx, Options{Dir: dir})
}

// StartWith is Start with options.
func StartWith(ctx context.Context, opts Options) (*Server, error) {
	if opts.Dir == "" {
		return nil, errors.New("embedded PostgreSQL needs a directory")
	}
	dir, err := filepath.Abs(opts.Dir)
	if err != nil {
		return nil, err
	}
	s := &Server{dir: dir}
	if err := s.start(ctx, opts); err != nil {
		_ = s.Stop() // the failure to start is the better error
		return nil, fmt.Errorf("embedded PostgreSQL in %s: %w", dir, err)
	}
	return s, nil
}

// Attach reaches the server that another process runs in dir. Stopping the
// result leaves that server running.
func Attach(ctx context.Context, dir string) (*Server, error) {
	address, err := os.ReadFile(filepath.Join(dir, "url"))
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("embedded PostgreSQL in %s: %w", dir, ErrNotRunning)
	}
	if err != nil {
		return nil, fmt.Errorf("embedded PostgreSQL in %s: %w; run this as the user that runs the server", dir, err)
	}
	if err := ping(ctx, string(address)); err != nil {
		return nil, fmt.Errorf("embedded PostgreSQL in %s: %w: %w", dir, ErrNotRunning, err)
	}
	return &Server{url: string(address)}, nil
}

// Open attaches to the server in dir if there is one, and starts it otherwise.
// It suits commands that may run beside a live origin.
func Open(ctx context.Context, dir string) (*Server, error) {
	deadline := time.Now().Add(patience)
	for {
		s, err := Attach(ctx, dir)
		if !errors.Is(err, ErrNotRunning) {
			return s, err
		}
		// An owner that does not answer is starting or stopping.
		s, err = Start(ctx, dir)
		if !errors.Is(err, ErrInUse) || time.Now().After(deadline) {
			return s, err
		}
	}
}

// URL is the connection string of the server's database, as its superuser. It
// holds no secret: file permissions guard the socket.
func (s *Server) URL() string { return s.url }

// PID is the id of the server's main process, or 0 if another process owns it.
func (s *Server) PID() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.main == nil {
		return 0
	}
	return s.main.pid
}

// Stop shuts the server down and waits for it. Open transactions roll back.
// Calls after the first do nothing.
func (s *Server) Stop() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped || s.owner == nil {
		return nil
	}
	s.stopped = true
	defer s.owner.Close()
	defer s.log.Close()
	_ = os.Remove(filepath.Join(s.dir, "url")) // Attach sees through a stale one
	if s.group != nil {
		s.group.Close()
	}
	if s.main == nil {
		return nil
	}
	<-s.main.ended
	if s.main.err != nil {
		return fmt.Errorf("embedded PostgreSQL in %s did not shut down cleanly: %w", s.dir, s.main.err)
	}
	return nil
}

func socketURL(socketDir string) string {
	// The port names the socket file. Giving it, and the mode, keeps PGPORT and
	// PGSSLMODE in the environment from applying.
	return "postgres://" + superuser + "@/postgres?port=5432&sslmode=disable&host=" +
		(&url.URL{Path: socketDir}).EscapedPath()
}

func ping(ctx context.Context, address string) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	conn, err := pgconn.Connect(ctx, address)
	if err != nil {
		return err
	}
	return conn.Close(ctx)
}
