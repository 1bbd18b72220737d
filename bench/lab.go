package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/queue-origin/queue-origin/internal/postgres"
	"github.com/queue-origin/queue-origin/internal/subprocess"
)

const module = "github.com/queue-origin/queue-origin"

var programs = []string{"taskset", "wrk", "h2load", "nginx", "haproxy", "oauth2-proxy"}

// lab is what scenarios share: programs, cores, keys and the upstream.
type lab struct {
	options
	dir      string
	children *subprocess.Group // removes dir at the end
	proxyCPU string            // everything else runs on the other cores
	workers  int               // of wrk, and of the upstream
	upstream *server

	issuer *httptest.Server

	keys
	secret string // every other secret

	// These last for one scenario.
	postgres *postgres.Server
	cleanups []func()
}

func newLab(ctx context.Context, opts options) (_ *lab, err error) {
	cpus, err := allowedCPUs()
	if err != nil {
		return nil, err
	}
	if len(cpus) < 2 {
		return nil, errors.New("two cores are needed: one for the proxy and one for the load")
	}
	for _, name := range programs {
		if _, err := exec.LookPath(program(name)); err != nil {
			return nil, fmt.Errorf("%s is missing; docs/performance.md says how to install it", name)
		}
	}
	last := len(cpus) - 1
	l := &lab{options: opts, proxyCPU: cpus[last], workers: min(max(last/2, 1), 4, opts.connections), secret: rand.Text() + rand.Text()}
	// Under /tmp, because the path of a unix socket must be short.
	if l.dir, err = os.MkdirTemp("/tmp", "qo-bench-"); err != nil {
		return nil, err
	}
	if l.children, err = subprocess.New(subprocess.Options{Remove: []string{l.dir}}); err != nil {
		return nil, errors.Join(err, os.Remove(l.dir))
	}
	defer func() {
		if err != nil {
			l.close()
		}
	}()
	if l.binary, err = l.build(ctx, opts.binary, "cmd/queue-origin"); err != nil {
		return nil, err
	}
	if l.stock, err = l.build(ctx, opts.stock, "bench/stock"); err != nil {
		return nil, err
	}
	if l.keys, err = makeKeys(l.dir); err != nil {
		return nil, err
	}
	if err := errors.Join(l.startIssuer(), os.WriteFile(filepath.Join(l.dir, "large"), make([]byte, mib), 0o600)); err != nil {
		return nil, err
	}
	// Children inherit this, so only the proxies need pinning of their own.
	if _, err := output(ctx, "taskset", "-a", "-p", "-c", strings.Join(cpus[:last], ","), strconv.Itoa(os.Getpid())); err != nil {
		return nil, err
	}
	l.upstream, err = l.launch(ctx, setup{kind: upstreamKind})
	return l, err
}

func (l *lab) build(ctx context.Context, given, pkg string) (string, error) {
	if given != "" {
		return filepath.Abs(given)
	}
	log.Print("building ", pkg)
	path := filepath.Join(l.dir, filepath.Base(pkg))
	_, err := output(ctx, "go", "build", "-o", path, module+"/"+pkg)
	return path, err
}

// clear stops what the last scenario started.
func (l *lab) clear() {
	for _, cleanup := range slices.Backward(l.cleanups) {
		cleanup()
	}
	l.cleanups = nil
}

func (l *lab) close() {
	l.clear()
	l.children.Close()
	if l.issuer != nil {
		l.issuer.Close()
	}
}

// describe writes what a reader needs to judge the figures.
func (l *lab) describe(ctx context.Context, w io.Writer) {
	model, err := procField("/proc/cpuinfo", "model name")
	if err != nil {
		model = runtime.GOARCH
	}
	version := func(word int, name, arg string) string {
		text, _ := output(ctx, name, arg)
		if words := strings.Fields(text); len(words) > word {
			return words[word]
		}
		return "unknown"
	}
	load, _ := os.ReadFile("/proc/loadavg")
	busy, _, _ := strings.Cut(string(load), " ")
	printf(w, "%s, %d cores, load average %s at the start. %s, Caddy %s, %s, HAProxy %s.\n",
		model, runtime.NumCPU(), busy, runtime.Version(),
		version(0, l.stock, "version"), version(2, "nginx", "-v"), version(2, "haproxy", "-v"))
	printf(w, "Medians of %d rounds of %s, on %d connections.\n", l.rounds, l.duration, l.connections)
}

// program finds daemons too, which an ordinary user's PATH lacks.
func program(name string) string {
	if path, err := exec.LookPath(name); err == nil {
		return path
	}
	return filepath.Join("/usr/sbin", name)
}

func output(ctx context.Context, name string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, program(name), args...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", name, err, out)
	}
	return string(out), nil
}
