// Package inline is an HTTP/1.1 client transport that writes a request and
// reads its reply on the caller's goroutine. net/http hands every exchange to
// two other goroutines, and in a proxy those hand-offs cost more than the
// exchange does.
//
// As a RoundTripper it takes only requests with no body and no upgrade to a cleartext
// upstream. The rest go to the http.Transport that it wraps, whose settings it follows.
// A [Forward] uses the same connections to do a whole proxy's work for such a request,
// or for one with a small body.
package inline

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"net/url"
	"sync"
)

// IdlePerHost should replace Caddy's 32. With more requests in flight than
// the pool holds, each of the rest opens and closes a connection.
const IdlePerHost = 512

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
	strict       bool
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

// NewStrict is New for a transport that gives neither apps nor visitors the benefit of the doubt.
// It sends no request again on the word of an Idempotency-Key, which any visitor can write.
//
// And net/http may hand a connection to the next request before it has noticed surplus bytes on
// it. So if cleartext says that the apps speak plain HTTP/1.1, net/http reuses no connection, and
// to keep that cheap, small bodies go inline too.
func NewStrict(standard *http.Transport, cleartext bool) *Transport {
	t := New(standard)
	t.strict = true
	if cleartext && t.enabled {
		standard.MaxIdleConnsPerHost = -1
	}
	return t
}

func positiveOr[N ~int | ~int64](n, fallback N) N {
	if n > 0 {
		return n
	}
	return fallback
}

// Close closes the idle connections, and each busy one as its reply ends. It
// leaves the wrapped transport alone.
func (t *Transport) Close() { t.idle.close() }

var heads = sync.Pool{New: func() any { return new([]byte) }}

// RoundTrip implements http.RoundTripper.
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	if !t.plain(req) {
		return t.Delegate(req)
	}
	buffer, _ := heads.Get().(*[]byte)
	head, ok := appendHead((*buffer)[:0], req)
	if !ok || len(head) > maxHead {
		// The buffer may be huge, so it does not go back to the pool.
		return t.Delegate(req)
	}
	askGzip := t.wantsGzip(req)
	*buffer = endHead(head, askGzip)
	defer heads.Put(buffer)
	to := Address{Key: req.URL.Host}
	if req.ContentLength > 0 {
		var err error
		if *buffer, err = t.appendBody(*buffer, req, to); errors.Is(err, ErrFaultyBody) {
			return t.Delegate(req)
		}
		if _ = req.Body.Close(); err != nil { // It is unread, or has been read to its end.
			return nil, err
		}
	}

	trip := &roundTrip{request: req}
	if err := t.send(req.Context(), to, *buffer, hasNoEffect(req) || !t.strict && hasIdempotencyKey(req), trip); err != nil {
		return nil, err
	}
	if askGzip {
		decompress(trip.response)
	}
	return trip.response, nil
}

func endHead(head []byte, askGzip bool) []byte {
	if askGzip {
		head = appendLine(head, "Accept-Encoding", "gzip")
	}
	return append(head, "\r\n"...)
}

type roundTrip struct {
	request  *http.Request
	response *http.Response
}

func (trip *roundTrip) readHead(c *conn) (err error) {
	var early func(int, http.Header) error
	if trace := httptrace.ContextClientTrace(trip.request.Context()); trace != nil && trace.Got1xxResponse != nil {
		early = func(status int, header http.Header) error {
			return trace.Got1xxResponse(status, textproto.MIMEHeader(header))
		}
	}
	if trip.response, err = c.readResponse(trip.request, early); err == nil { //nolint:bodyclose // RoundTrip's caller closes it
		c.handBodyTo(trip.response)
	}
	return err
}

// plain reports whether req can go inline. An invalid request cannot, so the
// error that it earns is net/http's own.
func (t *Transport) plain(req *http.Request) bool {
	noBody := (req.Body == nil || req.Body == http.NoBody) && req.ContentLength == 0
	return req.URL != nil && req.URL.Scheme == "http" && req.URL.Host != "" && req.Header != nil &&
		(noBody || t.strict && req.Body != nil && req.ContentLength > 0 && req.ContentLength <= maxBody) &&
		len(req.TransferEncoding) == 0 && len(req.Trailer) == 0 && !req.Close &&
		req.Method != http.MethodConnect && t.GoesDirect(req)
}

// GoesDirect is false if a forward proxy or a setting keeps req from going inline.
func (t *Transport) GoesDirect(req *http.Request) bool {
	via, err := t.standard.Proxy(req)
	return t.enabled && via == nil && err == nil
}

// An Address is where an app listens.
type Address struct {
	// Key names its connections in the pool, as a URL's host does. Without a Network it is also what is dialled.
	Key string
	// Network, if set, makes Key an address of that network.
	Network string
}

// send tries one idle connection and then, if that is safe, one new one. It tries no
// other idle ones, since the request may be what makes the upstream hang up.
func (t *Transport) send(ctx context.Context, to Address, wire []byte, replayable bool, reply call) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if idle := t.idle.take(to.Key); idle != nil {
		retry, err := idle.exchange(ctx, wire, replayable, reply)
		if err == nil {
			return nil
		}
		if !retry || ctx.Err() != nil {
			return causeOr(ctx, err)
		}
	}
	c, err := t.dial(ctx, to)
	if err == nil {
		_, err = c.exchange(ctx, wire, replayable, reply)
	}
	if err != nil {
		return causeOr(ctx, err)
	}
	return nil
}

func (t *Transport) dial(ctx context.Context, to Address) (*conn, error) {
	network, address := to.Network, to.Key
	if network == "" {
		host := url.URL{Host: to.Key}
		network, address = "tcp", net.JoinHostPort(host.Hostname(), cmp.Or(host.Port(), "80"))
	}
	socket, err := t.standard.DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return newConn(t, to.Key, socket), nil
}

// causeOr prefers the reason for a cancellation to the error that it produced
// by closing the socket.
func causeOr(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func isSafe(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions || method == http.MethodTrace
}

// hasNoEffect reports whether req may be sent again although the upstream may have had it.
func hasNoEffect(req *http.Request) bool { return isSafe(req.Method) && req.ContentLength == 0 }

// hasIdempotencyKey reports whether net/http would take the sender's word for that.
func hasIdempotencyKey(req *http.Request) bool {
	_, keyed := req.Header["Idempotency-Key"]
	_, xKeyed := req.Header["X-Idempotency-Key"]
	return keyed || xKeyed
}
