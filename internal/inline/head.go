package inline

import (
	"cmp"
	"net/http"
	"net/textproto"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/http/httpguts"
)

// A Field is one line of a head.
type Field struct{ Name, Value string }

// fieldsOnStack is more than most heads have.
const fieldsOnStack = 40

// appendHead appends the bytes that net/http would write for a request with no body, less the
// final blank line. It reports false for a request that only net/http should send or refuse.
func appendHead(out []byte, req *http.Request) ([]byte, bool) {
	var onStack [fieldsOnStack]Field
	fields, agent := onStack[:0], "Go-http-client/1.1"
	for name, values := range req.Header {
		switch name {
		case "Upgrade", "Connection", "Expect":
			return out, false
		case "Host", "Content-Length", "Transfer-Encoding", "Trailer":
			if slices.ContainsFunc(values, invalidValue) {
				return out, false
			}
		case "User-Agent":
			if agent = req.Header.Get(name); slices.ContainsFunc(values, invalidValue) {
				return out, false
			}
		default:
			fields = appendFields(fields, name, values)
		}
	}
	return appendLines(out, req, cmp.Or(req.Host, req.URL.Host), agent, fields)
}

func appendFields(fields []Field, name string, values []string) []Field {
	for _, value := range values {
		fields = append(fields, Field{name, value})
	}
	return fields
}

// appendLines appends a request line and headers in net/http's order. It reports false if
// one of them is invalid.
func appendLines(out []byte, req *http.Request, host, agent string, fields []Field) ([]byte, bool) {
	target := req.URL.RequestURI()
	if !httpguts.ValidHeaderFieldName(req.Method) || !httpguts.ValidHostHeader(host) || strings.Contains(host, "%") ||
		invalidValue(target) || strings.Contains(target, "\t") || invalidValue(agent) {
		return out, false
	}
	out = append(append(append(append(out, req.Method...), ' '), target...), " HTTP/1.1\r\n"...)
	out = appendLine(out, "Host", host)
	if agent != "" {
		out = appendLine(out, "User-Agent", agent)
	}
	if req.ContentLength > 0 || req.Method == http.MethodPost || req.Method == http.MethodPut || req.Method == http.MethodPatch {
		out = append(strconv.AppendInt(append(out, "Content-Length: "...), req.ContentLength, 10), "\r\n"...)
	}
	slices.SortStableFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	for _, f := range fields {
		if !httpguts.ValidHeaderFieldName(f.Name) || invalidValue(f.Value) {
			return out, false
		}
		out = appendLine(out, f.Name, f.Value)
	}
	return out, true
}

func appendLine(out []byte, name, value string) []byte {
	return append(append(append(append(out, name...), ": "...), textproto.TrimString(value)...), "\r\n"...)
}

// invalidValue is httpguts's verdict. Cookies and tokens are long, so it first skips, eight
// bytes at a time, whatever is plainly printable.
func invalidValue(value string) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; len(value) >= 8; value = value[8:] {
		word := uint64(value[0]) | uint64(value[1])<<8 | uint64(value[2])<<16 | uint64(value[3])<<24 |
			uint64(value[4])<<32 | uint64(value[5])<<40 | uint64(value[6])<<48 | uint64(value[7])<<56
		// Taking 0x20 from a byte below it sets the high bit, as does adding 1 to 0x7f.
		if (word|(word-0x20*ones)|(word+ones))&highBits != 0 {
			break
		}
	}
	return !httpguts.ValidHeaderFieldValue(value)
}
