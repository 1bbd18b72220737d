package oauth_test

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestATrustedClientSignsInWithNoConsentPage(t *testing.T) {
	w := start(t)
	w.ada.Do("PATCH", visitor.Me, object{"display_name": "Ada"}).OK()
	browser := w.ada.Elsewhere()
	back := w.leadsTo(w.forum.Ask(browser, "scope", "roles openid phone email profile", "nonce", "n-é", "ui_locales", "tlh", "display", "popup"), "/auth/login").Get("return_to")
	browser.SignIn().OK()
	result := w.forum.Result(browser.Get(back).Want(302))
	if result.Get("state") != "a b&c" {
		t.Errorf("got %v", result)
	}
	tokens := w.forum.Exchange(result.Get("code")).OK().Has("token_type", "Bearer").Has("expires_in", "900").
		Has("scope", "openid email profile roles").Has("refresh_token", "")
	if h := tokens.Header; h.Get("Cache-Control") != "no-store" || h.Get("Pragma") != "no-cache" {
		t.Errorf("the tokens came with %v", h)
	}
	claims := w.claims(tokens).Has("aud", "forum").Has("nonce", "n-é")
	for _, told := range []*visitor.Reply{claims, w.forum.Use(tokens, userinfo).OK()} {
		told.Has("sub", w.ada.ID).Has("email", w.ada.Email).Has("email_verified", "true").Has("name", "Ada").Has("roles", `["antlers-user"]`)
	}
	if w.Count("customer_audit_events WHERE action = 'customer.oauth_grant.created' AND customer_id = $1 AND metadata->>'client_id' = 'forum'", w.ada.ID) != 1 {
		t.Error("the grant was not audited")
	}
	if got := w.forum.Result(w.forum.Ask(browser, "state", "")); got.Has("state") {
		t.Errorf("got %v", got)
	}
}

func TestParametersThatEveryProviderMustTake(t *testing.T) {
	w := start(t)
	for _, pairs := range [][]string{
		{"display", "page"}, {"display", "touch"}, {"display", "wap"}, {"ui_locales", "fr-CA fr en"}, {"claims_locales", "ja-Kana-JP"},
		{"acr_values", "urn:example:gold 0"}, {"login_hint", "someone@example.org"}, {"claims", `{"id_token":{"auth_time":{"essential":true}}}`},
		{"response_mode", "query"}, {"unheard_of", "1"},
	} {
		code := w.forum.Result(w.forum.Ask(w.ada, pairs...)).Get("code")
		if claims := w.claims(w.forum.Exchange(code).OK()).Has("sub", w.ada.ID); claims.Field("auth_time") == "" {
			t.Errorf("%v: %s", pairs, claims.Body)
		}
	}
}

func TestAScopeRevealsOnlyWhatItNames(t *testing.T) {
	w := start(t)
	tokens := w.forum.Grant(w.ada, "scope", "openid")
	w.claims(tokens).Has("email", "").Has("roles", "").Has("nonce", "")
	if got := w.forum.Use(tokens, userinfo).OK().Body; got != `{"sub":"`+w.ada.ID+`"}` {
		t.Errorf("userinfo told %s", got)
	}
	bare := w.notes.Grant(w.ada, "scope", "").Has("id_token", "").Has("scope", "")
	w.notes.Use(bare, userinfo).Refused(403, "insufficient_scope")
	w.notes.Renew(bare).OK()
}

