package oauth

import (
	"errors"
	"net/http"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountRevocation(r *api.Router) {
	route := api.Route{Bundle: api.OAuth, Method: http.MethodPost, Access: api.Anyone, AnyOrigin: true, Form: append([]string{"token"}, clientFields...)}
	route.Path, route.Summary = introspectPath, "Describe one of the client's tokens (RFC 7662)"
	api.Handle(r, route, introspect)
	route.Path, route.Summary, route.Status = revokePath, "End the grant of one of the client's tokens (RFC 7009)", http.StatusOK
	api.Handle(r, route, revoke)
}

type introspection struct {
	Active   bool   `json:"active"`
	Type     string `json:"token_type,omitempty" jsonschema:"Bearer for an access token."`
	Client   string `json:"client_id,omitempty"`
	Subject  string `json:"sub,omitempty"`
	Scope    string `json:"scope,omitempty"`
	Resource string `json:"aud,omitempty"`
	Issuer   string `json:"iss,omitempty"`
	Issued   int64  `json:"iat,omitempty"`
	Expires  int64  `json:"exp,omitempty"`

	grant, customer uuid.UUID
}

// readTokenCall reads a call about a token of either kind. It finds nothing, and no error,
// if the token is unknown or its grant has ended.
func readTokenCall(c *api.Call) (cl *client, found introspection, err error) {
	cl, form, err := readClientCall(c)
	if err != nil {
		return nil, found, err
	}
	switch raw := form.Get("token"); {
	case raw == "":
		err = refuse("invalid_request", "token is missing.")
	case strings.HasPrefix(raw, refreshPrefix):
		found, err = describeRefreshToken(c, raw)
	default:
		found, err = describeAccessToken(c, raw)
	}
	if store.NoRows(err) || errors.Is(err, session.ErrNone) {
		err = nil
	}
	return cl, found, err
}

func describeRefreshToken(c *api.Call, raw string) (introspection, error) {
	row, err := c.DB.OAuthGrantByRefreshToken(c, hashOf(raw), c.Now())
	if err != nil {
		return introspection{}, err
	}
	grant := row.QueueOauthGrant
	roles, err := c.DB.HeldRoles(c, grant.CustomerID)
	return introspection{
		Active: !row.Spent && admits(&c.Config.OAuth, row.ClientID, roles), Client: row.ClientID, Scope: grant.Scope, Resource: grant.Resource,
		Issued: row.ExpiresAt.Add(-refreshLifetime).Unix(), Expires: row.ExpiresAt.Unix(), grant: grant.ID, customer: grant.CustomerID,
	}, err
}

func describeAccessToken(c *api.Call, raw string) (introspection, error) {
	p, err := c.Sessions.ByCredential(c, session.OAuth, raw, c.Now())
	if err != nil {
		return introspection{}, err
	}
	t := p.Credential
	return introspection{
		Active: admits(&c.Config.OAuth, t.Client, p.Roles), Type: "Bearer", Client: t.Client, Scope: t.Scope, Resource: t.Resource,
		Issued: t.Issued.Unix(), Expires: t.Expires.Unix(), grant: p.ID, customer: p.Subject,
	}, nil
}

func introspect(c *api.Call, _ api.Nothing) (introspection, error) {
	cl, found, err := readTokenCall(c)
	switch {
	case err != nil:
		return introspection{}, err
	case cl.secretHash == nil:
		return introspection{}, unauthenticatedClient(c, "Only a client with a secret may introspect.")
	case !found.Active || found.Client != cl.ID:
		return introspection{}, nil
	}
	found.Subject, found.Issuer = found.customer.String(), c.Config.Origins[0]
	return found, nil
}

func revoke(c *api.Call, _ api.Nothing) (done api.Nothing, err error) {
	cl, found, err := readTokenCall(c)
	switch {
	case err != nil || found.Client == "":
		return done, err
	case found.Client != cl.ID:
		return done, errGrant
	}
	return done, c.Sessions.Tx(c, func(tx *store.Tx) error {
		if _, err := tx.LockCustomer(c, found.customer); err != nil && !store.NoRows(err) {
			return err
		}
		_, err := c.Sessions.EndCredentials(c, tx, session.CredentialEnding{
			Customer: found.customer, Kind: session.OAuth, ID: found.grant, Actor: audit.System, Reason: "revoked_by_client",
		})
		return err
	})
}
