package inline

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/url"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	log.SetOutput(io.Discard) // net/http logs every unsolicited reply
	_ = flag.Set("rapid.seed", "7")
	_ = flag.Set("rapid.checks", "300")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func smallHeads(t *http.Transport) { t.MaxResponseHeaderBytes = 1024 }

const chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n"

func gzipReply(compressed string) string {
	return strings.Replace(ok(compressed), "\r\n", "\r\nContent-Encoding: GZip\r\n", 1)
}

// Each reply is followed by a request that must get its own answer, on the
// same connection only where reuse is true.
func TestRepliesReadAlike(t *testing.T) {
	hint := "HTTP/1.1 103 Early Hints\r\nLink: </" + strings.Repeat("a", 600) + ">\r\n\r\n"
	for _, c := range []struct {
		name, method, reply  string
		hangUp, fails, reuse bool
	}{
		{name: "sized", reply: ok("hello"), reuse: true},
		{name: "empty", reply: ok(""), reuse: true},
		{name: "large", reply: ok(strings.Repeat("x", 1<<20)), reuse: true},
		{name: "chunked", reply: chunked + "\r\n2\r\nhe\r\n3;x=y\r\nllo\r\n0\r\n\r\n", reuse: true},
		{name: "trailers", reply: chunked + "Trailer: Sum\r\n\r\n1\r\na\r\n0\r\nSum: 1\r\nExtra: 2\r\n\r\n", reuse: true},
		{name: "chunked and sized", reply: chunked + "Content-Length: 1\r\n\r\n2\r\nab\r\n0\r\n\r\n"},
		{name: "HEAD", method: "HEAD", reply: "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n"},
		{name: "HEAD of nothing", method: "HEAD", reply: ok(""), reuse: true},
		{name: "HEAD chunked", method: "HEAD", reply: chunked + "\r\n"},
		{name: "204", reply: "HTTP/1.1 204 No Content\r\n\r\n", reuse: true},
		{name: "304 sized", reply: "HTTP/1.1 304 Not Modified\r\nContent-Length: 9\r\nContent-Encoding: gzip\r\n\r\n"},
		{name: "early hints", reply: hint + "HTTP/1.1 100 Continue\r\n\r\n" + ok("a"), reuse: true},
		{name: "gzip", reply: gzipReply(gzipped("hello")), reuse: true},
		{name: "gzip twice", reply: gzipReply(gzipped("a") + gzipped("b")), reuse: true},
		{name: "gzip that is not", reply: gzipReply("plain text, really"), fails: true, reuse: true},
		{name: "HTTP/1.0 keep-alive", reply: "HTTP/1.0 200 OK\r\nConnection: keep-alive\r\nContent-Length: 1\r\n\r\na", reuse: true},
		{name: "HTTP/1.0", reply: "HTTP/1.0 200 OK\r\nContent-Length: 1\r\n\r\na"},
		{name: "says close", reply: "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 1\r\n\r\na"},
		{name: "ends by closing", reply: "HTTP/1.1 200 OK\r\n\r\nhello", hangUp: true},
		{name: "101 unasked", reply: "HTTP/1.1 101 Switching Protocols\r\n\r\n"},
		{name: "two replies", reply: ok("mine") + ok("stolen")},
		{name: "body too long", reply: ok("mine") + "!"},
		{name: "HEAD with a body", method: "HEAD", reply: ok(ok("stolen"))},
		{name: "204 with a body", reply: "HTTP/1.1 204 No Content\r\n\r\n" + ok("stolen")},
		{name: "nothing", hangUp: true, fails: true},
		{name: "not HTTP", reply: "SSH-2.0-x\r\n", fails: true},
		{name: "cut in the head", reply: "HTTP/1.1 200 OK\r\nContent-Le", hangUp: true, fails: true},
		{name: "cut in the body", reply: strings.TrimSuffix(ok("hello"), "lo"), hangUp: true, fails: true},
		{name: "cut in the trailer", reply: chunked + "\r\n1\r\na\r\n0\r\nSum", hangUp: true, fails: true},
		{name: "bad chunk", reply: chunked + "\r\nzz\r\n", fails: true},
		{name: "two lengths", reply: "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab", fails: true},
		{name: "unknown coding", reply: "HTTP/1.1 200 OK\r\nTransfer-Encoding: br\r\n\r\n", fails: true},
		{name: "head too large", reply: "HTTP/1.1 200 OK\r\nX: " + strings.Repeat("a", 2000) + "\r\n\r\n", fails: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			script := func(v visit) {
				if v.req.URL.Path != "/first" {
					echoPath(v)
					return
				}
				v.say(c.reply)
				if c.hangUp {
					v.hangUp()
				}
			}
			want := fetch(standard(smallHeads), request(t.Context(), c.method, serve(t, script).url+"/first"))
			transport, u := ours(t, smallHeads), serve(t, script)
			got := fetch(transport, request(t.Context(), c.method, u.url+"/first"))
			if !reflect.DeepEqual(got, want) {
				t.Errorf("inline:   %.300v\nstandard: %.300v", fmt.Sprint(got), fmt.Sprint(want))
			}
			if failed := got.Failure+got.BodyFailure != ""; failed != c.fails {
				t.Errorf("failed is %v, want %v", failed, c.fails)
			}
			if kept := transport.idle.size() == 1; kept != c.reuse {
				t.Errorf("connection kept is %v, want %v", kept, c.reuse)
			}
			mustEcho(t, transport, "GET", u.url, "/second")
			if reused := u.accepted.Load() == 1; reused != c.reuse {
				t.Errorf("connection reused is %v, want %v", reused, c.reuse)
			}
		})
	}
}

