package e2e

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// bothWays runs a test on upstream's own path, and on the reverse proxy inside it. start's
// argument is a site's lines, in which OPTION stands for one in upstream's block.
func bothWays(t *testing.T, test func(t *testing.T, start func(site string) *origin.Origin)) {
	t.Parallel()
	for name, option := range map[string]string{"plain": "", "inside": "header_down -X-Unused"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, func(site string) *origin.Origin {
				return origin.Start(t, origin.Options{Caddyfile: "{\nmetrics\nservers {\ntrusted_proxies cloudflare tunnel\n}\n}\n:{$PORT} {\n" +
					strings.NewReplacer("OPTION", option, ";", "\n").Replace(site) + "\n}"})
			})
		})
	}
}

// serveAt serves until the test ends, or the server is closed.
func serveAt(t *testing.T, network, address string, handler http.HandlerFunc) *http.Server {
	t.Helper()
	listener, err := net.Listen(network, address)
	if err != nil {
		t.Fatal(err)
	}
	server := &http.Server{Addr: listener.Addr().String(), Handler: handler, ReadHeaderTimeout: testkit.Patience}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	return server
}

func saying(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		_, _ = io.WriteString(w, text)
	}
}

func visitorOf(t *testing.T, o *origin.Origin) *visitor.Visitor {
	return visitor.Site{URL: o.URL, Header: http.Header{"Cf-Connecting-Ip": {"198.51.100.7"}}}.New(t)
}

func TestWhatIsOrderedBeforeReverseProxyRunsBeforeUpstream(t *testing.T) {
	t.Parallel()
	app, other := serveAt(t, "tcp", "127.0.0.1:0", saying("app")), serveAt(t, "tcp", "127.0.0.1:0", saying("other"))
	v := visitorOf(t, origin.Start(t, origin.Options{Caddyfile: "{\norder error before reverse_proxy\n}\n:{$PORT} {\n" +
		"upstream " + app.Addr + "\nreverse_proxy /other " + other.Addr + "\nerror /closed 403\n}"}))
	v.Get("/closed").Want(403)
	if got := v.Get("/").Body + " " + v.Get("/other").Body; got != "app other" {
		t.Errorf("the replies came from %s", got)
	}
}

func TestUpstreamTellsTheAppOnlyWhatIsKnownOfTheVisitor(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		app := origin.Echo(t)
		_, port, _ := net.SplitHostPort(app.Addr)
		o := start("upstream " + port + " {;OPTION;};upstream /own " + app.Addr + " {;OPTION;header_up x-forwarded-proto wss;header_up X-Real-IP {client_ip};}")
		host := strings.TrimPrefix(o.URL, "http://")
		for path, want := range map[string]string{"/": "[198.51.100.7] [https] [" + host + "] []", "/own": "[198.51.100.7] [wss] [" + host + "] [198.51.100.7]"} {
			visitorOf(t, o).Get(path, "X-Forwarded-For", "203.0.113.1", "X-Forwarded-Host", "evil.example", "X-Forwarded-Proto", "https").OK()
			if h := app.Last().Header; fmt.Sprint(h["X-Forwarded-For"], h["X-Forwarded-Proto"], h["X-Forwarded-Host"], h["X-Real-Ip"]) != want {
				t.Errorf("%s: the app got %v", path, h)
			}
		}
	})
}

func TestUpstreamSharesTheLoadAndPassesOverADeadApp(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		a, b, c := serveAt(t, "tcp", "127.0.0.1:0", saying("a")), serveAt(t, "tcp", "127.0.0.1:0", saying("b")), fmt.Sprint("127.0.0.1:", testkit.FreePort(t))
		o := start(fmt.Sprintf("upstream %s %s %s {;OPTION;}", a.Addr, c, b.Addr))
		v := visitorOf(t, o)
		answers := func() (all string) {
			for i := range 30 {
				all += v.Post("/", visitor.Object{"text": strings.Repeat("x", i%2*100_000)}).OK().Body
			}
			return all
		}
		if got := answers(); strings.Count(got, "a") < 12 || strings.Count(got, "b") < 12 {
			t.Errorf("two live apps answered %s", got)
		}
		o.WaitLog("upstream_passed_over")

		// The only live one is the one that was found dead a moment ago.
		a.Close()
		b.Close()
		v.Get("/").Want(502)
		serveAt(t, "tcp", c, saying("c"))
		if got := answers(); got != strings.Repeat("c", 30) {
			t.Errorf("the last app answered %s", got)
		}
		serveAt(t, "tcp", a.Addr, saying("a"))
		testkit.Eventually(t, "the first app to get requests again", func() bool { return v.Get("/").OK().Body == "a" })
	})
}

