package origin

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
)

// Request is what an Upstream was sent. It is also the JSON of the reply.
type Request struct {
	Method string
	Host   string
	URI    string
	Header http.Header
	Body   []byte
}

// Upstream is an app that records each request and answers 200 with it.
type Upstream struct {
	// Addr is host:port, for reverse_proxy.
	Addr string

	t        testing.TB
	mu       sync.Mutex
	requests []Request
}

// Echo starts an Upstream that ends with the test.
func Echo(t testing.TB) *Upstream {
	t.Helper()
	u := &Upstream{t: t}
	server := httptest.NewServer(http.HandlerFunc(u.serve))
	t.Cleanup(server.Close)
	u.Addr = server.Listener.Addr().String()
	return u
}

func (u *Upstream) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	seen := Request{Method: r.Method, Host: r.Host, URI: r.RequestURI, Header: r.Header, Body: body}
	u.mu.Lock()
	u.requests = append(u.requests, seen)
	u.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(seen)
}

// Requests returns all that has arrived, oldest first.
func (u *Upstream) Requests() []Request {
	u.mu.Lock()
	defer u.mu.Unlock()
	return slices.Clone(u.requests)
}

// Last returns the latest request, and fails the test if there is none.
func (u *Upstream) Last() Request {
	u.t.Helper()
	requests := u.Requests()
	if len(requests) == 0 {
		u.t.Fatal("no request reached the upstream")
	}
	return requests[len(requests)-1]
}
