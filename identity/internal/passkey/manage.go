package passkey

import (
	"encoding/base64"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Mount adds the routes by which customers manage their passkeys.
func Mount(r *api.Router) {
	const path = "/api/v1/customers/me/passkeys"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession,
		Summary: "List the passkeys"}, list)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPatch, Path: path + "/{id}", Access: api.FullSession, Fresh: true,
		Summary: "Rename a passkey"}, rename)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/{id}", Access: api.FullSession, Fresh: true,
		Summary: "Remove a passkey, and end the sessions that it opened"}, remove)
}

// View is a passkey as its owner sees it.
type View struct {
	ID           uuid.UUID  `json:"id"`
	CredentialID string     `json:"credential_id" jsonschema:"The WebAuthn credential id, in base64url."`
	DeviceLabel  string     `json:"device_label"`
	Provider     string     `json:"provider" jsonschema:"The password manager that holds it, if it says and is known."`
	Synced       bool       `json:"synced"`
	Transports   []string   `json:"transports"`
	CreatedAt    time.Time  `json:"created_at"`
	LastUsedAt   *time.Time `json:"last_used_at"`
	Current      bool       `json:"current,omitempty" jsonschema:"It opened this session, so removing it signs the caller out."`
}

// ViewOf shows a stored passkey.
func ViewOf(row store.QueueWebauthnCredential) View {
	return View{
		ID: row.ID, CredentialID: base64.RawURLEncoding.EncodeToString(row.CredentialID), DeviceLabel: row.DeviceLabel,
		Provider: providers[row.AAGUID.String()], Synced: row.BackedUp, Transports: row.Transports,
		CreatedAt: row.CreatedAt, LastUsedAt: row.LastUsedAt,
	}
}

type listReply struct {
	Passkeys   []View    `json:"passkeys"`
	RPID       string    `json:"rp_id"`
	UserHandle string    `json:"user_handle" jsonschema:"In base64url, for the WebAuthn Signal API."`
	Removed    []Removed `json:"removed" jsonschema:"The latest passkeys that were removed from the account. A password manager may be told to drop these."`
}

func list(c *api.Call, _ api.Nothing) (listReply, error) {
	rows, err := c.DB.PasskeysOf(c, c.Session.Subject)
	if err != nil {
		return listReply{}, err
	}
	out := listReply{Passkeys: make([]View, len(rows)), RPID: c.Config.RPID, UserHandle: base64.RawURLEncoding.EncodeToString(c.Session.Subject[:])}
	for i, row := range rows {
		out.Passkeys[i] = ViewOf(row)
		out.Passkeys[i].Current = row.ID == c.Session.Passkey
	}
	out.Removed, err = RemovedOf(c, c.Session.Subject, maxRemovedListed)
	return out, err
}

type renameRequest struct {
	DeviceLabel *string `json:"device_label"`
}

func rename(c *api.Call, in renameRequest) (View, error) {
	id, err := c.PathID("id")
	if err != nil {
		return View{}, err
	}
	if in.DeviceLabel == nil {
		return View{}, api.Invalid("device_label", "is required.")
	}
	label, err := api.Text("device_label", *in.DeviceLabel, maxLabel)
	if err != nil {
		return View{}, err
	}
	var row store.QueueWebauthnCredential
	err = c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		if row, err = tx.RenamePasskey(c, store.RenamePasskeyParams{ID: id, CustomerID: customer.ID, DeviceLabel: label}); store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		return audit.Record(c, tx, Event(audit.PasskeyRenamed, customer.ID, id))
	})
	return ViewOf(row), err
}

// Event is the audit event of a customer's own change to a passkey.
func Event(action audit.Action, customer, passkey uuid.UUID) audit.Event {
	return audit.Event{Action: action, Actor: audit.Customer, Customer: customer, Details: audit.Details{"passkey_id": passkey.String()}}
}

// found is one of an owner's passkeys, and how many they hold.
type found struct {
	store.QueueWebauthnCredential
	among int
}

func find(c *api.Call, q *store.Queries, owner, id uuid.UUID) (found, error) {
	rows, err := q.PasskeysOf(c, owner)
	if err != nil {
		return found{}, err
	}
	i := slices.IndexFunc(rows, func(row store.QueueWebauthnCredential) bool { return row.ID == id })
	if i < 0 {
		return found{}, api.ErrNotFound
	}
	return found{rows[i], len(rows)}, nil
}

func remove(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	id, err := c.PathID("id")
	if err != nil {
		return api.Nothing{}, err
	}
	err = c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		passkey, err := find(c, tx.Queries, customer.ID, id)
		if err != nil {
			return err
		}
		if passkey.among == 1 {
			return api.Fail(http.StatusConflict, "last_passkey", "This is your only passkey. Add another before you remove it.")
		}
		if _, err := tx.RemovePasskeys(c, store.RemovePasskeysParams{Owner: customer.ID, ID: &id, Now: c.Now()}); err != nil {
			return err
		}
		if err := audit.Record(c, tx, Event(audit.PasskeyRevoked, customer.ID, id)); err != nil {
			return err
		}
		if _, err := c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Passkey: id, Actor: audit.Customer, Reason: "passkey_revoked"}); err != nil {
			return err
		}
		return c.Mail.Notify(c, tx, customer, "A passkey was removed from your account",
			nameOf(passkey.AAGUID)+" was removed from your account, and can no longer sign you in.")
	})
	if err == nil && id == c.Session.Passkey {
		c.Jar.Clear(c.Writer, c.Request, false)
	}
	return api.Nothing{}, err
}
