package oauth

import (
	"crypto/subtle"
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	codeGrant    = "authorization_code"
	refreshGrant = "refresh_token"
	deviceGrant  = "urn:ietf:params:oauth:grant-type:device_code"
)

var errGrant = refuse("invalid_grant", "The code or token is unknown, out of date, revoked or another client's.")

func mountToken(r *api.Router) {
	fields := []string{"grant_type", "code", "redirect_uri", "code_verifier", "refresh_token", "device_code", "scope", "resource"}
	api.Handle(r, api.Route{Bundle: api.OAuth, Method: http.MethodPost, Path: tokenPath, Access: api.Anyone, AnyOrigin: true,
		Form: append(fields, clientFields...), Summary: "Exchange a code or a refresh token for tokens"}, exchange)
}

// presented names the field that each grant type needs.
var presented = map[string]string{codeGrant: "code", refreshGrant: "refresh_token", deviceGrant: "device_code"}

func exchange(c *api.Call, _ api.Nothing) (out tokens, err error) {
	c.Writer.Header().Set("Pragma", "no-cache") // RFC 6749 asks for it
	cl, form, err := readClientCall(c)
	if err != nil {
		return out, err
	}
	kind := form.Get("grant_type")
	field, known := presented[kind]
	var claim *redemption
	switch hash := hashOf(form.Get(field)); {
	case kind == "":
		err = refuse("invalid_request", "grant_type is missing.")
	case !known:
		err = refuse("unsupported_grant_type", "The grant types are authorization_code, refresh_token and the device flow's.")
	case !form.Has(field):
		err = refuse("invalid_request", field+" is missing.")
	case kind == refreshGrant:
		claim, err = byRefreshToken(c, cl, hash, form)
	case c.Config.Disabled:
		err = api.ErrDisabled
	case kind == codeGrant:
		claim, err = byCode(c, cl, hash, form)
	default:
		claim, err = byDeviceCode(c, cl, hash)
	}
	if err != nil {
		return out, err
	}
	if asked, refusal := accessOf(c, form); refusal != nil {
		return out, refusal
	} else if asked.resource != "" && asked.resource != claim.grant.Resource {
		return out, refuse("invalid_target", "The customer was not asked about this resource. Name it in the authorization request too.")
	}
	return claim.redeem(c)
}

func findCode(c *api.Call, cl *client, hash []byte) (*redemption, error) {
	row, err := c.DB.OAuthGrantByCode(c, hash, c.Now())
	if store.NoRows(err) || err == nil && row.ClientID != cl.ID {
		return nil, errGrant
	}
	grant := row.QueueOauthGrant
	return &redemption{
		client: cl, grant: grant, scope: scope(grant.Scope), nonce: grant.Nonce, replay: "code_reused",
		spend: func(tx *store.Tx) (int64, error) { return tx.SpendOAuthCode(c, c.Now(), grant.ID) },
	}, err
}

var codeVerifier = regexp.MustCompile(`^[\w.~-]{43,128}$`)

// byCode checks the whole request before the code is spent. So someone who has only seen
// a code can neither use it up nor, by using it again, end its grant.
func byCode(c *api.Call, cl *client, hash []byte, form url.Values) (*redemption, error) {
	claim, err := findCode(c, cl, hash)
	if err != nil {
		return nil, err
	}
	grant, verifier := claim.grant, form.Get("code_verifier")
	challenge := base64.RawURLEncoding.EncodeToString(hashOf(verifier))
	switch {
	case form.Get("redirect_uri") != grant.RedirectUri || !listed(cl.Redirects, grant.RedirectUri):
		return nil, refuse("invalid_grant", "redirect_uri is not that of the authorization request.")
	// A verifier with no challenge means that someone took the challenge out of the request.
	case grant.CodeChallenge == "" && (verifier != "" || cl.secretHash == nil):
		return nil, refuse("invalid_grant", "The authorization request had no code_challenge.")
	case grant.CodeChallenge != "" && (!codeVerifier.MatchString(verifier) || subtle.ConstantTimeCompare([]byte(challenge), []byte(grant.CodeChallenge)) != 1):
		return nil, refuse("invalid_grant", "code_verifier does not fit the code_challenge.")
	}
	return claim, nil
}

func byDeviceCode(c *api.Call, cl *client, hash []byte) (*redemption, error) {
	if err := checkDeviceAllowed(c, cl, hash); err != nil {
		return nil, err
	}
	claim, err := findCode(c, cl, hash)
	if err == nil {
		claim.replay = "" // polls can cross
	}
	return claim, err
}

func byRefreshToken(c *api.Call, cl *client, hash []byte, form url.Values) (*redemption, error) {
	row, err := c.DB.OAuthGrantByRefreshToken(c, hash, c.Now())
	if store.NoRows(err) || err == nil && row.ClientID != cl.ID {
		return nil, errGrant
	} else if err != nil {
		return nil, err
	}
	claim := &redemption{
		client: cl, grant: row.QueueOauthGrant, scope: scope(row.QueueOauthGrant.Scope), replay: "refresh_token_reused",
		spend: func(tx *store.Tx) (int64, error) { return tx.SpendRefreshToken(c, hash) },
	}
	if form.Has("scope") {
		narrower := scopeOf(form.Get("scope"))
		if !claim.scope.covers(narrower) {
			return nil, refuse("invalid_scope", "The scope is wider than what the customer agreed to.")
		}
		claim.scope = narrower
	}
	return claim, nil
}
