package inline

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/net/http/httpguts"
)

// isHopByHop is the list that Caddy's reverse proxy removes from requests and replies.
func isHopByHop(name string) bool {
	switch name {
	case "Alt-Svc", "Connection", "Keep-Alive", "Proxy-Authenticate", "Proxy-Authorization", "Proxy-Connection",
		"Te", "Trailer", "Transfer-Encoding", "Upgrade":
		return true
	}
	return false
}

// A Forward is a visitor's request on its way to an app, and then the app's reply on its way
// back. Both carry the bytes that Caddy's reverse proxy would give them, but nothing is cloned.
type Forward struct {
	transport             *Transport
	request               *http.Request
	visitor               http.ResponseWriter
	wire                  []byte
	askedGzip, bodyUnread bool

	// Send sets conn and plain, or else response.
	conn     *conn
	plain    plainHead
	response *http.Response
}

var forwards = sync.Pool{New: func() any { return new(Forward) }}

// Prepare readies r for an app, with the fields of set in place of any headers of their
// names. It returns nil if r is beyond the plain case. Otherwise call Release in the end.
func (t *Transport) Prepare(w http.ResponseWriter, r *http.Request, set []Field) *Forward {
	if !t.enabled || r.ContentLength < 0 || r.ContentLength > maxBody || len(r.Trailer) > 0 || len(r.TransferEncoding) > 0 ||
		r.Method == http.MethodConnect || r.Host == "" || r.URL.Opaque != "" || r.TLS != nil && !r.TLS.HandshakeComplete {
		return nil
	}
	f, _ := forwards.Get().(*Forward)
	f.transport, f.request, f.visitor = t, r, w
	if f.bodyUnread = r.ContentLength > 0; f.bodyUnread && r.Body == nil || !f.addHead(set) {
		f.Release()
		return nil
	}
	return f
}

// Release closes a reply that was not relayed to its end.
func (f *Forward) Release() {
	if f.conn != nil {
		f.conn.release(false)
	}
	if f.response != nil {
		_ = f.response.Body.Close() // Ours never fails.
	}
	if cap(f.wire) <= 2*(maxHead+maxBody) {
		clear(f.plain.fields)
		*f = Forward{wire: f.wire[:0], plain: plainHead{fields: f.plain.fields[:0]}}
		forwards.Put(f)
	}
}

func (f *Forward) addHead(set []Field) (ok bool) {
	var onStack [fieldsOnStack]Field
	r := f.request
	fields, agent, namesEncoding := append(onStack[:0], set...), "", false
	for name, values := range r.Header {
		if len(values) == 0 {
			continue
		}
		switch name {
		case "Upgrade", "Expect", "Incremental", "Close":
			return false
		case "Connection":
			// Any other token names a header to be removed.
			if len(values) > 1 || !isToken(values[0], "keep-alive") && !isToken(values[0], "close") {
				return false
			}
		case "Te":
			if httpguts.HeaderValuesContainsToken(values, "trailers") {
				fields = append(fields, Field{name, "trailers"})
			}
		case "User-Agent":
			agent = values[0]
		case "Host", "Content-Length":
		case "Accept-Encoding", "Range":
			namesEncoding = namesEncoding || values[0] != ""
			fields = appendFields(fields, name, values)
		default:
			if !isHopByHop(name) && !slices.ContainsFunc(set, func(f Field) bool { return f.Name == name }) {
				fields = appendFields(fields, name, values)
			}
		}
	}
	if f.wire, ok = appendLines(f.wire, r, r.Host, agent, append(fields, Field{"Via", via(r.ProtoMajor, r.ProtoMinor)})); !ok || len(f.wire) > maxHead {
		return false
	}
	f.askedGzip = !namesEncoding && f.transport.wantsGzip(r)
	f.wire = endHead(f.wire, f.askedGzip)
	return true
}

// isToken ignores case, in ASCII alone: EqualFold would take the kelvin sign for a k.
func isToken(value, token string) bool {
	return len(value) == len(token) && strings.EqualFold(value, token)
}

func via(major, minor int) string {
	switch {
	case major == 1 && minor == 1:
		return "1.1 Caddy"
	case major == 2 && minor == 0:
		return "2.0 Caddy"
	}
	return strconv.Itoa(major) + "." + strconv.Itoa(minor) + " Caddy"
}

// Send sends the request to an app and reads the head of its reply. The visitor gets only
// informational replies so far. If the error is the dialer's, the request may be sent elsewhere.
func (f *Forward) Send(to Address) (err error) {
	if f.bodyUnread {
		if f.wire, err = f.transport.appendBody(f.wire, f.request, to); err != nil {
			return err
		}
		f.bodyUnread = false
	}
	return f.transport.send(f.request.Context(), to, f.wire, hasNoEffect(f.request), f)
}
