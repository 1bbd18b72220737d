package request

import (
	"io"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

var (
	noStore        = []string{"no-store"}
	privateNoCache = []string{"private, no-cache"}
)

// writer lies outside every handler, so it has the last word on a reply's headers.
type writer struct {
	caddyhttp.ResponseWriterWrapper
	// private says that the request met a gate without shared_cache.
	private bool
	// preflightHeaders takes the headers of an app that answers a preflight. Its body is dropped.
	preflightHeaders http.Header
	// anyOrigin is set by AllowAnyOrigin.
	anyOrigin bool
	begun     bool
	streaming atomic.Bool
}

// begin settles the headers, once, before they are sent.
func (w *writer) begin() {
	if w.begun {
		return
	}
	w.begun = true
	h := w.ResponseWriter.Header()
	for name, values := range w.preflightHeaders {
		if name == "Vary" || strings.HasPrefix(name, "Access-Control-") {
			h[name] = append(h[name], values...)
		}
	}
	if w.anyOrigin && len(h["Access-Control-Allow-Origin"]) == 0 {
		h.Set("Access-Control-Allow-Origin", "*")
		h.Add("Access-Control-Expose-Headers", "*")
	}
	if w.private {
		// Cloudflare obeys this header before any other, and does not pass it on.
		h["Cloudflare-Cdn-Cache-Control"] = noStore
		if sent := h["Cache-Control"]; len(sent) == 0 || len(sent) == 1 && sent[0] == "" {
			h["Cache-Control"] = privateNoCache
		}
	}
	if kind := h["Content-Type"]; len(kind) > 0 &&
		(HasPrefix(kind[0], "text/event-stream") || HasPrefix(kind[0], "application/grpc") || HasPrefix(kind[0], "multipart/x-mixed-replace")) {
		w.streaming.Store(true)
	}
}

func (w *writer) Header() http.Header {
	if w.preflightHeaders != nil {
		return w.preflightHeaders
	}
	return w.ResponseWriter.Header()
}

func (w *writer) WriteHeader(status int) {
	if status >= http.StatusOK || status == http.StatusSwitchingProtocols {
		w.begin()
	}
	w.ResponseWriter.WriteHeader(status)
}

func (w *writer) Write(p []byte) (int, error) {
	if w.begin(); w.preflightHeaders != nil {
		return len(p), nil
	}
	return w.ResponseWriter.Write(p)
}

func (w *writer) ReadFrom(r io.Reader) (int64, error) {
	if w.begin(); w.preflightHeaders != nil {
		return 0, nil
	}
	return w.ResponseWriterWrapper.ReadFrom(r)
}

// FlushError is what http.ResponseController calls. A flush sends the headers too.
func (w *writer) FlushError() error {
	w.begin()
	return http.NewResponseController(w.ResponseWriter).Flush()
}
