package inline

import (
	"bytes"
	"net/http"
	"net/textproto"
	"strconv"
	"strings"

	"golang.org/x/net/http/httpguts"
)

// A plainHead is the head of the usual reply: final, well formed, of a known length, and on a
// connection that stays open. Reading one takes a single allocation, where net/http takes a
// dozen and builds a map that would only be copied.
type plainHead struct {
	status int
	// fields leave out the hop-by-hop ones.
	fields []Field
	// size is that of the head, and length that of the body.
	size   int
	length int64
}

var blankLine = []byte("\r\n\r\n")

// parse reads the head at the start of received. It reports false for any head that is
// incomplete or out of the ordinary, which net/http must then read or refuse.
func (h *plainHead) parse(received []byte) bool {
	const version = "HTTP/1.1 "
	end := bytes.Index(received, blankLine)
	if end < len(version+"200") || string(received[:len(version)]) != version {
		return false
	}
	line, rest, _ := strings.Cut(string(received[len(version):end]), "\r\n")
	code, reason, _ := strings.Cut(line, " ")
	status, isNumber := parseDigits(code)
	if !isNumber || len(code) != 3 || status < http.StatusOK || invalidValue(reason) {
		return false
	}
	*h = plainHead{status: int(status), fields: h.fields[:0], size: end + len(blankLine), length: -1}
	for rest != "" {
		line, rest, _ = strings.Cut(rest, "\r\n")
		name, value, found := strings.Cut(line, ":")
		if !found || !httpguts.ValidHeaderFieldName(name) || invalidValue(value) || !h.add(textproto.CanonicalMIMEHeaderKey(name), textproto.TrimString(value)) {
			return false
		}
	}
	if status == http.StatusNoContent || status == http.StatusNotModified {
		h.length = max(h.length, 0)
		return h.length == 0
	}
	return h.length >= 0
}

func (h *plainHead) add(name, value string) (ok bool) {
	switch name {
	case "Transfer-Encoding", "Pragma": // net/http turns the latter into a Cache-Control.
		return false
	case "Connection":
		return isToken(value, "keep-alive")
	case "Content-Length":
		if h.length >= 0 {
			return false
		}
		if h.length, ok = parseDigits(value); !ok {
			return false
		}
	}
	if !isHopByHop(name) {
		h.fields = append(h.fields, Field{name, value})
	}
	return true
}

func parseDigits(text string) (int64, bool) {
	n, err := strconv.ParseUint(text, 10, 63)
	return int64(n), err == nil //nolint:gosec // 63 bits
}
