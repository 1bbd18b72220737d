package e2e

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func TestGuardRefusesDirectRequests(t *testing.T) {
	s := gateStart(t, origin.Options{Caddyfile: gateConfig("", "origin_guard")})
	got := s.expect(403, "direct_origin_blocked", "GET /orders?q=private", gateVia, "CF-RAY: 8f1d2c3b4a596877-YYZ", "X-Note: private")
	if got.body != gateBlocked || got.header.Get("Content-Type") != "application/json" {
		t.Errorf("got %q as %s", got.body, got.header.Get("Content-Type"))
	}
	s.WaitLog(`"reason":"hop_not_cloudflare","cf_ray":"8f1d2c3b4a596877-YYZ"`)
	if logs := s.Logs(); !strings.Contains(logs, `"msg":"direct_origin_blocked","path":"/orders","remote_addr":"127.0.0.1:`) || strings.Contains(logs, "private") {
		t.Error("the log line is wrong")
	}
	for _, request := range []string{"POST /health", "GET /health/ready", "GET /health/", "GET /Health", "GET /x/../health", "GET /%68ealth"} {
		s.expect(403, "direct_origin_blocked", request)
	}
	if n := len(s.app.Requests()); n > 0 {
		t.Errorf("%d requests reached the upstream", n)
	}
	s.expect(200, "", "HEAD /health")
	gateExpectHeaders(t, s.expect(200, "", "GET /health", "X-Queue-Subject: x").seen().Header, map[string]string{"X-Queue-Subject": ""})
	s.expectMetric(`queue_origin_guard_requests_total{reason="hop_not_cloudflare",verdict="blocked"} 7`)
	s.expectMetric(`queue_origin_guard_requests_total{reason="",verdict="allowed"} 2`)
}

func TestGuardWithoutOurIPSourceTrustsNoOtherProxy(t *testing.T) {
	config := strings.Replace(gateConfig("", "origin_guard"), "cloudflare {\n\n}", "static private_ranges", 1)
	s := gateStart(t, origin.Options{Caddyfile: config})
	s.expect(403, "direct_origin_blocked", "GET /", gateVia)
	gateExpectHeaders(t, s.send("GET /health", gateVia).seen().Header, map[string]string{"X-Client": "127.0.0.1"})
	s.WaitLog("has no trusted_proxies cloudflare")
}

func TestGuardSecretHeader(t *testing.T) {
	s := gateStart(t, origin.Options{
		Caddyfile: gateConfig(gateLoopbackIsEdge, "origin_guard {;secret x-origin-secret {env.NEW} {file.old};allow none;}"),
		Env:       map[string]string{"NEW": "new-value\n"},
		Files:     map[string]string{"old": "\ufeffold-value\r\n"},
	})
	for _, value := range []string{"new-value", "old-value"} {
		got := s.expect(200, "", "GET /", gateVia, "X-Origin-Secret: "+value)
		gateExpectHeaders(t, got.seen().Header, map[string]string{"X-Origin-Secret": ""})
	}
	for _, lines := range [][]string{
		{gateVia}, {gateVia, "X-Origin-Secret:"}, {gateVia, "X-Origin-Secret: new-valu"}, {gateVia, "X-Origin-Secret: {env.NEW}"},
		{gateVia, "X-Origin-Secret: guess", "X-Origin-Secret: new-value"}, {"X-Origin-Secret: new-value"},
	} {
		s.expect(403, "direct_origin_blocked", "GET /health", lines...)
	}
}

func TestGuardScrubsHeadersAndPathsInBothModes(t *testing.T) {
	config := gateConfig(gateLoopbackIsEdge, "origin_guard {;enforce {$ENFORCE:yes};};request_header X-Queue-Roles ours")
	s := gateStart(t, origin.Options{
		// Caddy drops underscore spellings by itself, unless told to expect them.
		Caddyfile: strings.Replace(config, "servers {", "servers {\nexpected_underscore_headers X_Queue_Email X_Real_IP", 1),
	})
	for enforce, via := range map[string]string{"yes": gateVia, "no": "X-Direct: 1"} {
		s.Reload(map[string]string{"ENFORCE": enforce})
		got := s.expect(200, "", "GET /ids/a%2Fb//c..d?next=/../x", via,
			"X-Queue-Subject: x", "X_Queue_Subject: x", "X_Queue_Email: x", "x-queue-roles: x", "Connection: X-Queue-Roles, X-Forwarded-For",
			"X-Forwarded-Host: x", "Forwarded: for=x", "X-Real-IP: x", "X_Real_IP: x", "True-Client-IP: x", "X-Other: kept").seen()
		gateExpectHeaders(t, got.Header, map[string]string{
			"X-Queue-Subject": "", "X_Queue_Subject": "", "X_Queue_Email": "", "X-Queue-Roles": "ours", "X-Other": "kept",
			"X-Forwarded-Host": "localhost", "Forwarded": "", "X-Real-IP": "", "X_Real_IP": "", "True-Client-IP": "",
		})
		if got.URI != "/ids/a%2Fb//c..d?next=/../x" {
			t.Errorf("the upstream got %s", got.URI)
		}
		for _, path := range []string{"/a/../b", "/a/%2e%2E/b", "/a%2F..%2Fb", "/./a", "/a/..;/b", `/a\b`, "//a/b"} {
			s.expect(400, "bad_path", "GET "+path, via)
		}
	}
	s.WaitLog("origin_guard is in report mode")
	s.WaitLog(`"msg":"direct_origin_seen"`)
	s.expectMetric(`queue_origin_guard_requests_total{reason="missing_cf_connecting_ip",verdict="reported"} 1`)
}