func TestRequestsWrittenAlike(t *testing.T) {
	header := func(name, value string) func(*http.Request) {
		return func(r *http.Request) { r.Header[name] = []string{value} }
	}
	for _, c := range []struct {
		name            string
		edit            func(*http.Request)
		option          func(*http.Transport)
		inline, refused bool
	}{
		{name: "plain", inline: true},
		{name: "cookies", edit: func(r *http.Request) { r.Header["Cookie"] = []string{`a={"b": 1}`, "c=d"} }, inline: true},
		{name: "no user agent", edit: header("User-Agent", ""), inline: true},
		{name: "own encoding", edit: header("Accept-Encoding", "br"), inline: true},
		{name: "empty encoding", edit: header("Accept-Encoding", ""), inline: true},
		{name: "range", edit: header("Range", "bytes=0-1"), inline: true},
		{name: "empty POST", edit: func(r *http.Request) { r.Method = "POST" }, inline: true},
		{name: "escaped path", edit: func(r *http.Request) { r.URL.Path, r.URL.RawPath = "/a/b", "/a%2Fb" }, inline: true},
		{name: "bad host", edit: func(r *http.Request) { r.Host = "a\r\nX: y" }},
		{name: "compression off", option: func(t *http.Transport) { t.DisableCompression = true }, inline: true},
		{name: "body", edit: func(r *http.Request) { r.Body, r.ContentLength = io.NopCloser(strings.NewReader("hi")), 2 }},
		{name: "upgrade", edit: header("Upgrade", "websocket")},
		{name: "close", edit: header("Connection", "close")},
		{name: "huge head", edit: header("Cookie", strings.Repeat("a", 128<<10))},
		{name: "keep-alive off", option: func(t *http.Transport) { t.DisableKeepAlives = true }},
		{name: "connection limit", option: func(t *http.Transport) { t.MaxConnsPerHost = 1 }},
		{name: "CRLF in a value", edit: header("X", "a\r\nInjected: b"), refused: true},
		{name: "NUL in a value", edit: header("X", "a\x00"), refused: true},
		{name: "space in a name", edit: header("X Y", "a"), refused: true},
		{name: "space in the method", edit: func(r *http.Request) { r.Method = "GET /x" }, refused: true},
		{name: "CRLF in the query", edit: func(r *http.Request) { r.URL.RawQuery = "a\r\nb" }, refused: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			var options []func(*http.Transport)
			if c.option != nil {
				options = append(options, c.option)
			}
			send := func(transport http.RoundTripper) string {
				u := serve(t, echoPath)
				req := request(t.Context(), "GET", u.url+"/p?q=1")
				if c.edit != nil {
					c.edit(req)
				}
				if got := fetch(transport, req); (got.Failure != "") != c.refused {
					t.Errorf("%T: failure is %q", transport, got.Failure)
				}
				return u.wire()
			}
			transport := ours(t, options...)
			if got, want := send(transport), send(standard(options...)); got != want {
				t.Errorf("inline:   %.300q\nstandard: %.300q", got, want)
			}
			if went := transport.idle.size() == 1; went != c.inline {
				t.Errorf("went inline is %v, want %v", went, c.inline)
			}
		})
	}
}

