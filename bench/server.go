package main

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"embed"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"text/template"
	"time"
)

//go:embed config
var configs embed.FS

var templates = template.Must(template.ParseFS(configs, "config/*"))

// kind names a server's template in config/.
type kind string

const (
	upstreamKind    kind = "upstream.conf"
	nginxKind       kind = "nginx.conf"
	haproxyKind     kind = "haproxy.cfg"
	oauth2ProxyKind kind = "oauth2-proxy.cfg"
	stockKind       kind = "stock.Caddyfile"
	originKind      kind = "origin.Caddyfile"
)

// setup chooses a server's configuration. Templates read the exported fields.
type setup struct {
	kind kind

	TLS         bool
	Auth        bool // a peer asks the auth service
	Tuned       bool // stock Caddy gets what it can use of our tuning
	DefaultPool bool // stock Caddy keeps its 32 idle connections

	Identity, Service bool   // the verifier
	Transport         string // reverse_proxy with this transport, in place of upstream
	RSA               bool   // no assertion_key
	Direct            bool   // loopback does not count as Cloudflare
	Throttle          string // by default, a limit that no run reaches
	Tokens            bool   // customer_token stands before require_session
	NoAssertion       bool
	NoUpstream        bool
	database          string
}

// server is a running proxy, or the upstream.
type server struct {
	setup  setup
	roots  *x509.CertPool // nil without TLS
	port   int
	dir    string
	cmd    *exec.Cmd
	exited chan struct{}
}

func (s *server) addr() string          { return "127.0.0.1:" + strconv.Itoa(s.port) }
func (s *server) usage() (usage, error) { return usageOf(s.cmd.Process.Pid) }
func (s *server) logFile() string       { return filepath.Join(s.dir, "log") }
func (s *server) mailDir() string       { return filepath.Join(s.dir, "mail") }
func (s *server) adminSocket() string   { return filepath.Join(s.dir, "admin.sock") }

func (s *server) dial(ctx context.Context) (net.Conn, error) {
	if s.roots != nil {
		return (&tls.Dialer{Config: &tls.Config{RootCAs: s.roots}}).DialContext(ctx, "tcp", s.addr())
	}
	return new(net.Dialer).DialContext(ctx, "tcp", s.addr())
}

func (s *server) stop() {
	_ = s.cmd.Process.Kill() // it may have ended already
	<-s.exited
}

// start runs a proxy on the proxies' core until the scenario ends.
func (l *lab) start(ctx context.Context, cfg setup) (*server, error) {
	s, err := l.launch(ctx, cfg)
	if err == nil {
		l.cleanups = append(l.cleanups, s.stop)
	}
	return s, err
}

func (l *lab) launch(ctx context.Context, cfg setup) (*server, error) {
	dir, err := os.MkdirTemp(l.dir, "")
	if err != nil {
		return nil, err
	}
	s := &server{setup: cfg, dir: dir, exited: make(chan struct{})}
	if cfg.TLS {
		s.roots = l.roots
	}
	if s.port, err = freePort(ctx); err != nil {
		return nil, err
	}
	file := filepath.Join(dir, string(cfg.kind))
	if err := l.configure(file, s, cfg); err != nil {
		return nil, err
	}
	logFile, err := os.Create(s.logFile())
	if err != nil {
		return nil, err
	}
	defer logFile.Close()

	args := l.command(file, cfg.kind)
	if cfg.kind != upstreamKind {
		args = append([]string{program("taskset"), "-c", l.proxyCPU}, args...)
	}
	s.cmd = exec.CommandContext(context.WithoutCancel(ctx), args[0], args[1:]...)
	s.cmd.Dir, s.cmd.Env, s.cmd.Stdout, s.cmd.Stderr = dir, l.environment(s, cfg), logFile, logFile
	if err := l.children.Start(s.cmd); err != nil {
		return nil, err
	}
	go func() {
		_ = s.cmd.Wait() // its log says why
		close(s.exited)
	}()
	return s, s.await(ctx)
}

