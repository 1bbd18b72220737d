package zone

import (
	"context"
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"testing"
)

// Proxy behaves as Cloudflare does before an origin.
type Proxy struct {
	// Origin is the address of a server that speaks TLS.
	Origin string
	// Certificates are shown to visitors, and to an origin that asks for one.
	Certificates []tls.Certificate
	// Secret is sent as X-Origin-Secret.
	Secret string
	// Rule may answer in the origin's place, and reports whether it did.
	Rule func(http.ResponseWriter, *http.Request) bool
}

// Start serves until the test ends, and returns the port.
func (p Proxy) Start(t testing.TB) int {
	t.Helper()
	proxy := &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.Scheme, r.Out.URL.Host = "https", r.In.Host
			r.Out.Header.Set("CF-Connecting-IP", "198.51.100.9")
			r.Out.Header.Set("X-Origin-Secret", p.Secret)
		},
		Transport: &http.Transport{
			DisableKeepAlives: true,
			TLSClientConfig:   &tls.Config{InsecureSkipVerify: true, Certificates: p.Certificates},
			DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
				return new(net.Dialer).DialContext(ctx, network, p.Origin)
			},
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(521) },
	}
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("CF-RAY", "8f1c2d3e4a5b6c7d-YYZ")
		if p.Rule == nil || !p.Rule(w, r) {
			proxy.ServeHTTP(w, r)
		}
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.TLS = &tls.Config{Certificates: p.Certificates}
	server.StartTLS()
	t.Cleanup(server.Close)
	return server.Listener.Addr().(*net.TCPAddr).Port
}
