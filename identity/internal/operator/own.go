package operator

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func (h passkeyHandlers) mountOwn(r *api.Router) {
	api.Handle(r, operatorRoute(http.MethodGet, "me", "Describe this operator: rights, passkeys and session"), me)
	api.Handle(r, fresh(operatorRoute(http.MethodPost, "me/passkeys/begin", "Begin adding a passkey of one's own")), h.beginAdding)
	api.Handle(r, operatorRoute(http.MethodPost, "me/passkeys/complete", "Store the operator's new passkey"), h.completeAdding)
	api.Handle(r, fresh(operatorRoute(http.MethodDelete, "me/passkeys/{id}", "Remove a passkey of one's own, and end the sessions that it opened. The last one: 409 last_passkey")), h.ceremonies.Remove)
}

type meReply struct {
	operatorDetail
	FreshUntil time.Time `json:"fresh_until"`
	ExpiresAt  time.Time `json:"expires_at"`
}

// operatorDetail is an operator in full.
type operatorDetail struct {
	operatorSummary
	Holds    rbac.Rights    `json:"holds"`
	Passkeys []passkey.View `json:"passkeys"`
}

func detailOf(c *api.Call, id uuid.UUID) (out operatorDetail, err error) {
	rows, err := c.DB.ListOperators(c, store.ListOperatorsParams{ID: &id, PageSize: 1})
	if err != nil {
		return out, err
	} else if len(rows) == 0 {
		return out, api.ErrNotFound
	}
	out.operatorSummary = summarize(rows[0])
	if out.Holds, err = rbac.RightsOf(c, c.DB.Queries, id, c.Now()); err != nil {
		return out, err
	}
	out.Passkeys, err = passkey.List(c, id)
	return out, err
}

func me(c *api.Call, _ api.Nothing) (meReply, error) {
	own, err := detailOf(c, c.Session.Subject)
	return meReply{own, c.Session.FreshUntil, c.Session.ExpiresAt}, err
}

func (h passkeyHandlers) beginAdding(c *api.Call, _ api.Nothing) (passkey.Options, error) {
	return h.ceremonies.BeginAdding(c, passkeyName(c), "")
}

type addedReply struct {
	PasskeyID uuid.UUID `json:"passkey_id"`
}

func (h passkeyHandlers) completeAdding(c *api.Call, in passkey.Credential) (addedReply, error) {
	added, err := h.ceremonies.FinishRegistration(c, in, operators.Add)
	if err != nil {
		return addedReply{}, err
	}
	return addedReply{added.ID}, changeOwn(c, func(tx *store.Tx, notify passkey.Notify) error {
		return h.ceremonies.Add(c, tx, added, notify)
	})
}
