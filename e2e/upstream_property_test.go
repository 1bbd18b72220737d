package e2e

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// An exchange is a request, and what a scripted app does about it.
type exchange struct {
	Method, Target, Body      string
	Header                    http.Header
	HTTP2, Chunked, Trailer   bool
	Reply                     string
	Split                     int // The app pauses after this many bytes.
	Pause                     time.Duration
	HangUp, Untyped, Breaking bool
}

func oneOf[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func drawRequest(random *rand.Rand) *exchange {
	e := &exchange{
		Method: oneOf(random, "GET", "GET", "GET", "POST", "POST", "HEAD", "PUT", "DELETE", "OPTIONS", "PROPFIND"),
		Target: oneOf(random, "/", "/a%2Fb/%C3%A9?q=1;2&r=%zz", "/encoded/a", "/x?", "/a//b/"),
		HTTP2:  random.IntN(3) == 0, Header: http.Header{"User-Agent": {oneOf(random, "", "a browser")}},
	}
	lines := []string{
		"Accept-Encoding: gzip", "Accept-Encoding: identity", "Range: bytes=0-", "Via: 1.1 edge", `Cookie: a={"b": 1}`, "X-Twice: 1", "X-Twice: 2",
		"X-Empty: ", "X-Forwarded-For: 203.0.113.9", "X-Forwarded-Proto: https", "Proxy-Authorization: Basic eDp5", "Alt-Svc: clear", "Idempotency-Key: 1",
		"X-Latin: caf\xe9", "X-Large: " + strings.Repeat("x", 20<<10), "Incremental: ?1",
	}
	if !e.HTTP2 {
		lines = append(lines, "Connection: Keep-Alive", "Connection: close", "Connection: X-Twice", "Keep-Alive: timeout=5", "Te: gzip", "Te: trailers", "Upgrade: unasked")
	}
	for range random.IntN(5) {
		name, value, _ := strings.Cut(oneOf(random, lines...), ": ")
		e.Header.Add(name, value)
	}
	if e.Method != http.MethodHead && (e.Method[0] == 'P' || random.IntN(10) == 0) {
		e.Body = strings.Repeat("b", oneOf(random, 0, 1, 1000, 1000, 64<<10, 64<<10+1, 300<<10))
		e.Chunked = e.Body != "" && e.Method[0] == 'P' && random.IntN(6) == 0
		e.Trailer = e.Chunked && random.IntN(2) == 0
	}
	return e
}

func (e *exchange) drawReply(random *rand.Rand, id int) {
	status := oneOf(random, 200, 200, 200, 200, 201, 204, 302, 304, 404, 500)
	content := fmt.Sprintf("<html>%d", id) + strings.Repeat("x", oneOf(random, 0, 0, 600, 4000, 4096, 70_000, 300_000))
	head := oneOf(random, "", "", "", "", "HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\nKeep-Alive: no\r\n\r\nHTTP/1.1 102 Processing\r\n\r\n") +
		fmt.Sprintf("HTTP/1.1 %d Any\r\nDate: then\r\nX-Exchange: %d\r\n", status, id)
	for range random.IntN(4) {
		head += oneOf(random, "Server: app", "set-cookie: a=1", "Set-Cookie: b=2", "Via: 1.0 inner", "Alt-Svc: h3", "Keep-Alive: timeout=5", "Connection: keep-alive",
			"Connection: X-Private\r\nX-Private: 1", "Pragma: no-cache", "X-Folded: a\r\n b", "X-Empty:", "X-Long: "+strings.Repeat("l", 5000), "Proxy-Authenticate: Basic") + "\r\n"
	}
	if random.IntN(6) == 0 {
		var zipped strings.Builder
		w := gzip.NewWriter(&zipped)
		_, _ = io.WriteString(w, content)
		_ = w.Close()
		head, content = head+"Content-Encoding: gzip\r\n", zipped.String()
	} else {
		e.Untyped = random.IntN(6) == 0
	}
	if !e.Untyped {
		head += "Content-Type: " + oneOf(random, "text/html", "application/json", "text/event-stream") + "\r\n"
	}
	switch oneOf(random, "sized", "sized", "sized", "sized", "chunked", "trailers", "closed") {
	case "sized":
		head += fmt.Sprintf("Content-Length: %d\r\n", len(content))
	case "chunked":
		head, content = head+"Transfer-Encoding: chunked\r\n", fmt.Sprintf("3\r\n%s\r\n%x;x=y\r\n%s\r\n0\r\n\r\n", content[:3], len(content)-3, content[3:])
	case "trailers":
		head += "Transfer-Encoding: chunked\r\n" + oneOf(random, "", "Trailer: Sum\r\n")
		content = fmt.Sprintf("%x\r\n%s\r\n0\r\nSum: %d\r\n\r\n", len(content), content, id)
	default:
		head, e.HangUp = head+"Connection: close\r\n", true
	}
	if e.Method == http.MethodHead || status == 204 || status == 304 {
		content = ""
	}
	e.Reply = head + "\r\n" + content
	e.Split = random.IntN(len(e.Reply))
	switch oneOf(random, "", "", "", "", "", "", "slow", "surplus", "cut", "nonsense") {
	case "slow":
		e.Pause = oneOf(random, time.Millisecond, 70*time.Millisecond)
	case "surplus":
		if !e.HangUp {
			e.Reply += "HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nstolen"
		}
	case "cut":
		// A reply that ends by closing cannot be told from one that was cut.
		if !e.HangUp {
			e.Reply = e.Reply[:oneOf(random, 0, 20, e.Split)]
			e.Split, e.HangUp, e.Breaking = 0, true, true
		}
	case "nonsense":
		e.Reply = oneOf(random, "SSH-2.0-x\r\n", "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab", "HTTP/1.1 200 OK\r\nTransfer-Encoding: br\r\n\r\n",
			"HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\n", "HTTP/1.1 200 OK\r\nNo colon\r\nContent-Length: 0\r\n\r\n", "HTTP/1.1 200 OK\r\nX: a\x00b\r\nContent-Length: 0\r\n\r\n")
		e.Split = 0
	}
}

// A scriptedApp answers as the current exchange says, and keeps each request as it arrived.
type scriptedApp struct {
	net.Listener
	mu       sync.Mutex
	current  *exchange
	received []string
}

func startScriptedApp(t *testing.T) *scriptedApp {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	app := &scriptedApp{Listener: listener}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go app.converse(conn)
		}
	}()
	return app
}

