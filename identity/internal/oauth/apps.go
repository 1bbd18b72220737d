package oauth

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountApps(r *api.Router) {
	const path = "/api/v1/customers/me/connected-apps"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession,
		Summary: "List the OAuth clients that hold a grant, newest first"}, listApps)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/{id}", Access: api.FullSession,
		Summary: "End all of a client's grants"}, disconnect)
}

// app is a client with all its live grants.
type app struct {
	ID          uuid.UUID  `json:"id" jsonschema:"That of its newest grant."`
	Client      string     `json:"client_id"`
	Name        string     `json:"name"`
	Host        string     `json:"host,omitempty" jsonschema:"That of its metadata document, or else of its redirect."`
	Scope       scope      `json:"scope"`
	Resources   []string   `json:"resources"`
	ConnectedAt time.Time  `json:"connected_at"`
	LastUsedAt  *time.Time `json:"last_used_at,omitempty"`
}

type appList struct {
	Apps []app `json:"apps"`
}

func listApps(c *api.Call, _ api.Nothing) (appList, error) {
	grants, err := c.DB.LiveOAuthGrants(c, c.Session.Subject, c.Now())
	out, places := appList{Apps: []app{}}, map[string]int{}
	for _, grant := range grants {
		if _, seen := places[grant.ClientID]; !seen {
			places[grant.ClientID] = len(out.Apps)
			out.Apps = append(out.Apps, app{
				ID: grant.ID, Client: grant.ClientID, Name: grant.ClientName, Host: cmp.Or(placeOf(grant.ClientID), placeOf(grant.RedirectUri)), Resources: []string{},
			})
		}
		a := &out.Apps[places[grant.ClientID]]
		a.Scope, a.ConnectedAt = scopeOf(string(a.Scope)+" "+grant.Scope), grant.CreatedAt
		if grant.Resource != "" && !slices.Contains(a.Resources, grant.Resource) {
			a.Resources = append(a.Resources, grant.Resource)
		}
		if used := c.Sessions.LastUse(c.Session.Subject, grant.ID, grant.LastUsedAt); a.LastUsedAt == nil || used != nil && used.After(*a.LastUsedAt) {
			a.LastUsedAt = used
		}
	}
	return out, err
}

func disconnect(c *api.Call, _ api.Nothing) (done api.Nothing, err error) {
	id, err := c.PathID("id")
	if err != nil {
		return done, err
	}
	return done, c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		client, err := tx.ClientOfOAuthGrant(c, id, customer.ID)
		if store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		ended, err := c.Sessions.EndCredentials(c, tx, session.CredentialEnding{
			Customer: customer.ID, Kind: session.OAuth, Name: client, Actor: audit.Customer, Reason: "disconnected",
		})
		if err == nil && ended == 0 {
			return api.ErrNotFound
		}
		return err
	})
}
