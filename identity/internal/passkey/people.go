package passkey

import (
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// People is all that differs between customers' ceremonies and operators'.
type People struct {
	// Operators chooses the owner's column, the cookie and the audit actor.
	Operators bool
	// Noun begins a sentence about one of them, such as "An operator".
	Noun string
	// Their purposes differ, so that a challenge of one people is useless to the other.
	SignIn, StepUp, Add Purpose
	// These are the actions of their audit rows.
	Added, Removed, CounterRefused audit.Action

	// Lock locks an owner's row, and refuses one who may not sign in.
	Lock func(c *api.Call, tx *store.Tx, owner uuid.UUID) error
	// ChangeOwn runs a transaction on the caller's account, with its row locked.
	ChangeOwn func(c *api.Call, change func(*store.Tx, Notify) error) error
}

// Notify tells the owner of a change, if their people are sent such notices. subject and
// text name two messages. They tell the passkey's provider, and never its label, which whoever
// holds the session can make say anything.
type Notify func(subject, text, provider string) error

// Event is the audit event of an owner's own use of, or change to, a passkey.
func (p *People) Event(action audit.Action, owner, passkey uuid.UUID) audit.Event {
	details := audit.Details{"passkey_id": passkey.String()}
	if p.Operators {
		details["operator_id"] = owner.String()
		return audit.Event{Action: action, Actor: audit.Operator(owner), Details: details}
	}
	return audit.Event{Action: action, Actor: audit.Customer, Customer: owner, Details: details}
}
