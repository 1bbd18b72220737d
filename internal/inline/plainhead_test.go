package inline

import (
	"bufio"
	"bytes"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/net/http/httpguts"
)

var plainHeads = []string{
	ok("hello"),
	"HTTP/1.1 204 No Content\r\n\r\n",
	"HTTP/1.1 304\r\nETag: \"a\"\r\ncontent-length:0\r\n\r\n" + ok("next"),
	"HTTP/1.1 404 Not Found\r\nSet-Cookie: a=1\r\nConnection: Keep-Alive\r\nKeep-Alive: timeout=5\r\nset-cookie:\t b=\xff \r\nX-Empty:\r\nContent-Length: 007\r\n\r\nmissing",
}

var otherHeads = []string{
	"HTTP/1.1 200 OK\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 1\r\n",
	"HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n",
	"HTTP/1.1 103 Early Hints\r\nContent-Length: 0\r\n\r\n",
	"HTTP/1.1 +200 OK\r\nContent-Length: 0\r\n\r\n",
	"HTTP/1.1 200 OK\nContent-Length: 9\r\nContent-Length: 0\r\n\r\n",
	"HTTP/1.1 204 No Content\r\nContent-Length: 3\r\n\r\nabc",
	"HTTP/1.1 200 OK\r\nContent-Length: +1\r\n\r\na",
	"HTTP/1.1 200 OK\r\nContent-Length : 1\r\n\r\na",
	"HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 1\r\n\r\na",
	"HTTP/1.1 200 OK\r\nContent-Length: 9223372036854775808\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 1\r\ntransfer-encoding: chunked\r\n\r\n0\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: keep-alive, close\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: \u212aeep-alive\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nPragma: no-cache\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nA: b\r\n folded: c\r\n\r\n",
	"HTTP/1.1 200 OK\r\nContent-Length: 0\r\nA: b\n\nC: d\r\n\r\n",
}

func TestOnlyAnOrdinaryHeadIsPlain(t *testing.T) {
	for want, heads := range map[bool][]string{true: plainHeads, false: otherHeads} {
		for _, head := range heads {
			if got := new(plainHead).parse([]byte(head)); got != want {
				t.Errorf("%q: plain is %v", head, got)
			}
		}
	}
}

// Whatever our parser takes, net/http reads in the same way and to the same byte.
func FuzzPlainHead(f *testing.F) {
	for _, head := range append(plainHeads, otherHeads...) {
		f.Add([]byte(head))
	}
	f.Fuzz(func(t *testing.T, received []byte) {
		var ours plainHead
		if !ours.parse(received) {
			return
		}
		source := bytes.NewReader(received)
		reader := bufio.NewReader(source)
		theirs, err := http.ReadResponse(reader, nil)
		if err != nil {
			t.Fatalf("net/http refuses it: %v", err)
		}
		size := len(received) - source.Len() - reader.Buffered()
		defer theirs.Body.Close()
		header := http.Header{}
		for _, field := range ours.fields {
			header[field.Name] = append(header[field.Name], field.Value)
		}
		dropHopByHop(theirs.Header)
		if theirs.StatusCode != ours.status || theirs.ContentLength != ours.length || size != ours.size ||
			theirs.Close || len(theirs.TransferEncoding)+len(theirs.Trailer) > 0 || !reflect.DeepEqual(theirs.Header, header) {
			t.Fatalf("we read %+v, and net/http %+v in %d bytes", ours, theirs, size)
		}
	})
}

func TestEveryByteOfAValueIsJudgedAsNetHTTPDoes(t *testing.T) {
	for _, filler := range []string{" ", "~", "\xff"} {
		for place := range 19 {
			for b := range 256 {
				value := []byte(strings.Repeat(filler, 19))
				if value[place] = byte(b); invalidValue(string(value)) == httpguts.ValidHeaderFieldValue(string(value)) {
					t.Fatalf("%q is misjudged", value)
				}
			}
		}
	}
}