func TestErrorsThatMustNotRedirect(t *testing.T) {
	w := start(t)
	queries := []string{
		"", w.notes.Query("client_id", ""), w.notes.Query("client_id", "nobody"), w.notes.Query("client_id", "NOTES"), w.notes.Query("client_id", "a\x00\xff"),
		w.notes.Query("client_id", "https://notes.example.org/client.json"), w.notes.Query() + "&client_id=notes", w.notes.Query("client_id", "tv"),
		w.notes.Query() + "&redirect_uri=https://notes.example.org/cb", w.notes.Query() + "&x=%zz", w.notes.Query("state", strings.Repeat("s", 9000)),
		w.notes.Query("redirect_uri", "https://evil.example/", "response_type", "token"), w.notes.Query("redirect_uri", "https://evil.example/", "prompt", "none"),
		w.notes.Query("response_mode", "fragment"), w.notes.Query("response_mode", "form_post"),
	}
	for _, uri := range []string{
		"", "https://notes.example.org/cb/", "https://notes.example.org/cb?x=1", "https://notes.example.org/cb#x", "https://notes.example.org/CB",
		"https://NOTES.example.org/cb", "http://notes.example.org/cb", "https://notes.example.org:8443/cb", "https://notes.example.org/x/../cb",
		"https://notes.example.org.evil.example/cb", "https://notes.example.org@evil.example/cb", "https://forum.example.com/other",
		"http://127.0.0.1:80@evil.example/cb", "http://127.0.0.1:1:2/cb", "http://127.0.0.1:5.evil.example/cb", "http://127.0.0.1:5000/other", "http://localhost:5000/cb",
	} {
		queries = append(queries, w.notes.Query("redirect_uri", uri))
	}
	for _, query := range queries {
		for _, reply := range []*visitor.Reply{
			w.ada.Get(authorize + "?" + query), w.New(t).Get(authorize+"?"+query, "Sec-Fetch-Mode", "navigate"),
			w.ada.Post("/auth/oauth/consent", object{"customer_id": w.ada.ID, "request": query, "allow": false}),
		} {
			if reply.Status != 400 || reply.Header.Get("Location") != "" {
				t.Errorf("%.200s: %d %s %.200s", query, reply.Status, reply.Header.Get("Location"), reply.Body)
			}
		}
	}
}

func TestErrorsThatGoBackToTheClient(t *testing.T) {
	w := start(t)
	for code, cases := range map[string][][]string{
		"unsupported_response_type": {{"response_type", "token"}, {"response_type", "id_token"}, {"response_type", "code id_token"}},
		"invalid_request": {
			{"response_type", ""}, {"prompt", "none login"}, {"max_age", "-1"}, {"max_age", "soon"},
			{"code_challenge", "", "code_challenge_method", ""}, {"code_challenge_method", "plain"}, {"code_challenge_method", ""}, {"code_challenge", ""},
			{"code_challenge", "short"}, {"nonce", "a\x00b"}, {"nonce", "\xff"}, {"nonce", strings.Repeat("n", 513)}, {"id_token_hint", w.ada.JWT},
		},
		"request_not_supported":      {{"request", "e30.e30."}},
		"request_uri_not_supported":  {{"request_uri", "https://notes.example.org/request"}},
		"registration_not_supported": {{"registration", "{}"}},
		"invalid_target":             {{"resource", "https://app.example.com/mcp"}, {"resource", "urn:queue-origin:api"}},
		"consent_required":           {{"prompt", "none"}},
	} {
		for _, pairs := range cases {
			w.wantError(w.notes, w.notes.Ask(w.ada, pairs...), code)
		}
	}
	for _, twice := range []string{"scope=email", "response_type=code", "code_challenge=" + visitor.Challenge} {
		w.wantError(w.notes, w.ada.Get(authorize+"?"+w.notes.Query()+"&"+twice), "invalid_request")
	}
	w.wantError(w.forum, w.forum.Ask(w.ada, "code_challenge_method", "plain"), "invalid_request")
	w.wantError(w.notes, w.notes.Consent(w.ada, false), "access_denied")
	if n := w.Count("queue_credentials"); n != 0 {
		t.Errorf("%d grants were opened", n)
	}
	w.forum.Result(w.ada.Get(authorize + "?" + w.forum.Query() + "&scope=&max_age=")) // An empty value is no value.
}

