package operator

import (
	"cmp"
	"math"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountPrivacy(r *api.Router) {
	api.Handle(r, fresh(operatorRoute(http.MethodGet, "me/export", "Export all that is held on this operator")), func(c *api.Call, _ api.Nothing) (export, error) {
		return exportOf(c, c.Session.Subject)
	})
	api.Handle(r, manageRoute(http.MethodGet, "/{id}/export", "Export all that is held on an operator"), func(c *api.Call, _ api.Nothing) (export, error) {
		id, err := c.PathID("id")
		if err != nil {
			return export{}, err
		}
		return exportOf(c, id)
	})
	api.Handle(r, manageRoute(http.MethodDelete, "/{id}", "Erase an operator: access ends now, and the record in 30 days"), changeOperator(erase))
}

type pastSession struct {
	ID         uuid.UUID  `json:"id"`
	IPPrefix   string     `json:"ip_prefix"`
	UserAgent  string     `json:"user_agent"`
	CreatedAt  time.Time  `json:"created_at"`
	LastSeenAt time.Time  `json:"last_seen_at"`
	ExpiresAt  time.Time  `json:"expires_at"`
	RevokedAt  *time.Time `json:"revoked_at"`
}

type export struct {
	operatorDetail
	Sessions        []pastSession     `json:"sessions"`
	RemovedPasskeys []passkey.Removed `json:"removed_passkeys"`
	Actor           string            `json:"audit_actor" jsonschema:"What they did concerns customers, so it stays in the audit trail, under this actor."`
}

func exportOf(c *api.Call, id uuid.UUID) (out export, err error) {
	if out.operatorDetail, err = detailOf(c, id); err != nil {
		return out, err
	}
	if out.RemovedPasskeys, err = passkey.RemovedOf(c, id, math.MaxInt32); err != nil {
		return out, err
	}
	rows, err := c.DB.OperatorSessions(c, id)
	if err != nil {
		return out, err
	}
	out.Sessions, out.Actor = make([]pastSession, len(rows)), audit.Operator(id).Name
	for i, row := range rows {
		out.Sessions[i] = pastSession{row.ID, "", row.UserAgent, row.CreatedAt, row.LastSeenAt, row.ExpiresAt, row.RevokedAt}
		if row.IPPrefix != nil {
			out.Sessions[i].IPPrefix = row.IPPrefix.String()
		}
	}
	return out, c.RecordAlone(c, audit.Event{Action: "operator.exported", Actor: c.Actor(), Details: about(id)})
}

func erase(c *api.Call, ch *rbac.Change, row store.QueueOperator) error {
	if row.EraseRequestedAt != nil {
		return nil
	}
	if err := disable(c, ch, row); err != nil {
		return err
	}
	if err := ch.Strip(row.ID); err != nil {
		return err
	}
	if _, err := operators.RemoveAll(ch, ch.Tx, ch.Actor, row.ID, ch.Now); err != nil {
		return err
	}
	if err := ch.Later.SetOperatorEnrolled(ch, row.ID, nil); err != nil {
		return err
	}
	state := store.SetOperatorStateParams{ID: row.ID, DisabledAt: cmp.Or(row.DisabledAt, &ch.Now), EraseRequestedAt: &ch.Now}
	if err := ch.Later.SetOperatorState(ch, state); err != nil {
		return err
	}
	return ch.Record("operator.erased", about(row.ID))
}
