package inline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"
)

const openStream = chunked + "\r\n1\r\na\r\n"

func awaitClosed(t *testing.T, u *upstream) {
	t.Helper()
	eventually(t, "the upstream has no connection left", func() bool { return u.open.Load() == 0 })
}

// stalling echoes, except that it answers /stall with prefix and no more.
func stalling(prefix string) func(visit) {
	return func(v visit) {
		if v.req.URL.Path == "/stall" {
			v.say(prefix)
		} else {
			echoPath(v)
		}
	}
}

func TestCancelBeforeTheReply(t *testing.T) {
	for _, warm := range []bool{false, true} {
		both(t, func(t *testing.T, transport http.RoundTripper) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			u := serve(t, func(v visit) {
				if stalling("")(v); v.req.URL.Path == "/stall" {
					cancel()
				}
			})
			if warm {
				mustEcho(t, transport, "GET", u.url, "/warm")
			}
			if got := fetch(transport, request(ctx, "GET", u.url+"/stall")); got.Failure != "canceled" {
				t.Fatalf("got %+v", got)
			}
			awaitClosed(t, u)
			if n := strings.Count(u.wire(), "/stall"); n != 1 {
				t.Errorf("sent %d times", n)
			}
		})
	}
}

func TestEndingAStream(t *testing.T) {
	revoked := errors.New("revoked")
	for _, how := range []string{"cancel", "close"} {
		t.Run(how, func(t *testing.T) {
			both(t, func(t *testing.T, transport http.RoundTripper) {
				u := serve(t, stalling(openStream))
				ctx, cancel := context.WithCancelCause(t.Context())
				defer cancel(nil)
				res, err := transport.RoundTrip(request(ctx, "GET", u.url+"/stall"))
				if err != nil {
					t.Fatal(err)
				}
				if _, err := io.ReadFull(res.Body, make([]byte, 1)); err != nil {
					t.Fatal(err)
				}
				blocked := make(chan error)
				go func() { _, err := io.ReadAll(res.Body); blocked <- err }()
				if how == "cancel" {
					cancel(revoked)
				} else {
					_ = res.Body.Close()
				}
				if err := <-blocked; err == nil || (how == "cancel" && !errors.Is(err, revoked)) {
					t.Errorf("the read ended with %v", err)
				}
				awaitClosed(t, u)
				mustEcho(t, transport, "GET", u.url, "/next")
			})
		})
	}
}

func TestResponseHeaderTimeout(t *testing.T) {
	for _, prefix := range []string{"", "HTTP/1.1 2", "HTTP/1.1 103 Early Hints\r\n\r\n"} {
		both(t, func(t *testing.T, transport http.RoundTripper) {
			u := serve(t, stalling(prefix))
			// To reuse a connection if the machine is quick enough.
			fetch(transport, request(t.Context(), "GET", u.url+"/warm"))
			res, err := transport.RoundTrip(request(t.Context(), "GET", u.url+"/stall"))
			if err == nil {
				_ = res.Body.Close()
			}
			// reverse_proxy does not unwrap before it chooses 504.
			if netErr, ok := err.(net.Error); !ok || !netErr.Timeout() { //nolint:errorlint // as above
				t.Fatalf("after %q got %v", prefix, err)
			}
			awaitClosed(t, u)
			if n := strings.Count(u.wire(), "/stall"); n > 1 {
				t.Errorf("sent %d times", n)
			}
		}, func(t *http.Transport) { t.ResponseHeaderTimeout = 100 * time.Millisecond })
	}
}

func TestHeaderTimeoutSparesASlowBody(t *testing.T) {
	const timeout = time.Second
	t.Parallel()
	u := serve(t, func(v visit) {
		v.say(openStream)
		<-time.After(timeout + timeout/5)
		v.say("1\r\nb\r\n0\r\n\r\n")
	})
	transport := ours(t, func(t *http.Transport) { t.ResponseHeaderTimeout = timeout })
	var got outcome
	eventually(t, "the head comes in time", func() bool {
		got = fetch(transport, request(t.Context(), "GET", u.url))
		return got.Failure == ""
	})
	if got.Body != "ab" || got.BodyFailure != "" {
		t.Fatalf("got %+v", got)
	}
}

// The upstream reads a connection's second request and hangs up.
func TestRetryOnlyWhatIsSafe(t *testing.T) {
	for _, c := range []struct {
		method, header, partial string
		retried                 bool
	}{
		{method: "GET", retried: true},
		{method: "OPTIONS", retried: true},
		{method: "POST", header: "Idempotency-Key", retried: true},
		{method: "DELETE", header: "X-Idempotency-Key", retried: true},
		{method: "POST"},
		{method: "DELETE"},
		{method: "GET", partial: "HTTP/1.1 2"},
	} {
		t.Run(c.method+c.header+c.partial, func(t *testing.T) {
			both(t, func(t *testing.T, transport http.RoundTripper) {
				u := serve(t, func(v visit) {
					if v.nth == 1 {
						echoPath(v)
						return
					}
					v.say(c.partial)
					v.hangUp()
				})
				req := request(t.Context(), c.method, u.url+"/again")
				if c.header != "" {
					req.Header.Set(c.header, "1")
				}
				mustEcho(t, transport, "GET", u.url, "/warm")
				got := fetch(transport, req)
				if sent := u.requests.Load() - 1; (got.Body == "/again") != c.retried || (sent == 2) != c.retried {
					t.Fatalf("sent %d times and got %+v", sent, got)
				}
			})
		})
	}
}

