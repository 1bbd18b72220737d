package oauth_test

import (
	"encoding/hex"
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

type object = visitor.Object

const (
	// secret has what percent-encoding changes.
	secret    = "forum+secret/0123456789%41= x"
	authorize = "/auth/oauth/authorize"
	userinfo  = "/auth/oauth/userinfo"
	apps      = visitor.Me + "/connected-apps"
)

var clients = []identity.OAuthClient{
	{ID: "forum", Secret: secret, Trusted: true, Redirects: []string{"https://forum.example.com/callback?from=us", "https://forum.example.com/other"},
		SignOutRedirects: []string{"https://forum.example.com/bye"}},
	{ID: "notes", Name: "<b>Notes</b>", Redirects: []string{"https://notes.example.org/cb", "http://127.0.0.1/cb", "org.example.notes:/cb"}},
	{ID: "wiki", Secret: secret + "2", Trusted: true, Roles: []string{"staff"}, Redirects: []string{"https://wiki.example.com/cb"}, Device: true},
	{ID: "tv", Trusted: true, Device: true},
}

// world is a provider, its clients and a customer.
type world struct {
	*identitytest.Server
	t                      *testing.T
	ada                    *visitor.Visitor
	forum, notes, wiki, tv *visitor.App
}

func start(t *testing.T, change ...func(*identity.Config)) *world {
	t.Helper()
	t.Parallel()
	s := identitytest.Start(t, append(change, func(cfg *identity.Config) { cfg.OAuth.Clients, cfg.Roles = clients, []string{"staff"} })...)
	app := func(i int) *visitor.App {
		return s.App(t, clients[i].ID, clients[i].Secret, append(slices.Clone(clients[i].Redirects), "")[0])
	}
	return &world{s, t, s.SignUp(t), app(0), app(1), app(2), app(3)}
}

func open(cfg *identity.Config) { cfg.OAuth.OpenClients = true }

// claims verifies an ID token as a client would, but for its times.
func (w *world) claims(tokens *visitor.Reply) *visitor.Reply {
	w.t.Helper()
	keys, err := keyfunc.NewJWKSetJSON([]byte(w.New(w.t).Get("/auth/oauth/jwks").OK().Body))
	if err != nil {
		w.t.Fatal(err)
	}
	parsed, err := jwt.Parse(tokens.Field("id_token"), keys.Keyfunc, jwt.WithValidMethods([]string{"RS256"}), jwt.WithoutClaimsValidation())
	if err != nil {
		w.t.Fatalf("%v in %s", err, tokens.Body)
	}
	body, _ := json.Marshal(parsed.Claims)
	reply := *tokens
	reply.Body = string(body)
	return reply.Has("iss", w.Origin)
}

// wantError checks that a refusal went back to the app, with its state and no code.
func (w *world) wantError(app *visitor.App, reply *visitor.Reply, code string) {
	w.t.Helper()
	if got := app.Result(reply); got.Get("error") != code || got.Get("state") != "a b&c" || got.Has("code") || strings.ContainsAny(got.Get("error_description"), `"\`) {
		w.t.Errorf("got %v, want the error %s", got, code)
	}
}

// wantEnded checks that neither of a reply's tokens works.
func (w *world) wantEnded(app *visitor.App, tokens *visitor.Reply) {
	w.t.Helper()
	app.Use(tokens, userinfo).Refused(401, "invalid_token")
	app.Renew(tokens).Refused(400, "invalid_grant")
}

// leadsTo checks that a reply redirects to one of our pages, and returns that page's query.
func (w *world) leadsTo(reply *visitor.Reply, page string) url.Values {
	w.t.Helper()
	u, err := url.Parse(reply.Header.Get("Location"))
	if err != nil || u.Host != "" || u.Path != page {
		w.t.Fatalf("got %d %q %.200s, want a redirect to %s", reply.Status, reply.Header.Get("Location"), reply.Body, page)
	}
	return u.Query()
}

// makeStaff gives the role or takes it, and waits for the node to know.
func (w *world) makeStaff(staff bool) {
	w.t.Helper()
	method := map[bool]string{true: "PUT", false: "DELETE"}[staff]
	if reply := w.Operator(w.t, "admin").Do(method, "/api/v1/admin/customers/"+w.ada.ID+"/roles/staff", nil); reply.Status >= 300 {
		w.t.Fatal(reply.Body)
	}
}

// race makes n calls at once, and returns the replies that say 200.
func race(n int, call func() *visitor.Reply) []*visitor.Reply {
	var wg sync.WaitGroup
	replies := make([]*visitor.Reply, n)
	for i := range n {
		wg.Go(func() { replies[i] = call() })
	}
	wg.Wait()
	return slices.DeleteFunc(replies, func(reply *visitor.Reply) bool { return reply.Status != 200 })
}

func TestDiscovery(t *testing.T) {
	w := start(t, func(cfg *identity.Config) { cfg.Prefixes.Pages = "/sso" })
	v := w.New(t)
	document := v.Get("/.well-known/openid-configuration", "X-Forwarded-Host", "evil.example").OK().Has("issuer", "https://app.example.com").
		Has("code_challenge_methods_supported", `["S256"]`).Has("response_types_supported", `["code"]`).Has("registration_endpoint", "").
		Has("grant_types_supported", `["authorization_code","refresh_token","urn:ietf:params:oauth:grant-type:device_code"]`).
		Has("authorization_response_iss_parameter_supported", "true").Has("client_id_metadata_document_supported", "false")
	if other := v.Get("/.well-known/oauth-authorization-server").OK(); other.Body != document.Body {
		t.Errorf("the two documents differ:\n%s\n%s", document.Body, other.Body)
	}
	v.Post("/sso/oauth/register", object{"redirect_uris": []string{"https://a.example/cb"}}).Refused(404, "not_found")

	w.Reload(open)
	var fields map[string]any
	v.Get("/.well-known/openid-configuration").Has("client_id_metadata_document_supported", "true").Decode(&fields)
	served := 0
	for name, value := range fields {
		if address, _ := value.(string); strings.HasSuffix(name, "_endpoint") || name == "jwks_uri" {
			path, under := strings.CutPrefix(address, w.Origin+"/sso/oauth/")
			if served++; !under || v.Do("PUT", "/sso/oauth/"+path, nil).Status != 405 {
				t.Errorf("%s is %s, which is not served", name, address)
			}
		}
	}
	if served != 9 {
		t.Errorf("%d endpoints are listed", served)
	}
	w.leadsTo(v.Get("/sso/oauth/authorize?"+w.forum.Query()), "/sso/login")
}

func TestScriptsOnAnySiteMayCallTheEndpointsButNotThePages(t *testing.T) {
	w := start(t, open)
	foreign := []string{"Origin", "https://spa.example", "Sec-Fetch-Site", "cross-site"}
	preflight := append([]string{"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization"}, foreign...)
	for path, allowed := range map[string]bool{
		"/.well-known/oauth-authorization-server": true, "/auth/oauth/jwks": true, "/auth/oauth/token": true, userinfo: true, "/auth/oauth/revoke": true,
		"/auth/oauth/register": true, "/auth/oauth/device-authorization": true,
		authorize: false, "/auth/oauth/consent": false, "/auth/oauth/device": false, "/auth/oauth/sign-out": false,
	} {
		for _, reply := range []*visitor.Reply{w.ada.Do("OPTIONS", path, nil, preflight...), w.ada.Post(path, nil, foreign...)} {
			if h := reply.Header; (h.Get("Access-Control-Allow-Origin") != "") != allowed || h.Get("Access-Control-Allow-Credentials") != "" {
				t.Errorf("%s: %d with %v", path, reply.Status, h)
			}
		}
	}
	if h := w.ada.Get(authorize, "Origin", w.Origin).Want(400).Header; h.Get("Access-Control-Allow-Origin") != "" {
		t.Errorf("a listed origin may read a refusal: %v", h)
	}
	w.notes.Header.Set("Origin", "https://spa.example")
	w.notes.Header.Set("Sec-Fetch-Site", "cross-site")
	w.notes.Grant(w.ada)
}

func TestSwitches(t *testing.T) {
	w := start(t, open)
	tokens, code := w.forum.Grant(w.ada), w.forum.Code(w.ada)
	w.Reload(func(cfg *identity.Config) { cfg.Disabled = true })
	for _, reply := range []*visitor.Reply{
		w.forum.Ask(w.ada), w.notes.Consent(w.ada, true), w.forum.Exchange(code), w.tv.Call("device-authorization"), w.New(t).Post("/auth/oauth/register", nil),
	} {
		reply.Refused(503, "auth_disabled")
	}
	tokens = w.forum.Renew(tokens).OK()
	w.Reload(func(cfg *identity.Config) { cfg.Disabled, cfg.Stage = false, "off" })
	for _, reply := range []*visitor.Reply{w.forum.Ask(w.ada), w.forum.Renew(tokens), w.forum.Use(tokens, userinfo), w.ada.Get("/.well-known/openid-configuration")} {
		reply.Refused(404, "not_found")
	}
	w.Reload(func(cfg *identity.Config) { cfg.Stage = "on" })
	w.forum.Exchange(code).OK()
	w.forum.Renew(tokens).OK()
}

func TestBadSettingsAreNamed(t *testing.T) {
	w := start(t)
	to := func(uri string) identity.OAuthClient { return identity.OAuthClient{ID: "a", Redirects: []string{uri}} }
	for _, c := range []struct {
		client identity.OAuthClient
		want   string
	}{
		{identity.OAuthClient{ID: "app.example.com", Device: true}, "no host name"},
		{identity.OAuthClient{ID: "localhost", Device: true}, "no host name"},
		{identity.OAuthClient{ID: "urn:queue-origin:api", Device: true}, "no host name"},
		{identity.OAuthClient{ID: "qc_ABC", Device: true}, "register themselves"},
		{identity.OAuthClient{ID: "tv", Device: true}, "twice"},
		{identity.OAuthClient{ID: "a"}, "needs a redirect"},
		{identity.OAuthClient{ID: "a", Device: true, Secret: "hunter2"}, "16 characters"},
		{identity.OAuthClient{ID: "a", Device: true, Roles: []string{"stuff"}}, `"stuff"`},
		{to("http://forum.example.com/cb"), "must be https"},
		{to("https://*.example.com/cb"), "wildcard"},
		{to("https://a.example/cb#x"), "fragment"},
		{to("/callback"), "whole URL"},
		{to("localhost:3000/callback"), "whole URL"},
	} {
		cfg := w.Config
		cfg.OAuth.Clients = append(slices.Clone(clients), c.client)
		if _, err := identity.New(cfg, zap.NewNop()); err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%+v: got %v, want %s", c.client, err, c.want)
		}
	}
}

func TestNothingStoredOrLoggedCanBeReplayed(t *testing.T) {
	w := start(t, open)
	code := w.forum.Code(w.ada)
	tokens, device := w.forum.Exchange(code).OK(), w.tv.Call("device-authorization").OK()
	registered := w.register(object{"redirect_uris": []string{"https://a.example/cb"}}).Want(201)
	kept := pgtest.Dump(t, w.DB)
	for _, entry := range w.Logs.All() {
		fields, _ := json.Marshal(entry.ContextMap())
		kept += string(fields)
	}
	for _, value := range []string{
		secret, code, tokens.Field("access_token"), tokens.Field("refresh_token"), registered.Field("client_secret"),
		device.Field("device_code"), device.Field("user_code"), strings.ReplaceAll(device.Field("user_code"), "-", ""),
	} {
		if value == "" || strings.Contains(kept, value) || strings.Contains(kept, hex.EncodeToString([]byte(value))) {
			t.Errorf("%q is kept", value)
		}
	}
	if !strings.Contains(kept, registered.Field("client_id")) {
		t.Error("the dump lacks the provider's tables")
	}
}
