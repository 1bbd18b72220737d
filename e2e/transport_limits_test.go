package e2e

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestTransportSendsAFatalRequestTwiceAtMost(t *testing.T) {
	t.Parallel()
	const pooled = 100
	for name, c := range map[string]struct {
		proxy, options string
		start          func(http.Handler) *httptest.Server
		want           int64
	}{
		"inline":       {"", "", httptest.NewServer, 2},
		"read_timeout": {"", "read_timeout 1m", httptest.NewServer, 2},
		"TLS":          {"", "tls_insecure_skip_verify", httptest.NewTLSServer, 2},
		// Each of Caddy's own tries is a request of its own to the transport.
		"lb_retries": {"lb_retries 1", "", httptest.NewServer, 4},
	} {
		t.Run(name, func(t *testing.T) {
			var (
				arrivals, visitors sync.WaitGroup
				sent               atomic.Int64
			)
			arrivals.Add(pooled)
			app := c.start(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				if r.URL.Path == "/fatal" {
					sent.Add(1)
					panic(http.ErrAbortHandler)
				}
				arrivals.Done()
				arrivals.Wait()
			}))
			t.Cleanup(app.Close)
			o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\nreverse_proxy " + app.URL + " {\n" + c.proxy +
				"\ntransport inline {\n" + c.options + "\n}\n}\n}"})
			for range pooled {
				visitors.Go(func() { transportSeen(t, "", "GET", o.URL, "") })
			}
			visitors.Wait()
			if seen := transportSeen(t, "", "GET", o.URL+"/fatal", ""); !strings.HasPrefix(seen, "502 ") || sent.Load() != c.want {
				t.Errorf("the app got it %d times, want %d; the visitor saw %s", sent.Load(), c.want, seen)
			}
		})
	}
}
