package inline

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"sync"
	"time"
)

// Delegate sends req through the wrapped transport, within two limits that net/http
// lacks: a request is sent again only once, and an upstream that stops reading an
// upload has no longer than one that does not answer.
func (t *Transport) Delegate(req *http.Request) (*http.Response, error) {
	if req.Body == nil || req.Body == http.NoBody {
		if t.strict && t.standard.MaxIdleConnsPerHost >= 0 && !isSafe(req.Method) && hasIdempotencyKey(req) {
			return t.unpooled.RoundTrip(req) // net/http repeats a request only after a reused connection has failed.
		}
		return t.sendAtMostTwice(req)
	}
	// A small body fits the socket's buffer, so writing it cannot stall.
	if timeout := t.standard.ResponseHeaderTimeout; timeout > 0 && (req.ContentLength <= 0 || req.ContentLength > maxHead) {
		return t.sendUpload(req, timeout)
	}
	return t.standard.RoundTrip(req)
}

var errSecondAttempt = errors.New("a second attempt needs a new connection")

// attemptedKey holds a *bool in a request's context.
type attemptedKey struct{}

// sendAtMostTwice stops net/http from trying every idle connection in turn, which
// it does when the request itself is what makes the upstream hang up.
func (t *Transport) sendAtMostTwice(req *http.Request) (*http.Response, error) {
	res, err := t.standard.RoundTrip(req.WithContext(context.WithValue(req.Context(), attemptedKey{}, new(bool))))
	if errors.Is(err, errSecondAttempt) {
		return t.unpooled.RoundTrip(req)
	}
	return res, err
}

// refuseSecondAttempts uses Proxy because it is the only hook that net/http calls
// before each attempt and that can stop one.
func refuseSecondAttempts(standard *http.Transport) {
	proxy := standard.Proxy
	standard.Proxy = func(req *http.Request) (*url.URL, error) {
		if attempted, ok := req.Context().Value(attemptedKey{}).(*bool); ok {
			if *attempted {
				return nil, errSecondAttempt
			}
			*attempted = true
		}
		if proxy == nil {
			return nil, nil
		}
		return proxy(req)
	}
}

// sendUpload applies the timeout while the body is being written. net/http starts
// its own clock only after the last byte.
func (t *Transport) sendUpload(req *http.Request, timeout time.Duration) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(req.Context())
	body := &upload{ReadCloser: req.Body, timeout: timeout}
	body.stalled = time.AfterFunc(timeout, func() { cancel(headerTimeoutError{}) })
	defer body.answered()
	req = req.WithContext(ctx)
	req.Body = body
	return t.standard.RoundTrip(req)
}

// upload times the gaps between reads, which are spent writing to the upstream. The
// time inside a read is the visitor's, and does not count.
type upload struct {
	io.ReadCloser
	timeout time.Duration

	mu      sync.Mutex
	stalled *time.Timer // nil once the upstream has answered
}

func (u *upload) Read(p []byte) (int, error) {
	u.setClock(false)
	defer u.setClock(true)
	return u.ReadCloser.Read(p)
}

func (u *upload) setClock(running bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch {
	case u.stalled == nil:
	case running:
		u.stalled.Reset(u.timeout)
	default:
		u.stalled.Stop()
	}
}

func (u *upload) answered() {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.stalled.Stop()
	u.stalled = nil
}
