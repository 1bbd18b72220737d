// Package standin plays the outside services on loopback, for tests: a Cloudflare zone with
// its DNS and certificates, Turnstile, Stripe, AWS KMS, a mail relay and an app that takes webhooks.
package standin

import (
	"context"
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"strconv"
	"testing"
	"time"
)

// Cloudflare behaves as Cloudflare does before an origin. It keeps its connections to
// the origin open, and caches by Cloudflare's default rules.
type Cloudflare struct {
	// Port is where visitors connect. By default it is any free one.
	Port int
	// Origin is the address of a server that speaks TLS, unless PlainOrigin is set.
	Origin      string
	PlainOrigin bool
	// Certificates are shown to visitors, and to an origin that asks for one.
	// With none, visitors speak plain HTTP.
	Certificates []tls.Certificate
	// Secret is sent as X-Origin-Secret.
	Secret string
	// ClientIP may say where a request comes from, in place of one address for all.
	ClientIP func(*http.Request) string
	// Rule may answer in the origin's place, and reports whether it did.
	Rule func(http.ResponseWriter, *http.Request) bool
	// CacheRule may override the default caching of a request.
	CacheRule func(*http.Request) CacheSetting
}

// Start serves until the test ends, and returns the port.
func (p Cloudflare) Start(t testing.TB) int {
	t.Helper()
	scheme := "https"
	if p.PlainOrigin {
		scheme = "http"
	}
	transport := &http.Transport{
		IdleConnTimeout:     900 * time.Second,
		MaxIdleConnsPerHost: 100,
		DisableCompression:  true,
		TLSClientConfig:     &tls.Config{InsecureSkipVerify: true, Certificates: p.Certificates},
		DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, network, p.Origin)
		},
	}
	t.Cleanup(transport.CloseIdleConnections)
	quiet := log.New(io.Discard, "", 0)
	proxy := &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.Scheme, r.Out.URL.Host = scheme, r.In.Host
			r.Out.Header.Set("CF-Connecting-IP", "198.51.100.9")
			if p.ClientIP != nil {
				r.Out.Header.Set("CF-Connecting-IP", p.ClientIP(r.In))
			}
			r.Out.Header.Set("X-Origin-Secret", p.Secret)
		},
		Transport:    &cache{origin: transport, rule: p.CacheRule, entries: map[string]entry{}},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(521) },
		ErrorLog:     quiet,
	}
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("CF-RAY", "8f1c2d3e4a5b6c7d-YYZ")
		if p.Rule == nil || !p.Rule(w, r) {
			proxy.ServeHTTP(w, r)
		}
	}))
	server.Config.ErrorLog = quiet
	if p.Port != 0 {
		listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(p.Port))
		if err != nil {
			t.Fatal(err)
		}
		server.Listener.Close()
		server.Listener = listener
	}
	if len(p.Certificates) == 0 {
		server.Start()
	} else {
		server.TLS = &tls.Config{Certificates: p.Certificates}
		server.StartTLS()
	}
	t.Cleanup(server.Close)
	return server.Listener.Addr().(*net.TCPAddr).Port
}
