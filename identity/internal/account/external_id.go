package account

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var (
	errExternalIDSet   = api.Fail(http.StatusConflict, "external_id_set", "This customer has another external id, which cannot be changed.")
	errExternalIDTaken = api.Fail(http.StatusConflict, "external_id_taken", "Another customer has that external id.")
)

// CheckExternalID trims an app's id for a customer, and refuses one that a header could not carry.
func CheckExternalID(id string) (string, error) { return api.Text("external_id", id, 255) }

type externalIDRequest struct {
	ExternalID string `json:"external_id" jsonschema:"One line of 255 characters at most. Case counts."`
}

func putExternalID(c *api.Call, in externalIDRequest) (out Profile, err error) {
	id, err := c.PathID("id")
	if err != nil {
		return out, err
	}
	wanted, err := CheckExternalID(in.ExternalID)
	if err != nil {
		return out, err
	} else if wanted == "" {
		return out, api.Invalid("external_id", "is required.")
	}
	err = c.Sessions.Tx(c, func(tx *store.Tx) error {
		row, err := tx.LockCustomer(c, id)
		switch {
		case store.NoRows(err), row.EraseRequestedAt != nil:
			return api.ErrNotFound
		case err != nil:
		case row.ExternalID == nil:
			if err = tx.SetExternalID(c, wanted, id); err == nil {
				err = audit.Record(c, tx, audit.Event{Action: audit.ExternalIDSet, Actor: audit.Service(c.Caller.Service), Customer: id})
			}
		case *row.ExternalID != wanted:
			return errExternalIDSet
		}
		if err == nil {
			out, err = readProfile(c, tx.Queries, id)
		}
		return err
	})
	if store.Duplicate(err) {
		err = errExternalIDTaken
	}
	return out, err
}
