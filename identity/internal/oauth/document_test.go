package oauth_test

import (
	"context"
	"crypto/x509"
	"encoding/json"
	"errors"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/oauth"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// publicIP counts as public. Like every address here, it is only ever a number: the tests'
// dialer connects to their own server, or to nothing.
const publicIP = "11.22.33.44"

// The made-up internet has one server, with a certificate for *.example.com. It is keyed by
// host and URL, so each test has hosts of its own.
var (
	addresses sync.Map // of a host, as []netip.Addr
	pages     sync.Map // http.HandlerFunc
	dialled   sync.Map // each address that a fetch asked for
)

func TestMain(m *testing.M) {
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if page, ok := pages.Load("https://" + r.Host + r.URL.Path); ok {
			page.(http.HandlerFunc)(w, r)
		} else {
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	roots := x509.NewCertPool()
	roots.AddCert(server.Certificate())
	oauth.ReplaceInternet(func(_ context.Context, _, host string) ([]netip.Addr, error) {
		if ip, err := netip.ParseAddr(host); err == nil {
			return []netip.Addr{ip}, nil
		}
		ips, _ := addresses.LoadOrStore(host, []netip.Addr{netip.MustParseAddr(publicIP)})
		return append([]netip.Addr{}, ips.([]netip.Addr)...), nil
	}, func(ctx context.Context, _, address string) (net.Conn, error) {
		if dialled.Store(address, true); address != publicIP+":443" {
			return nil, errors.New("nothing is there")
		}
		return new(net.Dialer).DialContext(ctx, "tcp", server.Listener.Addr().String())
	}, roots)
	m.Run()
}

// publish serves a document, and returns its client and a count of the fetches.
func (w *world) publish(id string, change object) (*visitor.App, func() int) {
	document := object{"client_id": id, "client_name": "Assistant", "redirect_uris": []string{"https://assistant.example/cb"}}
	maps.Copy(document, change)
	fetches := make(chan struct{}, 1000)
	pages.Store(id, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fetches <- struct{}{}
		_ = json.NewEncoder(w).Encode(document)
	}))
	return w.App(w.t, id, "", "https://assistant.example/cb"), func() int { return len(fetches) }
}

func TestAClientWithAMetadataDocument(t *testing.T) {
	w := start(t, open)
	const id = "https://good.example.com/client.json"
	app, fetches := w.publish(id, nil)
	w.leadsTo(app.Ask(w.New(t)), "/auth/login")
	app.Ask(w.New(t), "prompt", "none").Refused(400, "login_required")
	app.Exchange("code").Refused(401, "invalid_client")
	app.Call("device-authorization").Refused(401, "invalid_client")
	if fetches() != 0 {
		t.Fatal("a stranger caused a fetch")
	}
	if page := app.Ask(w.ada).OK().Body; !strings.Contains(page, "<strong>good.example.com</strong>") || !strings.Contains(page, "<strong>assistant.example</strong>") {
		t.Errorf("the consent page is %s", page)
	}
	app.Ask(w.ada, "redirect_uri", "https://evil.example/cb").Refused(400, "invalid_request")
	tokens := app.Grant(w.ada)
	w.claims(tokens).Has("aud", id)
	w.ada.Get(apps).OK().Has("apps.0.host", "good.example.com")
	if fetches() != 1 {
		t.Errorf("it was fetched %d times", fetches())
	}
	w.publish(id, object{"redirect_uris": []string{"https://assistant.example/new"}})
	w.Advance(11 * time.Minute)
	app.Ask(w.ada).Refused(400, "invalid_request")
	app.Renew(tokens).OK()
}

