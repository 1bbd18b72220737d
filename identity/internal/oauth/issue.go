package oauth

import (
	"cmp"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	refreshPrefix = "qr_"
	// refreshLifetime is how long a grant lasts that is not refreshed.
	refreshLifetime = 30 * day
)

var tokensByGrant = api.HourlyQuota{Name: "oauth tokens", Limit: 300}

type tokens struct {
	Access    string `json:"access_token"`
	Type      string `json:"token_type" jsonschema:"Bearer"`
	ExpiresIn int    `json:"expires_in"`
	Scope     scope  `json:"scope,omitempty"`
	Refresh   string `json:"refresh_token,omitempty"`
	ID        string `json:"id_token,omitempty"`
}

// redemption is a code or a refresh token that a client has shown, with all else in order.
type redemption struct {
	client *client
	grant  store.QueueOauthGrant
	// scope and nonce are for the new tokens.
	scope scope
	nonce string
	// spend uses it up, and returns 0 if it had been used.
	spend func(*store.Tx) (int64, error)
	// replay is the reason for which a second use ends the grant. If it is empty, the grant goes on.
	replay string
}

// redeem locks the customer's row, as all that ends a grant does, so a race has one winner.
func (r *redemption) redeem(c *api.Call) (out tokens, err error) {
	var replayed error
	err = c.Sessions.Tx(c, func(tx *store.Tx) error {
		customer, err := tx.LockCustomer(c, r.grant.CustomerID)
		if store.NoRows(err) {
			return errGrant
		} else if err != nil {
			return err
		}
		switch spent, err := r.spend(tx); {
		case err != nil:
			return err
		case spent == 0 && r.replay == "":
			return errGrant
		case spent == 0:
			// Two parties hold it, and we cannot tell which is the thief.
			replayed = refuse("invalid_grant", "The code or token was used before, so its grant has ended.")
			_, err := c.Sessions.EndCredentials(c, tx, session.CredentialEnding{
				Customer: customer.ID, Kind: session.OAuth, ID: r.grant.ID, Actor: audit.System, Reason: r.replay,
			})
			return err
		}
		out, err = r.issue(c, tx, customer)
		return err
	})
	return out, cmp.Or(err, replayed)
}

func (r *redemption) issue(c *api.Call, tx *store.Tx, customer store.QueueCustomer) (out tokens, err error) {
	now, lasting := c.Now(), access{scope(r.grant.Scope), r.grant.Resource}.lasting()
	accessEnds := now.Add(c.Config.TokenTTL)
	grantEnds := accessEnds
	if lasting {
		grantEnds = now.Add(refreshLifetime)
	}
	if live, err := c.Sessions.ExtendCredential(c, tx, r.grant.ID, grantEnds); err != nil || !live {
		return out, cmp.Or(err, error(errGrant))
	}
	roles, err := tx.HeldRoles(c, customer.ID)
	if err != nil {
		return out, err
	}
	if !admits(&c.Config.OAuth, r.client.ID, roles) {
		return out, refuse("invalid_grant", "The customer no longer holds any of this client's roles.")
	}
	if err := tokensByGrant.Use(c, tx.Queries, r.grant.ID.String()); err != nil {
		return out, err
	}

	out = tokens{Type: "Bearer", ExpiresIn: int(c.Config.TokenTTL.Seconds()), Scope: r.scope}
	if out.Access, err = c.Sessions.IssueToken(c, tx, session.Token{
		Kind: session.OAuth, Credential: r.grant.ID, Resource: r.grant.Resource, Scope: string(r.scope), Expires: &accessEnds,
	}); err != nil {
		return out, err
	}
	if lasting {
		out.Refresh = newSecret(refreshPrefix)
		if err := tx.Later.InsertRefreshToken(c, store.InsertRefreshTokenParams{TokenHash: hashOf(out.Refresh), GrantID: r.grant.ID, ExpiresAt: grantEnds}); err != nil {
			return out, err
		}
	}
	if r.client.open {
		if err := tx.Later.KeepOpenClient(c, now.Add(usedClientLifetime), r.client.ID); err != nil {
			return out, err
		}
	}
	if r.scope.has("openid") {
		who := &session.Session{Subject: customer.ID, Email: customer.Email, Name: customer.DisplayName, Roles: roles}
		if customer.ExternalID != nil {
			who.ExternalID = *customer.ExternalID
		}
		out.ID, err = c.Tokens.SignID(idToken{
			person: personOf(who, r.scope), Issuer: c.Config.Origins[0], Audience: r.client.ID, Issued: now.Unix(), Expires: accessEnds.Unix(),
			AuthTime: r.grant.AuthenticatedAt.Unix(), Nonce: r.nonce, Session: sessionName(r.client.ID, r.grant.SessionID),
		})
	}
	return out, err
}
