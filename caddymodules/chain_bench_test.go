package caddymodules_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// statusWriter costs nothing, so that a benchmark measures the server alone.
type statusWriter struct {
	header http.Header
	status int
}

func (w *statusWriter) Header() http.Header         { return w.header }
func (w *statusWriter) Write(p []byte) (int, error) { return len(p), nil }
func (w *statusWriter) WriteHeader(status int)      { w.status = status }

// BenchmarkChain serves requests with no network, beside Caddy with none of our modules.
func BenchmarkChain(b *testing.B) {
	token := strings.Repeat("t", 43)
	b.Setenv("QUEUE_SERVICE_TOKEN_BENCH", token)
	const (
		source = "servers {\ntrusted_proxies cloudflare\n}\n"
		guard  = "origin_guard {\nsecret X-Origin-Secret {env.QUEUE_SERVICE_TOKEN_BENCH}\n}\n"
	)
	for _, c := range []struct {
		name, global, site, peer string
		status                   int
	}{
		{"bare", "", "", "104.16.0.1:1", 204},
		{"client IP", source, "", "104.16.0.1:1", 204},
		{"guard", source, guard, "104.16.0.1:1", 204},
		{"guard throttle token", source, guard + "throttle 1000000000/1s\nservice_token\n", "104.16.0.1:1", 204},
		{"blocked", source, guard, "203.0.113.9:1", 403},
		{"throttled", source, guard + "throttle 1/1h\n", "104.16.0.1:1", 429},
	} {
		b.Run(c.name, func(b *testing.B) {
			server := provisionServer(b, "{\nlog {\noutput discard\n}\n"+c.global+"}\n:1 {\n"+c.site+"respond 204\n}")
			r, w := httptest.NewRequest(http.MethodGet, "/api/orders/42", nil), &statusWriter{header: http.Header{}}
			r.RemoteAddr, r.Body = c.peer, nil
			r.Header = http.Header{
				"Cf-Connecting-Ip": {"198.51.100.7"}, "X-Forwarded-For": {"198.51.100.7"}, "Cf-Ray": {"8f1d2c3b4a596877-YYZ"},
				"Accept": {"*/*"}, "Accept-Encoding": {"gzip"}, "User-Agent": {"bench"}, "Connection": {"Keep-Alive"},
			}
			secret := []string{token}
			b.ReportAllocs()
			for b.Loop() {
				delete(r.Header, "X-Queue-Service")
				r.Header["X-Origin-Secret"], r.Header["X-Queue-Service-Token"] = secret, secret
				server.ServeHTTP(w, r)
			}
			if b.N > 1 && w.status != c.status {
				b.Fatalf("answered %d, want %d", w.status, c.status)
			}
		})
	}
}

func provisionServer(b *testing.B, caddyfile string) *caddyhttp.Server {
	b.Helper()
	raw, err := adapt(caddyfile)
	if err != nil {
		b.Fatal(err)
	}
	var config caddy.Config
	if err := json.Unmarshal(raw, &config); err != nil {
		b.Fatal(err)
	}
	ctx, err := caddy.ProvisionContext(&config)
	if err != nil {
		b.Fatal(err)
	}
	module, err := ctx.App("http")
	app, ok := module.(*caddyhttp.App)
	if !ok {
		b.Fatal(err)
	}
	server := app.Servers["srv0"]
	// There is no connection to set deadlines on.
	server.ReadIdleTimeout, server.WriteIdleTimeout = 0, 0
	return server
}