func (app *scriptedApp) converse(conn net.Conn) {
	defer conn.Close()
	var wire bytes.Buffer
	for reader := bufio.NewReader(io.TeeReader(conn, &wire)); ; wire.Reset() {
		req, err := http.ReadRequest(reader)
		if err != nil {
			return
		}
		body, err := io.ReadAll(req.Body)
		head, _, _ := strings.Cut(wire.String(), "\r\n\r\n")
		app.mu.Lock()
		e := app.current
		app.received = append(app.received, fmt.Sprint(head, "\n", len(body), strings.Trim(string(body), "b"), req.Trailer, err))
		app.mu.Unlock()
		_, _ = io.WriteString(conn, e.Reply[:e.Split])
		time.Sleep(e.Pause)
		if _, _ = io.WriteString(conn, e.Reply[e.Split:]); e.HangUp {
			return
		}
	}
}

// play returns what the visitor saw, and each request that the app got.
func (app *scriptedApp) play(t *testing.T, e *exchange, client *http.Transport, port int) (visitorSaw string, appSaw []string) {
	app.mu.Lock()
	app.current, app.received = e, nil
	app.mu.Unlock()
	var (
		mu    sync.Mutex
		early []string
	)
	ctx := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{Got1xxResponse: func(code int, header textproto.MIMEHeader) error {
		mu.Lock()
		defer mu.Unlock()
		early = append(early, fmt.Sprint(code, header))
		return nil
	}})
	req, err := http.NewRequestWithContext(ctx, e.Method, "http://127.0.0.1:"+strconv.Itoa(port)+e.Target, strings.NewReader(e.Body))
	if err != nil {
		t.Fatal(err)
	}
	req.Host, req.Header = "app.example", e.Header.Clone()
	if e.Chunked {
		req.ContentLength = -1
	}
	if e.Trailer {
		req.Trailer = http.Header{"Sum": {"1"}}
	}
	// How much of a broken reply arrives is a matter of timing.
	visitorSaw = "a broken reply"
	if res, err := client.RoundTrip(req); err == nil {
		defer res.Body.Close()
		if content, err := readUnzipped(res); err == nil {
			if res.Header.Get("Date") != "then" {
				res.Header.Del("Date")
			}
			if e.Untyped { // Whether a type is guessed is a race in reverse_proxy.
				res.Header.Del("Content-Type")
			}
			mu.Lock()
			defer mu.Unlock()
			visitorSaw = fmt.Sprint(early, res.StatusCode, res.Header, res.TransferEncoding, res.Trailer, len(content), strings.TrimRight(string(content), "x"))
		}
	}
	app.mu.Lock()
	defer app.mu.Unlock()
	return visitorSaw, app.received
}

