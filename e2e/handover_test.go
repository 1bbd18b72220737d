package e2e

import (
	"bufio"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// A connection that the old server will not serve must be seen to be closed by the time
// the reload is reported done. Else a client sends a request on it, and loses that.
func TestReloadLeavesNoConnectionThatWouldDropARequest(t *testing.T) {
	t.Parallel()
	o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\nthrottle 1000/1m\nrespond 204\n}"})
	config := o.Admin("/config/")
	for range 5 {
		unused, keptAlive := dialOrigin(t, o), dialOrigin(t, o)
		_, _ = io.WriteString(keptAlive, "GET / HTTP/1.1\r\nHost: app\r\n\r\n")
		res, err := http.ReadResponse(bufio.NewReader(keptAlive), nil)
		if err != nil || res.Close {
			t.Fatalf("the connection was not kept alive: %v", err)
		}
		res.Body.Close()

		o.Load(config)
		for name, conn := range map[string]net.Conn{"kept-alive": keptAlive, "unused": unused} {
			if looksOpen(t, conn) {
				t.Fatalf("the %s connection is still open", name)
			}
		}
	}
}

func TestReloadLetsARequestInFlightFinish(t *testing.T) {
	t.Parallel()
	arrived, finish := make(chan struct{}), make(chan struct{})
	app := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		arrived <- struct{}{}
		<-finish
	}))
	t.Cleanup(app.Close)
	o := origin.Start(t, origin.Options{Caddyfile: "{\nservers {\nprotocols h1 h2c\n}\n}\n:{$PORT} {\nthrottle 1000/1m\nreverse_proxy " + app.URL + "\n}"})
	var h1, h2 http.Protocols
	h1.SetHTTP1(true)
	h2.SetUnencryptedHTTP2(true)
	var visitors sync.WaitGroup
	for _, protocols := range []*http.Protocols{&h1, &h2} {
		visitors.Go(func() {
			client := http.Client{Transport: &http.Transport{Protocols: protocols}}
			res, err := client.Post(o.URL, "text/plain", strings.NewReader("order"))
			if err != nil || res.Body.Close() != nil || res.StatusCode != http.StatusOK {
				t.Errorf("over %s: %v, %v", protocols, res, err)
			}
		})
		<-arrived
	}
	o.Reload(nil)
	close(finish)
	visitors.Wait()
}

func dialOrigin(t *testing.T, o *origin.Origin) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(o.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	if err := conn.SetDeadline(time.Now().Add(testkit.Patience)); err != nil {
		t.Fatal(err)
	}
	return conn
}

// looksOpen checks a connection without waiting, as a client does before reusing it.
func looksOpen(t *testing.T, conn net.Conn) bool {
	t.Helper()
	raw, err := conn.(*net.TCPConn).SyscallConn()
	if err != nil {
		t.Fatal(err)
	}
	var readErr error
	if err := raw.Control(func(fd uintptr) { _, readErr = syscall.Read(int(fd), make([]byte, 1)) }); err != nil {
		t.Fatal(err)
	}
	return errors.Is(readErr, syscall.EAGAIN)
}