func (l *lab) configure(file string, s *server, cfg setup) error {
	data := struct {
		setup
		Port, Workers                    int
		Upstream, PublicKeyFile, MailDir string
		Certificate, Issuer, Files       string
		Root                             bool
	}{
		setup: cfg, Port: s.port, Workers: l.workers, PublicKeyFile: l.publicKeyFile, MailDir: s.mailDir(),
		Certificate: l.certificateFile, Issuer: l.issuer.URL, Files: l.dir, Root: os.Geteuid() == 0,
	}
	if l.upstream != nil {
		data.Upstream = l.upstream.addr()
	}
	if cfg.Throttle == "" {
		data.Throttle = "1000000/1s"
	}
	var text bytes.Buffer
	if err := templates.ExecuteTemplate(&text, string(cfg.kind), data); err != nil {
		return err
	}
	return os.WriteFile(file, text.Bytes(), 0o600)
}

func (l *lab) command(file string, k kind) []string {
	switch k {
	case upstreamKind, nginxKind:
		return []string{program("nginx"), "-e", "stderr", "-p", filepath.Dir(file), "-c", file}
	case haproxyKind:
		return []string{program("haproxy"), "-db", "-f", file}
	case oauth2ProxyKind:
		return []string{program("oauth2-proxy"), "--config", file, "--cookie-secret", l.secret[:32]}
	case stockKind:
		return []string{l.stock, "run", "--adapter", "caddyfile", "--config", file}
	default:
		return []string{l.binary, "run", "--adapter", "caddyfile", "--config", file}
	}
}

// environment passes on nothing of ours, so a stray GOGC cannot tilt a run.
func (l *lab) environment(s *server, cfg setup) []string {
	env := []string{"HOME=" + s.dir}
	if cfg.Tuned {
		env = append(env, "GOGC=800")
	}
	if cfg.kind == originKind {
		env = append(env, "CADDY_ADMIN=unix/"+s.adminSocket(), "DATABASE_URL="+cfg.database,
			"QUEUE_JWT_SIGNING_KEY="+l.signingKey, "QUEUE_ASSERTION_KEY="+l.assertionKey, "QUEUE_HMAC_KEY="+l.secret,
			"ORIGIN_SECRET="+l.secret, "QUEUE_SERVICE_TOKEN_BENCH="+l.secret)
	}
	return env
}

func freePort(ctx context.Context) (int, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port, nil
}

// await returns once the server is serving.
func (s *server) await(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	for {
		logged, err := os.ReadFile(s.logFile())
		if err != nil {
			return err
		}
		if s.setup.kind == stockKind || s.setup.kind == originKind {
			// Caddy listens before all of its apps have started.
			if bytes.Contains(logged, []byte("serving initial configuration")) {
				return nil
			}
		} else if conn, err := s.dial(ctx); err == nil {
			return conn.Close()
		}
		select {
		case <-s.exited:
			logged, _ = os.ReadFile(s.logFile())
			return fmt.Errorf("%s ended as it started:\n%s", s.setup.kind, logged)
		case <-ctx.Done():
			return fmt.Errorf("%s did not start: %w\n%s", s.setup.kind, ctx.Err(), logged)
		case <-time.After(20 * time.Millisecond):
		}
	}
}

// admin returns the body of a GET on one of our servers' admin endpoint.
func (s *server) admin(ctx context.Context, path string) ([]byte, error) {
	transport := &http.Transport{
		DisableKeepAlives: true,
		DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, "unix", s.adminSocket())
		},
	}
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://127.0.0.1"+path, nil)
	if err != nil {
		return nil, err
	}
	res, err := transport.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("admin %s: %s", path, res.Status)
	}
	return io.ReadAll(res.Body)
}

// liveHeap returns the bytes that survive a collection.
func (s *server) liveHeap(ctx context.Context) (float64, error) {
	text, err := s.admin(ctx, "/debug/pprof/heap?gc=1&debug=1")
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(text), "# HeapAlloc = ")
	value, _, _ := strings.Cut(rest, "\n")
	return strconv.ParseFloat(value, 64)
}

// footprint is a Go server's usage, with its live heap.
type footprint struct {
	usage
	heap float64
}

func (s *server) footprint(ctx context.Context) (f footprint, err error) {
	if f.usage, err = s.usage(); err == nil {
		f.heap, err = s.liveHeap(ctx)
	}
	return f, err
}