func TestUpstreamLeavesABodyForTheErrorRoute(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		main, spare := serveAt(t, "tcp", "127.0.0.1:0", saying("main")), origin.Echo(t)
		v := visitorOf(t, start("upstream "+main.Addr+" {;OPTION;};handle_errors 502 {;upstream "+spare.Addr+";}"))
		v.Post("/", visitor.Object{"order": 1}).OK()
		main.Close()
		time.Sleep(20 * time.Millisecond) // A connection that answered an instant ago is not probed.
		v.Post("/", visitor.Object{"order": 2}).OK()
		if got := spare.Last().Body; !strings.Contains(string(got), `"order":2`) {
			t.Errorf("the spare app got %q", got)
		}
	})
}

func TestUpstreamRepeatsNothingThatMayHaveHadAnEffect(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		var delivered atomic.Int64
		handler := func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			switch r.URL.Path {
			case "/fatal":
				delivered.Add(1)
				panic(http.ErrAbortHandler)
			case "/silent":
				delivered.Add(1)
				<-r.Context().Done()
			}
		}
		apps := serveAt(t, "tcp", "127.0.0.1:0", handler).Addr + " " + serveAt(t, "tcp", "127.0.0.1:0", handler).Addr
		o := start("upstream " + apps + " {;OPTION;};upstream /silent " + apps + " {;OPTION;timeout 500ms;}")
		s := &gateSite{Origin: o, t: t}
		for _, c := range []struct {
			request []string
			status  int
			most    int64
		}{
			{[]string{"POST /fatal", "Content-Length: 1", "", "x"}, 502, 1},
			{[]string{"POST /fatal", "Idempotency-Key: 1"}, 502, 1},
			{[]string{"DELETE /fatal", "Idempotency-Key: 1", "Connection: X-Other"}, 502, 1},
			{[]string{"GET /fatal"}, 502, 2},
			{[]string{"GET /silent"}, 504, 1},
		} {
			for range 2 { // Each app now has an idle connection.
				s.expect(200, "", "GET /")
			}
			s.expect(c.status, "", c.request[0], c.request[1:]...)
			testkit.Eventually(t, "the app to have had the request", func() bool { return delivered.Load() > 0 })
			if got := delivered.Swap(0); got > c.most {
				t.Errorf("%s was delivered %d times", c.request, got)
			}
		}
	})
}

func TestUpstreamIsSeenInLogsAndMetrics(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		var waiting atomic.Int64
		app := serveAt(t, "tcp", "127.0.0.1:0", func(w http.ResponseWriter, r *http.Request) {
			switch r.URL.Path {
			case "/silent":
				waiting.Add(1)
				<-r.Context().Done()
				waiting.Add(-1)
			case "/cut":
				w.Header().Set("Content-Length", "9")
			}
			_, _ = io.WriteString(w, "hello")
		})
		o := start("log;request_header X-Queue-Email private@example.com;request_body {;max_size 10;};upstream " + app.Addr + " {;OPTION;}")
		v := visitorOf(t, o)
		v.Get("/").OK()
		o.WaitLog(`"size":5,"status":200`)
		v.Post("/", visitor.Object{"text": "more than ten bytes"}).Want(413)
		if seen := transportSeen(t, "", "GET", o.URL+"/cut", ""); !strings.Contains(seen, "hello") || !strings.Contains(seen, "unexpected EOF") {
			t.Errorf("a reply that broke off: %s", seen)
		}
		o.WaitLog("aborting with incomplete response")

		ctx, leave := context.WithCancel(t.Context())
		defer leave()
		req, _ := http.NewRequestWithContext(ctx, http.MethodGet, o.URL+"/silent", nil)
		go func() {
			if res, err := http.DefaultClient.Do(req); err == nil {
				res.Body.Close()
			}
		}()
		testkit.Eventually(t, "the app to wait", func() bool { return waiting.Load() == 1 })
		if got := o.Admin("/reverse_proxy/upstreams"); !strings.Contains(got, `"num_requests":1`) {
			t.Errorf("with a request in flight: %s", got)
		}
		leave()
		testkit.Eventually(t, "the app to lose the visitor", func() bool { return waiting.Load() == 0 })
		o.WaitLog(`"status":499`)
		metrics := o.Admin("/metrics")
		for _, want := range []string{`caddy_reverse_proxy_upstreams_healthy{upstream="` + app.Addr + `"} 1`, `caddy_http_request_duration_seconds_count{code="499"`} {
			if !strings.Contains(metrics, want) {
				t.Errorf("the metrics lack %s", want)
			}
		}
		if strings.Contains(o.Logs(), "private@example.com") {
			t.Error("a customer's address is in the log")
		}
	})
}

