package dev

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httputil"
	"strconv"
	"strings"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/command"
)

// secretHeader is the one that Caddyfile.tmpl's guard asks for.
const secretHeader = "X-Origin-Secret"

// edge does to a request what Cloudflare, a zone rule and Access would.
type edge struct {
	host   string // as in the URL that we print
	origin string
	secret string
	// behindAccess says which paths get an assertion.
	behindAccess func(path string) bool
	assertion    func() (string, error)
	// app is nil unless this edge is before the user's own app.
	app       *ownApp
	transport http.Transport
}

func (s *stack) serveEdge(listeners []net.Listener, originPort int, app *ownApp) {
	e := &edge{
		host:   "localhost:" + strconv.Itoa(portOf(listeners[0])),
		origin: "127.0.0.1:" + strconv.Itoa(originPort),
		secret: s.secrets[command.OriginSecret],
		// This mirrors @admin in Caddyfile.tmpl.
		behindAccess: func(path string) bool {
			return app == nil && (strings.HasPrefix(path, s.Pages()+"/admin") || strings.HasPrefix(path, "/api/v1/admin/") || strings.HasPrefix(path, consolePath))
		},
		assertion: s.assertion,
		app:       app,
		transport: http.Transport{MaxIdleConnsPerHost: 64, DisableCompression: true},
	}
	for _, listener := range listeners {
		s.serve(listener, e)
	}
}

func (e *edge) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name, _, err := net.SplitHostPort(r.Host)
	if err != nil {
		name = r.Host
	}
	if !strings.EqualFold(name, "localhost") {
		// Any other name is some web page's that was pointed at this machine.
		if !net.ParseIP(name).IsLoopback() {
			http.Error(w, "This is queue-origin dev. Open http://"+e.host, http.StatusMisdirectedRequest)
			return
		}
		// Passkeys belong to a name, so they do not work on a bare address.
		if r.Header.Get("Sec-Fetch-Dest") == "document" {
			http.Redirect(w, r, "http://"+e.host+r.URL.RequestURI(), http.StatusTemporaryRedirect) //nolint:gosec // always our own host
			return
		}
	}

	var assertion string
	if e.behindAccess(r.URL.Path) {
		if assertion, err = e.assertion(); err != nil {
			http.Error(w, "stand-in Access: "+err.Error(), http.StatusInternalServerError)
			return
		}
	}
	id := fmt.Sprintf("%016x-DEV", rand.Uint64()) //nolint:gosec // an id for logs
	w.Header().Set(cloudflare.RayHeader, id)
	proxy := httputil.ReverseProxy{
		Transport:     &e.transport,
		FlushInterval: -1,
		Rewrite:       func(pr *httputil.ProxyRequest) { e.rewrite(pr, id, assertion) },
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			if down, ok := errors.AsType[appDownError](err); ok {
				e.app.showDown(w, r, down)
			} else if !errors.Is(err, context.Canceled) {
				http.Error(w, "stand-in edge: "+err.Error(), http.StatusBadGateway)
			}
		},
	}
	if e.app != nil {
		proxy.ModifyResponse = e.app.inspect
	}
	proxy.ServeHTTP(w, r)
}

func (e *edge) rewrite(pr *httputil.ProxyRequest, rayID, assertion string) {
	pr.Out.URL.Scheme, pr.Out.URL.Host, pr.Out.Host = "http", e.origin, e.host
	// ReverseProxy has dropped what Go cannot parse, such as a value with a semicolon.
	pr.Out.URL.RawQuery = pr.In.URL.RawQuery
	header := pr.Out.Header
	for name := range header {
		if strings.HasPrefix(name, "Cf-") || name == kindHeader {
			delete(header, name)
		}
	}
	// Cloudflare appends to the visitor's own X-Forwarded-For.
	if prior := pr.In.Header["X-Forwarded-For"]; prior != nil {
		header["X-Forwarded-For"] = prior
	}
	pr.SetXForwarded()
	visitor, _, _ := net.SplitHostPort(pr.In.RemoteAddr)
	header.Set("CF-Connecting-IP", visitor)
	header.Set(cloudflare.RayHeader, rayID)
	header.Set(secretHeader, e.secret)
	if assertion != "" {
		header.Set(cloudflare.AccessHeader, assertion)
	}
	if e.app != nil {
		if kind := e.app.kindOf(pr.In); kind != "" {
			header.Set(kindHeader, kind)
		}
	}
}
