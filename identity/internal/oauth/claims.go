package oauth

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// person is what a scope reveals of a customer.
type person struct {
	Subject       string   `json:"sub"`
	Email         string   `json:"email,omitempty"`
	EmailVerified bool     `json:"email_verified,omitempty"`
	Name          string   `json:"name,omitempty"`
	ExternalID    string   `json:"external_id,omitempty"`
	Roles         []string `json:"roles,omitzero"`
}

func personOf(who *session.Session, given scope) person {
	p := person{Subject: who.Subject.String()}
	if given.has("email") {
		p.Email, p.EmailVerified = who.Email, true // no session is full without it
	}
	if given.has("profile") {
		p.Name, p.ExternalID = who.Name, who.ExternalID
	}
	if given.has("roles") {
		p.Roles = append([]string{}, who.Roles...)
	}
	return p
}

type idToken struct {
	person
	Issuer   string `json:"iss"`
	Audience string `json:"aud"`
	Issued   int64  `json:"iat"`
	Expires  int64  `json:"exp"`
	AuthTime int64  `json:"auth_time"`
	Nonce    string `json:"nonce,omitempty"`
	Session  string `json:"sid"`
}

// sessionName is a session's sid for one client, which has no use for its real id.
func sessionName(client string, id uuid.UUID) string {
	return base64.RawURLEncoding.EncodeToString(hashOf(id.String() + client)[:16])
}

// readHint reads an ID token of ours, however old.
func readHint(c *api.Call, raw string) (hint idToken, err error) {
	if err = c.Tokens.ReadID(raw, &hint); err == nil && hint.Issuer != c.Config.Origins[0] {
		err = errors.New("it has another issuer")
	}
	return hint, err
}

// findAccessToken returns session.ErrNone for a token that a gate would refuse too.
func findAccessToken(c *api.Call, raw string) (session.Presence, error) {
	p, err := c.Sessions.ByCredential(c, session.OAuth, raw, c.Now())
	if err == nil && !admits(&c.Config.OAuth, p.Credential.Client, p.Roles) {
		err = session.ErrNone
	}
	return p, err
}

func mountUserinfo(r *api.Router) {
	route := api.Route{Bundle: api.OAuth, Method: http.MethodGet, Path: userinfoPath, Access: api.Anyone, AnyOrigin: true,
		Summary: "Describe the customer of an access token, which is sent as Bearer"}
	api.Handle(r, route, userinfo)
	route.Method, route.Form = http.MethodPost, []string{"access_token"}
	api.Handle(r, route, userinfo)
}

func userinfo(c *api.Call, _ api.Nothing) (person, error) {
	challenge := func(status int, code, description string) (person, error) {
		c.Writer.Header().Set("WWW-Authenticate", fmt.Sprintf("Bearer error=%q, error_description=%q", code, description))
		return person{}, api.Fail(status, code, description)
	}
	raw := api.AccessToken(c.Caller)
	// A token in the query is not read, since URLs are logged.
	if c.Request.Method == http.MethodPost {
		form, err := readSingle(c)
		switch {
		case err != nil:
			return person{}, err
		case form.Has("access_token") && raw != "":
			return challenge(http.StatusBadRequest, "invalid_request", "The token is both in the header and in the form.")
		case raw == "":
			raw = form.Get("access_token")
		}
	}
	if raw == "" && c.Request.Header.Get("Authorization") == "" {
		c.Writer.Header().Set("WWW-Authenticate", `Bearer realm="oauth"`)
		return person{}, api.Fail(http.StatusUnauthorized, "invalid_token", "Send an access token as Authorization: Bearer.")
	}
	p, err := findAccessToken(c, raw)
	switch {
	case errors.Is(err, session.ErrNone):
		return challenge(http.StatusUnauthorized, "invalid_token", "The access token is unknown, out of date or revoked.")
	case err != nil:
		return person{}, err
	case !scope(p.Credential.Scope).has("openid"):
		return challenge(http.StatusForbidden, "insufficient_scope", "The access token lacks the scope openid.")
	}
	return personOf(p.Session, scope(p.Credential.Scope)), nil
}
