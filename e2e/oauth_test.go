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

	renameNotes(t, s)
	app.Use(tokens, "/mcp").Want(401)
}

// renameNotes reloads with another client in the place of notes.
func renameNotes(t *testing.T, s *origin.Stack) {
	t.Helper()
	caddyfile, err := os.ReadFile(s.Dir + "/Caddyfile")
	if err != nil {
		t.Fatal(err)
	}
	s.SetCaddyfile(strings.Replace(string(caddyfile), "oauth_client notes", "oauth_client other", 1))
	s.Reload(nil)
}

// streamingSite has a gate before an app whose replies never end.
func streamingSite(t *testing.T) origin.StackOptions {
	events := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/event-stream")
		_, _ = io.WriteString(w, "data: open\n\n")
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	t.Cleanup(events.Close)
	return origin.StackOptions{Identity: notesClient, Site: "identity account oauth\ncustomer_token /mcp oauth", Upstream: events.Listener.Addr().String()}
}

// streamWithToken opens a stream of streamingSite's, and returns a way to ask whether it has closed.
func streamWithToken(t *testing.T, base, token string) func() bool {
	t.Helper()
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, base+"/mcp", nil)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = response.Body.Close() })
	stream := bufio.NewReader(response.Body)
	if line, _ := stream.ReadString('\n'); line != "data: open\n" {
		t.Fatalf("got %d %q", response.StatusCode, line)
	}
	var closed atomic.Bool
	go func() {
		_, _ = io.Copy(io.Discard, stream)
		closed.Store(true)
	}()
	return closed.Load
}

func TestDisconnectingAnAppClosesItsStreamOnAnotherNode(t *testing.T) {
	t.Parallel()
	opts := streamingSite(t)
	s := origin.StartStack(t, opts)
	opts.Env = s.Shared
	other := origin.StartStack(t, opts)
	v, app := s.Site.SignUp(t), s.Site.App(t, "notes", "", "https://notes.example.org/cb")
	token := app.Grant(v, "resource", s.Site.Origin+"/mcp").Field("access_token")
	closed := streamWithToken(t, other.URL, token)
	const apps = "/api/v1/customers/me/connected-apps"
	v.Delete(apps + "/" + v.Get(apps).OK().Field("apps.0.id")).Want(204)
	testkit.Eventually(t, "the stream to close", closed)
	app.At(other.URL).Get("/mcp", "Authorization", "Bearer "+token).Want(401)
}

func TestRemovingAClientClosesOnlyItsStreams(t *testing.T) {
	t.Parallel()
	opts := streamingSite(t)
	opts.Identity += strings.Replace(notesClient, "notes", "kept", 1)
	s := origin.StartStack(t, opts)
	v, closed := s.Site.SignUp(t), map[string]func() bool{}
	for _, id := range []string{"notes", "kept"} {
		tokens := s.Site.App(t, id, "", "https://notes.example.org/cb").Grant(v, "resource", s.Site.Origin+"/mcp")
		closed[id] = streamWithToken(t, s.URL, tokens.Field("access_token"))
	}
	renameNotes(t, s)
	testkit.Eventually(t, "the stream to close", closed["notes"])
	if v.Get("/api/v1/customers/me").OK(); closed["kept"]() {
		t.Error("the other client's stream closed too")
	}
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
