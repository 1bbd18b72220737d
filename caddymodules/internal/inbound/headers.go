// Package inbound removes from a request what only we may say, and refuses
// paths that a matcher and an upstream could read differently.
package inbound

import (
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/caddymodules/internal/handover"
	"github.com/queue-origin/queue-origin/caddymodules/internal/proof"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// ServiceTokenHeader is the one X-Queue-* header that a caller may send.
const ServiceTokenHeader = "X-Queue-Service-Token" //nolint:gosec // A header's name.

var badPath = reply.NewRefusal(http.StatusBadRequest, "bad_path",
	"The path has a dot segment, a backslash, a NUL or a leading double slash.")

// Admit is how every gate begins. It scrubs the request, and reports false
// after answering 400 bad_path to one that fails [CheckPath].
func Admit(w http.ResponseWriter, r *http.Request) bool {
	handover.Dismiss(w, r)
	Scrub(r)
	if !CheckPath(r) {
		badPath.Write(w)
		return false
	}
	return true
}

// Scrub removes the caller's X-Queue-* headers and trailers, all but the service
// token. It acts once per request, so that one gate keeps what another has set.
func Scrub(r *http.Request) {
	if !proof.MarkScrubbed(r) {
		return
	}
	for name := range r.Header {
		if HasPrefix(name, "x-queue-") && name != ServiceTokenHeader {
			delete(r.Header, name)
		}
	}
	scrubConnection(r.Header)
	for name := range r.Trailer {
		if reserved(name) {
			delete(r.Trailer, name)
		}
	}
}

// scrubConnection stops a caller from naming our headers as hop-by-hop, which
// would have the proxy drop them after we set them.
func scrubConnection(h http.Header) {
	if !slices.ContainsFunc(h["Connection"], namesReserved) {
		return
	}
	var kept []string
	for token := range strings.SplitSeq(strings.Join(h["Connection"], ","), ",") {
		if token = strings.TrimSpace(token); token != "" && !reserved(token) {
			kept = append(kept, token)
		}
	}
	delete(h, "Connection")
	if len(kept) > 0 {
		h["Connection"] = []string{strings.Join(kept, ", ")}
	}
}

func namesReserved(line string) bool {
	for token := range strings.SplitSeq(line, ",") {
		if reserved(strings.TrimSpace(token)) {
			return true
		}
	}
	return false
}

// reserved reports whether an upstream takes the header as our word or Cloudflare's.
func reserved(name string) bool {
	return HasPrefix(name, "x-queue-") || HasPrefix(name, "x-forwarded-") || HasPrefix(name, "cf-") ||
		SameName(name, "forwarded") || SameName(name, "x-real-ip") || SameName(name, "true-client-ip")
}

// SameName reports whether a CGI-style upstream would take two header names
// for one: case aside, it reads "-", "_" and "." alike.
func SameName(a, b string) bool { return len(a) == len(b) && HasPrefix(a, b) }

// HasPrefix compares as [SameName] does.
func HasPrefix(name, prefix string) bool {
	if len(name) < len(prefix) {
		return false
	}
	for i := range len(prefix) {
		if fold(name[i]) != fold(prefix[i]) {
			return false
		}
	}
	return true
}

func fold(c byte) byte {
	switch {
	case 'A' <= c && c <= 'Z':
		return c + 'a' - 'A'
	case c == '_', c == '.':
		return '-'
	}
	return c
}
