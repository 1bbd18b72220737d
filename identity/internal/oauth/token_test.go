package oauth_test

import (
	"encoding/base64"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestAWrongExchangeChangesNothing(t *testing.T) {
	w := start(t)
	code := w.notes.Code(w.ada)
	for want, cases := range map[string][][]string{
		"invalid_grant": {
			{"code", code + "x"}, {"code", "\x00\xff"}, {"redirect_uri", ""}, {"redirect_uri", "http://127.0.0.1/cb"},
			{"code_verifier", ""}, {"code_verifier", visitor.Challenge}, {"code_verifier", visitor.Verifier + "x"},
			{"client_id", "forum", "client_secret", secret}, {"grant_type", "refresh_token", "refresh_token", code},
		},
		"invalid_request":        {{"grant_type", ""}, {"code", ""}},
		"unsupported_grant_type": {{"grant_type", "password"}, {"grant_type", "client_credentials"}, {"grant_type", "implicit"}},
		"invalid_target":         {{"resource", "https://app.example.com/mcp"}},
	} {
		for _, pairs := range cases {
			if reply := w.notes.Exchange(code, pairs...).Refused(400, want); reply.Field("error_description") == "" {
				t.Errorf("%v: %s", pairs, reply.Body)
			}
		}
	}
	form := url.Values{"grant_type": {"authorization_code"}, "client_id": {"notes"}, "code": {code}, "redirect_uri": {w.notes.Redirect}, "code_verifier": {visitor.Verifier}}.Encode()
	w.notes.Form("/auth/oauth/token", form+"&code="+code).Refused(400, "invalid_request")
	w.notes.Form("/auth/oauth/token", form+"&x="+strings.Repeat("x", 9000)).Want(413)
	w.notes.Form("/auth/oauth/token?"+form, "").Refused(401, "invalid_client")
	w.notes.Post("/auth/oauth/token", object{"code": code}).Refused(400, "invalid_request")
	w.notes.Get("/auth/oauth/token?" + form).Want(405)
	tokens := w.notes.Form("/auth/oauth/token", form).OK()
	w.notes.Exchange(code, "code_verifier", visitor.Challenge).Refused(400, "invalid_grant")
	w.notes.Use(tokens, userinfo).OK() // Whoever lacks the verifier cannot end the grant.

	late := w.notes.Code(w.ada)
	w.Advance(5 * time.Minute)
	w.notes.Exchange(late).Refused(400, "invalid_grant")
}

func TestPKCECannotBeDowngraded(t *testing.T) {
	w := start(t)
	without := []string{"code_challenge", "", "code_challenge_method", ""}
	code := w.forum.Code(w.ada, without...)
	w.forum.Exchange(code).Refused(400, "invalid_grant")
	w.forum.Exchange(code, "code_verifier", "").OK()
	w.forum.Exchange(w.forum.Code(w.ada), "code_verifier", "").Refused(400, "invalid_grant")

	code = w.forum.Code(w.ada, without...)
	w.Reload(func(cfg *identity.Config) {
		cfg.OAuth.Clients = []identity.OAuthClient{{ID: "forum", Redirects: clients[0].Redirects}}
	})
	w.forum.Exchange(code, "code_verifier", "", "client_secret", "").Refused(400, "invalid_grant")
}

func TestBothKindsOfClientSecret(t *testing.T) {
	w := start(t)
	basic := func(user, password string) *visitor.App {
		app := w.App(t, "", "", w.forum.Redirect)
		app.Header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user+":"+password)))
		return app
	}
	for _, app := range []*visitor.App{w.forum, basic("forum", url.QueryEscape(secret)), basic("forum", secret)} {
		app.Renew(app.Exchange(w.forum.Code(w.ada)).OK()).OK()
	}
	code := w.forum.Code(w.ada)
	for _, wrong := range []string{"", secret + "2", secret[:20]} {
		w.forum.Exchange(code, "client_secret", wrong).Refused(401, "invalid_client")
		if reply := basic("forum", wrong).Exchange(code).Refused(401, "invalid_client"); !strings.HasPrefix(reply.Header.Get("WWW-Authenticate"), "Basic ") {
			t.Errorf("got %v", reply.Header)
		}
	}
	basic("forum", secret).Exchange(code, "client_secret", secret).Refused(400, "invalid_request")
	basic("forum", secret).Exchange(code, "client_id", "wiki").Refused(400, "invalid_request")
	basic("forum", secret).Exchange(code, "client_id", "forum").OK()
	w.notes.Exchange(w.notes.Code(w.ada), "client_secret", secret).Refused(401, "invalid_client")
	basic("notes", "").Exchange(w.notes.Code(w.ada), "redirect_uri", w.notes.Redirect).OK()
}

