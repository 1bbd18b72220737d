// Package testkit holds what tests of every package need.
package testkit

import (
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Patience is how long a test waits for something that should happen at once.
// It is generous because tests share busy machines.
const Patience = 60 * time.Second

// Need returns the path of the first of programs that is installed. If none is,
// it calls Missing.
func Need(t testing.TB, programs ...string) string {
	t.Helper()
	for _, program := range programs {
		// An ordinary user's PATH lacks the daemons.
		for _, name := range []string{program, "/usr/sbin/" + program} {
			if path, err := exec.LookPath(name); err == nil {
				return path
			}
		}
	}
	Missing(t, "install "+programs[0]+" and put it on PATH")
	return ""
}

// Missing ends a test that lacks something optional, saying what to do. Under
// CI=true that is a failure, so that CI never passes by skipping.
func Missing(t testing.TB, remedy string) {
	t.Helper()
	if InCI() {
		t.Fatalf("cannot run: %s", remedy)
	}
	t.Skipf("SKIPPED: to run this test, %s", remedy)
}

// InCI reports whether every optional program is required.
func InCI() bool { return os.Getenv("CI") == "true" }

var portsGiven sync.Map

// FreePort returns a TCP port that is free, and that no other test of this
// process has been given.
func FreePort(t testing.TB) int {
	t.Helper()
	for range 1000 {
		// Below the ephemeral range, where an outgoing connection could take it.
		port := 10000 + rand.IntN(22000)
		if _, given := portsGiven.LoadOrStore(port, true); given {
			continue
		}
		if listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port)); err == nil {
			listener.Close()
			return port
		}
	}
	t.Fatal("found no free port")
	return 0
}

// Eventually polls until done is true, and fails the test after Patience.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for pause := time.Millisecond; !done(); pause = min(2*pause, 50*time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for: %s", what)
		}
		time.Sleep(pause)
	}
}

// Alive reports whether a process is running. One that has ended but that
// nobody has collected, as happens in containers, is not.
func Alive(pid int) bool {
	if stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat"); err == nil {
		return !strings.Contains(string(stat), ") Z ")
	}
	return syscall.Kill(pid, 0) == nil
}

// startDir is read before any test can change directory.
var startDir, _ = os.Getwd()

// Root returns the directory of the repository.
func Root(t testing.TB) string {
	t.Helper()
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "cmd", "queue-origin")); err == nil {
			return dir
		}
	}
	t.Fatalf("%s is not inside the repository", startDir)
	return ""
}

// ShortDir is like t.TempDir, but its path is short enough for unix sockets.
func ShortDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "qo-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}
