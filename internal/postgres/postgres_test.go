package postgres

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// TestMain lets the test binary be another process that owns a server.
func TestMain(m *testing.M) {
	dir := os.Getenv("POSTGRES_TEST_OWN")
	if dir == "" {
		os.Exit(m.Run())
	}
	server, err := Start(context.Background(), dir)
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	fmt.Println(server.PID())
	_, _ = io.Copy(io.Discard, os.Stdin)
	if server.Stop() != nil {
		os.Exit(1)
	}
}

// startOwner runs cmd, a copy of the test binary, and gives PostgreSQL's id.
func startOwner(t *testing.T, cmd *exec.Cmd, dir string) (pid int) {
	t.Helper()
	cmd.Env = append(cmd.Environ(), "POSTGRES_TEST_OWN="+dir)
	stdin, _ := cmd.StdinPipe()
	stdout, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stdin.Close()
		_ = cmd.Wait()
	})
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	pid, err := strconv.Atoi(strings.TrimSpace(line))
	if err != nil {
		t.Fatalf("the owner did not start: %s", line)
	}
	return pid
}

func start(t *testing.T, dir string) *Server {
	t.Helper()
	server, err := StartWith(t.Context(), Options{Dir: dir, Volatile: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Stop() })
	return server
}

func attach(t *testing.T, dir string) *Server {
	t.Helper()
	server, err := Attach(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return server
}

// query runs sql and gives its first value, if there is one.
func query(t *testing.T, server *Server, sql string) (value string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), server.URL())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	if err := conn.QueryRow(t.Context(), sql).Scan(&value); err != nil && !errors.Is(err, pgx.ErrNoRows) {
		t.Fatal(err)
	}
	return value
}

func TestDataSurvivesInAnAwkwardDirectory(t *testing.T) {
	t.Parallel()
	// Private to us, too long for a socket, and hard to quote.
	dir := filepath.Join(t.TempDir(), "Zoë's data, $HOME & more", strings.Repeat("deep/", 25))
	server := start(t, dir)
	query(t, server, "CREATE TABLE kept AS SELECT 'yes' AS answer")
	if got := query(t, server, "SHOW listen_addresses"); got != "" {
		t.Errorf("listens on %q", got)
	}
	config, err := pgx.ParseConfig(server.URL())
	if err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(config.Host); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("the socket's directory is not private: %v, %v", info, err)
	}

	if err := server.Stop(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(config.Host); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the socket's directory is left: %v", err)
	}
	if got := query(t, start(t, dir), "SELECT answer FROM kept"); got != "yes" {
		t.Errorf("after a restart: %q", got)
	}
}

func TestOneOwnerAndManyGuests(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if _, err := Attach(t.Context(), dir); !errors.Is(err, ErrNotRunning) {
		t.Errorf("attaching to nothing: %v", err)
	}
	owner, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = owner.Stop() }()

	_, err = Start(t.Context(), dir)
	if !errors.Is(err, ErrInUse) || !strings.Contains(err.Error(), fmt.Sprint("process ", os.Getpid())) {
		t.Errorf("a second owner: %v", err)
	}
	guest, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	query(t, guest, "CREATE TABLE kept AS SELECT 'yes' AS answer")
	if err := guest.Stop(); err != nil {
		t.Fatal(err)
	}
	if got := query(t, attach(t, dir), "SELECT answer FROM kept"); got != "yes" {
		t.Errorf("after the guest left: %q", got)
	}
}

func TestEndsWithAKilledOwner(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	owner := exec.Command(os.Args[0])
	pid := startOwner(t, owner, dir)
	query(t, attach(t, dir), "CREATE TABLE kept AS SELECT 'yes' AS answer")
	if err := owner.Process.Kill(); err != nil {
		t.Fatal(err)
	}

	// With no pause, as a service manager would.
	if got := query(t, start(t, dir), "SELECT answer FROM kept"); got != "yes" {
		t.Errorf("after the kill: %q", got)
	}
	testkit.Eventually(t, "the first PostgreSQL to end", func() bool { return !testkit.Alive(pid) })
}

func TestComesBackAfterDying(t *testing.T) {
	t.Parallel()
	server := start(t, t.TempDir())
	query(t, server, "CREATE TABLE kept AS SELECT 'yes' AS answer")
	first := server.PID()
	if err := syscall.Kill(first, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	testkit.Eventually(t, "a new server", func() bool { return server.PID() != first && ping(t.Context(), server.URL()) == nil })
	if got := query(t, server, "SELECT answer FROM kept"); got != "yes" {
		t.Errorf("after the crash: %q", got)
	}
	if err := server.Stop(); err != nil || testkit.Alive(server.PID()) {
		t.Errorf("the new server did not stop: %v", err)
	}
}

func TestOrdinaryUser(t *testing.T) {
	t.Parallel()
	home := testkit.ShortDir(t)
	owner := exec.Command(os.Args[0])
	uid := os.Geteuid()
	if uid == 0 {
		uid = 65534
		binary, err := os.ReadFile(os.Args[0])
		if err != nil {
			t.Fatal(err)
		}
		owner = exec.Command(filepath.Join(home, "owner"))
		owner.Dir = home
		// That user cannot reach root's home, and need not download what root has.
		programs, err := defaultSource().binaries(t.Context(), 0, os.Stderr)
		if err != nil {
			t.Fatal(err)
		}
		owner.Env = []string{"HOME=" + home, "PATH=" + programs + ":" + os.Getenv("PATH")}
		owner.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		syscall.ForkLock.RLock() // a child that held the file open would make it "text file busy"
		err = os.WriteFile(owner.Path, binary, 0o755)
		syscall.ForkLock.RUnlock()
		if err := errors.Join(err, os.Chown(home, uid, uid)); err != nil {
			t.Fatal(err)
		}
	}
	dir := filepath.Join(home, "db")
	startOwner(t, owner, dir)
	if got := query(t, attach(t, dir), "SHOW data_directory"); got != filepath.Join(dir, "data") {
		t.Errorf("the data is in %s", got)
	}
}

func TestBrokenDirectoriesAreExplainedAndLeftAlone(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{"notes.txt": "is not a PostgreSQL cluster", "PG_VERSION": `holds "9.6"`} {
		dir := t.TempDir()
		path := filepath.Join(dir, "data", file)
		if err := errors.Join(os.Mkdir(filepath.Dir(path), 0o700), os.WriteFile(path, []byte("9.6"), 0o600)); err != nil {
			t.Fatal(err)
		}
		if _, err := Start(t.Context(), dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("with data/%s: %v", file, err)
		}
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}
