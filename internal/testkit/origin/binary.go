package origin

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/internal/subprocess"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

var built struct {
	once  sync.Once
	path  string
	err   error
	group *subprocess.Group // removes the binary when the test process ends
}

// Binary returns the path of queue-origin: the one that QUEUE_ORIGIN_BINARY
// names, or else one built from this checkout, once for each test process.
func Binary(t testing.TB) string {
	t.Helper()
	root := testkit.Root(t)
	built.once.Do(func() {
		if built.path = os.Getenv("QUEUE_ORIGIN_BINARY"); built.path != "" {
			built.path, built.err = filepath.Abs(built.path)
			return
		}
		built.path, built.err = build(root)
	})
	if built.err != nil {
		t.Fatal(built.err)
	}
	return built.path
}

func build(root string) (string, error) {
	if err := touchSources(root); err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "qo-binary-")
	if err != nil {
		return "", err
	}
	if built.group, err = subprocess.New(subprocess.Options{Remove: []string{dir}}); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "queue-origin")
	// Other flags come from the environment, so that the tests' build cache serves.
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./cmd/queue-origin")
	cmd.Dir = root
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building queue-origin: %w\n%s", err, out)
	}
	return path, nil
}

// touchSources reads every directory of the checkout. `go test` notes what a
// test reads, and so does not reuse a result after the binary's source changes.
func touchSources(root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root &&
			(strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		return err
	})
}