func TestNativeApps(t *testing.T) {
	w := start(t)
	for _, w.notes.Redirect = range []string{"org.example.notes:/cb", "http://127.0.0.1/cb", "http://127.0.0.1:51004/cb"} {
		w.notes.Ask(w.ada).OK()
		w.notes.Grant(w.ada)
	}
	w.notes.Exchange(w.notes.Code(w.ada), "redirect_uri", "http://127.0.0.1:51005/cb").Refused(400, "invalid_grant")
}

func TestAuthorizeByPOST(t *testing.T) {
	w := start(t)
	w.forum.Exchange(w.forum.Result(w.ada.Form(authorize, w.forum.Query()).Want(303)).Get("code")).OK()
	// Another site's form comes without the cookie.
	again := w.New(t).Form(authorize, w.forum.Query("prompt", "none"), "Sec-Fetch-Site", "cross-site").Want(303)
	w.leadsTo(again, authorize)
	w.forum.Exchange(w.forum.Result(w.ada.Get(again.Header.Get("Location"))).Get("code")).OK()
	w.ada.Form(authorize, w.notes.Query("allow", "true"), "Sec-Fetch-Site", "cross-site").OK() // only the consent page
}

func TestPromptAndMaxAge(t *testing.T) {
	w := start(t)
	authTime := func(tokens *visitor.Reply) int {
		seconds, _ := strconv.Atoi(w.claims(tokens).Field("auth_time"))
		return seconds
	}
	redeem := func(reply *visitor.Reply) *visitor.Reply {
		return w.forum.Exchange(w.forum.Result(reply).Get("code")).OK()
	}
	first := w.forum.Grant(w.ada)
	if now := int(time.Now().Unix()); authTime(first) > now || authTime(first) < now-120 {
		t.Errorf("auth_time is %d at %d", authTime(first), now)
	}
	w.Advance(10 * time.Minute)
	for _, pairs := range [][]string{{"prompt", "none"}, {"max_age", "3600"}, {"max_age", "18446744073709551615"}, {"prompt", "unheard_of"}} {
		if got := authTime(redeem(w.forum.Ask(w.ada, pairs...))); got != authTime(first) {
			t.Errorf("%v: auth_time moved from %d to %d", pairs, authTime(first), got)
		}
	}
	w.wantError(w.forum, w.forum.Ask(w.New(t), "prompt", "none"), "login_required")
	w.wantError(w.forum, w.forum.Ask(w.ada, "prompt", "none", "max_age", "60"), "login_required")
	w.forum.Ask(w.ada, "prompt", "consent").OK()
	w.forum.Ask(w.ada, "prompt", "select_account").OK()

	var back string
	for _, pairs := range [][]string{{"max_age", "60"}, {"max_age", "0"}, {"prompt", "login"}} {
		if got := w.forum.Consent(w.ada, true, pairs...).Field("location"); !strings.HasPrefix(got, "/auth/login?") {
			t.Errorf("%v: consent led to %s", pairs, got)
		}
		page := w.leadsTo(w.forum.Ask(w.ada, pairs...), "/auth/login")
		back = page.Get("return_to")
		if w.leadsTo(w.ada.Get(back), "/auth/login"); page.Get("step_up") != "1" {
			t.Errorf("%v: led to sign-in with %v", pairs, page)
		}
		w.ada.StepUp().OK()
		if got := authTime(redeem(w.ada.Get(back))); got < authTime(first)+600 {
			t.Errorf("%v: auth_time is %d, and was %d", pairs, got, authTime(first))
		}
	}
	if got := authTime(w.forum.Renew(first).OK()); got != authTime(first) {
		t.Errorf("a refresh moved auth_time to %d", got)
	}
	w.Advance(6 * time.Minute)
	w.leadsTo(w.ada.Get(back), "/auth/login") // as from the browser's history

	browser := w.ada.Elsewhere()
	back = w.leadsTo(w.forum.Ask(browser, "prompt", "login"), "/auth/login").Get("return_to")
	browser.SignIn().OK()
	redeem(browser.Get(back)) // One passkey is enough.
}

