package e2e

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"net/textproto"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/coder/websocket"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// transportApp answers in the manner that the last part of the path names.
func transportApp(w http.ResponseWriter, r *http.Request) {
	raw := func(text string) {
		if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
			_, _ = io.WriteString(conn, text)
			conn.Close()
		}
	}
	switch filepath.Base(r.URL.Path) {
	case "hints":
		w.Header().Set("Link", "</app.css>; rel=preload")
		w.WriteHeader(http.StatusEarlyHints)
		w.WriteHeader(http.StatusNoContent)
	case "trailers":
		w.Header().Set("Trailer", "Sum")
		_, _ = io.WriteString(w, "counted")
		w.Header().Set("Sum", "7")
	case "gzip":
		// With no type and no length, whether Caddy guesses one is a race.
		w.Header().Set("Content-Type", "text/plain")
		w.Header().Set("Content-Encoding", "gzip")
		zipped := gzip.NewWriter(w)
		_, _ = io.WriteString(zipped, "unpacked")
		zipped.Close()
	case "huge-head":
		w.Header().Set("Padding", strings.Repeat("a", 8192))
	case "garbage":
		raw("not HTTP\r\n\r\n")
	case "cut":
		raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf")
	case "stream":
		w.Header().Set("Content-Type", "text/event-stream")
		_, _ = io.WriteString(w, "data: first\n\n")
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	case "silent":
		<-r.Context().Done()
	case "socket":
		if conn, err := websocket.Accept(w, r, nil); err == nil {
			_ = conn.Write(r.Context(), websocket.MessageText, []byte("hello"))
			_ = conn.Close(websocket.StatusNormalClosure, "")
		}
	default:
		body, _ := io.ReadAll(r.Body)
		r.Header.Del("Transport")
		fmt.Fprintf(w, "%s %s %s tls=%v body=%s %s %v", r.Proto, r.Method, r.RequestURI, r.TLS != nil, body, r.Host, r.Header)
	}
}

// transportProxyLineApp answers with the PROXY line that it was sent.
func transportProxyLineApp(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			reader := bufio.NewReader(conn)
			line, _ := reader.ReadString('\n')
			_, _ = http.ReadRequest(reader)
			fmt.Fprintf(conn, "HTTP/1.0 200 OK\r\nContent-Length: %d\r\n\r\n%s", len(line), line)
			conn.Close()
		}
	}()
	return listener.Addr().String()
}

// transportSeen renders all that a visitor sees of one exchange.
func transportSeen(t *testing.T, transport, method, url, body string) string {
	t.Helper()
	var seen strings.Builder
	ctx := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{
		Got1xxResponse: func(code int, header textproto.MIMEHeader) error {
			fmt.Fprintln(&seen, code, header["Link"])
			return nil
		},
	})
	req, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	req.Header.Set("Transport", transport)
	res, err := (&http.Transport{DisableCompression: true, DisableKeepAlives: true}).RoundTrip(req)
	if err != nil {
		return err.Error()
	}
	defer res.Body.Close()
	content, err := io.ReadAll(res.Body)
	res.Header.Del("Date")
	fmt.Fprintf(&seen, "%d %v %s trailers=%v error=%v", res.StatusCode, res.Header, content, res.Trailer, err)
	return seen.String()
}

func TestTransportBehavesAsCaddys(t *testing.T) {
	t.Parallel()
	app := http.HandlerFunc(transportApp)
	plain, secure := httptest.NewServer(app), httptest.NewTLSServer(app)
	t.Cleanup(plain.Close)
	t.Cleanup(secure.Close)
	h2c := httptest.NewUnstartedServer(app)
	h2c.Config.Protocols = new(http.Protocols)
	h2c.Config.Protocols.SetUnencryptedHTTP2(true)
	h2c.Start()
	t.Cleanup(h2c.Close)
	socket := filepath.Join(testkit.ShortDir(t), "app.sock")
	listener, err := net.Listen("unix", socket)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() { _ = (&http.Server{Handler: app, ReadHeaderTimeout: testkit.Patience}).Serve(listener) }()
	down := "127.0.0.1:" + strconv.Itoa(testkit.FreePort(t))

	var routes strings.Builder
	for _, route := range []struct{ prefix, to, proxy, options string }{
		{"plain", plain.URL, "health_uri /up", "max_response_header 4KiB"},
		{"impatient", plain.URL, "", "response_header_timeout 50ms"},
		{"read-timeout", plain.URL, "", "read_timeout 50ms"},
		{"proxy-protocol", transportProxyLineApp(t), "", "proxy_protocol v1"},
		{"tls", secure.URL, "", "tls_insecure_skip_verify"},
		{"h2c", "h2c://" + h2c.Listener.Addr().String(), "", ""},
		{"unix", "unix/" + socket, "", ""},
		{"down", down, "", ""},
		{"failover", down + " " + plain.Listener.Addr().String(), "lb_policy round_robin\nlb_retries 1", ""},
	} {
		fmt.Fprintf(&routes, "reverse_proxy /%s/* %s {\n%s\ntransport {args[0]} {\n%s\n}\n}\n", route.prefix, route.to, route.proxy, route.options)
	}
	o := origin.Start(t, origin.Options{Caddyfile: "(routes) {\n" + routes.String() + `}
		:{$PORT} {
			@inline header Transport inline
			handle @inline {
				import routes inline
			}
			handle {
				import routes http
			}
		}`})

	for _, c := range []struct{ method, path, body, want string }{
		{"GET", "/plain/a%2Fb?q=1", "", "HTTP/1.1 GET /plain/a%2Fb?q=1"},
		{"HEAD", "/plain/", "", "200 "},
		{"POST", "/plain/", "sent", "body=sent"},
		{"DELETE", "/plain/", "", "HTTP/1.1 DELETE"},
		{"GET", "/plain/hints", "", "103 [</app.css>; rel=preload]\n204"},
		{"GET", "/plain/trailers", "", "trailers=map[Sum:[7]]"},
		{"GET", "/plain/gzip", "", "unpacked"},
		{"GET", "/plain/huge-head", "", "502 "},
		{"GET", "/plain/garbage", "", "502 "},
		{"GET", "/plain/cut", "", "half trailers=map[] error=unexpected EOF"},
		{"GET", "/impatient/silent", "", "504 "},
		{"GET", "/read-timeout/silent", "", "504 "},
		{"GET", "/proxy-protocol/", "", "PROXY TCP4 127.0.0.1"},
		{"GET", "/tls/", "", "tls=true body= " + secure.Listener.Addr().String()},
		{"GET", "/h2c/", "", "HTTP/2.0 GET"},
		{"GET", "/unix/", "", "GET /unix/"},
		{"GET", "/down/", "", "502 "},
		// Only a failure to connect lets a POST go to the next upstream.
		{"POST", "/failover/", "", "POST /failover/"},
		{"POST", "/failover/", "", "POST /failover/"},
	} {
		got, standard := transportSeen(t, "inline", c.method, o.URL+c.path, c.body), transportSeen(t, "http", c.method, o.URL+c.path, c.body)
		if !strings.Contains(got, c.want) || got != standard {
			t.Errorf("%s %s should show %q\ninline:   %s\nstandard: %s", c.method, c.path, c.want, got, standard)
		}
	}

	conn, _, err := websocket.Dial(t.Context(), o.URL+"/plain/socket",
		&websocket.DialOptions{HTTPHeader: http.Header{"Transport": {"inline"}}})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.CloseNow() }()
	if _, message, err := conn.Read(t.Context()); string(message) != "hello" {
		t.Errorf("the WebSocket gave %q, %v", message, err)
	}
}

