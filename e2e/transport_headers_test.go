package e2e

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// The inline transport applies the first two of these itself, and leaves the rest to
// reverse_proxy.
var transportHeaderLines = []string{
	"header_up x-forwarded-for {client_ip}\nheader_up X-Forwarded-Proto https",
	"header_up X-Sent replaced\nheader_down X-Answer yes",
	"header_up X-Sent {header.X-Sent}-{client_ip}",
	"header_up X-Forwarded-For {client_ip}\nheader_up -X-Sent",
	"header_up +X-Sent more",
	"header_up Host app.internal",
}

func TestInlineTransportAppliesHeaderUpAsCaddyDoes(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	var site strings.Builder
	for i, lines := range transportHeaderLines {
		for _, transport := range []string{"http", "inline"} {
			// The first upstream is dead, so that each request is also a retry.
			fmt.Fprintf(&site, "reverse_proxy /%d/%s 127.0.0.1:%d %s {\n%s\ntransport %s\nlb_policy first\nlb_try_duration 30s\nfail_duration 1h\nlb_try_interval 1ms\n}\n",
				i, transport, testkit.FreePort(t), app.Addr, lines, transport)
		}
	}
	fmt.Fprintf(&site, "reverse_proxy /checked %s {\nheader_up X-Sent secret\ntransport inline\nhealth_uri /probe\nhealth_interval 1h\n}\n", app.Addr)
	o := origin.Start(t, origin.Options{Caddyfile: "http://:{$PORT} {\nbind 127.0.0.1\n" + site.String() + "}"})

	probe := -1
	testkit.Eventually(t, "the health check", func() bool {
		probe = slices.IndexFunc(app.Requests(), func(r origin.Request) bool { return r.URI == "/probe" })
		return probe >= 0
	})
	if got := app.Requests()[probe].Header.Get("X-Sent"); got != "" {
		t.Errorf("a health check got X-Sent: %s", got)
	}
	v := visitor.Site{URL: o.URL}.New(t)
	for i, lines := range transportHeaderLines {
		for _, call := range [][2]string{{http.MethodGet, ""}, {http.MethodPost, "a body"}} {
			method, body := call[0], call[1]
			seen := func(transport string) (origin.Request, string) {
				reply := v.Do(method, fmt.Sprintf("/%d/%s", i, transport), body, "X-Sent", "a", "X-Sent", "b", "X-Forwarded-For", "203.0.113.1").OK()
				got := app.Last()
				got.URI = ""
				return got, reply.Header.Get("X-Answer")
			}
			want, wantAnswer := seen("http")
			if got, answer := seen("inline"); !reflect.DeepEqual(got, want) || answer != wantAnswer {
				t.Errorf("%s\n%s: the app got %+v, want %+v", lines, method, got, want)
			}
		}
	}
}
