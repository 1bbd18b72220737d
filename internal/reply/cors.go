package reply

import (
	"net/http"
	"slices"
)

// AllowOrigin lets a script on one of the origins read the reply, cookies and all. It
// reports whether the request came from one.
func AllowOrigin(w http.ResponseWriter, r *http.Request, origins []string) bool {
	origin := r.Header["Origin"]
	if len(origin) != 1 || !slices.Contains(origins, origin[0]) {
		return false
	}
	h := w.Header()
	h.Set("Access-Control-Allow-Origin", origin[0])
	h.Set("Access-Control-Allow-Credentials", "true")
	h.Set("Access-Control-Expose-Headers", "Retry-After, HX-Redirect")
	if !slices.Contains(h["Vary"], "Origin") {
		h.Add("Vary", "Origin")
	}
	return true
}

// AnswerPreflight allows whatever a preflight asks for, since the request that follows
// meets the gate itself. Only the listed origins may send a cookie with it.
func AnswerPreflight(w http.ResponseWriter, r *http.Request, origins []string) {
	h := w.Header()
	if !AllowOrigin(w, r, origins) {
		h.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
		h.Del("Access-Control-Allow-Credentials")
		h.Add("Vary", "Origin")
	}
	h.Set("Access-Control-Allow-Methods", r.Header.Get("Access-Control-Request-Method"))
	if asked := r.Header["Access-Control-Request-Headers"]; len(asked) > 0 {
		h["Access-Control-Allow-Headers"] = slices.Clone(asked)
	}
	h.Set("Access-Control-Max-Age", "600")
	h.Add("Vary", "Access-Control-Request-Method, Access-Control-Request-Headers")
	w.WriteHeader(http.StatusNoContent)
}
