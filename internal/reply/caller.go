package reply

import (
	"net/http"
	"slices"
	"strings"
)

// IsPreflight is true only for what a browser could have sent: it has no body.
func IsPreflight(r *http.Request) bool {
	return r.Method == http.MethodOptions && r.ContentLength == 0 && len(r.Header["Upgrade"]) == 0 &&
		r.Header.Get("Origin") != "" && r.Header.Get("Access-Control-Request-Method") != ""
}

// IsStream reports whether the request is meant to stay open.
func IsStream(r *http.Request) bool {
	accept := r.Header["Accept"]
	return len(r.Header["Upgrade"]) > 0 || r.Method == http.MethodConnect || len(accept) > 0 && strings.Contains(accept[0], "text/event-stream")
}

// Navigates reports whether a browser says that it will show the reply as a page.
func Navigates(r *http.Request) bool {
	return r.Header.Get("Sec-Fetch-Mode") == "navigate" && !IsStream(r)
}

// InFrame reports whether a browser says that it will show the reply inside another page.
func InFrame(r *http.Request) bool {
	return slices.Contains([]string{"iframe", "frame", "fencedframe", "embed", "object"}, r.Header.Get("Sec-Fetch-Dest"))
}

// WantsPage reports whether a person will see the reply. Turbo and service workers do
// not navigate, but ask for HTML. So does Java's client by default, which is why a
// caller with a token, or one that names JSON first, is taken for a program.
func WantsPage(r *http.Request) bool {
	if Navigates(r) {
		return true
	}
	before, after, html := strings.Cut(r.Header.Get("Accept"), "text/html")
	quality, _, _ := strings.Cut(after, ",")
	return html && !strings.Contains(before, "json") && strings.ReplaceAll(quality, " ", "") != ";q=0" && !IsStream(r) &&
		len(r.Header["Authorization"])+len(r.Header["X-Queue-Service-Token"]) == 0
}
