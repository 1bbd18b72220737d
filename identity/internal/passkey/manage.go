package passkey

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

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

func viewOf(row store.QueueWebauthnCredential) View {
	return View{
		ID: row.ID, CredentialID: base64.RawURLEncoding.EncodeToString(row.CredentialID), DeviceLabel: row.DeviceLabel,
		Provider: providers[row.AAGUID.String()], Synced: row.BackedUp, Transports: row.Transports,
		CreatedAt: row.CreatedAt, LastUsedAt: row.LastUsedAt,
	}
}

// List returns an owner's passkeys, oldest first.
func List(c *api.Call, owner uuid.UUID) ([]View, error) {
	rows, err := c.DB.PasskeysOf(c, owner)
	views := make([]View, len(rows))
	for i, row := range rows {
		views[i] = viewOf(row)
		views[i].Current = row.ID == c.Session.Passkey
	}
	return views, err
}

// BeginAdding asks the browser to make one more passkey for the caller.
func (cer *Ceremonies) BeginAdding(c *api.Call, email, displayName string) (Options, error) {
	if err := cer.roomForAnother(c, c.DB.Queries); err != nil {
		return Options{}, err
	}
	return cer.BeginRegistration(c, Challenge{Purpose: cer.people.Add, Owner: c.Session.Subject, Session: c.Session.ID}, email, displayName)
}

// roomForAnother lets a recovery pass the limit. Otherwise an intruder could fill the
// account with passkeys and keep its owner out.
func (cer *Ceremonies) roomForAnother(c *api.Call, q *store.Queries) error {
	held, err := q.PasskeysOf(c, c.Session.Subject)
	if len(held) >= config.MaxPasskeys && c.Session.Scope != session.Recovery {
		return api.Fail(http.StatusConflict, "too_many_passkeys", fmt.Sprintf("%s can hold %d passkeys. Remove one first.", cer.people.Noun, config.MaxPasskeys))
	}
	return err
}

// Add stores the passkey that BeginAdding asked for, in a transaction that has locked the
// caller's row. The session need not still be fresh: making a passkey by phone can take longer.
func (cer *Ceremonies) Add(c *api.Call, tx *store.Tx, added *Registration, notify Notify) error {
	if added.Session != c.Session.ID {
		return errOtherSession(http.StatusForbidden)
	}
	if err := cer.roomForAnother(c, tx.Queries); err != nil {
		return err
	}
	return cer.StoreAndTell(c, tx, added, notify)
}

// StoreAndTell saves a new passkey of an account that exists, and tells its owner.
func (cer *Ceremonies) StoreAndTell(c *api.Call, tx *store.Tx, added *Registration, notify Notify) error {
	if err := cer.Store(c, tx, added, cer.people.Added); err != nil {
		return err
	}
	return notify("mail.passkey_added.subject", "mail.passkey_added.text", providers[added.row.AAGUID.String()])
}

// RenameRequest is the body that Rename takes.
type RenameRequest struct {
	DeviceLabel *string `json:"device_label"`
}

// Rename labels the passkey that the path names. Only customers have this route.
func (cer *Ceremonies) Rename(c *api.Call, in RenameRequest) (View, error) {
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
	err = cer.people.ChangeOwn(c, func(tx *store.Tx, _ Notify) error {
		if row, err = tx.RenamePasskey(c, store.RenamePasskeyParams{ID: id, CustomerID: c.Session.Subject, DeviceLabel: label}); store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		return audit.Record(c, tx, cer.people.Event(audit.PasskeyRenamed, c.Session.Subject, id))
	})
	return viewOf(row), err
}

// find returns one of an owner's passkeys, and whether it is their only one.
func find(c *api.Call, q *store.Queries, owner, id uuid.UUID) (row store.QueueWebauthnCredential, only bool, err error) {
	rows, err := q.PasskeysOf(c, owner)
	i := slices.IndexFunc(rows, func(row store.QueueWebauthnCredential) bool { return row.ID == id })
	if err != nil || i < 0 {
		return row, false, cmp.Or[error](err, api.ErrNotFound)
	}
	return rows[i], len(rows) == 1, nil
}

// Remove removes the caller's passkey that the path names, and ends the sessions that it opened.
func (cer *Ceremonies) Remove(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	id, err := c.PathID("id")
	if err != nil {
		return api.Nothing{}, err
	}
	owner := c.Session.Subject
	err = cer.people.ChangeOwn(c, func(tx *store.Tx, notify Notify) error {
		row, only, err := find(c, tx.Queries, owner, id)
		if err != nil {
			return err
		} else if only {
			return api.Fail(http.StatusConflict, "last_passkey", "This is your only passkey. Add another before you remove it.")
		}
		if _, err := tx.RemovePasskeys(c, store.RemovePasskeysParams{Owner: owner, ID: &id, Now: c.Now()}); err != nil {
			return err
		}
		event := cer.people.Event(cer.people.Removed, owner, id)
		if err := audit.Record(c, tx, event); err != nil {
			return err
		}
		if _, err := c.Sessions.End(c, tx, session.Ending{Subject: owner, Passkey: id, Actor: event.Actor, Reason: "passkey_revoked"}); err != nil {
			return err
		}
		return notify("mail.passkey_removed.subject", "mail.passkey_removed.text", providers[row.AAGUID.String()])
	})
	if err == nil && id == c.Session.Passkey {
		c.Jar.Clear(c.Writer, c.Request, cer.people.Operators)
	}
	return api.Nothing{}, err
}

// RemoveAll removes every passkey of an owner whose row is locked, and audits each as actor's doing.
func (p *People) RemoveAll(ctx context.Context, tx *store.Tx, actor audit.Actor, owner uuid.UUID, now time.Time) ([]Removed, error) {
	rows, err := tx.RemovePasskeys(ctx, store.RemovePasskeysParams{Owner: owner, Now: now})
	removed := make([]Removed, len(rows))
	for i, row := range rows {
		removed[i] = Removed{base64.RawURLEncoding.EncodeToString(row.CredentialID), now}
		event := p.Event(p.Removed, owner, row.ID)
		event.Actor = actor
		if err := audit.Record(ctx, tx, event); err != nil {
			return nil, err
		}
	}
	return removed, err
}
