package inline

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"net/http"
	"os"
	"syscall"
	"time"
)

// patience is how long an exchange goes without watching for cancellation. Most end
// sooner, and so are spared a fiftieth of a proxied request's cost.
const patience = 50 * time.Millisecond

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
	readErr   error     // kept because the parser reports a line that was cut short as bad syntax
	idleSince time.Time // zero until the connection is first reused
	// patientUntil is the socket's read deadline, or zero if watch has put the real one in force.
	patientUntil time.Time

	// These belong to the current exchange.
	ctx       context.Context
	unwatch   func() bool // nil until ctx is watched
	deadline  time.Time   // for the reply's head, or zero
	allowance int64       // bytes that may still be read for that head

	// Method values, bound once because each binding allocates.
	close  func()
	onRead func(fd uintptr) bool

	// What probeAndWrite works on.
	pending []byte
	probed  bool
	isStale bool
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
	p = p[:min(int64(len(p)), c.allowance)]
	n, err := c.socket.Read(p)
	if c.outOfPatience(err) {
		n, err = c.socket.Read(p)
	}
	c.allowance -= int64(n)
	if err != nil {
		c.readErr = err
	}
	return n, err
}

// outOfPatience reports whether err is only the sign that the exchange now needs watching.
func (c *conn) outOfPatience(err error) bool {
	if err == nil || c.unwatch != nil || !errors.Is(err, os.ErrDeadlineExceeded) {
		return false
	}
	c.watch()
	return true
}

// watch has a cancellation close the connection, and puts the real deadline in force.
func (c *conn) watch() {
	if c.unwatch == nil {
		c.unwatch = context.AfterFunc(c.ctx, c.close)
	}
	c.patientUntil = time.Time{}
	_ = c.socket.SetDeadline(c.deadline) // It fails on a closed socket, and so does whatever comes next.
}

// awaitBody readies the connection for a body, which may take any time.
func (c *conn) awaitBody() {
	c.deadline, c.allowance = time.Time{}, math.MaxInt64
	c.watch()
}

// A call is one request, and the reader of its reply's head.
type call interface {
	readHead(*conn) error
}

// exchange sends one request and has its call read the head of the reply. On an error the
// connection is closed, and retry says whether another may be tried.
func (c *conn) exchange(ctx context.Context, wire []byte, replayable bool, reply call) (retry bool, err error) {
	reused, now := !c.idleSince.IsZero(), time.Now()
	c.ctx, c.deadline, c.allowance = ctx, time.Time{}, c.transport.maxReplyHead
	timeout := c.transport.standard.ResponseHeaderTimeout
	if timeout > 0 {
		c.deadline = now.Add(timeout)
	}
	// On a busy connection, what is left of an earlier exchange's patience will do.
	if wait := min(patience, positiveOr(timeout, patience)); c.patientUntil.Sub(now) < wait/4 {
		c.patientUntil = now.Add(wait)
		_ = c.socket.SetReadDeadline(c.patientUntil) // as in watch
	}

	sent, err := c.write(wire, reused)
	if err == nil {
		_, err = c.reader.Peek(1)
	}
	// Once a byte of the reply has come, the connection was not stale.
	unanswered := err != nil
	if err == nil {
		if err = reply.readHead(c); err == nil {
			return false, nil
		}
	}
	defer c.release(false)
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded) || errors.Is(c.readErr, os.ErrDeadlineExceeded):
		return false, headerTimeoutError{}
	case unanswered:
		return reused && (!sent || replayable), err
	case c.allowance <= 0:
		return false, fmt.Errorf("the upstream's response headers exceed %d bytes", c.transport.maxReplyHead)
	}
	return false, fmt.Errorf("reading the upstream's response: %w", err)
}

