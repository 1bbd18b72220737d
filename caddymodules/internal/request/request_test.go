package request

import (
	"net/http"
	"net/url"
	"path"
	"reflect"
	"strings"
	"testing"
)

func TestScrub(t *testing.T) {
	r := &http.Request{Header: http.Header{
		"X-Queue-Subject": {"x"}, "X_queue_subject": {"x"}, "x-queue.roles": {"x"}, "X_Queue_Service_Token": {"x"},
		"X-Queue-Service-Token": {"kept"}, "X-Queued": {"kept"},
		"Connection": {"X-Queue-Subject, Upgrade", "x_forwarded_for ,keep-alive,CF-Connecting-IP"},
	}}
	r.Trailer = http.Header{"X-Queue-Roles": nil, "Digest": nil}
	scrub(r)
	want := http.Header{
		"X-Queue-Service-Token": {"kept"}, "X-Queued": {"kept"}, "Connection": {"Upgrade, keep-alive"},
	}
	if !reflect.DeepEqual(r.Header, want) || !reflect.DeepEqual(r.Trailer, http.Header{"Digest": nil}) {
		t.Errorf("got %v and trailers %v", r.Header, r.Trailer)
	}
}

var paths = map[bool]string{
	true: `/ /a/b.txt /.well-known/x /a..b /... /a/..b /a. /ids/a%2Fb /%2Fa /a//b /go/https://example.com/ /D%5Cuser /100%25 /a;v=1 /caf%C3%A9 /a?x=/../`,
	false: `/.. /. /a/../b /a/./b /a/%2e%2E/b /a/.%2e /a%2F..%2Fb /a/..%5Cb /a%5C..%5Cb /a/..;x/b /a/%252e%252e/b /a%252f..%252fb ` +
		`/a\b //host/admin /a%00 x:http://host/admin x:/admin *`,
}

func TestWellFormed(t *testing.T) {
	for want, targets := range paths {
		for target := range strings.FieldsSeq(targets) {
			u, err := url.ParseRequestURI(target)
			if err != nil {
				t.Fatal(err)
			}
			if got := wellFormed(u); got != want {
				t.Errorf("%s: got %v", target, got)
			}
		}
	}
}

// Cleaning a path that passes may merge slashes, and nothing more.
func FuzzWellFormed(f *testing.F) {
	for target := range strings.FieldsSeq(paths[true] + " " + paths[false]) {
		f.Add(target)
	}
	f.Fuzz(func(t *testing.T, target string) {
		u, err := url.ParseRequestURI(target)
		if err != nil || !wellFormed(u) {
			return
		}
		for _, read := range []string{u.Path, strings.ReplaceAll(u.Path, `\`, "/")} {
			if strings.ReplaceAll(path.Clean("/"+read), "/", "") != strings.ReplaceAll(read, "/", "") {
				t.Errorf("%q passed, but cleans to %q", target, path.Clean(read))
			}
		}
	})
}

func FuzzConnection(f *testing.F) {
	f.Add("close, X-Queue-Subject")
	f.Add(",\tx-queue-roles\t,,")
	f.Fuzz(func(t *testing.T, line string) {
		r := &http.Request{Header: http.Header{"Connection": {line}}}
		scrub(r)
		for token := range strings.SplitSeq(r.Header.Get("Connection"), ",") {
			if strings.HasPrefix(http.CanonicalHeaderKey(strings.TrimSpace(token)), "X-Queue-") {
				t.Errorf("%q still names %q", line, token)
			}
		}
	})
}

// The quick test may pass only what has one reading.
func FuzzUnambiguous(f *testing.F) {
	for target := range strings.FieldsSeq(paths[true] + " " + paths[false] + " /a?_method=PUT /a?%5fmethod=PUT /a?_m%65thod=PUT") {
		f.Add(target, "example.com:443")
	}
	f.Add("/", "example.com.")
	f.Fuzz(func(t *testing.T, target, host string) {
		u, err := url.ParseRequestURI(target)
		r := &http.Request{Method: http.MethodPost, URL: u, Host: host}
		if err != nil || !wellFormed(u) && !unambiguous(r) {
			return
		}
		readings := readingsOf(r)
		if len(readings) > 0 && readings[0] != asSent(r) || unambiguous(r) && (len(readings) != 1 || !wellFormed(u)) {
			t.Errorf("%q on %q has the readings %q", target, host, readings)
		}
	})
}