func TestIdleConnectionThatChangedIsNotUsed(t *testing.T) {
	for name, meddle := range map[string]func(visit){
		"closed":  visit.hangUp,
		"a reply": func(v visit) { v.say(ok("stolen")) },
		"408":     func(v visit) { v.say("HTTP/1.1 408 Request Timeout\r\n\r\n") },
		"a byte":  func(v visit) { v.say("\n") },
	} {
		t.Run(name, func(t *testing.T) {
			visits := make(chan visit, 2)
			transport, u := ours(t), serve(t, func(v visit) { echoPath(v); visits <- v })
			mustEcho(t, transport, "GET", u.url, "/first")
			c := transport.idle.take(strings.TrimPrefix(u.url, "http://"))
			meddle(<-visits)
			if err := c.raw.Read(arrived); err != nil {
				t.Fatal(err)
			}
			transport.idle.put(c)
			// A POST cannot be replayed, so it passes only if it was never
			// written to the spoiled connection.
			mustEcho(t, transport, "POST", u.url, "/second")
			if n := u.accepted.Load(); n != 2 {
				t.Errorf("%d connections, want 2", n)
			}
		})
	}
}

func TestIdleConnectionsAreLetGo(t *testing.T) {
	t.Parallel()
	t.Run("expired", func(t *testing.T) {
		t.Parallel()
		u := serve(t, echoPath)
		mustEcho(t, ours(t, func(t *http.Transport) { t.IdleConnTimeout = time.Millisecond }), "GET", u.url, "/")
		awaitClosed(t, u)
	})
	t.Run("closed by the upstream", func(t *testing.T) {
		t.Parallel()
		transport, u := ours(t), serve(t, echoPath)
		mustEcho(t, transport, "GET", u.url, "/")
		u.stop()
		eventually(t, "the pool is empty and its timer off", func() bool {
			transport.idle.mu.Lock()
			defer transport.idle.mu.Unlock()
			return transport.idle.sweeper == nil && len(transport.idle.hosts) == 0
		})
	})
	t.Run("over the total", func(t *testing.T) {
		transport := ours(t, func(t *http.Transport) { t.MaxIdleConns = 1 })
		older, newer := serve(t, echoPath), serve(t, echoPath)
		mustEcho(t, transport, "GET", older.url, "/")
		mustEcho(t, transport, "GET", newer.url, "/")
		awaitClosed(t, older)
		mustEcho(t, transport, "GET", newer.url, "/")
		if n := newer.accepted.Load(); n != 1 {
			t.Errorf("%d connections, want 1", n)
		}
	})
	t.Run("over the limit for a host", func(t *testing.T) {
		const burst = 5
		var arrivals, clients sync.WaitGroup
		arrivals.Add(burst)
		u := serve(t, func(v visit) { arrivals.Done(); arrivals.Wait(); echoPath(v) })
		transport := ours(t, func(t *http.Transport) { t.MaxIdleConnsPerHost = 2 })
		for range burst {
			clients.Go(func() { fetch(transport, request(t.Context(), "GET", u.url)) })
		}
		clients.Wait()
		eventually(t, "two are left", func() bool { return u.open.Load() == 2 })
	})
}

func TestCloseLetsRepliesFinish(t *testing.T) {
	finish := make(chan struct{})
	u := serve(t, func(v visit) {
		if stalling(openStream)(v); v.req.URL.Path == "/stall" {
			<-finish
			v.say("0\r\n\r\n")
		}
	})
	transport := ours(t)
	res, err := transport.RoundTrip(request(t.Context(), "GET", u.url+"/stall"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = res.Body.Close() }()
	mustEcho(t, transport, "GET", u.url, "/idle")
	transport.Close()
	close(finish)
	if content, err := io.ReadAll(res.Body); string(content) != "a" || err != nil {
		t.Fatalf("got %q, %v", content, err)
	}
	mustEcho(t, transport, "GET", u.url, "/late")
	awaitClosed(t, u)
}

// Visitors share a pool while some cancel, some stop reading, and the upstream
// drops connections. Whoever gets a reply gets their own.
func TestNobodyGetsAnothersReply(t *testing.T) {
	padding := strings.Repeat("x", 6000)
	u := serve(t, func(v visit) {
		if v.nth%7 == 0 {
			v.hangUp()
		}
		v.say(ok(v.req.URL.Path + padding))
	})
	transport := ours(t)
	var visitors sync.WaitGroup
	for visitor := range 16 {
		visitors.Go(func() {
			for i := range 200 {
				path := fmt.Sprintf("/%d/%d/", visitor, i)
				ctx, cancel := context.WithCancel(t.Context())
				cancels, want := i%4 == 0, path+padding
				if cancels {
					go cancel()
				} else if i%4 == 1 {
					want = path
				}
				got := make([]byte, len(want))
				res, err := transport.RoundTrip(request(ctx, "GET", u.url+path))
				if err == nil {
					_, err = io.ReadFull(res.Body, got)
					_ = res.Body.Close()
				}
				cancel()
				if (err != nil && !cancels) || (err == nil && string(got) != want) {
					t.Errorf("%s got %.20q, %v", path, got, err)
					return
				}
			}
		})
	}
	visitors.Wait()
	transport.Close()
	awaitClosed(t, u)
}

func BenchmarkRoundTrip(b *testing.B) {
	for name, transport := range map[string]http.RoundTripper{"standard": standard(), "inline": ours(b)} {
		b.Run(name, func(b *testing.B) {
			req := request(b.Context(), "GET", serve(b, echoPath).url)
			b.ReportAllocs()
			for b.Loop() {
				res, err := transport.RoundTrip(req)
				if err != nil {
					b.Fatal(err)
				}
				_, _ = io.Copy(io.Discard, res.Body)
				_ = res.Body.Close()
			}
		})
	}
}