func TestBadDocuments(t *testing.T) {
	w := start(t, open)
	for i, change := range []object{
		{"client_id": "https://bad.example.com/other"}, {"client_id": nil}, {"client_secret": secret}, {"token_endpoint_auth_method": "client_secret_basic"},
		{"redirect_uris": []string{"https://assistant.example/cb", "javascript:alert(1)"}}, {"redirect_uris": "x"}, {"padding": strings.Repeat("x", 8<<10)},
	} {
		app, fetches := w.publish("https://bad.example.com/"+strconv.Itoa(i), change)
		if app.Ask(w.ada).Refused(400, "invalid_client"); fetches() != 1 {
			t.Errorf("%v was fetched %d times", change, fetches())
		}
	}
	_, followed := w.publish("https://bad.example.com/target", object{"client_id": "https://bad.example.com/moved"})
	pages.Store("https://bad.example.com/moved", http.HandlerFunc(http.RedirectHandler("/target", http.StatusFound).ServeHTTP))
	pages.Store("https://bad.example.com/slow", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	_, untrusted := w.publish("https://no-certificate.example.org/c", nil)
	for _, id := range []string{"https://bad.example.com/moved", "https://bad.example.com/slow", "https://bad.example.com/missing", "https://no-certificate.example.org/c"} {
		w.App(t, id, "", "https://assistant.example/cb").Ask(w.ada).Refused(400, "invalid_client")
	}
	// These are no documents' URLs, so even a stranger is refused at once.
	for _, id := range []string{
		"http://bad.example.com/c", "https://bad.example.com", "https://bad.example.com/a/../c", "https://bad.example.com/c#x", "https://u:p@bad.example.com/c",
	} {
		w.App(t, id, "", "https://assistant.example/cb").Ask(w.New(t)).Refused(400, "invalid_client")
	}
	if followed()+untrusted() > 0 || w.Count("queue_oauth_clients") > 0 {
		t.Error("a redirect was followed, a certificate was not checked, or a bad document was kept")
	}
}

func TestOnlyPublicAddressesAreDialled(t *testing.T) {
	w := start(t, open)
	var inside []netip.Addr
	for text := range strings.FieldsSeq(`127.0.0.1 127.9.9.9 0.0.0.0 0.1.2.3 10.1.2.3 172.16.5.5 192.168.7.7 169.254.1.1 100.64.0.1 192.0.0.9 198.18.0.1
		224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::ffff:10.1.2.3 ::10.1.2.3 fc00::1 fe80::1 fe80::1%lo fec0::1 ff02::1 64:ff9b::a01:203 2002:a01:203::1 2001::1`) {
		inside = append(inside, netip.MustParseAddr(text))
	}
	addresses.Store("inside.example.com", inside)
	addresses.Store("mixed.example.com", append(inside[:len(inside):len(inside)], netip.MustParseAddr(publicIP)))
	for _, host := range []string{"inside.example.com", "10.1.2.3", "[::1]:8443"} {
		app, _ := w.publish("https://"+host+"/c", nil)
		app.Ask(w.ada).Refused(400, "invalid_client")
	}
	mixed, _ := w.publish("https://mixed.example.com/c", nil)
	mixed.Ask(w.ada).OK()
	for address := range dialled.Range {
		if address != publicIP+":443" {
			t.Errorf("%s was dialled", address)
		}
	}
}

func TestFetchesCannotBeMadeToFlood(t *testing.T) {
	w := start(t, open)
	known, _ := w.publish("https://known.example.com/c", nil)
	known.Ask(w.ada).OK()
	fetched := 1
	for range 4 {
		v, before := w.SignUp(t), fetched
		for i := range 22 {
			app, fetches := w.publish("https://flood"+strconv.Itoa(i)+".example.com/c", object{"client_id": "wrong"})
			app.Ask(v)
			fetched += fetches()
		}
		if fetched-before > 20 {
			t.Errorf("one customer caused %d fetches", fetched-before)
		}
	}
	if fetched != 60 {
		t.Errorf("one domain was asked %d times", fetched)
	}
	w.Advance(11 * time.Minute)
	known.Ask(w.ada).OK()
}