// write sends wire, and reports whether any of it went.
//
// Nobody reads an idle connection, so it is probed first. Doing that inside
// RawConn.Read makes it free: the probe stands in for the read that would
// otherwise follow the write, find nothing yet, and wait.
func (c *conn) write(wire []byte, reused bool) (sent bool, err error) {
	rest := wire
	if reused {
		c.pending, c.probed = wire, false
		if err = c.raw.Read(c.onRead); c.outOfPatience(err) {
			err = nil
		}
		rest, c.pending = c.pending, nil
		switch {
		case !c.probed && c.stale(), c.probed && c.isStale:
			return false, errStale
		case err != nil || len(rest) == 0:
			return len(rest) < len(wire), err
		}
	}
	c.watch()
	n, err := c.socket.Write(rest)
	return n > 0 || len(rest) < len(wire), err
}

// probeAndWrite is called once at the start and again when the socket is
// readable. It returns false to wait for that.
func (c *conn) probeAndWrite(fd uintptr) (done bool) {
	if c.probed {
		return true
	}
	if c.probed, c.isStale = true, !quiet(fd); c.isStale {
		return true
	}
	c.pending = c.pending[writeAtOnce(fd, c.pending):]
	return len(c.pending) > 0
}

// stale reports whether an idle connection has been closed or written to.
func (c *conn) stale() bool {
	ok := false
	err := c.raw.Control(func(fd uintptr) { ok = quiet(fd) })
	return err != nil || !ok
}

// readResponse reads up to the final reply, and passes informational ones to early, if there is one.
func (c *conn) readResponse(req *http.Request, early func(status int, header http.Header) error) (*http.Response, error) {
	for {
		received, _ := c.reader.Peek(c.reader.Buffered()) // It cannot fail on what is buffered.
		head, _, _ := bytes.Cut(received, blankLine)
		namesLength := bytes.Contains(bytes.ToLower(head), []byte("\ncontent-length"))
		res, err := http.ReadResponse(c.reader, req)
		if err != nil {
			return nil, err
		}
		// net/http goes by the chunks of a reply that also has a length, but the app may not.
		res.Close = res.Close || namesLength && len(res.TransferEncoding) > 0
		if res.StatusCode/100 != 1 || res.StatusCode == http.StatusSwitchingProtocols {
			return res, nil
		}
		// As in net/http, replies that nobody listens for share one limit.
		if early != nil {
			if err := early(res.StatusCode, res.Header); err != nil {
				return nil, err
			}
			c.allowance = c.transport.maxReplyHead
		}
	}
}

// handBodyTo ends the exchange if the reply has no body. Otherwise the body will.
func (c *conn) handBodyTo(res *http.Response) {
	keep := !res.Close && res.StatusCode >= http.StatusOK && !bodyMayBeUnread(res.Request)
	if res.Body == http.NoBody {
		c.release(keep && !mayYetSendBody(res))
		return
	}
	c.awaitBody()
	res.Body = &body{ctx: c.ctx, source: res.Body, conn: c, keep: keep}
}

// bodyMayBeUnread is true of a body that apps do not expect. One that leaves it unread takes
// it for the next request, whose reply would go to the next visitor.
func bodyMayBeUnread(req *http.Request) bool { return req.ContentLength > 0 && isSafe(req.Method) }

// mayYetSendBody is true of a reply that must have no body and yet describes one. A careless
// app goes on to send it, and the next visitor would get it as their reply.
func mayYetSendBody(res *http.Response) bool {
	length := res.Header.Get("Content-Length")
	return len(res.TransferEncoding) > 0 || length != "0" && (length != "" || res.Request.Method == http.MethodHead)
}

// release ends an exchange. The connection is reused only if the reply was
// read to its end with nothing after it, and no cancellation is closing it.
func (c *conn) release(keep bool) {
	if (c.unwatch == nil || c.unwatch()) && keep && c.readErr == nil && c.reader.Buffered() == 0 && c.raw != nil {
		c.ctx, c.unwatch = nil, nil
		c.transport.idle.put(c)
		return
	}
	c.close()
}
