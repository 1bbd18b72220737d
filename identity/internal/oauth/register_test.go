package oauth_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func (w *world) register(metadata any, header ...string) *visitor.Reply {
	w.t.Helper()
	return w.New(w.t).Post("/auth/oauth/register", metadata, header...)
}

// registerApp registers a public client.
func (w *world) registerApp(redirect string) *visitor.App {
	w.t.Helper()
	reply := w.register(object{"redirect_uris": []string{redirect}, "token_endpoint_auth_method": "none"}).Want(201).Has("client_secret", "")
	return w.App(w.t, reply.Field("client_id"), "", redirect)
}

func TestRegistration(t *testing.T) {
	w := start(t, open)
	reply := w.register(object{
		"client_name": "<i>Forum</i>", "redirect_uris": []string{"https://a.example/cb"}, "logo_uri": "https://a.example/logo.png",
		"client_id": "forum", "trusted": true, "grant_types": []string{"authorization_code", "implicit"},
	}).Want(201).Has("token_endpoint_auth_method", "client_secret_basic").Has("client_secret_expires_at", "0").Has("grant_types", `["authorization_code","refresh_token"]`)
	app := w.App(t, reply.Field("client_id"), reply.Field("client_secret"), "https://a.example/cb")
	app.Exchange(app.Code(w.ada), "client_secret", "").Refused(401, "invalid_client")
	app.Renew(app.Grant(w.ada)).OK()
	if page := app.Ask(w.ada).OK().Body; !strings.Contains(page, "&lt;i&gt;Forum") || !strings.Contains(page, "we have not checked it") || strings.Contains(page, "logo.png") {
		t.Errorf("the second consent page is %s", page)
	}
	w.registerApp("cursor://anysphere.cursor-mcp/oauth/callback").Grant(w.ada)

	for _, uris := range [][]string{
		{}, {"javascript:alert(1)"}, {"JavaScript://a.example/%0aalert(1)"}, {"data:/text/html,x"}, {"file:///etc/passwd"}, {"http://a.example/cb"},
		{"http://127.0.0.1.a.example/cb"}, {"https://a.example/cb#x"}, {"https://bank.example@a.example/"}, {`https://bank.example\.a.example/`}, {"//a.example/cb"},
		{"https:/a.example"}, {"https:a.example"}, {"https://аpple.example/"}, {"https://%D0%B0pple.example/"}, {" https://a.example/"}, {"https://a.example/\n"},
		{"https://a.example/" + strings.Repeat("x", 500)}, {"https://a.example/cb", ""}, slices.Repeat([]string{"https://a.example/cb"}, 11),
	} {
		w.register(object{"redirect_uris": uris}).Refused(400, "invalid_redirect_uri")
	}
	for _, wrong := range []object{
		{"client_name": strings.Repeat("n", 101)}, {"client_name": "a\x00b"}, {"client_name": "\u202Eknab"}, {"client_name": 7},
		{"token_endpoint_auth_method": "private_key_jwt"}, {"grant_types": []string{"client_credentials"}}, {"response_types": []string{"token"}},
	} {
		wrong["redirect_uris"] = []string{"https://a.example/cb"}
		w.register(wrong).Refused(400, "invalid_client_metadata")
	}
	w.register(object{"software_statement": strings.Repeat("x", 70<<10)}).Want(413)
	if n := w.Count("queue_oauth_clients"); n != 2 {
		t.Errorf("%d clients are stored", n)
	}
}

func TestRegistrationIsLimitedAndUnusedClientsAreForgotten(t *testing.T) {
	w := start(t, open)
	used, unused := w.registerApp("https://a.example/cb"), w.registerApp("https://a.example/cb")
	tokens := used.Grant(w.ada)
	from := func(ip string) *visitor.Reply {
		return w.register(object{"redirect_uris": []string{"https://a.example/cb"}}, identitytest.ClientIPHeader, ip)
	}
	for i := range 60 {
		from("2001:db8::" + strconv.Itoa(i)).Want(201)
	}
	from("2001:db8::ffff").Refused(429, "rate_limited")
	from("2001:db8:0:1::1").Want(201)
	pgtest.Exec(t, w.DB, "UPDATE queue_quotas SET used = 1000 WHERE used = 63")
	from("2001:db8:0:2::1").Refused(429, "rate_limited")

	w.Advance(25 * time.Hour)
	unused.Ask(w.New(t)).Refused(400, "invalid_client")
	testkit.Eventually(t, "retention", func() bool { return w.Count("queue_oauth_clients") == 1 })
	used.Renew(tokens).OK()
	w.Advance(91 * 24 * time.Hour)
	used.Ask(w.New(t)).Refused(400, "invalid_client")
}

func TestAnOpenClientCannotUseUsAsARedirector(t *testing.T) {
	w := start(t, open)
	app, local := w.registerApp("https://stranger.example/cb"), w.registerApp("http://localhost:4000/cb")
	for code, pairs := range map[string][]string{
		"unsupported_response_type": {"response_type", "token"}, "invalid_request": {"code_challenge", ""},
		"invalid_target": {"resource", "https://app.example.com/none"}, "consent_required": {"prompt", "none"},
	} {
		app.Ask(w.ada, pairs...).Refused(400, code)
		app.Ask(w.New(t), pairs...).Want(400)
		w.wantError(local, local.Ask(w.ada, pairs...), code)
	}
	local.Ask(w.New(t), "response_type", "token").Refused(400, "unsupported_response_type")
	w.wantError(local, local.Ask(w.New(t), "prompt", "none"), "login_required")
	w.wantError(app, app.Consent(w.ada, false), "access_denied") // The customer has seen where this leads.
}
