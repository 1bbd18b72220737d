package origin

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/subprocess"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Process is a running queue-origin command. It ends with the test, and its
// output is shown if the test has failed.
type Process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr buffer
	both           buffer
	exited         chan struct{}
}

// Result is what a finished command left.
type Result struct {
	Stdout, Stderr string
	// Code is the exit status, or -1 after a signal.
	Code int
}

// Output is both streams together.
func (r Result) Output() string { return r.Stdout + r.Stderr }

// Run runs a command to its end, in a new directory. If opts has a Caddyfile, it
// is ./Caddyfile there, where commands look by default.
func Run(t testing.TB, opts Options, args ...string) Result {
	t.Helper()
	return Spawn(t, opts, args...).Wait()
}

// Spawn is Run without the wait.
func Spawn(t testing.TB, opts Options, args ...string) *Process {
	t.Helper()
	return spawn(t, prepare(t, opts), opts, args...)
}

func prepare(t testing.TB, opts Options) string {
	t.Helper()
	dir := testkit.ShortDir(t)
	if opts.Caddyfile != "" {
		writeFile(t, dir, "Caddyfile", opts.Caddyfile)
	}
	for name, content := range opts.Files {
		writeFile(t, dir, name, content)
	}
	return dir
}

func writeFile(t testing.TB, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func spawn(t testing.TB, dir string, opts Options, args ...string) *Process {
	t.Helper()
	if opts.Binary == "" {
		opts.Binary = Binary(t)
	}
	p := &Process{t: t, cmd: exec.Command(opts.Binary, args...), exited: make(chan struct{})}
	p.cmd.Dir = dir
	p.cmd.Env = environment(dir, opts.Env)
	p.cmd.Stdin = strings.NewReader(opts.Stdin)
	p.cmd.Stdout = io.MultiWriter(&p.stdout, &p.both)
	p.cmd.Stderr = io.MultiWriter(&p.stderr, &p.both)
	group, err := subprocess.New(subprocess.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := group.Start(p.cmd); err != nil {
		group.Close()
		t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait() // Wait reports the status
		close(p.exited)
	}()
	t.Cleanup(func() {
		// A connection that a test left open can hold up a graceful stop.
		_ = p.cmd.Process.Signal(syscall.SIGTERM)
		select {
		case <-p.exited:
		case <-time.After(3 * time.Second):
			p.Kill()
		}
		group.Close()
		if t.Failed() {
			t.Logf("output of %s %s:\n%s", filepath.Base(opts.Binary), strings.Join(args, " "), lastLines(p.Logs(), 60))
		}
	})
	return p
}

// environment keeps the developer's own settings and Caddy state out of tests.
func environment(dir string, extra map[string]string) []string {
	vars := map[string]string{
		"XDG_CONFIG_HOME": filepath.Join(dir, "config"),
		"XDG_DATA_HOME":   filepath.Join(dir, "data"),
		"CADDY_ADMIN":     "unix/" + filepath.Join(dir, adminSocket),
	}
	// HOME and the cache hold a downloaded PostgreSQL, if there is one.
	for _, name := range []string{"PATH", "HOME", "TMPDIR", "XDG_CACHE_HOME", "GOCOVERDIR"} {
		if value, ok := os.LookupEnv(name); ok {
			vars[name] = value
		}
	}
	maps.Copy(vars, extra)
	var env []string
	for name, value := range vars {
		env = append(env, name+"="+value)
	}
	return env
}

// PID is the process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Logs is all that the process has written so far, on both streams.
func (p *Process) Logs() string { return p.both.String() }

// WaitLog waits until the output holds text.
func (p *Process) WaitLog(text string) {
	p.t.Helper()
	testkit.Eventually(p.t, "output with "+text, func() bool {
		p.t.Helper()
		exited := p.Exited()
		found := strings.Contains(p.Logs(), text)
		if exited && !found {
			p.t.Fatalf("queue-origin ended without writing %q", text)
		}
		return found
	})
}

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Signal sends a signal and does not wait.
func (p *Process) Signal(signal os.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
}

// Stop sends SIGTERM and waits.
func (p *Process) Stop() Result {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Kill sends SIGKILL and waits.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	<-p.exited
}

// Wait waits for the process to end.
func (p *Process) Wait() Result {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(2 * testkit.Patience):
		p.t.Fatalf("%s did not end", p.cmd)
	}
	return Result{Stdout: p.stdout.String(), Stderr: p.stderr.String(), Code: p.cmd.ProcessState.ExitCode()}
}

func lastLines(text string, n int) string {
	lines := strings.Split(text, "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}

type buffer struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (b *buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.Write(p)
}

func (b *buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.String()
}