func TestUpstreamSetsTheReverseProxysPlaceholders(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\nlog\nlog_append app {rp.upstream.hostport}\nupstream " + app.Addr + "\n}"})
	visitorOf(t, o).Get("/").OK()
	o.WaitLog(`"app":"` + app.Addr + `"`)
}

func TestUpstreamStreamsAtOnceAndKeepsWebSocketsOverAReload(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		sized := serveAt(t, "tcp", "127.0.0.1:0", func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Length", "100")
			_, _ = io.WriteString(w, "data: hello\n")
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		})
		o := start("upstream " + streamsApp(t, nil) + " {;OPTION;};upstream /sized " + sized.Addr + " {;OPTION;}")
		ctx, cancel := context.WithTimeout(t.Context(), testkit.Patience)
		defer cancel()
		socket, _, err := websocket.Dial(ctx, o.URL+"/socket", nil) //nolint:bodyclose // the library's
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = socket.CloseNow() }()
		o.Reload(nil)
		if err := socket.Write(ctx, websocket.MessageText, []byte("still here")); err != nil {
			t.Fatal(err)
		}
		if _, message, err := socket.Read(ctx); string(message) != "still here" {
			t.Errorf("after a reload the WebSocket gave %q, %v", message, err)
		}
		for _, path := range []string{"/events", "/sized"} {
			res := streamsSend(t, visitorOf(t, o), false, http.MethodGet, path, nil)
			if line, err := bufio.NewReader(res.Body).ReadString('\n'); line != "data: hello\n" {
				t.Errorf("%s gave %q, %v", path, line, err)
			}
			res.Body.Close()
		}
	})
}

func TestUpstreamChecksEachUnixSocketsOwnHealth(t *testing.T) {
	bothWays(t, func(t *testing.T, start func(string) *origin.Origin) {
		var (
			addresses string
			probes    [2]atomic.Int64
		)
		for i, name := range []string{"well", "ill"} {
			socket := filepath.Join(testkit.ShortDir(t), name)
			addresses += " unix/" + socket
			serveAt(t, "unix", socket, func(w http.ResponseWriter, r *http.Request) {
				if r.URL.Path == "/up" && r.Host == "localhost" {
					if probes[i].Add(1); name == "ill" {
						w.WriteHeader(http.StatusServiceUnavailable)
					}
				}
				_, _ = io.WriteString(w, name)
			})
		}
		o := start("upstream" + addresses + " {;OPTION;health_uri /up;health_interval 20ms;}")
		testkit.Eventually(t, "many probes", func() bool { return probes[0].Load() > 20 && probes[1].Load() > 20 })
		for range 40 {
			if got := visitorOf(t, o).Get("/").OK().Body; got != "well" {
				t.Fatalf("the app that answered is %s", got)
			}
			time.Sleep(2 * time.Millisecond) // across several rounds of probes
		}
	})
}

func TestUpstreamReachesAnAppOverTLSByItsOwnName(t *testing.T) {
	t.Parallel()
	app := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, r.Host, " ", r.Header.Get("X-Forwarded-Host"))
	}))
	t.Cleanup(app.Close)
	o := origin.Start(t, origin.Options{Caddyfile: ":{$PORT} {\nupstream " + app.URL + " {\ntransport http {\ntls_insecure_skip_verify\n}\n}\n}"})
	if got, want := visitorOf(t, o).Get("/").OK().Body, fmt.Sprint(app.Listener.Addr(), " 127.0.0.1:", o.Port); got != want {
		t.Errorf("the app was asked for %s, want %s", got, want)
	}
}
