package inline

import (
	"bytes"
	"math/rand/v2"
	"net/http"
	"net/url"
	"testing"
)

func TestAHeadIsWhatNetHTTPWrites(t *testing.T) {
	random, written := rand.New(rand.NewPCG(3, 5)), 0
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	for range 5000 {
		req := &http.Request{
			Method: pick("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "post"), Header: http.Header{},
			Host: pick("", "app.example.com", "[::1]:80", "[fe80::1%en0]", "bücher.example", "a b"),
			URL:  &url.URL{Scheme: "http", Host: "localhost:3000", Path: pick("", "/", "/a b", "/é", "*"), RawQuery: pick("", "a=1 2", "a=\r\nX: y")},
		}
		for range random.IntN(8) {
			name := pick("Accept", "Cookie", "x-lower", "Z", "Host", "User-Agent", "Content-Length", "Trailer", "Transfer-Encoding")
			req.Header[name] = []string{pick("", "v", " padded\t", "\xff"), pick("second", "second", "second", "a\r\nX: y")}[:random.IntN(3)]
		}
		var theirs bytes.Buffer
		ours, taken := appendHead(nil, req)
		if !taken {
			continue
		}
		written++
		if err := req.Write(&theirs); err != nil || string(ours)+"\r\n" != theirs.String() {
			t.Fatalf("wrote\n%q, and net/http\n%q, %v", ours, &theirs, err)
		}
	}
	if written < 1000 {
		t.Errorf("only %d requests were taken", written)
	}
}
