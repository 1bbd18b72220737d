package account

import (
	"fmt"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	maxKeyName = 64
	// spareKeys is how many keys beyond max_api_keys may be made in an hour. Each sends a mail.
	spareKeys = 40
)

func mountAPIKeys(r *api.Router) {
	if !r.Env.Config.APIKeys {
		return
	}
	const path = "/api/v1/customers/me/api-keys"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path, Access: api.FullSession, Fresh: true, Status: http.StatusCreated,
		Summary: "Make an API key. At max_api_keys: 409 too_many_api_keys"}, createAPIKey)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession,
		Summary: "List the API keys that work, newest first"}, func(c *api.Call, _ api.Nothing) (APIKeyList, error) {
		return APIKeysOf(c, c.Session.Subject)
	})
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/{id}", Access: api.FullSession,
		Summary: "End an API key"}, func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		return api.Nothing{}, c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
			return EndAPIKey(c, tx, customer.ID, audit.Customer, "revoked")
		})
	})
}

type keyRequest struct {
	Name      string     `json:"name"`
	ExpiresAt *time.Time `json:"expires_at,omitempty" jsonschema:"Without it, the key lasts until it is ended."`
}

type keyView struct {
	ID         uuid.UUID  `json:"id"`
	Name       string     `json:"name"`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at" jsonschema:"A use on another node may take a minute to show."`
	ExpiresAt  *time.Time `json:"expires_at"`
}

type newKeyReply struct {
	keyView
	Key string `json:"key" jsonschema:"It is shown this once."`
}

func (in *keyRequest) check(now time.Time) (err error) {
	if in.Name, err = api.Text("name", in.Name, maxKeyName); err != nil {
		return err
	}
	if in.ExpiresAt != nil {
		*in.ExpiresAt = in.ExpiresAt.UTC().Truncate(time.Microsecond) // as it is stored
	}
	switch _, token := session.FindToken(in.Name); {
	case in.Name == "":
		return api.Invalid("name", "is required.")
	case token != "":
		return api.Invalid("name", "holds a key. Say what the new one is for.")
	case in.ExpiresAt != nil && (!in.ExpiresAt.After(now) || in.ExpiresAt.Year() > 9999):
		return api.Invalid("expires_at", "must be in the future, and before the year 10000.")
	}
	return nil
}

func createAPIKey(c *api.Call, in keyRequest) (out newKeyReply, err error) {
	now, most := c.Now(), c.Config.MaxAPIKeys
	if err := in.check(now); err != nil {
		return out, err
	}
	out.keyView = keyView{Name: in.Name, CreatedAt: now, ExpiresAt: in.ExpiresAt}
	err = c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		held, err := tx.ListAPIKeys(c, customer.ID, now)
		if err != nil {
			return err
		} else if len(held) >= most {
			return api.Fail(http.StatusConflict, "too_many_api_keys", fmt.Sprintf("An account holds %d API keys at most. Remove one first.", most))
		}
		quota := api.HourlyQuota{Name: "api keys", Limit: int32(most) + spareKeys} //nolint:gosec // max_api_keys is small
		if err := quota.Use(c, tx.Queries, customer.ID.String()); err != nil {
			return err
		}
		if out.ID, err = c.Sessions.OpenCredential(c, tx, c.Session.Session, session.APIKey, in.Name, in.ExpiresAt); err != nil {
			return err
		}
		if out.Key, err = c.Sessions.IssueToken(c, tx, session.Token{Kind: session.APIKey, Credential: out.ID}); err != nil {
			return err
		}
		return c.Notify(tx, customer, "mail.api_key.subject", "mail.api_key.text", "Name", in.Name)
	})
	return out, err
}

// APIKeyList is all of a customer's keys that work.
type APIKeyList struct {
	APIKeys []keyView `json:"api_keys"`
}

// APIKeysOf lists a customer's keys.
func APIKeysOf(c *api.Call, customer uuid.UUID) (APIKeyList, error) {
	rows, err := c.DB.ListAPIKeys(c, customer, c.Now())
	out := APIKeyList{APIKeys: make([]keyView, len(rows))}
	for i, row := range rows {
		row.LastUsedAt = c.Sessions.LastUse(customer, row.ID, row.LastUsedAt)
		out.APIKeys[i] = keyView(row)
	}
	return out, err
}

// EndAPIKey ends the customer's key that the path's {id} names.
func EndAPIKey(c *api.Call, tx *store.Tx, customer uuid.UUID, actor audit.Actor, reason string) error {
	id, err := c.PathID("id")
	if err != nil {
		return err
	}
	ended, err := c.Sessions.EndCredentials(c, tx, session.CredentialEnding{Customer: customer, Kind: session.APIKey, ID: id, Actor: actor, Reason: reason})
	if err == nil && ended == 0 {
		return api.ErrNotFound
	}
	return err
}
