package inline

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
)

// maxBody is the largest body that is written inline. With its head it fits a socket's buffer.
const maxBody = 64 << 10

// ErrFaultyBody says that a body did not end where its length says. Nothing was sent, and
// whoever reads the body next meets the same fault.
var ErrFaultyBody = errors.New("the request's body could not be read")

// appendBody reads a body of known length to its end. It first makes sure that the app is
// there, since another app, or an error route, can only be given a body that is unread.
func (t *Transport) appendBody(wire []byte, req *http.Request, to Address) ([]byte, error) {
	if err := t.reach(req.Context(), to); err != nil {
		return wire, causeOr(req.Context(), err)
	}
	start, end := len(wire), len(wire)+int(req.ContentLength)
	wire = slices.Grow(wire, int(req.ContentLength)+1)
	var err error
	for err == nil && len(wire) <= end {
		var n int
		n, err = req.Body.Read(wire[len(wire) : end+1])
		wire = wire[:len(wire)+n]
	}
	if err == io.EOF && len(wire) == end { //nolint:errorlint // a wrapped EOF is a broken body, not its end
		return wire, nil
	}
	req.Body = &putBack{read: bytes.NewReader(slices.Clone(wire[start:])), err: err, ReadCloser: req.Body}
	return wire, ErrFaultyBody
}

// reach leaves a live connection in the pool, or returns the dialer's error.
func (t *Transport) reach(ctx context.Context, to Address) (err error) {
	if t.idle.hasJustUsed(to.Key) {
		return nil
	}
	c := t.idle.take(to.Key)
	if c != nil && c.stale() {
		c.close()
		c = nil
	}
	if c == nil {
		if c, err = t.dial(ctx, to); err != nil {
			return err
		}
	}
	c.release(true)
	return nil
}

type putBack struct {
	io.ReadCloser
	read *bytes.Reader
	err  error
}

func (p *putBack) Read(into []byte) (int, error) {
	switch {
	case p.read.Len() > 0:
		return p.read.Read(into)
	case p.err != nil:
		return 0, p.err
	}
	return p.ReadCloser.Read(into)
}
