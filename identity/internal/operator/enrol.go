package operator

import (
	"encoding/json"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const enrolling passkey.Purpose = "operator_enrol"

var (
	errInvite      = api.Fail(http.StatusUnauthorized, "invalid_invite", "This link has expired, was used, or was replaced by a newer one. Ask for a new link.")
	errInviteStale = api.Fail(http.StatusUnauthorized, "invalid_invite", "Whoever made this link may no longer give this access. Ask an admin for a new link.")
	errNotInvitee  = api.Fail(http.StatusForbidden, "access_denied", "This link is for another address than the one you gave Cloudflare Access.")
)

func (h passkeyHandlers) mountEnrolment(r *api.Router) {
	api.Handle(r, entryRoute("enrol/begin", "Begin enrolling with an invite's token; this does not spend it. A link that its maker could no longer make: 401 invalid_invite"), h.beginEnrolment)
	api.Handle(r, entryRoute("enrol/complete", "Spend the invite, replace any passkeys with the new one, and sign in"), h.completeEnrolment)
}

// invitee finds whom a token's hash invites, who must be the caller.
func invitee(c *api.Call, q *store.Queries, hash []byte) (store.QueueOperator, error) {
	link, err := q.LiveInvite(c, hash, c.Now())
	if store.NoRows(err) {
		return store.QueueOperator{}, errInvite
	} else if err != nil {
		return store.QueueOperator{}, err
	}
	row, err := q.LockOperator(c, link.OperatorID)
	switch {
	case err != nil:
	case row.DisabledAt != nil:
		err = errInvite
	case !mail.SameAddress(row.Email, c.Caller.AccessEmail):
		err = errNotInvitee
	case link.InvitedBy != nil:
		err = couldInvite(c, q, *link.InvitedBy, row.ID)
	}
	return row, err
}

// couldInvite refuses a link that its maker could not make now: they have lost
// rights since, or the invitee has gained some.
func couldInvite(c *api.Call, q *store.Queries, maker, invitee uuid.UUID) error {
	row, err := q.Operator(c, maker)
	if err != nil {
		return err
	}
	makers, err := rbac.RightsOf(c, q, maker, c.Now())
	if err != nil {
		return err
	}
	invitees, err := rbac.RightsOf(c, q, invitee, c.Now())
	if err == nil && (row.DisabledAt != nil || !makers.Allow(canManage, nil) || makers.Cover(invitees...) != nil) {
		return errInviteStale
	}
	return err
}

type enrolRequest struct {
	Token string `json:"token" jsonschema:"What follows # in the link, where it reaches no log."`
}

func (h passkeyHandlers) beginEnrolment(c *api.Call, in enrolRequest) (passkey.Options, error) {
	hash := api.HashToken(in.Token)
	row, err := invitee(c, c.DB.Queries, hash)
	if err != nil {
		return passkey.Options{}, err
	}
	details, err := json.Marshal(hash)
	if err != nil {
		return passkey.Options{}, err
	}
	// The old passkeys are about to end, so a device that holds one may make the new one.
	return h.ceremonies.BeginRegistration(c, passkey.Challenge{Purpose: enrolling, Owner: row.ID, Details: details}, passkeyName(c), "", passkey.ExcludeNone)
}

// passkeyName sets an operator's passkey apart, in a browser's list, from the one that the
// same person has as a customer.
func passkeyName(c *api.Call) string { return c.Caller.AccessEmail + " (operator)" }

func (h passkeyHandlers) completeEnrolment(c *api.Call, in passkey.Credential) (signedInReply, error) {
	added, err := h.ceremonies.FinishRegistration(c, in, enrolling)
	if err != nil {
		return signedInReply{}, err
	}
	var hash []byte
	if err := json.Unmarshal(added.Details, &hash); err != nil {
		return signedInReply{}, err
	}
	return signedInReply{added.Owner}, c.Sessions.Tx(c, func(tx *store.Tx) error {
		if err := tx.Later.LockRBAC(c); err != nil {
			return err
		}
		if _, err := invitee(c, tx.Queries, hash); err != nil {
			return err
		}
		return h.enrol(c, tx, added)
	})
}

func (h passkeyHandlers) enrol(c *api.Call, tx *store.Tx, added *passkey.Registration) error {
	id, actor := added.Owner, audit.Operator(added.Owner)
	if err := tx.Later.DeleteInvite(c, id); err != nil {
		return err
	}
	if _, err := operators.RemoveAll(c, tx, actor, id, c.Now()); err != nil {
		return err
	}
	if err := endSessions(c, tx, session.Ending{Subject: id, Actor: actor, Reason: "enrolled_again"}); err != nil {
		return err
	}
	if err := h.ceremonies.Store(c, tx, added, "operator.enrolled"); err != nil {
		return err
	}
	if err := tx.Later.SetOperatorEnrolled(c, id, new(c.Now())); err != nil {
		return err
	}
	_, err := c.Open(tx, session.Opening{Subject: id, Operator: true, Scope: session.Full, Passkey: added.ID})
	return err
}