func TestForwardProxyIsUsed(t *testing.T) {
	target, proxy := serve(t, echoPath), serve(t, func(v visit) { v.say(ok("proxied")) })
	transport := ours(t, func(t *http.Transport) {
		t.Proxy = func(*http.Request) (*url.URL, error) { return url.Parse(proxy.url) }
	})
	if got := fetch(transport, request(t.Context(), "GET", target.url)); got.Body != "proxied" || target.accepted.Load() != 0 {
		t.Fatalf("got %+v", got)
	}
}

// turn is one request and the bytes that answer it.
type turn struct {
	Method, Reply string
	Split         int
	HangUp        bool
}

func drawTurn(t *rapid.T, id int) turn {
	content := fmt.Sprintf("<%d>", id) + strings.Repeat("x", rapid.SampledFrom([]int{0, 7, 4040, 4096, 9000}).Draw(t, "size"))
	tn := turn{Method: rapid.SampledFrom([]string{"GET", "GET", "HEAD", "DELETE"}).Draw(t, "method")}
	status := rapid.SampledFrom([]int{200, 200, 204, 304, 404, 500}).Draw(t, "status")
	head := strings.Repeat("HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n", rapid.IntRange(0, 2).Draw(t, "hints")) +
		fmt.Sprintf("HTTP/1.1 %d X\r\nTurn: %d\r\n", status, id)
	if rapid.Bool().Draw(t, "gzip") {
		head, content = head+"Content-Encoding: gzip\r\n", gzipped(content)
	}
	switch rapid.SampledFrom([]string{"sized", "chunked", "closed"}).Draw(t, "framing") {
	case "sized":
		head += fmt.Sprintf("Content-Length: %d\r\n", len(content))
	case "chunked":
		head += "Transfer-Encoding: chunked\r\n"
		content = fmt.Sprintf("%x\r\n%s\r\n0\r\nSum: %d\r\n\r\n", len(content), content, id)
	default:
		tn.HangUp = true
	}
	if tn.Method == http.MethodHead || status == 204 || status == 304 {
		content = ""
	}
	fault := rapid.SampledFrom([]string{"", "", "", "cut", "extra"}).Draw(t, "fault")
	if tn.HangUp || fault == "cut" {
		// Announced, or the next request would race the close.
		head, tn.HangUp = head+"Connection: close\r\n", true
	}
	tn.Reply = head + "\r\n" + content
	if fault == "cut" {
		tn.Reply = tn.Reply[:rapid.IntRange(1, len(tn.Reply)).Draw(t, "cut")]
	}
	tn.Split = rapid.IntRange(0, len(tn.Reply)-1).Draw(t, "split")
	if fault == "extra" && !tn.HangUp {
		tn.Reply += ok("stolen")
	}
	return tn
}

// However earlier replies were framed, split, cut or padded, each request
// reads on a shared pool as net/http reads it on a connection of its own.
func TestConversationsReadAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		turns := make([]turn, rapid.IntRange(1, 8).Draw(t, "turns"))
		for i := range turns {
			turns[i] = drawTurn(t, i)
		}
		u := serve(t, func(v visit) {
			i, _ := strconv.Atoi(v.req.URL.Path[1:])
			v.say(turns[i].Reply[:turns[i].Split])
			v.say(turns[i].Reply[turns[i].Split:])
			if turns[i].HangUp {
				v.hangUp()
			}
		})
		transport := ours(t)
		for i, tn := range turns {
			req := request(context.Background(), tn.Method, fmt.Sprintf("%s/%d", u.url, i))
			alone := standard()
			want := fetch(alone, req)
			alone.CloseIdleConnections()
			if got := fetch(transport, req); !reflect.DeepEqual(got, want) {
				t.Fatalf("turn %d\ninline:   %.300v\nstandard: %.300v", i, fmt.Sprint(got), fmt.Sprint(want))
			}
		}
	})
}