func TestGuardFlipsUnderLoadWithNoFailedRequest(t *testing.T) {
	s := gateStart(t, origin.Options{Caddyfile: gateConfig(gateLoopbackIsEdge,
		"origin_guard {;enforce {$FLAG_ENFORCE_QUEUE_CF_ORIGIN:false};};throttle 1000000/1h;respond 204")})
	var stop atomic.Bool
	var served atomic.Int64
	var load sync.WaitGroup
	defer load.Wait()
	defer stop.Store(true)
	for range 4 {
		load.Go(func() {
			client := http.Client{Transport: new(http.Transport)}
			defer client.CloseIdleConnections()
			req, _ := http.NewRequest(http.MethodGet, s.URL, nil)
			req.Header.Set("CF-Connecting-IP", gateVisitor)
			for !stop.Load() {
				resp, err := client.Do(req)
				if err != nil || resp.StatusCode != 204 {
					t.Errorf("a request failed: %v, %v", resp, err)
					return
				}
				resp.Body.Close()
				served.Add(1)
			}
		})
	}
	for i := range 6 {
		before := served.Load()
		testkit.Eventually(t, "more load", func() bool { return served.Load() > before+20 || t.Failed() })
		s.Reload(map[string]string{"FLAG_ENFORCE_QUEUE_CF_ORIGIN": fmt.Sprint(i%2 == 0)})
		s.expect([]int{403, 204}[i%2], "", "GET /")
	}
}

func TestGuardOriginPull(t *testing.T) {
	ca := standin.NewAuthority(t, "pulls")
	ours, expired, foreign := ca.KeyPair(90)[0], ca.KeyPair(-1)[0], standin.NewAuthority(t, "pulls").KeyPair(90)[0]
	config := gateConfig(gateLoopbackIsEdge, "tls server.pem server.pem;origin_guard {;origin_pull ca.pem;}")
	s := gateStart(t, origin.Options{
		Caddyfile: strings.NewReplacer(":{$PORT}", "https://localhost:{$PORT}", "servers {", "auto_https disable_redirects\nservers {").Replace(config),
		Files:     map[string]string{"ca.pem": "\ufeff" + strings.ReplaceAll(ca.PEM, "\n", "\r\n"), "server.pem": ca.Issue(90, "localhost")},
	})
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM([]byte(ca.PEM))
	for name, c := range map[string]struct {
		certificate *tls.Certificate
		path        string
		status      int
	}{
		"ours": {&ours, "/", 200}, "ours again": {&ours, "/", 200}, "expired": {&expired, "/", 403}, "another CA's": {&foreign, "/", 403},
		"none": {new(tls.Certificate), "/", 403}, "none, on an allowed path": {new(tls.Certificate), "/health", 200},
	} {
		client := http.Client{Transport: &http.Transport{ForceAttemptHTTP2: true, TLSClientConfig: &tls.Config{
			RootCAs:              roots,
			GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return c.certificate, nil },
		}}}
		req, _ := http.NewRequest(http.MethodGet, fmt.Sprintf("https://localhost:%d%s", s.Port, c.path), nil)
		req.Header.Set("CF-Connecting-IP", gateVisitor)
		resp, err := client.Do(req)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		body, _ := io.ReadAll(resp.Body)
		resp.Body.Close()
		client.CloseIdleConnections()
		if resp.StatusCode != c.status || resp.ProtoMajor != 2 {
			t.Errorf("%s: got %s %s %s", name, resp.Proto, resp.Status, body)
		}
	}
}
