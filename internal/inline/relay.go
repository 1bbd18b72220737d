package inline

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/textproto"
	"slices"
	"strings"
	"sync"
)

// ErrNoFinalReply is a status below 200 where a final one is due, such as a 101 that nobody asked for.
var ErrNoFinalReply = errors.New("the upstream's status is not that of a final reply")

// buffers are as large as the writes that Caddy passes on whole.
var buffers = sync.Pool{New: func() any { return new([64 << 10]byte) }}

func (f *Forward) readHead(c *conn) error {
	received, _ := c.reader.Peek(c.reader.Buffered()) // It cannot fail on what is buffered.
	if f.request.Method != http.MethodHead && f.plain.parse(received) &&
		(!f.askedGzip || !slices.ContainsFunc(f.plain.fields, func(f Field) bool { return f.Name == "Content-Encoding" })) {
		f.conn = c
		_, err := c.reader.Discard(f.plain.size)
		return err
	}
	res, err := c.readResponse(f.request, f.relayEarly) //nolint:bodyclose // Release closes it, or after an error the connection
	if err != nil {
		return err
	}
	if res.StatusCode < http.StatusOK {
		return ErrNoFinalReply
	}
	c.handBodyTo(res)
	if f.askedGzip {
		decompress(res)
	}
	f.response = res
	return nil
}

// relayEarly passes on an informational reply, whose headers must not stay for the final one.
func (f *Forward) relayEarly(status int, header http.Header) error {
	to := f.visitor.Header()
	own := to.Clone()
	dropHopByHop(header)
	addHeader(to, header, "")
	f.visitor.WriteHeader(status)
	clear(to)
	maps.Copy(to, own)
	return nil
}

func dropHopByHop(header http.Header) {
	for _, line := range header["Connection"] {
		for name := range strings.SplitSeq(line, ",") {
			header.Del(textproto.TrimString(name))
		}
	}
	maps.DeleteFunc(header, func(name string, _ []string) bool { return isHopByHop(name) })
}

func addHeader(to, from http.Header, prefix string) {
	for name, values := range from {
		for _, value := range values {
			to.Add(prefix+name, value)
		}
	}
}

// Relay gives the visitor the reply that Send has begun to read. After an error the visitor has
// only a part of it, and the caller must abort the response.
func (f *Forward) Relay() error {
	to := f.visitor.Header()
	delete(to, "Server") // The app's own is passed on, and Via names us.
	if f.response != nil {
		return f.relayResponse(to)
	}
	values := make([]string, len(f.plain.fields)+1)
	add := func(name, value string) {
		if earlier := to[name]; earlier != nil {
			to[name] = append(earlier, value)
			return
		}
		values[0] = value
		to[name], values = values[:1:1], values[1:]
	}
	add("Via", via(1, 1))
	for _, field := range f.plain.fields {
		add(field.Name, field.Value)
	}
	f.visitor.WriteHeader(f.plain.status)
	return f.relayPlainBody(to)
}

func (f *Forward) relayPlainBody(header http.Header) (err error) {
	c := f.conn
	if f.plain.length <= int64(c.reader.Buffered()) {
		if whole, _ := c.reader.Peek(int(f.plain.length)); len(whole) > 0 {
			_, err = f.visitor.Write(whole)
			_, _ = c.reader.Discard(len(whole)) // It cannot fail on what is buffered.
		}
	} else {
		c.awaitBody()
		if c.reader.Buffered() == 0 && isStream(header) {
			f.flush()
		}
		err = f.copyBody(c.reader, f.plain.length)
	}
	if err == nil {
		f.conn = nil
		c.release(!bodyMayBeUnread(f.request))
	}
	return err
}

func (f *Forward) relayResponse(to http.Header) error {
	res := f.response
	dropHopByHop(res.Header)
	to["Via"] = append(to["Via"], via(res.ProtoMajor, res.ProtoMinor))
	addHeader(to, res.Header, "")
	announced := len(res.Trailer)
	if announced > 0 {
		to.Add("Trailer", strings.Join(slices.Sorted(maps.Keys(res.Trailer)), ", "))
	}
	f.visitor.WriteHeader(res.StatusCode)
	if res.Body == http.NoBody {
		return nil
	}
	// A head that came with the start of its body waits for it, so that its type can be guessed.
	if (res.ContentLength < 0 || isStream(res.Header)) && !bodyHasBegun(res.Body) {
		f.flush()
	}
	if err := f.copyBody(res.Body, res.ContentLength); err != nil {
		return err
	}
	if len(res.Trailer) == announced {
		addHeader(to, res.Trailer, "")
	} else {
		addHeader(to, res.Trailer, http.TrailerPrefix)
	}
	return nil
}

func isStream(header http.Header) bool {
	return strings.HasPrefix(strings.ToLower(header.Get("Content-Type")), "text/event-stream") || len(header["Incremental"]) > 0
}

// copyBody copies length bytes, or all that there are if that is negative. The visitor gets each
// piece before the next is awaited.
func (f *Forward) copyBody(from io.Reader, length int64) error {
	buffer, _ := buffers.Get().(*[64 << 10]byte)
	defer buffers.Put(buffer)
	for length != 0 {
		piece := buffer[:]
		if length > 0 {
			piece = piece[:min(length, int64(len(piece)))]
		}
		n, err := from.Read(piece)
		if n > 0 {
			if _, err := f.visitor.Write(piece[:n]); err != nil {
				return fmt.Errorf("writing: %w", err)
			}
		}
		if length > 0 {
			if length -= int64(n); length == 0 {
				return nil
			}
		}
		// At the end of a body of unknown length, this keeps net/http from giving it one, which would rule out trailers.
		f.flush()
		switch {
		case err == nil:
		case err != io.EOF: //nolint:errorlint // a wrapped EOF is a broken reply, not its end
			return fmt.Errorf("reading: %w", causeOr(f.request.Context(), err))
		case length > 0:
			return fmt.Errorf("reading: %w", io.ErrUnexpectedEOF)
		default:
			return nil
		}
	}
	return nil
}

func (f *Forward) flush() {
	_ = http.NewResponseController(f.visitor).Flush() // The next write meets the same error.
}
