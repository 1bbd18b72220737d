// Package origin drives the built queue-origin binary from tests.
package origin

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

const adminSocket = "admin.sock"

// Options describe one run of the binary.
type Options struct {
	// Caddyfile is the configuration's text. It needs no admin option: each run
	// has an endpoint of its own. Start sets {$PORT} unless Env does.
	Caddyfile string
	// Env is the environment. Little of the test's own is passed on.
	Env map[string]string
	// Files are written to the working directory, by name.
	Files map[string]string
	// Args are added to `run` by Start.
	Args []string
	// Stdin is the standard input of Run and Spawn.
	Stdin string
	// Binary replaces the one built from this checkout.
	Binary string
}

// Origin is a running `queue-origin run`.
type Origin struct {
	*Process
	// Port is the value of {$PORT}.
	Port int
	// URL is http://127.0.0.1:{$PORT}.
	URL string
	// Dir is the working directory. Caddy's state is in config/ and data/.
	Dir string

	opts Options
}

// Start runs the Caddyfile and returns once every app has started.
func Start(t testing.TB, opts Options) *Origin {
	t.Helper()
	env := map[string]string{"PORT": strconv.Itoa(testkit.FreePort(t))}
	maps.Copy(env, opts.Env)
	opts.Env = env
	o := &Origin{URL: "http://127.0.0.1:" + env["PORT"], Dir: prepare(t, opts), opts: opts}
	o.Port, _ = strconv.Atoi(env["PORT"])

	// Caddy echoes its standard input here when it is ready, wherever logs go.
	pingback, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer pingback.Close()
	ready := make(chan struct{})
	go func() {
		if conn, err := pingback.Accept(); err == nil {
			_, _ = io.Copy(io.Discard, conn)
			close(ready)
		}
	}()
	opts.Stdin = "ready"
	args := []string{"run", "--config", "Caddyfile", "--pingback", pingback.Addr().String()}
	o.Process = spawn(t, o.Dir, opts, append(args, opts.Args...)...)
	select {
	case <-ready:
	case <-o.exited:
		t.Fatal("queue-origin ended as it started")
	case <-time.After(testkit.Patience):
		t.Fatal("queue-origin did not start")
	}
	return o
}

// Run runs a command with this origin's directory, environment and admin endpoint.
func (o *Origin) Run(args ...string) Result {
	o.t.Helper()
	return spawn(o.t, o.Dir, o.opts, args...).Wait()
}

// SetCaddyfile replaces the Caddyfile for the next Reload.
func (o *Origin) SetCaddyfile(text string) {
	o.t.Helper()
	writeFile(o.t, o.Dir, "Caddyfile", text)
}

// Reload runs `reload --force --envfile` with a file that holds envfile's
// variables, and fails the test if that fails.
func (o *Origin) Reload(envfile map[string]string) {
	o.t.Helper()
	if result := o.TryReload(envfile); result.Code != 0 {
		o.t.Fatalf("reload failed:\n%s", result.Output())
	}
}

// TryReload is Reload for a configuration that may be refused.
func (o *Origin) TryReload(envfile map[string]string) Result {
	o.t.Helper()
	opts := o.opts
	opts.Env = maps.Clone(opts.Env)
	var lines strings.Builder
	for name, value := range envfile {
		delete(opts.Env, name) // else it would outrank the file
		fmt.Fprintf(&lines, "%s=%s\n", name, value)
	}
	writeFile(o.t, o.Dir, "reload.env", lines.String())
	return spawn(o.t, o.Dir, opts, "reload", "--force", "--config", "Caddyfile", "--envfile", "reload.env").Wait()
}

// Admin returns the body of a GET on the admin endpoint, such as /config/,
// /metrics or /debug/pprof/goroutine?debug=1.
func (o *Origin) Admin(path string) string {
	o.t.Helper()
	return o.admin(http.MethodGet, path, "")
}

// Load reloads a JSON config through the admin endpoint, changed or not.
func (o *Origin) Load(config string) {
	o.t.Helper()
	o.admin(http.MethodPost, "/load", config)
}

func (o *Origin) admin(method, path, config string) string {
	o.t.Helper()
	client := http.Client{Transport: &http.Transport{
		DisableKeepAlives: true,
		DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, "unix", filepath.Join(o.Dir, adminSocket))
		},
	}}
	req, err := http.NewRequestWithContext(o.t.Context(), method, "http://127.0.0.1"+path, strings.NewReader(config))
	if err != nil {
		o.t.Fatal(err)
	}
	req.Header = http.Header{"Content-Type": {"application/json"}, "Cache-Control": {"must-revalidate"}}
	resp, err := client.Do(req)
	if err != nil {
		o.t.Fatal(err)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil || resp.StatusCode != http.StatusOK {
		o.t.Fatalf("admin %s %s: %s, %v: %s", method, path, resp.Status, err, body)
	}
	return string(body)
}