func TestACodeUsedTwiceEndsItsGrant(t *testing.T) {
	w := start(t)
	other, code := w.forum.Grant(w.ada), w.forum.Code(w.ada)
	tokens := w.forum.Exchange(code).OK()
	w.forum.Exchange(code).Refused(400, "invalid_grant")
	w.wantEnded(w.forum, tokens)

	code = w.forum.Code(w.ada)
	won := race(8, func() *visitor.Reply { return w.forum.Exchange(code) })
	if len(won) != 1 {
		t.Fatalf("%d won the race", len(won))
	}
	w.wantEnded(w.forum, won[0])
	w.forum.Renew(other).OK()
	if n := w.Count("customer_audit_events WHERE metadata->>'reason' = 'code_reused'"); n != 2 {
		t.Errorf("%d endings were audited", n)
	}
}

func TestRefreshTokensRotate(t *testing.T) {
	w := start(t)
	first := w.notes.Grant(w.ada, "scope", "openid email offline_access", "nonce", "n")
	w.forum.Renew(first).Refused(400, "invalid_grant")
	w.notes.Renew(first, "scope", "openid roles").Refused(400, "invalid_scope")
	w.notes.Renew(first, "refresh_token", first.Field("access_token")).Refused(400, "invalid_grant")
	narrow := w.notes.Renew(first, "scope", "openid").OK().Has("scope", "openid")
	w.notes.Use(narrow, userinfo).OK().Has("email", "")
	w.claims(narrow).Has("sub", w.ada.ID).Has("aud", "notes").Has("nonce", "").Has("sid", w.claims(first).Field("sid"))

	w.ada.Delete(visitor.Sessions + "/current").Want(204)
	w.Advance(29 * 24 * time.Hour)
	w.notes.Use(narrow, userinfo).Refused(401, "invalid_token")
	latest := w.notes.Renew(narrow).OK().Has("scope", "openid email offline_access")
	w.notes.Use(latest, userinfo).OK()
	w.notes.Renew(first).Refused(400, "invalid_grant")
	w.wantEnded(w.notes, latest)

	w.ada.SignIn().OK()
	idle, raced := w.notes.Grant(w.ada), w.notes.Grant(w.ada)
	if won := race(8, func() *visitor.Reply { return w.notes.Renew(raced) }); len(won) != 1 {
		t.Fatalf("%d won the race", len(won))
	} else {
		w.wantEnded(w.notes, won[0])
	}
	w.tv.Call("device-authorization").OK()
	w.Advance(30 * 24 * time.Hour)
	w.wantEnded(w.notes, idle)
	w.Advance(31 * 24 * time.Hour)
	testkit.Eventually(t, "retention", func() bool {
		return w.Count("queue_oauth_grants")+w.Count("queue_oauth_refresh_tokens")+w.Count("queue_oauth_devices") == 0
	})
}

func TestARefreshNeedsTheSecretAndGivesANewIDToken(t *testing.T) {
	w := start(t)
	issued := func(tokens *visitor.Reply) int {
		claims := w.claims(tokens)
		iat, _ := strconv.Atoi(claims.Field("iat"))
		claims.Has("exp", strconv.Itoa(iat+900))
		for _, reply := range []*visitor.Reply{tokens, w.forum.Use(tokens, userinfo).OK()} {
			if h := reply.Header; !strings.HasPrefix(h.Get("Content-Type"), "application/json") || h.Get("Cache-Control") != "no-store" {
				t.Errorf("got %v", h)
			}
		}
		return iat
	}
	tokens := w.forum.Grant(w.ada)
	first := issued(tokens)
	w.Advance(time.Hour)
	w.forum.Renew(tokens, "client_secret", "").Refused(401, "invalid_client")
	if now, second := int(time.Now().Unix()), issued(w.forum.Renew(tokens).OK()); first > now || first < now-120 || second < first+3600 {
		t.Errorf("at %d, iat is %d and an hour later %d", now, first, second)
	}
}

func TestOneGrantCannotMintTokensWithoutEnd(t *testing.T) {
	w := start(t)
	tokens := w.notes.Grant(w.ada)
	pgtest.Exec(t, w.DB, "UPDATE queue_quotas SET used = 300")
	w.notes.Renew(tokens).Refused(429, "rate_limited")
	w.notes.Consent(w.ada, true).Refused(429, "rate_limited")
	w.Advance(time.Hour)
	w.notes.Renew(tokens).OK() // The refusal did not spend it.
}

