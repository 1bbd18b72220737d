package pgtest

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

var clientVersion = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// Client returns the path of a program such as pg_dump, of the same major version as
// the tests' server, or calls testkit.Missing. An older pg_dump refuses the server, and
// a newer one writes settings that the server does not know. The downloaded server comes
// with no such programs.
func Client(t testing.TB, name string) string {
	t.Helper()
	server, err := shared()
	if err != nil {
		t.Fatal(err)
	}
	major := Value[int](t, server.URL(), "SELECT current_setting('server_version_num')::int / 10000")
	beside := filepath.Join(Value[string](t, server.URL(), "SELECT setting FROM pg_config WHERE name = 'BINDIR'"), name)
	for _, program := range []string{beside, name, fmt.Sprintf("/usr/lib/postgresql/%d/bin/%s", major, name)} {
		// Debian's wrapper is on PATH even when no version is installed behind it.
		out, _ := exec.CommandContext(t.Context(), program, "--version").Output()
		if found := clientVersion.FindSubmatch(out); found != nil && string(found[1]) == strconv.Itoa(major) {
			return program
		}
	}
	testkit.Missing(t, fmt.Sprintf("install %s of PostgreSQL %d and put it on PATH", name, major))
	return ""
}