func TestIDTokenHint(t *testing.T) {
	w := start(t)
	hint := w.forum.Grant(w.ada).Field("id_token")
	w.Advance(20 * time.Minute)
	w.forum.Code(w.ada, "prompt", "none", "id_token_hint", hint)
	w.wantError(w.forum, w.forum.Ask(w.SignUp(t), "prompt", "none", "id_token_hint", hint), "login_required")
	w.wantError(w.notes, w.notes.Ask(w.ada, "id_token_hint", hint), "invalid_request")
	unsigned := hint[:strings.LastIndex(hint, ".")+1]
	for _, forged := range []string{unsigned, unsigned + w.ada.JWT[strings.LastIndex(w.ada.JWT, ".")+1:]} {
		w.wantError(w.forum, w.forum.Ask(w.ada, "id_token_hint", forged), "invalid_request")
	}
}

func TestOnlyAFullSessionsCookieAuthorizes(t *testing.T) {
	w := start(t)
	unfinished, recovering := w.New(t), w.SignUp(t)
	unfinished.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	recovering.Redeem(recovering.Codes[0]).OK()
	withToken := w.ada.Elsewhere()
	withToken.Header.Set("Authorization", "Bearer "+w.forum.Grant(w.ada).Field("access_token"))
	device := w.tv.Call("device-authorization").OK()
	for _, v := range []*visitor.Visitor{unfinished, recovering, w.ada.Bearer(), withToken} {
		w.leadsTo(w.forum.Ask(v), "/auth/login")
		w.leadsTo(v.Get("/auth/oauth/device?user_code="+device.Field("user_code")), "/auth/login")
		w.wantError(w.forum, w.forum.Ask(v, "prompt", "none"), "login_required")
		for _, reply := range []*visitor.Reply{w.notes.Consent(v, true), answer(v, device, true)} {
			if reply.Status != 401 && reply.Status != 403 {
				t.Errorf("got %d %s", reply.Status, reply.Body)
			}
		}
	}
}

func TestNoPageOfTheFlowCanBeFramedOrReadByAnotherSite(t *testing.T) {
	w := start(t)
	foreign, device := []string{"Origin", "https://spa.example"}, w.tv.Call("device-authorization").OK()
	for name, page := range map[string]*visitor.Reply{
		"sign-in": w.New(t).Get("/auth/login", foreign...), "consent": w.ada.Get(authorize+"?"+w.notes.Query(), foreign...),
		"device": w.ada.Get("/auth/oauth/device", foreign...), "device's consent": w.ada.Get("/auth/oauth/device?user_code="+device.Field("user_code"), foreign...),
	} {
		if h := page.OK().Header; h.Get("X-Frame-Options") != "DENY" || !strings.Contains(h.Get("Content-Security-Policy"), "frame-ancestors 'none'") ||
			h.Get("Referrer-Policy") != "same-origin" || h.Get("Access-Control-Allow-Origin") != "" {
			t.Errorf("%s came with %v", name, h)
		}
	}
}

func TestTheConsentPage(t *testing.T) {
	w := start(t)
	w.notes.Grant(w.ada)
	page := w.notes.Ask(w.ada, "state", "</script><b>").OK()
	if strings.Contains(page.Body, "<b>") || !strings.Contains(page.Body, "&lt;b&gt;Notes") || !strings.Contains(page.Body, "<strong>notes.example.org</strong>") {
		t.Errorf("got %s", page.Body)
	}
	if online := w.notes.Ask(w.ada, "scope", "openid").OK(); !strings.Contains(page.Body, "Keep this access") || strings.Contains(online.Body, "Keep this access") {
		t.Errorf("with offline_access: %s\nand without: %s", page.Body, online.Body)
	}
	consent := object{"customer_id": w.ada.ID, "request": w.notes.Query(), "allow": true}
	w.ada.Post("/auth/oauth/consent", consent, "Sec-Fetch-Site", "same-site").Refused(403, "cross_origin")
	w.SignUp(t).Post("/auth/oauth/consent", consent).Refused(409, "account_changed")
}
