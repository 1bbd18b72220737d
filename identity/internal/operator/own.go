package operator

import (
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const anotherPasskey passkey.Purpose = "operator_add_passkey"

func (h handlers) mountOwn(r *api.Router) {
	api.Handle(r, signedIn(http.MethodGet, "me", "Describe this operator: rights, passkeys and session"), me)
	api.Handle(r, fresh(signedIn(http.MethodPost, "me/passkeys/begin", "Begin adding a passkey of one's own")), h.beginAnother)
	// Freshness was asked at the start: making a passkey by phone can outlast it.
	api.Handle(r, signedIn(http.MethodPost, "me/passkeys/complete", "Store the operator's new passkey"), h.completeAnother)
	api.Handle(r, fresh(signedIn(http.MethodDelete, "me/passkeys/{id}", "Remove a passkey of one's own, and end the sessions that it opened")), removePasskey)
}

type meReply struct {
	detail
	FreshUntil time.Time `json:"fresh_until"`
	ExpiresAt  time.Time `json:"expires_at"`
}

// detail is an operator in full.
type detail struct {
	summary
	Holds    rbac.Rights    `json:"holds"`
	Passkeys []passkey.View `json:"passkeys"`
}

func detailOf(c *api.Call, id uuid.UUID) (out detail, err error) {
	rows, err := c.DB.ListOperators(c, store.ListOperatorsParams{ID: &id, PageSize: 1})
	if err != nil {
		return out, err
	} else if len(rows) == 0 {
		return out, api.ErrNotFound
	}
	out.summary = summarize(rows[0])
	if out.Holds, err = rbac.RightsOf(c, c.DB.Queries, id, c.Now()); err != nil {
		return out, err
	}
	held, err := c.DB.PasskeysOf(c, id)
	out.Passkeys = make([]passkey.View, len(held))
	for i, row := range held {
		out.Passkeys[i] = passkey.ViewOf(row)
		out.Passkeys[i].Current = row.ID == c.Session.Passkey
	}
	return out, err
}

func me(c *api.Call, _ api.Nothing) (meReply, error) {
	own, err := detailOf(c, c.Session.Subject)
	return meReply{own, c.Session.FreshUntil, c.Session.ExpiresAt}, err
}

func roomForAnother(c *api.Call, q *store.Queries) error {
	held, err := q.PasskeysOf(c, c.Session.Subject)
	if len(held) >= config.MaxPasskeys {
		return api.Fail(http.StatusConflict, "too_many_passkeys", fmt.Sprintf("An operator can hold %d passkeys. Remove one first.", config.MaxPasskeys))
	}
	return err
}

func (h handlers) beginAnother(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	if err := roomForAnother(c, c.DB.Queries); err != nil {
		return passkey.Options{}, err
	}
	return h.beginPasskey(c, passkey.Challenge{Purpose: anotherPasskey, Owner: c.Session.Subject, Session: c.Session.ID})
}

type addedReply struct {
	PasskeyID uuid.UUID `json:"passkey_id"`
}

func (h handlers) completeAnother(c *api.Call, in passkey.Credential) (addedReply, error) {
	made, err := h.ceremonies.FinishRegistration(c, in, anotherPasskey)
	if err != nil {
		return addedReply{}, err
	}
	if made.Session != c.Session.ID {
		return addedReply{}, api.Fail(http.StatusForbidden, "invalid_challenge", "Another session began that attempt. Start again.")
	}
	return addedReply{made.ID}, changeOwn(c, func(tx *store.Tx) error {
		if err := roomForAnother(c, tx.Queries); err != nil {
			return err
		}
		if err := made.Store(c, tx, true); err != nil {
			return err
		}
		return recordPasskey(c, tx, "operator.passkey.added", audit.Operator(made.Owner), made.Owner, made.ID)
	})
}

func removePasskey(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	id, err := c.PathID("id")
	if err != nil {
		return api.Nothing{}, err
	}
	owner := c.Session.Subject
	err = changeOwn(c, func(tx *store.Tx) error {
		switch held, err := tx.PasskeysOf(c, owner); {
		case err != nil:
			return err
		case !slices.ContainsFunc(held, func(row store.QueueWebauthnCredential) bool { return row.ID == id }):
			return api.ErrNotFound
		case len(held) == 1:
			return api.Fail(http.StatusConflict, "last_passkey", "This is your only passkey. Add another before you remove it.")
		}
		if _, err := tx.RemovePasskeys(c, store.RemovePasskeysParams{Owner: owner, ID: &id, Now: c.Now()}); err != nil {
			return err
		}
		if err := recordPasskey(c, tx, "operator.passkey.revoked", audit.Operator(owner), owner, id); err != nil {
			return err
		}
		return end(c, tx, session.Ending{Subject: owner, Passkey: id, Reason: "passkey_revoked"})
	})
	if err == nil && id == c.Session.Passkey {
		c.Jar.Clear(c.Writer, c.Request, true)
	}
	return api.Nothing{}, err
}
