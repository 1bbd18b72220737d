package inbound

import (
	"net/http"
	"strings"
)

// stillEncoded undoes a second layer of encoding, as some upstreams do.
var stillEncoded = strings.NewReplacer("%2e", ".", "%2E", ".", "%2f", "/", "%2F", "/", "%5c", `\`, "%5C", `\`)

// CheckPath reports whether the path means the same to everyone. Caddy's
// matchers clean a path, but the upstream gets it as it was sent.
func CheckPath(r *http.Request) bool {
	path := r.URL.Path
	// RawPath is set whenever the path was not sent in its default encoding.
	sent := r.URL.RawPath
	if strings.Contains(sent, `\`) {
		return false // Some URL parsers read a bare backslash as a slash.
	}
	if sent == "" {
		sent = path
	}
	if strings.HasPrefix(sent, "//") {
		return false // They also read //public/admin as the path /admin on the host "public".
	}
	if strings.IndexByte(path, 0) >= 0 {
		return false
	}
	if strings.IndexByte(path, '%') >= 0 {
		path = stillEncoded.Replace(path)
	}
	return !hasDotSegment(path)
}

func hasDotSegment(path string) bool {
	for i := range len(path) {
		if path[i] != '.' || i > 0 && path[i-1] != '/' && path[i-1] != '\\' {
			continue
		}
		rest := strings.TrimPrefix(path[i+1:], ".")
		// Servlet containers drop ";parameters" before they resolve a segment.
		if rest == "" || rest[0] == '/' || rest[0] == '\\' || rest[0] == ';' {
			return true
		}
	}
	return false
}
