package inline

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// visit is one request as an upstream's script sees it.
type visit struct {
	net.Conn
	req *http.Request
	nth int // on this connection, from 1
}

func (v visit) say(s string) { _, _ = io.WriteString(v, s) }
func (v visit) hangUp()      { _ = v.Close() }

// upstream is a server that writes whatever bytes its script says.
type upstream struct {
	url            string
	accepted, open atomic.Int64
	requests       atomic.Int64
	stop           func()

	mu       sync.Mutex
	received bytes.Buffer
}

func (u *upstream) Write(p []byte) (int, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.received.Write(p)
}

func (u *upstream) wire() string {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.received.String()
}

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

func serve(t failer, script func(visit)) *upstream {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatalf("listening: %v", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	u := &upstream{url: "http://" + listener.Addr().String()}
	u.stop = func() { _ = listener.Close(); cancel() }
	t.Cleanup(u.stop)
	go func() {
		for {
			c, err := listener.Accept()
			if err != nil {
				return
			}
			u.open.Add(1)
			u.accepted.Add(1)
			context.AfterFunc(ctx, func() { _ = c.Close() })
			go u.converse(c, script)
		}
	}()
	return u
}

func (u *upstream) converse(c net.Conn, script func(visit)) {
	defer u.open.Add(-1)
	defer func() { _ = c.Close() }()
	reader := bufio.NewReader(io.TeeReader(c, u))
	for nth := 1; ; nth++ {
		req, err := http.ReadRequest(reader)
		if err != nil {
			return
		}
		_, _ = io.Copy(io.Discard, req.Body)
		u.requests.Add(1)
		script(visit{c, req, nth})
	}
}

func ok(body string) string {
	return fmt.Sprintf("HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
}

func echoPath(v visit) { v.say(ok(v.req.URL.Path)) }

func gzipped(s string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, s)
	_ = w.Close()
	return out.String()
}

func standard(options ...func(*http.Transport)) *http.Transport {
	t := &http.Transport{DialContext: new(net.Dialer).DialContext, MaxIdleConnsPerHost: 64}
	for _, option := range options {
		option(t)
	}
	return t
}

func ours(t failer, options ...func(*http.Transport)) *Transport {
	transport := New(standard(options...))
	t.Cleanup(transport.Close)
	t.Cleanup(transport.standard.CloseIdleConnections)
	return transport
}

// both runs a test on net/http too, which shows that what it expects of the
// inline transport is what net/http does.
func both(t *testing.T, test func(*testing.T, http.RoundTripper), options ...func(*http.Transport)) {
	t.Helper()
	t.Run("standard", func(t *testing.T) { test(t, standard(options...)) })
	t.Run("inline", func(t *testing.T) { test(t, ours(t, options...)) })
}

func request(ctx context.Context, method, url string) *http.Request {
	req, err := http.NewRequestWithContext(ctx, method, url, nil)
	if err != nil {
		panic(err)
	}
	req.Host = "app.example"
	return req
}

// outcome is everything about an exchange that a proxy can act on.
type outcome struct {
	Failure, BodyFailure string
	Early                []string
	Status, Proto, Body  string
	Header, Trailer      http.Header
	Length               int64
	Uncompressed         bool
}

func classify(err error) string {
	var netErr net.Error
	switch {
	case err == nil:
		return ""
	case errors.Is(err, context.Canceled):
		return "canceled"
	case errors.As(err, &netErr) && netErr.Timeout():
		return "timeout"
	}
	return "error"
}

func fetch(transport http.RoundTripper, req *http.Request) outcome {
	var (
		mu    sync.Mutex
		early []string
	)
	ctx, cancel := context.WithTimeout(req.Context(), 30*time.Second)
	defer cancel()
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		Got1xxResponse: func(code int, header textproto.MIMEHeader) error {
			mu.Lock()
			defer mu.Unlock()
			early = append(early, fmt.Sprint(code, header))
			return nil
		},
	})
	res, err := transport.RoundTrip(req.WithContext(ctx))
	mu.Lock()
	defer mu.Unlock()
	if err != nil {
		return outcome{Failure: classify(err), Early: early}
	}
	content, err := io.ReadAll(res.Body)
	_ = res.Body.Close()
	return outcome{
		BodyFailure: classify(err), Early: early, Status: res.Status, Proto: res.Proto, Body: string(content),
		Header: res.Header, Trailer: res.Trailer, Length: res.ContentLength, Uncompressed: res.Uncompressed,
	}
}

func mustEcho(t *testing.T, transport http.RoundTripper, method, url, path string) {
	t.Helper()
	if got := fetch(transport, request(t.Context(), method, url+path)); got.Body != path {
		t.Fatalf("%s %s got %+v", method, path, got)
	}
}

func eventually(t failer, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (p *pool) size() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.total
}

// arrived reports whether a socket has something to read, and leaves it there.
func arrived(fd uintptr) bool {
	_, _, err := syscall.Recvfrom(int(fd), make([]byte, 1), syscall.MSG_PEEK)
	return !errors.Is(err, syscall.EAGAIN)
}
