package oauth

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/token"
)

// discovery serves both OpenID Connect Discovery and RFC 8414.
type discovery struct {
	Issuer              string `json:"issuer"`
	Authorization       string `json:"authorization_endpoint"`
	Token               string `json:"token_endpoint"`
	Userinfo            string `json:"userinfo_endpoint"`
	Revocation          string `json:"revocation_endpoint"`
	Introspection       string `json:"introspection_endpoint"`
	DeviceAuthorization string `json:"device_authorization_endpoint"`
	EndSession          string `json:"end_session_endpoint"`
	Registration        string `json:"registration_endpoint,omitempty"`
	Keys                string `json:"jwks_uri"`

	Scopes            []string `json:"scopes_supported"`
	Claims            []string `json:"claims_supported"`
	ResponseTypes     []string `json:"response_types_supported"`
	ResponseModes     []string `json:"response_modes_supported"`
	GrantTypes        []string `json:"grant_types_supported"`
	SubjectTypes      []string `json:"subject_types_supported"`
	Algorithms        []string `json:"id_token_signing_alg_values_supported"`
	ChallengeMethods  []string `json:"code_challenge_methods_supported"`
	Prompts           []string `json:"prompt_values_supported"`
	TokenAuth         []string `json:"token_endpoint_auth_methods_supported"`
	RevocationAuth    []string `json:"revocation_endpoint_auth_methods_supported"`
	IntrospectionAuth []string `json:"introspection_endpoint_auth_methods_supported"`

	IssuerInReply bool `json:"authorization_response_iss_parameter_supported"`
	Documents     bool `json:"client_id_metadata_document_supported"`
	// RequestURI is always false, and is written because its default is true.
	RequestURI bool `json:"request_uri_parameter_supported"`
}

type keySet struct {
	Keys []token.JWK `json:"keys"`
}

var authMethods = []string{"client_secret_basic", "client_secret_post", "none"}

func mountDiscovery(r *api.Router) {
	route := api.Route{Bundle: api.OAuth, Method: http.MethodGet, Access: api.Anyone, Offline: true, AnyOrigin: true, Summary: "Describe the OAuth provider"}
	described := describe(r.Env.Config)
	for _, route.Path = range []string{"/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"} {
		api.Handle(r, route, func(*api.Call, api.Nothing) (discovery, error) { return described, nil })
	}
	route.Path, route.Summary = keysPath, "The keys that verify ID tokens"
	api.Handle(r, route, func(c *api.Call, _ api.Nothing) (keySet, error) { return keySet{c.Tokens.Public()}, nil })
}

func describe(cfg *config.Config) discovery {
	d := discovery{
		Issuer: cfg.Origins[0], Authorization: cfg.Link(authorizePath), Token: cfg.Link(tokenPath), Userinfo: cfg.Link(userinfoPath),
		Revocation: cfg.Link(revokePath), Introspection: cfg.Link(introspectPath), DeviceAuthorization: cfg.Link(deviceAuthPath),
		EndSession: cfg.Link(signOutPath), Keys: cfg.Link(keysPath),

		Scopes:        knownScopes,
		Claims:        []string{"iss", "sub", "aud", "exp", "iat", "auth_time", "nonce", "sid", "email", "email_verified", "name", "external_id", "roles"},
		ResponseTypes: []string{"code"}, ResponseModes: []string{"query"}, GrantTypes: []string{codeGrant, refreshGrant, deviceGrant},
		SubjectTypes: []string{"public"}, Algorithms: []string{"RS256"}, ChallengeMethods: []string{"S256"},
		Prompts:   []string{"none", "login", "consent", "select_account"},
		TokenAuth: authMethods, RevocationAuth: authMethods, IntrospectionAuth: authMethods[:2],

		IssuerInReply: true,
	}
	if cfg.OAuth.OpenClients {
		d.Registration, d.Documents = cfg.Link(registerPath), true
	}
	return d
}
