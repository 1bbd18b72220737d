// Package visitor is a customer's client for tests: it keeps cookies, and signs up
// and in with virtual passkeys.
package visitor

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/prefix"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Site is where visitors go.
type Site struct {
	// URL is where requests are sent.
	URL string
	// Origin and RPID are what passkeys are made for.
	Origin, RPID string
	// Mail is the directory of `mail file`.
	Mail Inbox
	// Header is sent with every request, as Cloudflare's headers would be.
	Header http.Header
	// Prefixes move each path that a visitor asks for, as they move the site's routes.
	Prefixes prefix.Prefixes
}

// Visitor is one browser. It is safe for concurrent requests.
type Visitor struct {
	Site
	t testing.TB

	// These are filled in by signing up and in.
	Email, ID, JWT string
	Passkeys       []*Passkey
	Codes          []string

	mu      sync.Mutex
	cookies map[string]string
}

// New returns a browser that has never been to the site.
func (s Site) New(t testing.TB) *Visitor {
	s.Header = s.Header.Clone()
	if s.Header == nil {
		s.Header = http.Header{}
	}
	return &Visitor{Site: s, t: t, cookies: map[string]string{}}
}

// Elsewhere returns the same person, with their passkeys, in another browser.
func (v *Visitor) Elsewhere() *Visitor {
	other := v.New(v.t)
	other.Email, other.ID, other.Codes, other.Passkeys = v.Email, v.ID, v.Codes, append([]*Passkey(nil), v.Passkeys...)
	return other
}

// Copy returns a browser that holds the cookies as they are now.
func (v *Visitor) Copy() *Visitor {
	other := v.Elsewhere()
	v.mu.Lock()
	defer v.mu.Unlock()
	other.JWT, other.cookies = v.JWT, maps.Clone(v.cookies)
	return other
}

// At returns a Copy whose requests go to another node.
func (v *Visitor) At(url string) *Visitor {
	other := v.Copy()
	other.URL = url
	return other
}

// Bearer returns a client that holds the JWT and no cookie.
func (v *Visitor) Bearer() *Visitor {
	other := v.Elsewhere()
	other.JWT = v.JWT
	other.Header.Set("Authorization", "Bearer "+v.JWT)
	return other
}

// Cookie is the Cookie header that the browser would send.
func (v *Visitor) Cookie() string {
	v.mu.Lock()
	defer v.mu.Unlock()
	var pairs []string
	for name, value := range v.cookies {
		pairs = append(pairs, name+"="+value)
	}
	return strings.Join(pairs, "; ")
}

// Object is a JSON object to send.
type Object = map[string]any

var client = &http.Client{
	Timeout:       testkit.Patience,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	Transport:     &http.Transport{MaxIdleConnsPerHost: 32, IdleConnTimeout: time.Second},
}

// Get is Do for a GET.
func (v *Visitor) Get(path string, header ...string) *Reply {
	v.t.Helper()
	return v.Do(http.MethodGet, path, nil, header...)
}

// Post is Do for a POST.
func (v *Visitor) Post(path string, body any, header ...string) *Reply {
	v.t.Helper()
	return v.Do(http.MethodPost, path, body, header...)
}

// Delete is Do for a DELETE.
func (v *Visitor) Delete(path string) *Reply {
	v.t.Helper()
	return v.Do(http.MethodDelete, path, nil)
}

// Do sends a request. A string body goes as it is, and any other as JSON. The
// header is names and values in turn. If there is no answer, the reply has status 0.
func (v *Visitor) Do(method, path string, body any, header ...string) *Reply {
	v.t.Helper()
	reply := &Reply{t: v.t, request: method + " " + path}
	req, err := v.request(method, v.Prefixes.Move(path), body, header)
	if err != nil {
		v.t.Fatal(err)
	}
	resp, err := client.Do(req)
	if err != nil {
		reply.Body = err.Error()
		v.t.Log(err)
		return reply
	}
	defer func() { _ = resp.Body.Close() }()
	read, _ := io.ReadAll(resp.Body)
	reply.Status, reply.Header, reply.Body = resp.StatusCode, resp.Header, string(read)
	v.mu.Lock()
	defer v.mu.Unlock()
	for _, cookie := range resp.Cookies() {
		if v.cookies[cookie.Name] = cookie.Value; cookie.MaxAge < 0 {
			delete(v.cookies, cookie.Name)
		}
	}
	return reply
}

func (v *Visitor) request(method, path string, body any, header []string) (req *http.Request, err error) {
	var encoded []byte
	if text, ok := body.(string); ok {
		encoded = []byte(text)
	} else if body != nil {
		if encoded, err = json.Marshal(body); err != nil {
			return nil, err
		}
	}
	if req, err = http.NewRequestWithContext(v.t.Context(), method, v.URL+path, bytes.NewReader(encoded)); err != nil {
		return nil, err
	}
	req.Header = v.Header.Clone()
	if body != nil && req.Header.Get("Content-Type") == "" {
		req.Header.Set("Content-Type", "application/json")
	}
	for i := 0; i < len(header); i += 2 {
		req.Header.Add(header[i], header[i+1])
	}
	if cookie := v.Cookie(); cookie != "" {
		req.Header.Add("Cookie", cookie)
	}
	req.Host = req.Header.Get("Host")
	return req, nil
}
