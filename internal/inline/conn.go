package inline

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"os"
	"syscall"
	"time"
)

var (
	errStale        = errors.New("the upstream closed an idle connection or sent bytes that nobody asked for")
	errHeadTooLarge = errors.New("read limit for response headers exhausted")
)

// headerTimeoutError is a net.Error, which is what makes a proxy answer 504.
type headerTimeoutError struct{}

func (headerTimeoutError) Error() string     { return "timeout awaiting response headers" }
func (headerTimeoutError) Timeout() bool     { return true }
func (headerTimeoutError) Temporary() bool   { return true }
func (headerTimeoutError) Is(err error) bool { return err == context.DeadlineExceeded }

// conn is one upstream connection. It belongs to the pool or to one exchange,
// never both; only close may be called from elsewhere.
type conn struct {
	transport *Transport
	host      string
	socket    net.Conn
	raw       syscall.RawConn // nil if the socket cannot be probed, and so is never reused
	reader    *bufio.Reader
	allowance int64     // bytes that may still be read for the current reply head
	readErr   error     // kept because the parser reports a line that was cut short as bad syntax
	idleSince time.Time // zero until the connection is first reused

	// Method values, bound once because each binding allocates.
	close  func()
	onRead func(fd uintptr) bool

	// What probeAndWrite works on.
	pending  []byte
	written  int
	writeErr error
}

func newConn(t *Transport, host string, socket net.Conn) *conn {
	c := &conn{transport: t, host: host, socket: socket}
	if s, ok := socket.(syscall.Conn); ok {
		if raw, err := s.SyscallConn(); err == nil {
			c.raw = raw
		}
	}
	c.reader = bufio.NewReaderSize(c, t.readBuffer)
	c.close = func() { _ = socket.Close() }
	c.onRead = c.probeAndWrite
	return c
}

// Read feeds c.reader, within the limit on a reply's head.
func (c *conn) Read(p []byte) (int, error) {
	if c.allowance <= 0 {
		return 0, errHeadTooLarge
	}
	n, err := c.socket.Read(p[:min(int64(len(p)), c.allowance)])
	c.allowance -= int64(n)
	if err != nil {
		c.readErr = err
	}
	return n, err
}

// exchange sends one request and reads the head of its reply. On an error the
// connection is closed, and retry says whether another may be tried.
func (c *conn) exchange(req *http.Request, head []byte) (res *http.Response, retry bool, err error) {
	ctx := req.Context()
	unwatch := context.AfterFunc(ctx, c.close)
	res, retry, err = c.converse(req, head)
	if err != nil {
		unwatch()
		c.close()
		return nil, retry, err
	}
	keep := !res.Close && res.StatusCode >= http.StatusOK
	if req.Method == http.MethodHead || res.ContentLength == 0 {
		c.release(unwatch, keep)
	} else {
		res.Body = &body{ctx: ctx, source: res.Body, conn: c, unwatch: unwatch, keep: keep}
	}
	return res, false, nil
}

func (c *conn) converse(req *http.Request, head []byte) (res *http.Response, retry bool, err error) {
	reused := !c.idleSince.IsZero()
	timeout := c.transport.standard.ResponseHeaderTimeout
	if timeout > 0 {
		if err := c.socket.SetReadDeadline(time.Now().Add(timeout)); err != nil {
			return nil, reused, err
		}
	}

	c.allowance = c.transport.maxReplyHead
	err = c.write(head, reused)
	if c.writeErr != nil {
		return nil, reused && c.written == 0, c.writeErr
	}
	if err == nil {
		_, err = c.reader.Peek(1)
	}
	// Once a byte of the reply has come, the connection was not stale.
	unanswered := err != nil
	if err == nil {
		res, err = c.readHead(req)
	}
	switch {
	case err == nil:
	case errors.Is(err, os.ErrDeadlineExceeded) || errors.Is(c.readErr, os.ErrDeadlineExceeded):
		return nil, false, headerTimeoutError{}
	case unanswered:
		return nil, reused && replayable(req), err
	case c.allowance <= 0:
		return nil, false, fmt.Errorf("the upstream's response headers exceed %d bytes", c.transport.maxReplyHead)
	default:
		return nil, false, fmt.Errorf("reading the upstream's response: %w", err)
	}

	c.allowance = math.MaxInt64
	if timeout > 0 {
		if err := c.socket.SetReadDeadline(time.Time{}); err != nil {
			return nil, false, err
		}
	}
	return res, false, nil
}

// write sends head, leaving the outcome in c.written and c.writeErr. Its own
// error is from waiting for the reply.
//
// Nobody reads an idle connection, so it is probed first. Doing that inside
// RawConn.Read makes it free: the probe stands in for the read that would
// otherwise follow the write, find nothing yet, and wait.
func (c *conn) write(head []byte, reused bool) error {
	if !reused {
		c.written, c.writeErr = c.socket.Write(head)
		return nil
	}
	c.pending, c.written, c.writeErr = head, 0, nil
	err := c.raw.Read(c.onRead)
	if c.pending != nil {
		c.pending, c.writeErr = nil, errStale
	}
	return err
}

// probeAndWrite is called once at the start and again when the socket is
// readable. It returns false to wait for that.
func (c *conn) probeAndWrite(fd uintptr) (done bool) {
	if c.pending == nil || !quiet(fd) {
		return true
	}
	c.written, c.writeErr = c.socket.Write(c.pending)
	c.pending = nil
	return c.writeErr != nil
}

// stale reports whether an idle connection has been closed or written to.
func (c *conn) stale() bool {
	ok := false
	err := c.raw.Control(func(fd uintptr) { ok = quiet(fd) })
	return err != nil || !ok
}

// readHead reads up to the final reply, passing informational ones to the
// request's trace.
func (c *conn) readHead(req *http.Request) (*http.Response, error) {
	for {
		res, err := http.ReadResponse(c.reader, req)
		if err != nil {
			return nil, err
		}
		if res.StatusCode/100 != 1 || res.StatusCode == http.StatusSwitchingProtocols {
			return res, nil
		}
		// As in net/http, replies that nobody listens for share one limit.
		if trace := httptrace.ContextClientTrace(req.Context()); trace != nil && trace.Got1xxResponse != nil {
			if err := trace.Got1xxResponse(res.StatusCode, textproto.MIMEHeader(res.Header)); err != nil {
				return nil, err
			}
			c.allowance = c.transport.maxReplyHead
		}
	}
}

// release ends an exchange. The connection is reused only if the reply was
// read to its end with nothing after it, and no cancellation is closing it.
func (c *conn) release(unwatch func() bool, keep bool) {
	if unwatch() && keep && c.readErr == nil && c.reader.Buffered() == 0 && c.raw != nil {
		c.transport.idle.put(c)
		return
	}
	c.close()
}
