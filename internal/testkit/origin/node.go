package origin

import (
	"bytes"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// NodeApp is a running app from e2e/testdata/apps.
type NodeApp struct {
	*Process
	// Addr is where it listens, as host:port.
	Addr string
	// Dir is a copy of its directory, which the test may change.
	Dir string
}

// StartNode runs server.js of the named app, and returns once it listens on $PORT of
// 127.0.0.1. To start an app again where it was, give it the same PORT.
func StartNode(t testing.TB, name string, env map[string]string) *NodeApp {
	t.Helper()
	node, apps := testkit.Need(t, "node"), nodeApps(t)
	vars := map[string]string{"PORT": strconv.Itoa(testkit.FreePort(t))}
	maps.Copy(vars, env)
	root := testkit.ShortDir(t)
	app := &NodeApp{Addr: "127.0.0.1:" + vars["PORT"], Dir: filepath.Join(root, name)}
	if err := os.CopyFS(app.Dir, os.DirFS(filepath.Join(apps, name))); err != nil {
		t.Fatal(err)
	}
	for _, shared := range []string{"package.json", "node_modules"} {
		if err := os.Symlink(filepath.Join(apps, shared), filepath.Join(root, shared)); err != nil {
			t.Fatal(err)
		}
	}
	app.Process = spawn(t, app.Dir, Options{Binary: node, Env: vars}, "server.js")
	testkit.Eventually(t, name+" to listen", func() bool {
		if app.Exited() {
			t.Fatalf("%s ended as it started", name)
		}
		conn, err := net.Dial("tcp", app.Addr)
		if err == nil {
			conn.Close()
		}
		return err == nil
	})
	return app
}

var installing sync.Mutex

// nodeApps returns the apps' directory, with the packages of its lock file installed.
func nodeApps(t testing.TB) string {
	t.Helper()
	installing.Lock()
	defer installing.Unlock()
	dir := filepath.Join(testkit.Root(t), "e2e/testdata/apps")
	lock, err := os.ReadFile(filepath.Join(dir, "package-lock.json"))
	if err != nil {
		t.Fatal(err)
	}
	const stamp = "node_modules/.installed-lock.json"
	if installed, _ := os.ReadFile(filepath.Join(dir, stamp)); !bytes.Equal(installed, lock) {
		install := exec.Command(testkit.Need(t, "npm"), "ci", "--no-audit", "--no-fund")
		install.Dir = dir
		if out, err := install.CombinedOutput(); err != nil {
			testkit.Missing(t, "make npm ci work in "+dir+":\n"+string(out))
		}
		writeFile(t, dir, stamp, string(lock))
	}
	return dir
}