func TestAClientsRolesAreCheckedEachTime(t *testing.T) {
	w := start(t)
	w.wantError(w.wiki, w.wiki.Ask(w.ada), "access_denied")
	w.wantError(w.wiki, w.wiki.Consent(w.ada, true), "access_denied")
	answer(w.ada, w.wiki.Call("device-authorization").OK(), true).Refused(403, "forbidden")
	w.makeStaff(true)
	tokens, code := w.wiki.Grant(w.ada, "scope", "openid roles offline_access"), w.wiki.Code(w.ada)
	w.claims(tokens).Has("roles", `["antlers-user","staff"]`)
	w.makeStaff(false)
	w.wantEnded(w.wiki, tokens)
	w.wiki.Exchange(code).Refused(400, "invalid_grant")
	for _, kind := range []string{"access_token", "refresh_token"} {
		w.wiki.Call("introspect", "token", tokens.Field(kind)).OK().Has("active", "false")
	}
}

func TestAClientThatLeftTheSettingsHasNothing(t *testing.T) {
	w := start(t, open)
	registered := w.registerApp("http://127.0.0.1/cb")
	listed, own := w.notes.Grant(w.ada), registered.Grant(w.ada)
	w.Reload(func(cfg *identity.Config) { cfg.OAuth.Clients = clients[:1] })
	w.notes.Use(listed, userinfo).Refused(401, "invalid_token")
	w.notes.Renew(listed).Refused(401, "invalid_client")
	registered.Use(own, userinfo).OK()
	w.Reload(func(cfg *identity.Config) { cfg.OAuth.OpenClients = false })
	registered.Use(own, userinfo).Refused(401, "invalid_token")
	registered.Renew(own).Refused(401, "invalid_client")
	registered.Ask(w.ada).Refused(400, "invalid_client")
}

func TestAnIntruderWhoIsThrownOutKeepsNothing(t *testing.T) {
	w := start(t)
	admin := w.Operator(t, "admin")
	for name, throwOut := range map[string]func(v *visitor.Visitor){
		"sign out everywhere": func(v *visitor.Visitor) { v.Delete(visitor.Sessions).Want(204) },
		"recovery":            func(v *visitor.Visitor) { v.Elsewhere().Redeem(v.Codes[0]).OK() },
		"erasure":             func(v *visitor.Visitor) { v.Delete(visitor.Me).Want(202) },
		"suspension": func(v *visitor.Visitor) {
			admin.Post("/api/v1/admin/customers/"+v.ID+"/suspend", object{"reason": "abuse"})
			admin.Post("/api/v1/admin/customers/"+v.ID+"/unsuspend", object{"reason": "mended"})
		},
	} {
		t.Log(name)
		v, device := w.SignUp(t), w.tv.Call("device-authorization").OK()
		tokens, code := w.forum.Grant(v), w.forum.Code(v)
		answer(v, device, true).OK()
		throwOut(v)
		w.wantEnded(w.forum, tokens)
		w.forum.Exchange(code).Refused(400, "invalid_grant")
		poll(w.tv, device).Refused(400, "invalid_grant")
	}
	tokens, code := w.forum.Grant(w.ada), w.forum.Code(w.ada)
	w.Reload(func(cfg *identity.Config) { cfg.RevokeAll = true })
	testkit.Eventually(t, "revoke_all", func() bool { return w.forum.Use(tokens, userinfo).Status == 401 })
	w.wantEnded(w.forum, tokens)
	w.forum.Exchange(code).Refused(400, "invalid_grant")
}

func TestNoTokenPassesForASession(t *testing.T) {
	w := start(t)
	tokens := w.forum.Grant(w.ada, "scope", "openid roles offline_access")
	for _, kind := range []string{"access_token", "refresh_token", "id_token"} {
		for _, path := range []string{"/app", visitor.Me, apps} {
			w.forum.Get(path, "Authorization", "Bearer "+tokens.Field(kind)).Refused(401, "unauthenticated")
		}
	}
	// An app may send its ID token to its own API.
	w.ada.Get("/app", "Authorization", "Bearer "+tokens.Field("id_token")).OK().Has("Authorization.0", "Bearer "+tokens.Field("id_token"))
}

