package api

import (
	"encoding/json"
	"net/http"

	"github.com/queue-origin/queue-origin/internal/reply"
)

// FormType is the media type of a Route's Form.
const FormType = "application/x-www-form-urlencoded"

// allowAnyOrigin lets every site's scripts call the routes, with no cookie. It reports
// whether it has answered a preflight.
func allowAnyOrigin(w http.ResponseWriter, r *http.Request) bool {
	if reply.IsPreflight(r) {
		reply.AnswerPreflight(w, r, nil)
		return true
	}
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Access-Control-Expose-Headers", "WWW-Authenticate, Retry-After")
	return false
}

// writeForOAuth is Write, with the message also under the name that OAuth clients read.
func (e *Error) writeForOAuth(w http.ResponseWriter) {
	e.prepare(w)
	code := e.Code
	if code == "invalid_json" { // only registration takes JSON
		code = "invalid_client_metadata"
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(e.Status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": code, "error_description": e.Message, "message": e.Message})
}
