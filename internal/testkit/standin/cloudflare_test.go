package standin

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestProxyCachesAsCloudflareDoes(t *testing.T) {
	for _, c := range []struct {
		path, headers string
		status        int
		setting       CacheSetting
		want          string // the second visitor's CF-Cache-Status
	}{
		{want: "HIT"},
		{path: "/invoice", want: "DYNAMIC"},
		{path: "/invoice", setting: CacheEverything, want: "HIT"},
		{status: 404, want: "HIT"},
		{status: 401, want: "BYPASS"},
		{headers: "Set-Cookie: a=b", want: "BYPASS"},
		{headers: "Vary: Cookie", want: "HIT"},
		{headers: "Expires: 0", want: "BYPASS"},
		{headers: "Cache-Control: private, max-age=60", want: "BYPASS"},
		{headers: "Cache-Control: max-age=0, s-maxage=60", want: "HIT"},
		{headers: "Cache-Control: no-store|CDN-Cache-Control: max-age=60", want: "HIT"},
		{headers: "CDN-Cache-Control: max-age=60|Cloudflare-CDN-Cache-Control: no-store", want: "BYPASS"},
		{headers: "Cloudflare-CDN-Cache-Control: no-store", setting: CacheIgnoringOrigin, want: "HIT"},
	} {
		peers := make(chan string, 2)
		origin := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			peers <- r.RemoteAddr
			for line := range strings.SplitSeq(c.headers, "|") {
				if name, value, ok := strings.Cut(line, ": "); ok {
					w.Header().Set(name, value)
				}
			}
			w.WriteHeader(cmp.Or(c.status, http.StatusOK))
			_, _ = io.WriteString(w, r.Header.Get("Cookie"))
		}))
		t.Cleanup(origin.Close)
		port := Cloudflare{
			Origin: origin.Listener.Addr().String(), PlainOrigin: true,
			CacheRule: func(*http.Request) CacheSetting { return c.setting },
		}.Start(t)
		visit := func(cookie string) (http.Header, string) {
			req, _ := http.NewRequest(http.MethodGet, fmt.Sprintf("http://127.0.0.1:%d%s", port, cmp.Or(c.path, "/invoice.pdf")), nil)
			req.Header.Set("Cookie", cookie)
			resp, err := http.DefaultClient.Do(req)
			if err != nil {
				t.Fatal(err)
			}
			defer resp.Body.Close()
			body, _ := io.ReadAll(resp.Body)
			return resp.Header, string(body)
		}

		visit("first")
		header, body := visit("second")
		if got := header.Get("CF-Cache-Status"); got != c.want || (body == "first") != (c.want == "HIT") || header.Get(edgeCacheControl) != "" {
			t.Errorf("%+v: the second visitor got %q with %v", c, body, header)
		}
		if len(peers) == 2 {
			if first, second := <-peers, <-peers; first != second {
				t.Errorf("%+v: the connection to the origin was not kept", c)
			}
		}
	}
}