func TestUserinfo(t *testing.T) {
	w := start(t)
	tokens := w.forum.Grant(w.ada)
	token := tokens.Field("access_token")
	w.forum.Post(userinfo, nil, "Authorization", "bearer "+token).OK().Has("sub", w.ada.ID)
	w.forum.Form(userinfo, "access_token="+token).OK().Has("sub", w.ada.ID)
	w.forum.Form(userinfo, "access_token="+token, "Authorization", "Bearer "+token).Refused(400, "invalid_request")
	if got := w.ada.Get(userinfo + "?access_token=" + token).Want(401).Header.Get("WWW-Authenticate"); got != `Bearer realm="oauth"` {
		t.Errorf("with no token: %s", got)
	}
	for _, wrong := range []string{"x", tokens.Field("refresh_token"), tokens.Field("id_token"), w.ada.JWT, "qo_" + strings.Repeat("a", 64)} {
		if got := w.forum.Get(userinfo, "Authorization", "Bearer "+wrong).Want(401).Header.Get("WWW-Authenticate"); !strings.HasPrefix(got, `Bearer error="invalid_token"`) {
			t.Errorf("with %.10s: %s", wrong, got)
		}
	}
}

func TestRevocationAndIntrospection(t *testing.T) {
	w := start(t)
	for _, kind := range []string{"access_token", "refresh_token"} {
		tokens := w.forum.Grant(w.ada)
		token := tokens.Field(kind)
		w.forum.Call("introspect", "token", token).OK().Has("active", "true").Has("sub", w.ada.ID).Has("client_id", "forum").Has("scope", "openid offline_access")
		if got := w.wiki.Call("introspect", "token", token).OK().Body; got != `{"active":false}` {
			t.Errorf("another client learnt %s", got)
		}
		w.notes.Call("introspect", "token", token).Refused(401, "invalid_client")
		w.forum.Call("introspect", "token", token, "client_secret", "").Refused(401, "invalid_client")
		w.forum.Call("revoke", "token", token, "client_secret", "").Refused(401, "invalid_client")
		w.notes.Call("revoke", "token", token).Refused(400, "invalid_grant")
		w.forum.Use(tokens, userinfo).OK()
		for range 2 {
			w.forum.Call("revoke", "token", token, "token_type_hint", "access_token").OK()
		}
		w.wantEnded(w.forum, tokens)
		w.forum.Call("introspect", "token", token).OK().Has("active", "false").Has("sub", "")
	}
	w.forum.Call("revoke", "token", "unknown").OK()
	w.forum.Call("revoke").Refused(400, "invalid_request")
	spent := w.forum.Grant(w.ada)
	w.forum.Renew(spent).OK()
	w.forum.Call("introspect", "token", spent.Field("refresh_token")).OK().Has("active", "false")
	public := w.notes.Grant(w.ada)
	w.notes.Call("revoke", "token", public.Field("refresh_token")).OK()
	w.wantEnded(w.notes, public)
}

func TestConnectedApps(t *testing.T) {
	w := start(t)
	bob := w.SignUp(t)
	bobs, forum := w.notes.Grant(bob), w.forum.Grant(w.ada)
	laptop, phone := w.notes.Grant(w.ada), w.notes.Grant(w.ada, "scope", "email")
	list := w.ada.Get(apps).OK().Has("apps.#", "2").Has("apps.0.name", "<b>Notes</b>").Has("apps.0.host", "notes.example.org").
		Has("apps.0.scope", "openid email offline_access").Has("apps.1.name", "forum")
	notes := apps + "/" + list.Field("apps.0.id")
	bob.Delete(notes).Refused(404, "not_found")
	w.ada.Delete(notes).Want(204)
	w.ada.Delete(notes).Refused(404, "not_found")
	w.wantEnded(w.notes, laptop)
	w.wantEnded(w.notes, phone)
	w.forum.Use(forum, userinfo).OK()
	if left := w.ada.Get(apps).OK().Has("apps.#", "1"); left.Field("apps.0.last_used_at") == "" || list.Field("apps.1.last_used_at") != "" {
		t.Errorf("before the forum's use: %s\nand after it: %s", list.Body, left.Body)
	}
	if n := w.Audited(w.ada.ID, "customer.oauth_grant.revoked"); n != 2 {
		t.Errorf("%d endings were audited", n)
	}

	w.ada.Get(visitor.Me+"/export").OK().Has("oauth_grants.#", "3")
	w.ada.Delete(visitor.Me).Want(202)
	if grants, tokens := w.Count("queue_oauth_grants"), w.Count("queue_oauth_refresh_tokens"); grants != 1 || tokens != 1 {
		t.Errorf("erasure left %d grants and %d refresh tokens, and one of each is another's", grants, tokens)
	}
	w.notes.Renew(bobs).OK()

	w.Reload(func(cfg *identity.Config) { cfg.OAuth.Clients = nil })
	bob.Get(apps).OK().Has("X-Queue-Subject.0", bob.ID) // The path is the app's again.
}
