// Package reply shows a refusal: as JSON to a program, and as a page to a person.
// Every part of Queue Origin refuses through it.
package reply

import (
	"encoding/json"
	"net/http"
	"strconv"
)

// A Refusal is an error encoded ahead of time, for answers that a flood can provoke.
type Refusal struct {
	status        int
	code, message string
	length        string
	body          []byte
	language      string
}

// NewRefusal encodes {"error": code, "message": message}. An empty message is left out.
func NewRefusal(status int, code, message string) Refusal {
	// Two strings always encode.
	body, _ := json.Marshal(struct {
		Error   string `json:"error"`
		Message string `json:"message,omitempty"`
	}{code, message})
	return Refusal{status: status, code: code, message: message, length: strconv.Itoa(len(body)), body: body}
}

// For returns the refusal for someone whose account has this language.
func (f Refusal) For(language string) Refusal {
	f.language = language
	return f
}

// Write sends the refusal as JSON.
func (f Refusal) Write(w http.ResponseWriter) {
	// One array backs all four values. Each is capped, so that a later Add copies.
	v := [...]string{"application/json", "no-store", "nosniff", f.length}
	h := w.Header()
	h["Content-Type"] = v[0:1:1]
	h["Cache-Control"] = v[1:2:2]
	h["X-Content-Type-Options"] = v[2:3:3]
	h["Content-Length"] = v[3:4:4]
	w.WriteHeader(f.status)
	_, _ = w.Write(f.body) // The client has gone; there is nobody to tell.
}
