package oauth_test

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestSignOutAtAClientsRequest(t *testing.T) {
	w := start(t, open)
	const bye, signedOut = "https://forum.example.com/bye", "/auth/login?signed_out=1"
	link := func(pairs ...string) string {
		params := url.Values{"state": {"a b"}}
		for i := 0; i < len(pairs); i += 2 {
			params.Add(pairs[i], pairs[i+1])
		}
		return "/auth/oauth/sign-out?" + params.Encode()
	}
	tokens := w.forum.Grant(w.ada)
	hint := tokens.Field("id_token")
	other := w.ada.Elsewhere()
	other.SignIn().OK()
	stranger := w.registerApp("https://stranger.example/cb")
	unsigned := hint[:strings.LastIndex(hint, ".")+1]

	// In all of these the person is asked first.
	for path, want := range map[string]string{
		link(): signedOut,
		link("client_id", "forum", "post_logout_redirect_uri", bye):                                                   bye + "?state=a+b",
		link("id_token_hint", w.forum.Grant(other).Field("id_token"), "post_logout_redirect_uri", bye):                bye + "?state=a+b",
		link("id_token_hint", w.notes.Grant(w.ada).Field("id_token"), "post_logout_redirect_uri", w.notes.Redirect):   w.notes.Redirect + "?state=a+b",
		link("id_token_hint", stranger.Grant(w.ada).Field("id_token"), "post_logout_redirect_uri", stranger.Redirect): signedOut,
		link("post_logout_redirect_uri", bye):                                                                         signedOut,
		link("id_token_hint", hint, "post_logout_redirect_uri", "https://evil.example/"):                              signedOut,
		link("id_token_hint", hint, "post_logout_redirect_uri", bye+"/x"):                                             signedOut,
		link("id_token_hint", hint, "client_id", "notes", "post_logout_redirect_uri", bye):                            signedOut,
		link("id_token_hint", unsigned, "post_logout_redirect_uri", bye):                                              signedOut,
		link("id_token_hint", w.ada.JWT, "client_id", "forum", "post_logout_redirect_uri", bye):                       signedOut,
		link("id_token_hint", hint, "post_logout_redirect_uri", bye, "post_logout_redirect_uri", "/"):                 signedOut,
	} {
		back := w.leadsTo(w.ada.Get(path), "/auth/sign-out").Get("return_to")
		if got := w.New(t).Get(back).Want(302).Header.Get("Location"); got != want {
			t.Errorf("%s ended at %s, want %s", path, got, want)
		}
	}
	proven := link("id_token_hint", hint, "post_logout_redirect_uri", bye)
	w.ada.Do("HEAD", proven, nil)
	w.ada.Get(visitor.Me).OK()

	w.Advance(20 * time.Minute) // The hint has expired.
	path, form, _ := strings.Cut(proven, "?")
	again := w.New(t).Form(path, form, "Sec-Fetch-Site", "cross-site").Want(303).Header.Get("Location")
	thief := w.ada.Copy()
	if got := w.ada.Get(again).Want(302).Header.Get("Location"); got != bye+"?state=a+b" || w.ada.Cookie() != "" {
		t.Errorf("ended at %s with the cookie %q", got, w.ada.Cookie())
	}
	thief.Get(visitor.Me).Refused(401, "unauthenticated")
	other.Get(visitor.Me).OK()
	w.forum.Renew(tokens).OK()
}
