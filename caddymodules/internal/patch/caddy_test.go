package patch_test

import (
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/headers"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
	_ "github.com/caddyserver/caddy/v2/modules/standard"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

// probe is a transport that applies every patch, and answers with what it was sent.
type probe struct {
	server               *caddyhttp.Server
	setsLimit, hasRoutes bool
	headerUp             string
}

var provisioned atomic.Pointer[probe]

func init() { caddy.RegisterModule(new(probe)) }

func (*probe) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.reverse_proxy.transport.probe", New: func() caddy.Module { return new(probe) }}
}

func mark(name string) caddyhttp.Middleware {
	return func(next caddyhttp.Handler) caddyhttp.Handler {
		return caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Add("Wrapped", name)
			return next.ServeHTTP(w, r)
		})
	}
}

func (p *probe) Provision(ctx caddy.Context) error {
	provisioned.Store(p)
	p.server, _ = ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server)
	patch.StopClientIPSearch(p.server)
	patch.RequestClientCertificates(p.server)
	patch.TakeHeaderUp(ctx, func(ops *headers.HeaderOps) bool {
		p.headerUp = ops.Set.Get("X-Up")
		return true
	})
	config, err := patch.ConfigOf(ctx)
	if err != nil {
		return err
	}
	p.hasRoutes = strings.Contains(string(config.AppsRaw["http"]), "routes")
	if p.setsLimit, err = patch.SetsHeaderLimit(ctx, p.server); err != nil {
		return err
	}
	loaded, err := ctx.App("http")
	if err != nil {
		return err
	}
	app, _ := loaded.(*caddyhttp.App)
	if err := patch.RedactLogs(ctx, app, "X-Secret"); err != nil {
		return err
	}
	return patch.WrapRoutes(p.server, mark("routes"), mark("errors"))
}

func (*probe) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.URL.Path == "/fail" {
		return nil, io.ErrUnexpectedEOF
	}
	return &http.Response{StatusCode: http.StatusOK, Body: http.NoBody, Header: http.Header{
		"Seen-Up":           {r.Header.Get("X-Up")},
		"Seen-Client":       {fmt.Sprint(caddyhttp.GetVar(r.Context(), caddyhttp.ClientIPVarKey))},
		"Seen-Certificates": {fmt.Sprint(len(r.TLS.PeerCertificates))},
	}}, nil
}

const probedConfig = `{
	"admin": {"disabled": true, "config": {"persist": false}},
	"storage": {"module": "file_system", "root": %[1]q},
	"logging": {"logs": {"default": {"level": "DEBUG", "writer": {"output": "file", "filename": %[2]q}}}},
	"apps": {
		"tls": {"certificates": {"load_pem": [{"certificate": %[3]q, "key": %[3]q}]}},
		"http": {"servers": {"site": {
			"listen": ["127.0.0.1:%[4]d"], "protocols": ["h1", "h2"], "automatic_https": {"disable": true}, "tls_connection_policies": [{}],
			"logs": {}, "max_header_bytes": 16384, "trusted_proxies": {"source": "static", "ranges": ["127.0.0.1/32"]},
			"routes": [{"handle": [{
				"handler": "reverse_proxy", "upstreams": [{"dial": "127.0.0.1:%[4]d"}], "transport": {"protocol": "probe"},
				"headers": {"request": {"set": {"X-Up": ["written"]}}}
			}]}],
			"errors": {"routes": [{"handle": [{"handler": "static_response", "status_code": 502}]}]}
		}}}
	}
}`

// Run this first after a change of Caddy's version.
func TestEachPatchStillWorksOnThisCaddy(t *testing.T) {
	dir, port, authority := t.TempDir(), testkit.FreePort(t), standin.NewAuthority(t, "test")
	logFile := filepath.Join(dir, "log")
	if err := caddy.Load(fmt.Appendf(nil, probedConfig, dir, logFile, authority.Issue(1, "localhost"), port), true); err != nil {
		t.Fatal(err)
	}
	transport := &http.Transport{DisableKeepAlives: true, TLSClientConfig: &tls.Config{
		InsecureSkipVerify: true, ServerName: "localhost", Certificates: authority.KeyPair(1, "client"),
	}}
	ask := func(method, path string) http.Header {
		req, _ := http.NewRequestWithContext(t.Context(), method, fmt.Sprintf("https://127.0.0.1:%d%s", port, path), nil)
		req.Host, req.Header = "localhost", http.Header{"X-Secret": {"do-not-log"}, "X-Forwarded-For": {"203.0.113.1"}}
		resp, err := transport.RoundTrip(req)
		if err != nil {
			t.Fatal(err)
		}
		defer resp.Body.Close()
		return resp.Header
	}
	served, failed, refused := ask(http.MethodGet, "/"), ask(http.MethodGet, "/fail"), ask(strings.Repeat("M", 33), "/")
	p := provisioned.Load()
	socket := patch.TCPListener(p.server.Listeners()[0])
	if err := caddy.Stop(); err != nil {
		t.Fatal(err)
	}
	logs, _ := os.ReadFile(logFile)

	host := new(reverseproxy.Host)
	patch.RequestsInFlight(host).Add(1)

	for name, works := range map[string]bool{
		"WrapRoutes":                fmt.Sprint(served["Wrapped"], failed["Wrapped"], refused["Wrapped"]) == "[routes] [routes errors] [errors]",
		"RedactLogs":                strings.Count(string(logs), `"X-Secret":["REDACTED"]`) >= 4 && !strings.Contains(string(logs), "do-not-log"),
		"ConfigOf":                  p.hasRoutes,
		"SetsHeaderLimit":           p.setsLimit,
		"TCPListener":               socket != nil,
		"StopClientIPSearch":        served.Get("Seen-Client") == "127.0.0.1",
		"RequestClientCertificates": served.Get("Seen-Certificates") == "1",
		"RequestsInFlight":          host.NumRequests() == 1,
		"TakeHeaderUp":              p.headerUp == "written" && served.Get("Seen-Up") == "",
	} {
		if !works {
			t.Errorf("%s no longer works: %v, %v, %v", name, served, failed, refused)
		}
	}
}
