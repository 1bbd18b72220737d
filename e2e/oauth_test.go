package e2e

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

const notesClient = "oauth_client notes {\nredirect https://notes.example.org/cb\n}\n"

func TestATokenOpensOnlyItsResource(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{
		Identity: notesClient + "pages_prefix /sso\napi_prefix /sso/api",
		Site:     "surface customer\nidentity oauth\ncustomer_token /mcp* oauth\ncustomer_token /files/* oauth",
	})
	s.Site.Prefixes.Pages, s.Site.Prefixes.API = "/sso", "/sso/api"
	v, app, mcp, files := s.Site.SignUp(t), s.Site.App(t, "notes", "", "https://notes.example.org/cb"), s.Site.Origin+"/mcp", s.Site.Origin+"/files"
	for _, query := range []string{app.Query("resource", mcp+"/x"), app.Query("resource", mcp+"#x"), app.Query("resource", mcp) + "&resource=" + files} {
		if got := app.Result(v.Get("/sso/oauth/authorize?" + query)); got.Get("error") != "invalid_target" {
			t.Errorf("%s: %v", query, got)
		}
	}

	code := app.Code(v, "resource", mcp+"/", "scope", "")
	app.Exchange(code, "resource", files).Refused(400, "invalid_target")
	tokens := app.Exchange(code, "resource", mcp).OK()
	app.Renew(tokens, "resource", files).Refused(400, "invalid_target")
	tokens = app.Renew(tokens).OK()
	app.Use(tokens, "/mcp").OK()
	if h := s.App.Last().Header; h.Get("X-Queue-Subject") != v.ID || h.Get("X-Queue-Client") != "notes" || h.Get("Authorization") != "" {
		t.Errorf("the app got %v", h)
	}
	for _, path := range []string{"/files/a", "/", "/api/v1/customers/me"} {
		app.Use(tokens, path).Want(401)
	}

	code = app.Code(v)
	app.Exchange(code, "resource", mcp).Refused(400, "invalid_target")
	app.Use(app.Exchange(code).OK(), "/mcp").Want(401)

	caddyfile, err := os.ReadFile(s.Dir + "/Caddyfile")
	if err != nil {
		t.Fatal(err)
	}
	s.SetCaddyfile(strings.Replace(string(caddyfile), "oauth_client notes", "oauth_client other", 1))
	s.Reload(nil)
	app.Use(tokens, "/mcp").Want(401)
}

func TestDisconnectingAnAppClosesItsStreamOnAnotherNode(t *testing.T) {
	t.Parallel()
	events := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/event-stream")
		_, _ = io.WriteString(w, "data: open\n\n")
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	t.Cleanup(events.Close)
	opts := origin.StackOptions{Identity: notesClient, Site: "identity account oauth\ncustomer_token /mcp oauth", Upstream: events.Listener.Addr().String()}
	s := origin.StartStack(t, opts)
	opts.Env = s.Shared
	other := origin.StartStack(t, opts)
	v, app := s.Site.SignUp(t), s.Site.App(t, "notes", "", "https://notes.example.org/cb")
	tokens := app.Grant(v, "resource", s.Site.Origin+"/mcp")

	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, other.URL+"/mcp", nil)
	request.Header.Set("Authorization", "Bearer "+tokens.Field("access_token"))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	stream := bufio.NewReader(response.Body)
	if line, _ := stream.ReadString('\n'); line != "data: open\n" {
		t.Fatalf("got %d %q", response.StatusCode, line)
	}
	var closed atomic.Bool
	go func() {
		_, _ = io.Copy(io.Discard, stream)
		closed.Store(true)
	}()
	const apps = "/api/v1/customers/me/connected-apps"
	v.Delete(apps + "/" + v.Get(apps).OK().Field("apps.0.id")).Want(204)
	testkit.Eventually(t, "the stream to close", closed.Load)
	app.At(other.URL).Get("/mcp", "Authorization", request.Header.Get("Authorization")).Want(401)
}

func TestTheProviderIsOffWithoutItsBundle(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: notesClient + "oauth_open_clients", Site: "identity"})
	for _, path := range []string{"/.well-known/openid-configuration", "/auth/oauth/authorize", "/auth/oauth/token"} {
		s.Site.New(t).Get(path).OK().Has("URI", path)
	}
}

func TestADocumentOnThisMachineIsNotFetched(t *testing.T) {
	t.Parallel()
	var connections atomic.Int32
	own := httptest.NewUnstartedServer(http.NotFoundHandler())
	own.Config.ConnState = func(net.Conn, http.ConnState) { connections.Add(1) }
	own.Start()
	t.Cleanup(own.Close)
	s := origin.StartStack(t, origin.StackOptions{Identity: "oauth_open_clients", Site: "identity account oauth"})
	v := s.Site.SignUp(t)
	_, port, _ := net.SplitHostPort(own.Listener.Addr().String())
	for _, host := range []string{"127.0.0.1", "localhost"} {
		s.Site.App(t, "https://"+host+":"+port+"/client.json", "", "https://a.example/cb").Ask(v).Refused(400, "invalid_client")
	}
	s.WaitLog("its host has no public address")
	if connections.Load() > 0 {
		t.Error("it connected to this machine")
	}
}
