package oauth

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"slices"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	maxRedirects  = 10
	maxClientName = 100
	// An open client is forgotten this long after it came, or else after it last got a token.
	unusedClientLifetime = day
	usedClientLifetime   = 90 * day
)

var (
	registrationsByNetwork = api.HourlyQuota{Name: "oauth registrations", Limit: 60}
	registrationsInAll     = api.HourlyQuota{Name: "all oauth registrations", Limit: 1000}
)

// metadata is what an open client says of itself. Its logo and links are left out, since
// our pages would lend them our name.
type metadata struct {
	Name          string   `json:"client_name,omitempty" jsonschema:"Up to 100 characters."`
	Redirects     []string `json:"redirect_uris" jsonschema:"Up to 10, of 512 characters each."`
	AuthMethod    string   `json:"token_endpoint_auth_method,omitempty" jsonschema:"client_secret_basic, client_secret_post or none."`
	GrantTypes    []string `json:"grant_types,omitempty"`
	ResponseTypes []string `json:"response_types,omitempty"`
}

// normalize puts in what we grant in place of what was asked, or says what is wrong.
func (m *metadata) normalize() *api.Error {
	if len(m.Redirects) == 0 || len(m.Redirects) > maxRedirects {
		return refuse("invalid_redirect_uri", "Give 1 to 10 redirect_uris.")
	}
	for _, uri := range m.Redirects {
		if err := config.CheckRedirect(uri); err != nil {
			return refuse("invalid_redirect_uri", "One of redirect_uris "+err.Error()+".")
		}
	}
	name, err := api.Text("client_name", m.Name, maxClientName)
	switch {
	case err != nil:
		return refuse("invalid_client_metadata", "client_name must be one line of up to 100 characters.")
	case m.AuthMethod != "" && !slices.Contains(authMethods, m.AuthMethod):
		return refuse("invalid_client_metadata", "token_endpoint_auth_method must be none, client_secret_basic or client_secret_post.")
	case len(m.GrantTypes) > 0 && !slices.Contains(m.GrantTypes, codeGrant), len(m.ResponseTypes) > 0 && !slices.Contains(m.ResponseTypes, "code"):
		return refuse("invalid_client_metadata", "The client must use the grant type authorization_code, with the response type code.")
	}
	m.Name, m.GrantTypes, m.ResponseTypes = cmp.Or(name, placeOf(m.Redirects[0])), []string{codeGrant, refreshGrant}, []string{"code"}
	return nil
}

func (m *metadata) save(c *api.Call, id string, secretHash []byte) error {
	return c.DB.SaveOpenClient(c, store.SaveOpenClientParams{
		ID: id, Name: m.Name, Redirects: m.Redirects, ProofHash: secretHash, LearntAt: c.Now(), ExpiresAt: c.Now().Add(unusedClientLifetime),
	})
}

type registration struct {
	ID            string `json:"client_id"`
	IssuedAt      int64  `json:"client_id_issued_at"`
	Secret        string `json:"client_secret,omitempty"`
	SecretExpires *int64 `json:"client_secret_expires_at,omitempty" jsonschema:"Zero, which means never."`
	metadata
}

func mountRegistration(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.OAuth, Method: http.MethodPost, Path: registerPath, Access: api.Anyone, AnyOrigin: true, Entry: true,
		Status: http.StatusCreated, Summary: "Register a client (RFC 7591), with oauth_open_clients. One address or /64 may register 60 an hour, and everyone 1,000"}, register)
}

func register(c *api.Call, in metadata) (out registration, err error) {
	if !c.Config.OAuth.OpenClients {
		return out, api.Fail(http.StatusNotFound, "not_found", "Clients cannot register themselves here.")
	}
	if refusal := in.normalize(); refusal != nil {
		return out, refusal
	}
	// One network's excess is not counted against everyone's.
	if err := registrationsByNetwork.Use(c, c.DB.Queries, networkOf(c)); err != nil {
		return out, err
	}
	if err := registrationsInAll.Use(c, c.DB.Queries, ""); err != nil {
		return out, err
	}
	in.AuthMethod = cmp.Or(in.AuthMethod, "client_secret_basic")
	out = registration{ID: config.RegisteredPrefix + rand.Text(), IssuedAt: c.Now().Unix(), metadata: in}
	if in.AuthMethod == "none" {
		return out, in.save(c, out.ID, nil)
	}
	out.Secret, out.SecretExpires = newSecret(""), new(int64)
	return out, in.save(c, out.ID, hashOf(out.Secret))
}