func TestTransportLetsConnectionsGo(t *testing.T) {
	t.Parallel()
	t.Run("inline", func(t *testing.T) { testConnectionsGo(t, "reverse_proxy %s {\ntransport inline\n}") })
	// By default the connections would expire before the test could see them closed.
	t.Run("upstream", func(t *testing.T) { testConnectionsGo(t, "upstream %s {\ntransport http {\nkeepalive 1h\n}\n}") })
}

func testConnectionsGo(t *testing.T, proxy string) {
	t.Parallel()
	var open atomic.Int64
	app := httptest.NewUnstartedServer(http.HandlerFunc(transportApp))
	app.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		switch state {
		case http.StateNew:
			open.Add(1)
		case http.StateClosed:
			open.Add(-1)
		}
	}
	app.Start()
	t.Cleanup(app.Close)
	o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\n" + fmt.Sprintf(proxy, app.URL) + "\n}"})

	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	req, _ := http.NewRequestWithContext(ctx, http.MethodGet, o.URL+"/stream", nil)
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer res.Body.Close()
	if line, err := bufio.NewReader(res.Body).ReadString('\n'); line != "data: first\n" {
		t.Fatalf("the stream gave %q, %v", line, err)
	}
	if stacks := o.Admin("/debug/pprof/goroutine?debug=1"); strings.Contains(stacks, "persistConn") {
		t.Errorf("the stream went through net/http's transport:\n%s", stacks)
	}
	leave()
	testkit.Eventually(t, "the app to lose the visitor who left", func() bool { return open.Load() == 0 })

	var (
		visitors sync.WaitGroup
		stop     atomic.Bool
	)
	for visitor := range 4 {
		visitors.Go(func() {
			for i := 0; i < 2000 && !stop.Load(); i++ {
				path := fmt.Sprintf("/%d/%d", visitor, i)
				// A reload may reset a visitor's new connection, whatever the transport.
				if seen := transportSeen(t, "", "GET", o.URL+path, ""); strings.Contains(seen, "trailers=") && !strings.Contains(seen, "GET "+path+" ") {
					t.Errorf("%s during a reload: %s", path, seen)
					return
				}
			}
		})
	}
	o.Reload(nil)
	o.Reload(nil)
	stop.Store(true)
	visitors.Wait()
	transportSeen(t, "", "GET", o.URL, "")
	if open.Load() == 0 {
		t.Error("no connection was kept for reuse")
	}
	o.Reload(nil)
	testkit.Eventually(t, "the old configuration's connections to close", func() bool { return open.Load() == 0 })
}

func TestCollectorPacingRespectsTheEnvironment(t *testing.T) {
	t.Parallel()
	gogc := func(env map[string]string) func() float64 {
		o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT}\nrespond 204", Env: env})
		return func() float64 {
			o.Admin("/debug/pprof/heap?gc=1")
			o.Admin("/debug/pprof/heap?gc=1")
			_, rest, _ := strings.Cut(o.Admin("/metrics"), "\ngo_gc_gogc_percent ")
			percent, err := strconv.ParseFloat(strings.SplitN(rest, "\n", 2)[0], 64)
			if err != nil {
				t.Fatal(err)
			}
			return percent
		}
	}
	paced := gogc(map[string]string{"GOMEMLIMIT": "1GiB"})
	testkit.Eventually(t, "a small heap to get more room", func() bool { return paced() > 250 })
	if got := gogc(map[string]string{"GOGC": "70"})(); got != 70 {
		t.Errorf("GOGC=70 became %v", got)
	}
	if got := gogc(map[string]string{"GOMEMLIMIT": "32MiB"})(); got > 200 {
		t.Errorf("under a tight memory limit GOGC became %v", got)
	}
}