// readUnzipped undoes gzip, whose bytes depend on when the stream was flushed.
func readUnzipped(res *http.Response) ([]byte, error) {
	content, err := io.ReadAll(res.Body)
	if err != nil || len(content) == 0 || res.Header.Get("Content-Encoding") != "gzip" {
		return content, err
	}
	res.Header.Del("Content-Length")
	res.TransferEncoding = nil
	unzipped, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipped)
}

func TestUpstreamServesAsReverseProxyDoes(t *testing.T) {
	t.Parallel()
	app := startScriptedApp(t)
	// The first is the model. It reuses no connection, so that no earlier exchange can mislead it.
	proxies := []string{
		"reverse_proxy APP {\nheader_up X-Forwarded-For {client_ip}\ntransport http {\nkeepalive_idle_conns_per_host -1\n}\n}",
		"upstream APP",
		"upstream APP {\nlb_policy first\n}", // This option sends every request to the reverse proxy inside.
	}
	caddyfile, ports := "{\nservers {\nprotocols h1 h2c\nmax_header_size 144KiB\ntrusted_proxies static 127.0.0.1\n}\n}\n", make([]int, len(proxies))
	for i, proxy := range proxies {
		ports[i] = testkit.FreePort(t)
		caddyfile += fmt.Sprintf(":%d {\nheader X-Ours 1\nheader +Set-Cookie ours=1\nencode /encoded/* gzip {\nminimum_length 1\n}\n%s\n"+
			"handle_errors {\nrespond \"failed with {err.status_code}\" {err.status_code}\n}\n}\n", ports[i], strings.Replace(proxy, "APP", app.Addr().String(), 1))
	}
	o := origin.Start(t, origin.Options{Caddyfile: caddyfile})
	var h2c http.Protocols
	h2c.SetUnencryptedHTTP2(true)

	random, broken := rand.New(rand.NewPCG(18, 8)), 0
	for id := range 600 {
		e := drawRequest(random)
		e.drawReply(random, id)
		var wantVisitor, wantApp string
		for i, port := range ports {
			// A new connection, since this client would itself send a request again if an old one broke.
			client := &http.Transport{DisableCompression: true, ResponseHeaderTimeout: testkit.Patience}
			if e.HTTP2 {
				client.Protocols = &h2c
			}
			visitorSaw, appSaw := app.play(t, e, client, port)
			client.CloseIdleConnections()
			if len(appSaw) == 0 {
				t.Fatalf("exchange %d did not reach the app through %s: %s", id, proxies[i], visitorSaw)
			}
			if i == 0 {
				wantVisitor, wantApp = visitorSaw, appSaw[0]
			}
			mayRepeat := e.Breaking && e.Body == "" && strings.Contains("GET HEAD OPTIONS", e.Method)
			if visitorSaw != wantVisitor || appSaw[0] != wantApp || len(appSaw) > 2 || len(appSaw) == 2 && !mayRepeat {
				t.Fatalf("exchange %d through %s\n%.400q\nthe visitor saw %.900q\n   and not this %.900q\nthe app saw %.900q\nand not this %.900q",
					id, proxies[i], fmt.Sprintf("%+v", []any{e.Method, e.Target, e.HTTP2, e.Split, e.Pause, e.Reply}), visitorSaw, wantVisitor, appSaw, wantApp)
			}
		}
		if !strings.Contains(wantVisitor, fmt.Sprintf("X-Exchange:[%d]", id)) {
			broken++
		}
	}
	if broken < 50 || broken > 200 {
		t.Errorf("%d of 600 exchanges failed in all three, and about a fifth should", broken)
	}
	if logs := o.Logs(); strings.Contains(logs, "panic") {
		t.Error(logs)
	}
}
