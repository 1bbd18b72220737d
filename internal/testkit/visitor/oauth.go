package visitor

import (
	"cmp"
	"net/url"
	"strings"
	"testing"
)

// The PKCE pair of RFC 7636's appendix.
const (
	Verifier  = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"
	Challenge = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM"
)

// App is an OAuth client. Its methods take more parameters as names and values in turn,
// which replace the usual ones. An empty value leaves one out.
type App struct {
	*Visitor
	ClientID, Secret, Redirect string
}

// App returns a client that sends its secret, if it has one, in its forms.
func (s Site) App(t testing.TB, id, secret, redirect string) *App {
	return &App{Visitor: s.New(t), ClientID: id, Secret: secret, Redirect: redirect}
}

func encodePairs(usual, more []string) string {
	params, pairs := url.Values{}, append(usual, more...) //nolint:gocritic // usual is a literal
	for i := 0; i < len(pairs); i += 2 {
		if params.Set(pairs[i], pairs[i+1]); pairs[i+1] == "" {
			params.Del(pairs[i])
		}
	}
	return params.Encode()
}

// Query is that of an authorization request.
func (a *App) Query(pairs ...string) string {
	return encodePairs([]string{"response_type", "code", "client_id", a.ClientID, "redirect_uri", a.Redirect, "scope", "openid offline_access",
		"state", "a b&c", "code_challenge", Challenge, "code_challenge_method", "S256"}, pairs)
}

// Ask sends a browser to the authorization endpoint.
func (a *App) Ask(v *Visitor, pairs ...string) *Reply {
	a.t.Helper()
	return v.Get("/auth/oauth/authorize?" + a.Query(pairs...))
}

// Consent answers the consent page, as its script does.
func (a *App) Consent(v *Visitor, allow bool, pairs ...string) *Reply {
	a.t.Helper()
	return v.Post("/auth/oauth/consent", Object{"customer_id": v.ID, "request": a.Query(pairs...), "allow": allow})
}

// Result fails the test unless the reply leads back to the app, and returns the query that it brings.
func (a *App) Result(reply *Reply) url.Values {
	a.t.Helper()
	location := cmp.Or(reply.Header.Get("Location"), reply.Field("location"))
	query, back := strings.CutPrefix(location, a.Redirect)
	result, err := url.ParseQuery(strings.TrimLeft(query, "?&"))
	if !back || err != nil || result.Get("iss") != a.Origin {
		a.t.Fatalf("%s: got %d %q %.300s, want the app's redirect with iss", reply.request, reply.Status, location, reply.Body)
	}
	return result
}

// Code has the customer agree, and returns the code.
func (a *App) Code(v *Visitor, pairs ...string) string {
	a.t.Helper()
	result := a.Result(a.Consent(v, true, pairs...))
	if !result.Has("code") {
		a.t.Fatalf("no code in %v", result)
	}
	return result.Get("code")
}

// Form posts a form as it is.
func (v *Visitor) Form(path, form string, header ...string) *Reply {
	v.t.Helper()
	sender := v.Copy()
	sender.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return sender.Post(path, form, header...)
}

// Call posts to an endpoint under /auth/oauth/, in the app's name.
func (a *App) Call(endpoint string, pairs ...string) *Reply {
	a.t.Helper()
	return a.Form("/auth/oauth/"+endpoint, encodePairs([]string{"client_id", a.ClientID, "client_secret", a.Secret}, pairs))
}

// Exchange redeems a code.
func (a *App) Exchange(code string, pairs ...string) *Reply {
	a.t.Helper()
	return a.Call("token", append([]string{"grant_type", "authorization_code", "code", code, "redirect_uri", a.Redirect, "code_verifier", Verifier}, pairs...)...)
}

// Grant goes through the code flow, and returns the reply with the tokens.
func (a *App) Grant(v *Visitor, pairs ...string) *Reply {
	a.t.Helper()
	return a.Exchange(a.Code(v, pairs...)).OK()
}

// Renew spends the refresh token of a reply.
func (a *App) Renew(tokens *Reply, pairs ...string) *Reply {
	a.t.Helper()
	return a.Call("token", append([]string{"grant_type", "refresh_token", "refresh_token", tokens.Field("refresh_token")}, pairs...)...)
}

// Use gets a path with the access token of a reply.
func (a *App) Use(tokens *Reply, path string) *Reply {
	a.t.Helper()
	return a.Get(path, "Authorization", "Bearer "+tokens.Field("access_token"))
}
