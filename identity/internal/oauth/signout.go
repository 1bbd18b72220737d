package oauth

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
)

func mountSignOut(r *api.Router) {
	mountForBrowsers(r, api.Route{Path: signOutPath, Summary: "Sign out at a client's request (RP-Initiated Logout)"},
		[]string{"id_token_hint", "client_id", "post_logout_redirect_uri", "state"}, signOut)
}

// signOut lets a person sign out whatever is wrong with the request. A fault only keeps
// them from being sent back to the client.
func signOut(c *api.Call, params url.Values) error {
	after := c.CarryLanguage(c.Config.Path("/auth/login?signed_out=1"))
	cl, hint, err := readSignOut(c, params)
	if err != nil {
		c.Log.Info("oauth_sign_out_unverified", zap.Error(err))
	} else if params.Has("post_logout_redirect_uri") {
		state := url.Values{}
		if params.Has("state") {
			state.Set("state", params.Get("state"))
		}
		after = withQuery(params.Get("post_logout_redirect_uri"), state)
	}
	// Any site can link here, so the person confirms, unless an app of ours shows that it knows this very session.
	proven := signedIn(c) && cl != nil && cl.Trusted && hint.Session == sessionName(cl.ID, c.Session.ID) && c.Request.Method != http.MethodHead
	if _, err := c.CustomerByCookie(c, c.Caller, c.Now()); err == nil && !proven {
		return redirect(c, signOutLink(c, withQuery(c.Config.Path(signOutPath), params)))
	}
	if proven {
		if err := account.SignOut(c); err != nil {
			return err
		}
	}
	return redirect(c, after)
}

// signOutLink leads to the sign-out page, and from there back.
func signOutLink(c *api.Call, back string) string {
	return c.CarryLanguage(withQuery(c.Config.Path("/auth/sign-out"), url.Values{"return_to": {back}}))
}

// readSignOut finds the client, if the request names one. An open client does not count,
// or anyone could have this route send people to their own site.
func readSignOut(c *api.Call, params url.Values) (cl *config.OAuthClient, hint idToken, err error) {
	if refusal := checkSingle(params); refusal != nil {
		return nil, hint, refusal
	}
	id := params.Get("client_id")
	if params.Has("id_token_hint") {
		if hint, err = readHint(c, params.Get("id_token_hint")); err != nil || id != "" && id != hint.Audience {
			return nil, hint, errors.New("id_token_hint is not an ID token that we gave this client")
		}
		id = hint.Audience
	}
	cl = configured(&c.Config.OAuth, id)
	if uri := params.Get("post_logout_redirect_uri"); uri != "" && (cl == nil || !listed(slices.Concat(cl.Redirects, cl.SignOutRedirects), uri)) {
		return nil, hint, errors.New("post_logout_redirect_uri is no redirect or sign_out_redirect of the oauth_client that id_token_hint or client_id names")
	}
	return cl, hint, nil
}
