package request

import (
	"net/http"
	"slices"
	"strings"
)

// ServiceTokenHeader is the one X-Queue-* header that a caller may send.
const ServiceTokenHeader = "X-Queue-Service-Token" //nolint:gosec // A header's name.

// Some frameworks route by these headers in place of the request's own path and method.
var (
	pathHeaders   = []string{"X-Original-Url", "X-Original-Uri", "X-Rewrite-Url", "X-Script-Name"}
	methodHeaders = []string{"X-Http-Method-Override", "X-Http-Method", "X-Method-Override"}
)

// scrub removes what only we may say: the caller's X-Queue-* headers and trailers, all
// but the service token. It reports whether a header names another path or method.
func scrub(r *http.Request) (reroutes bool) {
	for name := range r.Header {
		switch {
		case !HasPrefix(name, "x-"):
		case HasPrefix(name, "x-queue-") && name != ServiceTokenHeader:
			delete(r.Header, name)
		case slices.Contains(pathHeaders, name), slices.Contains(methodHeaders, name):
			reroutes = true
		}
	}
	// A header that Connection names is dropped by the proxy, even one that we set.
	dropTokens(r.Header, "Connection", reserved)
	if dropTokens(r.Header, "Upgrade", carriesRequests) {
		delete(r.Header, "Http2-Settings")
		dropTokens(r.Header, "Connection", func(token string) bool {
			return SameName(token, "http2-settings") || SameName(token, "upgrade") && len(r.Header["Upgrade"]) == 0
		})
	}
	for name := range r.Trailer {
		if reserved(name) {
			delete(r.Trailer, name)
		}
	}
	return reroutes
}

// carriesRequests reports whether a connection that was upgraded to the protocol
// would take further requests to the app, which no gate would see.
func carriesRequests(protocol string) bool {
	return HasPrefix(protocol, "h2") || HasPrefix(protocol, "http") || HasPrefix(protocol, "tls")
}

// dropTokens removes the unwanted items of a comma-separated header, and reports
// whether there were any.
func dropTokens(h http.Header, name string, unwanted func(string) bool) (dropped bool) {
	var onStack [4]string
	kept := onStack[:0]
	for _, line := range h[name] {
		for token := range strings.SplitSeq(line, ",") {
			if token = strings.TrimSpace(token); unwanted(token) {
				dropped = true
			} else if token != "" {
				kept = append(kept, token)
			}
		}
	}
	if dropped {
		delete(h, name)
		if len(kept) > 0 {
			h[name] = []string{strings.Join(kept, ", ")}
		}
	}
	return dropped
}

// reserved reports whether an upstream takes the header as our word or Cloudflare's.
func reserved(name string) bool {
	return HasPrefix(name, "x-queue-") || HasPrefix(name, "x-forwarded-") || HasPrefix(name, "cf-") ||
		SameName(name, "forwarded") || SameName(name, "x-real-ip") || SameName(name, "true-client-ip")
}

// SameName reports whether a CGI-style upstream would take two header names
// for one: case aside, it reads "-", "_", "." and any other punctuation alike.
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
	case c == '_', c == '.', c < '0' && c > ' ' && c != '/', c == '^', c == '`', c == '|', c == '~':
		return '-'
	}
	return c
}
