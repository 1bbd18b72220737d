package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"

	"github.com/queue-origin/queue-origin/internal/subprocess"
)

// launch is what initdb and postgres are both started with.
type launch struct {
	bin      string
	account  *account
	group    *subprocess.Group
	log      *os.File
	volatile bool
}

func (s *Server) start(ctx context.Context, opts Options) error {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return err
	}
	var err error
	if s.owner, err = own(ctx, s.dir); err != nil {
		return err
	}
	// This second lock lasts as long as PostgreSQL does, which may still be
	// shutting down if its owner was killed.
	running, err := lock(ctx, filepath.Join(s.dir, "running.lock"), patience)
	if err != nil {
		return fmt.Errorf("waiting for an earlier server to shut down: %w", err)
	}
	defer running.Close()

	l := launch{volatile: opts.Volatile}
	data := filepath.Join(s.dir, "data")
	major, err := clusterVersion(data)
	if err != nil {
		return err
	}
	if l.account, err = accountFor(data); err != nil {
		return err
	}
	if opts.source == nil {
		opts.source = defaultSource()
	}
	if opts.Progress == nil {
		opts.Progress = os.Stderr
	}
	if l.bin, err = opts.source.binaries(ctx, major, opts.Progress); err != nil {
		return err
	}
	if l.log, err = openFile(filepath.Join(s.dir, "postgres.log"), os.O_TRUNC|os.O_APPEND); err != nil {
		return err
	}
	s.log = l.log

	socket, err := makeSocketDir(s.dir)
	if err != nil {
		return err
	}
	remove := []string{socket}
	if opts.Remove {
		remove = append(remove, s.dir)
	}
	// PostgreSQL takes SIGINT for a fast, clean shutdown.
	if s.group, err = subprocess.New(subprocess.Options{Interrupt: true, Remove: remove, Hold: running}); err != nil {
		return err
	}
	l.group = s.group

	if major == 0 {
		if err := l.initialise(ctx, data); err != nil {
			return err
		}
	}
	s.url = socketURL(socket)
	s.serve = func() (*exec.Cmd, error) { return l.serve(data, socket) }
	if err := s.spawn(); err != nil {
		return err
	}
	if err := s.awaitReady(ctx); err != nil {
		return err
	}
	go s.revive()
	return nil
}

// initialise builds the cluster beside its place, so that an interrupted first
// start leaves nothing that looks like a database.
func (l launch) initialise(ctx context.Context, data string) error {
	fresh := data + ".new"
	if err := os.RemoveAll(fresh); err != nil {
		return err
	}
	if err := os.Mkdir(fresh, 0o700); err != nil {
		return err
	}
	cmd, err := l.run("initdb", []string{fresh}, func(paths []string) []string {
		args := []string{
			"--pgdata", paths[0], "--username", superuser, "--encoding", "UTF8", "--locale", "C",
			"--auth-local", "trust", "--auth-host", "reject",
		}
		if l.volatile {
			args = append(args, "--no-sync")
		}
		return args
	})
	if err != nil {
		return err
	}
	initdb := watch(cmd)
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-initdb.ended:
		if initdb.err != nil {
			return fmt.Errorf("initdb: %w\n%s", initdb.err, tail(l.log))
		}
	}
	return os.Rename(fresh, data)
}

func (l launch) serve(data, socket string) (*exec.Cmd, error) {
	settings := []string{
		"listen_addresses=", "port=5432", "unix_socket_permissions=0700", "timezone=UTC", "log_timezone=UTC",
		// Statements and error details can hold personal data.
		"log_min_error_statement=panic", "log_error_verbosity=terse", "log_checkpoints=off",
	}
	if l.volatile {
		settings = append(settings, "fsync=off", "full_page_writes=off", "max_connections=400")
	}
	return l.run("postgres", []string{data, socket}, func(paths []string) []string {
		args := []string{"-D", paths[0], "-k", paths[1]}
		for _, setting := range settings {
			args = append(args, "-c", setting)
		}
		return args
	})
}

// run starts a program that works in dirs. args gets the names by which the
// program can reach them.
func (l launch) run(program string, dirs []string, args func(paths []string) []string) (*exec.Cmd, error) {
	paths, handles, err := l.account.lend(dirs)
	defer func() {
		for _, handle := range handles {
			handle.Close()
		}
	}()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(filepath.Join(l.bin, program), args(paths)...)
	cmd.Dir = "/"
	// Our own environment holds secrets.
	cmd.Env = []string{"LC_ALL=C", "TZ=UTC", "PATH=" + os.Getenv("PATH"), "LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH")}
	cmd.Stdout, cmd.Stderr = l.log, l.log
	cmd.ExtraFiles = append(cmd.ExtraFiles, handles...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: l.account.credential()}
	if err := l.group.Start(cmd); err != nil {
		return nil, fmt.Errorf("starting %s: %w", program, err)
	}
	return cmd, nil
}

// clusterVersion is the major version that made data, or 0 if there is none.
func clusterVersion(data string) (int, error) {
	text, err := os.ReadFile(filepath.Join(data, "PG_VERSION"))
	if errors.Is(err, os.ErrNotExist) {
		if _, err := os.Lstat(data); err == nil {
			return 0, fmt.Errorf("%s exists but is not a PostgreSQL cluster; move it away or choose another directory", data)
		}
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || major < oldestMajor {
		return 0, fmt.Errorf("%s/PG_VERSION holds %q; PostgreSQL %d or later is needed", data, text, oldestMajor)
	}
	return major, nil
}

// plainPath matches what needs no quoting in a URL or in PostgreSQL's lists.
var plainPath = regexp.MustCompile(`^[\w./-]+$`)

// makeSocketDir prefers a place inside dir, which a command run from a shell
// can reach even when the service has a /tmp of its own.
func makeSocketDir(dir string) (string, error) {
	const longest = 103 // sun_path on macOS; Linux allows 107
	socket := filepath.Join(dir, "socket")
	if len(socket+"/.s.PGSQL.5432") > longest || !plainPath.MatchString(socket) {
		return os.MkdirTemp("/tmp", "queue-origin-socket-")
	}
	if err := os.RemoveAll(socket); err != nil {
		return "", err
	}
	return socket, os.Mkdir(socket, 0o700)
}

func tail(log *os.File) string {
	const size = 2000
	info, err := log.Stat()
	if err != nil {
		return err.Error()
	}
	text, _ := io.ReadAll(io.NewSectionReader(log, max(0, info.Size()-size), size))
	return strings.TrimSpace(string(text))
}
