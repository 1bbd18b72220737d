package standin

import (
	"crypto/rand"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
)

// The keys of the stand-in's widget.
const (
	TurnstileSiteKey = "0x4AAAAAAAsitekey"
	TurnstileSecret  = "0x4AAAAAAAnot-for-the-log"
)

// Turnstile stands in for Cloudflare's siteverify.
type Turnstile struct {
	URL string

	mu     sync.Mutex
	tokens map[string]*turnstileToken
	fault  http.HandlerFunc
	asked  []string
}

type turnstileToken struct {
	hostname string
	spent    bool
}

// StartTurnstile runs a server for the length of the test.
func StartTurnstile(t testing.TB) *Turnstile {
	s := &Turnstile{tokens: map[string]*turnstileToken{}}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.URL = server.URL + "/turnstile/v0/siteverify"
	return s
}

// Token is what the widget gives a person on a page of the host.
func (s *Turnstile) Token(hostname string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	token := "0." + rand.Text()
	s.tokens[token] = &turnstileToken{hostname: hostname}
	return token
}

// Fail has fault answer every request, until it is called with nil.
func (s *Turnstile) Fail(fault http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// Asked returns the remoteip of each request so far.
func (s *Turnstile) Asked() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.asked
}

func (s *Turnstile) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.asked = append(s.asked, r.PostFormValue("remoteip"))
	if s.fault != nil {
		s.fault(w, r)
		return
	}
	answer := struct {
		Success  bool     `json:"success"`
		Hostname string   `json:"hostname,omitempty"`
		Errors   []string `json:"error-codes"`
	}{Errors: []string{}}
	switch token := s.tokens[r.PostFormValue("response")]; {
	case r.PostFormValue("secret") != TurnstileSecret:
		answer.Errors = []string{"invalid-input-secret"}
	case token == nil:
		answer.Errors = []string{"invalid-input-response"}
	case token.spent:
		answer.Errors = []string{"timeout-or-duplicate"}
	default:
		token.spent, answer.Success, answer.Hostname = true, true, token.hostname
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(answer)
}
