package e2e

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// What the tests of the client IP, the guard, the throttle and the verifiers share.

const (
	gateVisitor = "198.51.100.7"
	gateVia     = "CF-Connecting-IP: " + gateVisitor
	// gateLoopbackIsEdge has the test's own connections count as Cloudflare's.
	gateLoopbackIsEdge = "ranges 127.0.0.1"
	gateBlocked        = `{"error":"direct_origin_blocked"}`
)

// gateConfig is one site before an upstream, which learns {client_ip} in X-Client.
// In source and site, ";" stands for a line break.
func gateConfig(source, site string) string {
	return strings.ReplaceAll(`{
	servers {
		trusted_proxies cloudflare {;`+source+`;}
		client_ip_headers CF-Connecting-IP X-Forwarded-For
	}
}
:{$PORT} {
	bind 127.0.0.1
	`+site+`
	reverse_proxy {$UPSTREAM} {
		header_up X-Client {client_ip}
	}
}`, ";", "\n")
}

type gateSite struct {
	*origin.Origin
	t   *testing.T
	app *origin.Upstream
}

func gateStart(t *testing.T, opts origin.Options) *gateSite {
	t.Helper()
	app := origin.Echo(t)
	env := map[string]string{"UPSTREAM": app.Addr}
	maps.Copy(env, opts.Env)
	opts.Env = env
	return &gateSite{Origin: origin.Start(t, opts), t: t, app: app}
}

type gateReply struct {
	status int
	header http.Header
	body   string
}

// seen is what the upstream was sent; it is zero if the request was refused.
func (r gateReply) seen() (request origin.Request) {
	_ = json.Unmarshal([]byte(r.body), &request)
	return request
}

// send writes the request as given, since an HTTP client would tidy it. A line
// that is empty starts the body.
func (s *gateSite) send(request string, lines ...string) gateReply {
	s.t.Helper()
	return gateSend(s.t, "tcp", strings.TrimPrefix(s.URL, "http://"), request, lines...)
}

func gateSend(t *testing.T, network, address, request string, lines ...string) gateReply {
	t.Helper()
	text := request + " HTTP/1.1\r\n" + strings.Join(append([]string{"Host: localhost"}, lines...), "\r\n")
	if !strings.Contains(text, "\r\n\r\n") {
		text += "\r\n\r\n"
	}
	return gateSendText(t, network, address, text)
}

func gateSendText(t *testing.T, network, address, text string) gateReply {
	t.Helper()
	conn, err := net.Dial(network, address)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(testkit.Patience))
	_, _ = io.WriteString(conn, text) // A refusal may close the connection first.
	method, _, _ := strings.Cut(text, " ")
	resp, err := http.ReadResponse(bufio.NewReader(conn), &http.Request{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	body, err := io.ReadAll(resp.Body)
	if err != nil {
		t.Fatal(err)
	}
	return gateReply{resp.StatusCode, resp.Header, string(body)}
}

// expect sends a request, and checks the status and, unless it is "", the error's code.
func (s *gateSite) expect(status int, code, request string, lines ...string) gateReply {
	s.t.Helper()
	got := s.send(request, lines...)
	if got.status != status || code != "" &&
		(!strings.HasPrefix(got.body, fmt.Sprintf(`{"error":%q`, code)) || got.header.Get("Cache-Control") != "no-store") {
		s.t.Errorf("%s %.200q: got %d %.200s, want %d %s", request, lines, got.status, got.body, status, code)
	}
	return got
}

func (s *gateSite) expectMetric(line string) {
	s.t.Helper()
	if !strings.Contains(s.Admin("/metrics"), "\n"+line+"\n") {
		s.t.Errorf("the metrics lack %s", line)
	}
}

func gateExpectHeaders(t *testing.T, got http.Header, want map[string]string) {
	t.Helper()
	if got == nil {
		t.Fatal("the request did not reach the upstream")
	}
	for name, value := range want {
		if joined := strings.Join(got.Values(name), "|"); joined != value {
			t.Errorf("the upstream got %s: %q, want %q", name, joined, value)
		}
	}
}
