package dev

import (
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode"
)

// inbox stands in for Postmark, and prints each message.
type inbox struct {
	out   io.Writer
	token string
}

func (in *inbox) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if subtle.ConstantTimeCompare([]byte(r.Header.Get("X-Postmark-Server-Token")), []byte(in.token)) != 1 {
		http.Error(w, `{"ErrorCode":10}`, http.StatusUnauthorized)
		return
	}
	var message struct{ To, Subject, TextBody string }
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<20)).Decode(&message); err != nil {
		http.Error(w, `{"ErrorCode":402}`, http.StatusUnprocessableEntity)
		return
	}
	// One write, so that two messages cannot mingle.
	_, _ = io.WriteString(in.out, frame(message.To, message.Subject, message.TextBody))
	_, _ = io.WriteString(w, `{"ErrorCode":0}`)
}

func frame(to, subject, text string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "\n┌─ Mail to %s\n│ Subject: %s\n│\n", printable(to), printable(subject))
	for line := range strings.Lines(strings.TrimSpace(text)) {
		fmt.Fprintf(&out, "│ %s\n", printable(line))
	}
	return out.String() + "└─\n"
}

// printable keeps a user's text from controlling the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, text)
}
