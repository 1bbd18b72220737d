// Package audit writes the audit trail.
package audit

import (
	"context"
	"encoding/json"
	"maps"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Action says what happened.
type Action string

// The actions of a customer's account.
const (
	CustomerRegistered     Action = "customer.registered"
	CustomerInvited        Action = "customer.invited"
	InvitationWithdrawn    Action = "customer.invitation.withdrawn"
	ClaimIssued            Action = "customer.claim.issued"
	ClaimUsed              Action = "customer.claim.used"
	CustomerEnrolled       Action = "customer.enrolled"
	CustomerUpdated        Action = "customer.updated"
	ExternalIDSet          Action = "customer.external_id.set"
	EmailVerified          Action = "email.verified"
	EmailChangeRequested   Action = "customer.email.change_requested"
	EmailChanged           Action = "customer.email.changed"
	SessionIssued          Action = "session.issued"
	SessionSteppedUp       Action = "session.stepped_up"
	SessionRevoked         Action = "session.revoked"
	PasskeyAdded           Action = "customer.passkey.added"
	PasskeyRenamed         Action = "customer.passkey.renamed"
	PasskeyRevoked         Action = "customer.passkey.revoked"
	PasskeyCounterRefused  Action = "customer.passkey.counter_regressed"
	BackupCodeUsed         Action = "customer.backup_code.used"
	BackupCodesGenerated   Action = "customer.backup_codes.generated"
	BackupCodesRegenerated Action = "customer.backup_codes.regenerated"
	BackupCodesConfirmed   Action = "customer.backup_codes.confirmed"
	RoleGranted            Action = "customer.role.granted"
	RoleRevoked            Action = "customer.role.revoked"
	PaperCycleRecorded     Action = "customer.paper_cycle.recorded"
	CustomerSuspended      Action = "customer.suspended"
	CustomerUnsuspended    Action = "customer.unsuspended"
	CustomerExported       Action = "customer.exported"
	CustomerErased         Action = "customer.erased"
	CustomerPurged         Action = "customer.purged"
)

// Dimension says whose doing an event was.
type Dimension string

// The three dimensions.
const (
	CustomerSelf        Dimension = "customer_self"
	SystemAutomated     Dimension = "system_automated"
	OperatorInteraction Dimension = "operator_interaction"
)

// Actor is who acted.
type Actor struct {
	Dimension Dimension
	Name      string
	// OnBehalfOf is whom a service says that it acts for. Nothing checks it.
	OnBehalfOf string
}

var (
	// Customer is the customer whom the event is about. The name holds no id, so
	// erasure has one column to change.
	Customer = Actor{Dimension: CustomerSelf, Name: "customer"}
	// System is Queue Origin itself.
	System = Actor{Dimension: SystemAutomated, Name: "system"}
)

// Operator is a signed-in operator.
func Operator(id uuid.UUID) Actor {
	return Actor{Dimension: OperatorInteraction, Name: "operator:" + id.String()}
}

// Service is the holder of a service token.
func Service(name string) Actor { return Actor{Dimension: SystemAutomated, Name: "service:" + name} }

// Details are an event's metadata. Rows outlive erasure, so details hold no
// address, name, label or customer id.
type Details map[string]string

// By returns the details with the person for whom the actor acts, if there is one.
func (d Details) By(actor Actor) Details {
	if actor.OnBehalfOf == "" {
		return d
	}
	with := Details{"on_behalf_of": actor.OnBehalfOf}
	maps.Copy(with, d)
	return with
}

// Event is one row of the trail.
type Event struct {
	Action Action
	Actor  Actor
	// Customer is zero when the event concerns none.
	Customer uuid.UUID
	Details  Details
}

// Record writes the event in the transaction that makes the change. The row travels with
// the next statement, and the transaction cannot commit without it. Webhooks follow from it.
func Record(ctx context.Context, tx *store.Tx, event Event) error {
	row := store.RecordAuditEventParams{
		Action: string(event.Action), Dimension: string(event.Actor.Dimension), Actor: event.Actor.Name, Metadata: []byte("{}"),
	}
	if event.Customer != uuid.Nil {
		row.Customer = &event.Customer
		tx.Audited = append(tx.Audited, store.Audited{Customer: event.Customer, Action: row.Action, Details: event.Details})
	}
	if details := event.Details.By(event.Actor); len(details) > 0 {
		var err error
		if row.Metadata, err = json.Marshal(details); err != nil {
			return err
		}
	}
	return tx.Later.RecordAuditEvent(ctx, row)
}
