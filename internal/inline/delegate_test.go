package inline

import (
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestARequestThatKillsConnectionsIsSentTwiceAtMost(t *testing.T) {
	const pooled = 10
	for name, header := range map[string]http.Header{
		"inline":          {},
		"a large head":    {"Cookie": {strings.Repeat("a", maxHead)}},
		"an upgrade":      {"Upgrade": {"websocket"}, "Connection": {"Upgrade"}},
		"a POST with key": {"Idempotency-Key": {"1"}},
	} {
		t.Run(name, func(t *testing.T) {
			var arrivals, clients sync.WaitGroup
			arrivals.Add(pooled)
			fatal := make(chan visit, 2*pooled)
			transport, u := ours(t), serve(t, func(v visit) {
				if v.req.URL.Path == "/fatal" {
					fatal <- v
					v.hangUp()
					return
				}
				arrivals.Done()
				arrivals.Wait()
				echoPath(v)
			})
			send := func(path string) outcome {
				req := request(t.Context(), "GET", u.url+path)
				if req.Header = header.Clone(); header["Idempotency-Key"] != nil {
					req.Method = "POST"
				}
				return fetch(transport, req)
			}
			for range pooled {
				clients.Go(func() { send("/warm") })
			}
			clients.Wait()
			if got := send("/fatal"); got.Failure != "error" || len(fatal) != 2 {
				t.Fatalf("sent %d times and got %+v", len(fatal), got)
			}
			if first, second := <-fatal, <-fatal; first.nth != 2 || second.nth != 1 {
				t.Errorf("it was request %d of one connection, then %d of the next", first.nth, second.nth)
			}
		})
	}
}

func TestHeaderTimeoutSparesASlowVisitor(t *testing.T) {
	const timeout = time.Second
	t.Parallel()
	transport, u := ours(t, func(t *http.Transport) { t.ResponseHeaderTimeout = timeout }), serve(t, echoPath)
	eventually(t, "the head comes in time", func() bool {
		body, visitor := io.Pipe()
		go func() {
			_, _ = io.WriteString(visitor, "first")
			<-time.After(timeout + timeout/5)
			_ = visitor.Close()
		}()
		req := request(t.Context(), "POST", u.url+"/upload")
		req.Body = body
		return fetch(transport, req).Body == "/upload"
	})
}
