// Package inline is an HTTP/1.1 client transport that writes a request and
// reads its reply on the caller's goroutine. net/http hands every exchange to
// two other goroutines, and in a proxy those hand-offs cost more than the
// exchange does.
//
// It takes only requests with no body and no upgrade to a cleartext upstream.
// The rest go to the http.Transport that it wraps, whose settings it follows.
package inline

import (
	"bytes"
	"context"
	"net"
	"net/http"
	"sync"

	"golang.org/x/net/http/httpguts"
)

const (
	// maxHead is the largest request written inline. A larger one may not fit
	// the socket's buffer, and then an upstream that answers before it has
	// read everything needs a reader that runs beside the writer.
	maxHead = 16 << 10

	// net/http's defaults, which it does not export.
	defaultMaxReplyHead = 10 << 20
	defaultReadBuffer   = 4 << 10
)

// Transport is an http.RoundTripper that is safe for concurrent use.
type Transport struct {
	standard *http.Transport
	// unpooled is like standard, but opens a connection for each request.
	unpooled *http.Transport
	// enabled is false under a setting that only net/http implements.
	enabled      bool
	maxReplyHead int64
	readBuffer   int
	idle         pool
}

// New takes over standard, which must not be changed afterwards. For RoundTrip, its
// DialContext must return connections that set no deadlines of their own.
func New(standard *http.Transport) *Transport {
	t := &Transport{
		standard: standard,
		unpooled: standard.Clone(),
		enabled: canProbe && standard.DialContext != nil &&
			!standard.DisableKeepAlives && standard.MaxIdleConnsPerHost >= 0 &&
			standard.MaxConnsPerHost == 0 &&
			(standard.Protocols == nil || standard.Protocols.HTTP1()),
		maxReplyHead: positiveOr(standard.MaxResponseHeaderBytes, defaultMaxReplyHead),
		readBuffer:   positiveOr(standard.ReadBufferSize, defaultReadBuffer),
	}
	t.unpooled.DisableKeepAlives = true
	refuseSecondAttempts(standard)
	t.idle.maxPerHost = positiveOr(standard.MaxIdleConnsPerHost, http.DefaultMaxIdleConnsPerHost)
	t.idle.maxTotal = standard.MaxIdleConns
	t.idle.timeout = standard.IdleConnTimeout
	return t
}

func positiveOr[N int | int64](n, fallback N) N {
	if n > 0 {
		return n
	}
	return fallback
}

// Close closes the idle connections, and each busy one as its reply ends. It
// leaves the wrapped transport alone.
func (t *Transport) Close() { t.idle.close() }

var heads = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// RoundTrip implements http.RoundTripper.
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	if !t.enabled || !t.plain(req) {
		return t.Delegate(req)
	}
	head := heads.Get().(*bytes.Buffer)
	head.Reset()
	if !writeHead(head, req) || head.Len() > maxHead {
		// The buffer may be huge, so it does not go back to the pool.
		return t.Delegate(req)
	}
	defer heads.Put(head)

	askGzip := t.wantsGzip(req)
	if askGzip {
		head.WriteString("Accept-Encoding: gzip\r\n")
	}
	head.WriteString("\r\n")
	res, err := t.send(req, head.Bytes())
	if err == nil && askGzip {
		decompress(res)
	}
	return res, err
}

// plain reports whether req can go inline. An invalid request cannot, so the
// error that it earns is net/http's own.
func (t *Transport) plain(req *http.Request) bool {
	if req.URL == nil || req.URL.Scheme != "http" || req.URL.Host == "" || req.Header == nil ||
		(req.Body != nil && req.Body != http.NoBody) || req.ContentLength != 0 ||
		len(req.TransferEncoding) > 0 || len(req.Trailer) > 0 || req.Close ||
		req.Method == http.MethodConnect || !httpguts.ValidHeaderFieldName(req.Method) {
		return false
	}
	if t.standard.Proxy != nil {
		if via, err := t.standard.Proxy(req); via != nil || err != nil {
			return false
		}
	}
	return true
}

// send tries one idle connection and then, if that is safe, one new one. It tries no
// other idle ones, since the request may be what makes the upstream hang up.
func (t *Transport) send(req *http.Request, head []byte) (*http.Response, error) {
	ctx := req.Context()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if idle := t.idle.take(req.URL.Host); idle != nil {
		res, retry, err := idle.exchange(req, head)
		if err == nil {
			return res, nil
		}
		if !retry || ctx.Err() != nil {
			return nil, causeOr(ctx, err)
		}
	}
	c, err := t.dial(req)
	if err != nil {
		return nil, causeOr(ctx, err)
	}
	res, _, err := c.exchange(req, head)
	if err != nil {
		return nil, causeOr(ctx, err)
	}
	return res, nil
}

func (t *Transport) dial(req *http.Request) (*conn, error) {
	port := req.URL.Port()
	if port == "" {
		port = "80"
	}
	socket, err := t.standard.DialContext(req.Context(), "tcp", net.JoinHostPort(req.URL.Hostname(), port))
	if err != nil {
		return nil, err
	}
	return newConn(t, req.URL.Host, socket), nil
}

// causeOr prefers the reason for a cancellation to the error that it produced
// by closing the socket.
func causeOr(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// replayable is net/http's rule for sending again a request with no body that
// the upstream may already have acted on.
func replayable(req *http.Request) bool {
	switch req.Method {
	case http.MethodGet, http.MethodHead, http.MethodOptions, http.MethodTrace:
		return true
	}
	_, keyed := req.Header["Idempotency-Key"]
	_, xKeyed := req.Header["X-Idempotency-Key"]
	return keyed || xKeyed
}
