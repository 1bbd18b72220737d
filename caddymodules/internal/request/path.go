package request

import (
	"cmp"
	"net/url"
	"strings"
)

// stillEncoded undoes a second layer of encoding, as some upstreams do.
var stillEncoded = strings.NewReplacer("%2e", ".", "%2E", ".", "%2f", "/", "%2F", "/", "%5c", `\`, "%5C", `\`)

// wellFormed is false for a target that no browser sends, and that apps resolve in
// ways that cannot be foreseen. Caddy's matchers clean a path, but the app gets it as
// it was sent.
func wellFormed(u *url.URL) bool {
	// RawPath is set whenever the path was not sent in its default encoding.
	sent := cmp.Or(u.RawPath, u.Path)
	switch {
	case u.Opaque != "" || !strings.HasPrefix(sent, "/"):
		return false // In "x:http://host/admin", matchers see no path, and the app does.
	case u.Scheme != "" && u.Scheme != "http" && u.Scheme != "https":
		return false
	case strings.Contains(u.RawPath, `\`):
		return false // Some URL parsers read a bare backslash as a slash.
	case strings.HasPrefix(sent, "//"):
		return false // They also read //public/admin as the path /admin on the host "public".
	}
	return strings.IndexByte(u.Path, 0) < 0 && !hasDotSegment(u.Path)
}

func hasDotSegment(path string) bool {
	if strings.IndexByte(path, '%') >= 0 {
		path = stillEncoded.Replace(path)
	}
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
