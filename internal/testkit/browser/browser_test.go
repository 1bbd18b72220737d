package browser

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// The kit's checks must be able to fail, so this page breaks each of them.
const badPage = `<!doctype html><title>Bad</title><input id=name><button>Go</button><script>1</script>`

func TestKit(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'")
		_, _ = io.WriteString(w, badPage)
	}))
	defer server.Close()
	url := strings.Replace(server.URL, "127.0.0.1", "localhost", 1)
	browser := New(t)
	open := func() *Page {
		page := browser.Page()
		page.Open(url)
		testkit.Eventually(t, "the inline script to be reported", func() bool {
			return strings.Contains(strings.Join(page.TakeProblems(), ""), "Content Security Policy")
		})
		return page
	}

	page := open()
	page.Fill("#name", "first")
	page.Fill("#name", "second")
	page.Press("Go")
	if got := page.Eval(`() => document.querySelector("input").value`); got != "second" {
		t.Errorf("the field holds %q", got)
	}

	idle, key := page.AddAuthenticator(Platform), page.AddAuthenticator(SecurityKey)
	idle.SetPresence(false)
	created := page.Eval(`async () => (await navigator.credentials.create({publicKey: {
		challenge: new Uint8Array(16), rp: {name: "test"}, user: {id: new Uint8Array(4), name: "a", displayName: "a"},
		pubKeyCredParams: [{type: "public-key", alg: -7}], authenticatorSelection: {residentKey: "required"},
	}})).id`)
	if len(idle.Credentials()) != 0 || len(key.Credentials()) != 1 {
		t.Error("the passkey should be on the authenticator that was touched")
	}
	other := open()
	other.Plug(key)
	if used := other.Eval(`async () => (await navigator.credentials.get({publicKey: {challenge: new Uint8Array(16)}})).id`); used != created {
		t.Errorf("another tab used passkey %q, not %q", used, created)
	}

	if _, err := os.Stat(axePath(t)); err != nil {
		testkit.Missing(t, axeRemedy)
	}
	if violations := other.axe(); !strings.Contains(violations, "label: ") {
		t.Errorf("axe missed the unlabelled field: %s", violations)
	}
}
