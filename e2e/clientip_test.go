package e2e

import (
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestClientIPCannotBeChosenInAnyMode(t *testing.T) {
	const forged, edge = "X-Forwarded-For: 6.6.6.6", "X-Forwarded-For: 6.6.6.6, 104.16.0.1"
	type lines = []string
	type probe struct {
		headers lines
		client  string
		passes  bool
	}
	s := gateStart(t, origin.Options{
		Caddyfile: gateConfig("", ""),
		Files:     map[string]string{"ranges.txt": "\xff\xfe#\x00\r\x00\n\x001\x002\x007\x00.\x000\x00.\x000\x00.\x001\x00,\x00"},
	})
	for source, probes := range map[string][]probe{
		"": {{lines{gateVia, edge}, "127.0.0.1", false}},
		gateLoopbackIsEdge: {
			{lines{gateVia, forged}, gateVisitor, true},
			{lines{"CF-Connecting-IP: ::ffff:" + gateVisitor}, gateVisitor, true},
			{lines{"CF-Connecting-IP: 240.0.0.1", "CF-Connecting-IPv6: 2001:db8::1"}, "2001:db8::1", true},
			{lines{gateVia, "CF-Connecting-IPv6: 2001:db8::1"}, gateVisitor, true},
			{lines{forged}, "127.0.0.1", false},
			{lines{"CF-Connecting-IP:", forged}, "127.0.0.1", false},
			{lines{"CF-Connecting-IP: nonsense", forged}, "127.0.0.1", false},
			{lines{gateVia + ", 6.6.6.6"}, "127.0.0.1", false},
			{lines{gateVia, gateVia}, "127.0.0.1", false},
		},
		"file ranges.txt": {{lines{gateVia}, gateVisitor, true}},
		"router 127.0.0.0/8": {
			{lines{gateVia, edge}, gateVisitor, true},
			{lines{gateVia, edge + ", 203.0.113.9"}, "203.0.113.9", false},
			{lines{gateVia, edge, "X-Forwarded-For: ::ffff:203.0.113.9"}, "203.0.113.9", false},
			{lines{edge}, "104.16.0.1", false},
			{lines{gateVia}, "127.0.0.1", false},
		},
		"router 10.0.0.0/8": {{lines{gateVia, edge}, "127.0.0.1", false}},
		"tunnel":            {{lines{gateVia, forged}, gateVisitor, true}, {lines{forged}, "127.0.0.1", false}},
		"tunnel 10.0.0.0/8": {{lines{gateVia}, "127.0.0.1", false}},
	} {
		s.SetCaddyfile(gateConfig(source, "origin_guard /guarded"))
		s.Reload(nil)
		for _, p := range probes {
			if got := s.send("GET /", p.headers...).seen().Header.Get("X-Client"); got != p.client {
				t.Errorf("%q, %q: the client is %q, want %q", source, p.headers, got, p.client)
			}
			if got := s.send("GET /guarded", p.headers...); p.passes && got.status != 200 || !p.passes && (got.status != 403 || got.body != gateBlocked) {
				t.Errorf("%q, %q: the guard answered %d %s", source, p.headers, got.status, got.body)
			}
		}
	}
}

func TestClientIPIsOneAddressWhateverTheServerOptions(t *testing.T) {
	s := gateStart(t, origin.Options{Caddyfile: gateConfig("", "")})
	for i, option := range []string{"", "client_ip_headers X-Forwarded-For X-Real-IP", "trusted_proxies_strict"} {
		config := gateConfig(gateLoopbackIsEdge, "log;@other not client_ip "+gateVisitor+";respond @other 418")
		s.SetCaddyfile(strings.Replace(config, "client_ip_headers CF-Connecting-IP X-Forwarded-For", option, 1))
		s.Reload(nil)
		got := s.expect(200, "", "GET /", gateVia, "X-Forwarded-For: 6.6.6.6", "X-Real-IP: 6.6.6.6")
		gateExpectHeaders(t, got.seen().Header, map[string]string{"X-Client": gateVisitor})
		testkit.Eventually(t, "the access log to name the visitor", func() bool {
			return strings.Count(s.Logs(), `"client_ip":"`+gateVisitor+`"`) == i+1
		})
	}
}

func TestClientIPOverAUnixSocket(t *testing.T) {
	socket := filepath.Join(testkit.ShortDir(t), "origin.sock")
	config := func(source string) string {
		return strings.Replace(gateConfig(source, "origin_guard"), "bind 127.0.0.1", "bind unix/"+socket, 1)
	}
	s := gateStart(t, origin.Options{Caddyfile: config("")})
	if got := gateSend(t, "unix", socket, "GET /", gateVia); got.body != gateBlocked {
		t.Errorf("with no tunnel: %d %s", got.status, got.body)
	}
	s.SetCaddyfile(config("tunnel"))
	s.Reload(nil)
	gateExpectHeaders(t, gateSend(t, "unix", socket, "GET /", gateVia).seen().Header, map[string]string{"X-Client": gateVisitor})
}

func TestClientIPRefreshKeepsTheLastGoodList(t *testing.T) {
	var list atomic.Pointer[string]
	list.Store(new("203.0.113.0/24"))
	published := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, *list.Load())
	}))
	defer published.Close()
	s := gateStart(t, origin.Options{Caddyfile: gateConfig("router 127.0.0.1;interval 50ms;url "+published.URL, "origin_guard")})
	trusts := func(hop string) bool { return s.send("GET /", gateVia, "X-Forwarded-For: "+hop).status == 200 }
	testkit.Eventually(t, "the downloaded list", func() bool { return trusts("203.0.113.9") })

	for reply, logged := range map[string]string{"0.0.0.0/0": "too wide", "10.0.0.0/8": "is private", "": "holds no ranges"} {
		list.Store(&reply)
		s.WaitLog(logged)
		s.Reload(nil)
		if !trusts("203.0.113.9") || trusts("10.0.0.1") || trusts("104.16.0.1") {
			t.Errorf("the reply %q and a reload changed the list", reply)
		}
	}
}
