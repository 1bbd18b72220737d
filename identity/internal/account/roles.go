package account

import (
	"context"
	"maps"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// RoleSource is who gave a role. A customer holds a role while any source gives it.
type RoleSource string

// The sources.
const (
	ByDefault  RoleSource = "default"
	ByOperator RoleSource = "operator"
	ByBilling  RoleSource = "billing"
)

// RoleChange is one source's grant of a role, or its withdrawal.
type RoleChange struct {
	Customer uuid.UUID
	Role     string
	Source   RoleSource
	Actor    audit.Actor
	// Details are added to the audit row.
	Details audit.Details
}

// GrantRole gives the role and audits that. It reports whether anything changed.
func GrantRole(ctx context.Context, tx *store.Tx, change RoleChange) (bool, error) {
	n, err := tx.GrantRole(ctx, store.GrantRoleParams{CustomerID: change.Customer, Role: change.Role, Source: string(change.Source)})
	if err != nil || n == 0 {
		return false, err
	}
	return true, change.record(ctx, tx, audit.RoleGranted)
}

// grantDefaultRole gives a new customer the default role and audits that. They hold no role
// yet, so unlike GrantRole it need not wait for the database's answer.
func grantDefaultRole(ctx context.Context, tx *store.Tx, customer uuid.UUID, role string) error {
	if _, err := tx.Later.GrantRole(ctx, store.GrantRoleParams{CustomerID: customer, Role: role, Source: string(ByDefault)}); err != nil {
		return err
	}
	return RoleChange{Customer: customer, Role: role, Source: ByDefault, Actor: audit.System}.record(ctx, tx, audit.RoleGranted)
}

// RevokeRole withdraws one source's grant and audits that. It reports whether anything
// changed.
func RevokeRole(ctx context.Context, tx *store.Tx, change RoleChange) (bool, error) {
	n, err := tx.RevokeRole(ctx, store.RevokeRoleParams{CustomerID: change.Customer, Role: change.Role, Source: string(change.Source)})
	if err != nil || n == 0 {
		return false, err
	}
	tx.Narrowed = append(tx.Narrowed, change.Customer)
	return true, change.record(ctx, tx, audit.RoleRevoked)
}

func (change RoleChange) record(ctx context.Context, tx *store.Tx, action audit.Action) error {
	details := audit.Details{"role": change.Role, "source": string(change.Source)}
	maps.Copy(details, change.Details)
	return audit.Record(ctx, tx, audit.Event{Action: action, Actor: change.Actor, Customer: change.Customer, Details: details})
}
