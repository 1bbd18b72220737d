package inline

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
)

var errBodyClosed = errors.New("read on a closed response body")

// body holds the connection until the reply has been read or abandoned.
// Close may be called while a Read is blocked.
type body struct {
	ctx    context.Context
	source io.Reader
	conn   *conn
	keep   bool

	err      error // sticky, so that no Read reaches a connection that was given back
	released atomic.Bool
	closed   atomic.Bool
}

func (b *body) Read(p []byte) (int, error) {
	if b.closed.Load() {
		return 0, errBodyClosed
	}
	if b.err != nil {
		return 0, b.err
	}
	n, err := b.source.Read(p)
	if err != nil {
		complete := err == io.EOF //nolint:errorlint // a wrapped EOF is a broken reply, not its end
		if !complete {
			err = causeOr(b.ctx, err)
		}
		b.err = err
		b.release(complete)
	}
	return n, err
}

// Close drops the connection if the body is unfinished. It does not close the
// source, which would read an endless stream to its end.
func (b *body) Close() error {
	b.closed.Store(true)
	b.release(false)
	return nil
}

func (b *body) release(complete bool) {
	if b.released.CompareAndSwap(false, true) {
		b.conn.release(complete && b.keep)
	}
}

// bodyHasBegun reports whether some of a body that nobody has read yet has already arrived.
func bodyHasBegun(r io.Reader) bool {
	if unzipped, ok := r.(*gzipBody); ok {
		r = unzipped.compressed
	}
	b, ok := r.(*body)
	return ok && b.conn.reader.Buffered() > 0
}

// wantsGzip is net/http's rule for asking for gzip on the caller's behalf.
func (t *Transport) wantsGzip(req *http.Request) bool {
	return !t.standard.DisableCompression && req.Method != http.MethodHead &&
		req.Header.Get("Accept-Encoding") == "" && req.Header.Get("Range") == ""
}

// decompress undoes a compression that the caller did not ask for.
func decompress(res *http.Response) {
	if res.ContentLength == 0 || !strings.EqualFold(res.Header.Get("Content-Encoding"), "gzip") {
		return
	}
	res.Body = &gzipBody{compressed: res.Body}
	res.Header.Del("Content-Encoding")
	res.Header.Del("Content-Length")
	res.ContentLength = -1
	res.Uncompressed = true
}

// gzipBody reads gzip's header on the first Read, so that a slow body does
// not hold back the reply's head.
type gzipBody struct {
	compressed io.ReadCloser
	plain      *gzip.Reader
	err        error
}

func (g *gzipBody) Read(p []byte) (int, error) {
	if g.plain == nil && g.err == nil {
		g.plain, g.err = gzip.NewReader(g.compressed)
	}
	if g.err != nil {
		return 0, g.err
	}
	return g.plain.Read(p)
}

func (g *gzipBody) Close() error { return g.compressed.Close() }
