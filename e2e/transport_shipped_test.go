package e2e

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// shippedProxies runs a test on the upstream directive of each shipped Caddyfile.
func shippedProxies(t *testing.T, test func(t *testing.T, block string)) {
	for _, file := range []string{"Caddyfile", "deploy/plain-http.caddy"} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			test(t, regexp.MustCompile(`(?ms)^\tupstream \{\$QUEUE_UPSTREAM\S*( \{.*?^\t\})?$`).FindString(projectFile(t, file)))
		})
	}
}

func startProxy(t *testing.T, block string, app net.Listener) *origin.Origin {
	return origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\n" + block + "\n}", Env: map[string]string{"QUEUE_UPSTREAM": app.Addr().String()}})
}

func TestShippedProxyLeavesAnIdleConnectionBeforeTheAppDoes(t *testing.T) {
	t.Parallel()
	shippedProxies(t, func(t *testing.T, block string) {
		// Gunicorn's limit, which is shorter than Node's. This app loses the race every
		// time: it closes an overdue connection just as the next request arrives.
		const appsLimit = 2 * time.Second
		var lastUsed sync.Map
		app := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			if last, reused := lastUsed.Swap(r.RemoteAddr, time.Now()); reused && time.Since(last.(time.Time)) >= appsLimit {
				panic(http.ErrAbortHandler)
			}
		}))
		t.Cleanup(app.Close)
		o := startProxy(t, block, app.Listener)
		for _, pause := range []time.Duration{0, appsLimit} {
			time.Sleep(pause)
			for _, body := range []string{"", "order=1"} {
				if seen := transportSeen(t, "", "POST", o.URL, body); !strings.HasPrefix(seen, "200 ") {
					t.Errorf("a POST of %q after %s: %s", body, pause, seen)
				}
			}
		}
	})
}

func TestShippedProxyAnswersForASilentApp(t *testing.T) {
	t.Parallel()
	shippedProxies(t, func(t *testing.T, block string) {
		line, options, hasOptions := strings.Cut(block, " {\n")
		if !hasOptions {
			options = "}"
		}
		// The kernel accepts for a listener, and nothing reads.
		app, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { app.Close() })
		o := startProxy(t, line+" {\ntimeout 200ms\n"+options, app)
		for method, body := range map[string]string{"GET": "", "POST": "order=1"} {
			if seen := transportSeen(t, "", method, o.URL, body); !strings.HasPrefix(seen, "504 ") {
				t.Errorf("%s: %s", method, seen)
			}
		}

		// An upload that is too large for the sockets' buffers is never all sent.
		conn := dialOrigin(t, o)
		go func() {
			_, err := io.WriteString(conn, "PUT / HTTP/1.1\r\nHost: app\r\nContent-Length: 1073741824\r\n\r\n")
			for chunk := make([]byte, 1<<20); err == nil; {
				_, err = conn.Write(chunk)
			}
		}()
		status := make([]byte, len("HTTP/1.1 504"))
		if _, err := io.ReadFull(conn, status); !bytes.HasSuffix(status, []byte("504")) {
			t.Errorf("a large upload got %q, %v", status, err)
		}
	})
}
