package cloudflare_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

const twoRanges = "[198.51.100.0/24 2001:db8::/32]"

var writtenForms = []string{
	"198.51.100.0/24\n2001:db8::/32",
	"\ufeff# ours\r\n 198.51.100.0/24 # v4\r\n\r\n2001:DB8::/32 // v6\r\n",
	`"198.51.100.0/24", "2001:db8::/32",`,
	"198.51.100.7/24;\t2001:db8::/32;\u00a0198.51.100.0/24",
	"::ffff:198.51.100.0/120 2001:db8::/32",
}

func TestParseReadsListsAsPeopleWriteThem(t *testing.T) {
	for _, text := range writtenForms {
		if got, err := cloudflare.ParseRanges(text); fmt.Sprint(got) != twoRanges || err != nil {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestReadFileNamesFileLineAndCause(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ranges.txt")
	for text, want := range map[string]string{
		"198.51.100.0/24\n198.51.100.0/33": `ranges.txt: line 2: "198.51.100.0/33" is neither`,
		"# nothing\n":                      "ranges.txt: the list holds no ranges",
		// Cloudflare's two lists joined with cat: the first has no final newline.
		"131.0.72.0/222400:cb00::/32": "line 1",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := cloudflare.ReadRanges(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPinnedListIsPlausible(t *testing.T) {
	if list := cloudflare.PinnedRanges(); len(list) != 22 || cloudflare.CheckRanges(list) != nil {
		t.Errorf("%d ranges: %v", len(list), cloudflare.CheckRanges(list))
	}
}

func serve(t *testing.T, status int, body string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestFetch(t *testing.T) {
	good := serve(t, 200, "198.51.100.0/24")
	for _, urls := range [][]string{
		{good, serve(t, 200, "2001:db8::/32")},
		{serve(t, 200, `{"result":{"ipv4_cidrs":["198.51.100.0/24"],"ipv6_cidrs":["2001:db8::/32"]}}`)},
	} {
		if got, err := cloudflare.FetchRanges(t.Context(), urls...); fmt.Sprint(got) != twoRanges || err != nil {
			t.Errorf("got %v, %v", got, err)
		}
	}
	for want, url := range map[string]string{
		"503":                     serve(t, 503, "203.0.113.0/24"),
		"no ranges":               serve(t, 200, ""),
		"neither":                 serve(t, 200, "<html>Sign in to the Wi-Fi</html>"),
		"0.0.0.0/0 is too wide":   serve(t, 200, "203.0.113.0/24\n0.0.0.0/0"),
		"2000::/3 is too wide":    serve(t, 200, "2000::/3"),
		"10.1.0.0/16 is private":  serve(t, 200, "10.1.0.0/16"),
		"172.0.0.0/8 is private":  serve(t, 200, "172.0.0.0/8"),
		"127.0.0.1/32 is private": serve(t, 200, "::ffff:127.0.0.1"),
		"over 256 KiB":            serve(t, 200, strings.Repeat("203.0.113.0/24\n", 20000)),
	} {
		if got, err := cloudflare.FetchRanges(t.Context(), good, url); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want an error with %q", got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range writtenForms {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, err := cloudflare.ParseRanges(text)
		if err != nil {
			return
		}
		if again, err := cloudflare.ParseRanges(strings.Trim(fmt.Sprint(list), "[]")); err != nil || !slices.Equal(list, again) {
			t.Errorf("%v read again as %v, %v", list, again, err)
		}
	})
}
