package request

import (
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// A TokenGate is customer_token. Unlike other gates it lets more callers in, since the gates
// after it count whom it admits as signed in.
type TokenGate interface {
	caddyhttp.MiddlewareHandler
	// Metadata returns the handler of the gate's public description if path is its place, or nil.
	Metadata(path string) http.Handler
}

// metadataFor returns the handler for a request that asks for a token gate's description, or
// nil. No gate stands before it, since a client reads it to learn how to pass them.
func (d *door) metadataFor(r *http.Request) caddyhttp.Handler {
	if !d.plan().hasTokenGates || !strings.HasPrefix(r.URL.Path, "/.well-known/") {
		return nil
	}
	var metadata http.Handler
	anyStepOfHost(d.plan().routes, r, 0, func(s *step) bool {
		if s.tokenGate != nil {
			metadata = s.tokenGate.Metadata(r.URL.Path)
		}
		return metadata != nil
	})
	if metadata == nil {
		return nil
	}
	var next caddyhttp.Handler = caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
		metadata.ServeHTTP(w, r)
		return nil
	})
	for _, s := range slices.Backward(d.rehearse(r, asSent(r)).met) {
		if s.role == guard || s.role == throttle {
			next = runBefore(s, next)
		}
	}
	return next
}

// OwnRoutesFirst offers a request to the identity handler that follows a token gate, as a
// surface's does. If there is none, or it does not answer, the request goes to otherwise.
func (v *Visit) OwnRoutesFirst(w http.ResponseWriter, r *http.Request, gate TokenGate, otherwise caddyhttp.HandlerFunc) error {
	if v.door == nil {
		return otherwise(w, r)
	}
	met, gatesMet := v.door.rehearse(r, asSent(r)).met, v.gatesMet
	var ahead []*step
	if at := slices.IndexFunc(met, func(s *step) bool { return s.tokenGate == gate }); at >= 0 {
		for _, s := range met[at:] {
			if s.role == ownRoutes || s.name == "surface" {
				ahead = append(ahead, s)
			} else if s.tokenGate == nil {
				break
			}
		}
	}
	var next caddyhttp.Handler = caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
		v.gatesMet = gatesMet // The surface will be met again.
		return otherwise(w, r)
	})
	for _, s := range slices.Backward(ahead) {
		next = runBefore(s, next)
	}
	return next.ServeHTTP(w, r)
}

// AllowAnyOrigin lets any origin's script read the reply, unless the app says who may. It
// is for a request whose credential no browser sends by itself.
func (v *Visit) AllowAnyOrigin() { v.reply.anyOrigin = true }
