package transfer

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// holding is an account's rows.
//
// A role, a paper cycle or a suspension that came by import bears the account's imported_at as
// its time. That is how a later run tells them from what was done here, which it leaves.
type holding struct {
	store.QueueCustomer
	passkeys []store.QueueWebauthnCredential
	roles    []store.QueueCustomerRole
	cycles   []store.QueuePaperCycle
	links    []store.QueueBillingLink
}

// fill reads the rows that belong to the accounts.
func fill(ctx context.Context, q *store.Queries, accounts map[uuid.UUID]*holding) error {
	if len(accounts) == 0 {
		return nil
	}
	ids := slices.Collect(maps.Keys(accounts))
	keys, noKeys := q.PasskeysOfCustomers(ctx, ids)
	for _, row := range keys {
		accounts[*row.CustomerID].passkeys = append(accounts[*row.CustomerID].passkeys, row)
	}
	grants, noGrants := q.RolesOfCustomers(ctx, ids)
	for _, row := range grants {
		accounts[row.CustomerID].roles = append(accounts[row.CustomerID].roles, row)
	}
	cycles, noCycles := q.CyclesOfCustomers(ctx, ids)
	for _, row := range cycles {
		accounts[row.CustomerID].cycles = append(accounts[row.CustomerID].cycles, row)
	}
	links, noLinks := q.LinksOfCustomers(ctx, ids)
	for _, row := range links {
		accounts[row.CustomerID].links = append(accounts[row.CustomerID].links, row)
	}
	return cmp.Or(noKeys, noGrants, noCycles, noLinks)
}

// replaceable reports whether import may change the account.
func (h *holding) replaceable() bool {
	return h.ImportedAt != nil && h.MovedAt == nil && h.EraseRequestedAt == nil
}

// newID makes ids that rise, so that each index of a large import grows at one end.
func newID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

// blank is the account of a new customer, before the file's data is put in.
func blank(c *customer, now time.Time) *holding {
	h := &holding{QueueCustomer: store.QueueCustomer{ID: c.ID, CreatedAt: now, EnrolledAt: &now, ImportedAt: &now}}
	if c.ID == uuid.Nil {
		if h.ID = newID(); c.ExternalID == "" {
			h.ImportedAs = &c.Email
		}
	}
	return h
}

// imported is what import writes, or once wrote, of an account.
type imported struct {
	store.QueueCustomer
	passkeys []store.QueueWebauthnCredential
	roles    []grant
	cycles   []string
	billing  billing.Imported
}

func (h *holding) imported() *imported {
	part := &imported{QueueCustomer: h.QueueCustomer, passkeys: h.passkeys, billing: billing.Imported{Customer: h.ID}}
	for _, row := range h.roles {
		if g := (grant{Role: row.Role, Source: account.RoleSource(row.Source)}); row.GrantedAt.Equal(*h.ImportedAt) && g.Source != account.ByBilling {
			part.roles = append(part.roles, g)
		}
	}
	for _, row := range h.cycles {
		if row.RecordedAt.Equal(*h.ImportedAt) {
			part.cycles = append(part.cycles, row.CycleID)
		}
	}
	for _, row := range h.links {
		if row.EventID == billing.ByImport {
			part.billing.StripeIDs = append(part.billing.StripeIDs, row.StripeCustomerID)
			part.billing.Roles = append(part.billing.Roles, row.ImportedRoles...)
		}
	}
	return part
}

// replaced is the imported part of the account as the file would have it.
func (h *holding) replaced(c *customer, now time.Time) *imported {
	part := &imported{QueueCustomer: h.QueueCustomer, billing: billing.Imported{Customer: h.ID}}
	part.Email, part.DisplayName, part.Jurisdiction, part.Language = c.Email, c.DisplayName, c.Jurisdiction, c.Language
	part.CreatedAt = timeOr(c.CreatedAt, h.CreatedAt)
	part.Restored = h.Restored || c.ID != uuid.Nil && len(c.Passkeys) > 0
	if c.ExternalID != "" {
		part.ExternalID = &c.ExternalID
	}
	if !c.Verified {
		part.EmailVerifiedAt = nil
	} else if h.EmailVerifiedAt == nil || h.Email != c.Email {
		part.EmailVerifiedAt = &now
	}
	if h.SuspendedAt == nil || h.SuspendedAt.Equal(*h.ImportedAt) {
		if part.SuspendedAt = nil; c.Suspended {
			part.SuspendedAt = h.ImportedAt
		}
	}
	for _, g := range c.Roles {
		if g.Source == account.ByBilling {
			part.billing.Roles = append(part.billing.Roles, g.Role)
		} else if !slices.ContainsFunc(h.roles, func(row store.QueueCustomerRole) bool {
			return row.Role == g.Role && row.Source == string(g.Source) && !row.GrantedAt.Equal(*h.ImportedAt)
		}) {
			part.roles = append(part.roles, g)
		}
	}
	for _, id := range c.Cycles {
		i, held := slices.BinarySearchFunc(h.cycles, id, func(row store.QueuePaperCycle, id string) int { return cmp.Compare(row.CycleID, id) })
		if !held || h.cycles[i].RecordedAt.Equal(*h.ImportedAt) {
			part.cycles = append(part.cycles, id)
		}
	}
	part.billing.StripeIDs = append(part.billing.StripeIDs, c.StripeIDs...)
	for _, key := range c.Passkeys {
		part.passkeys = append(part.passkeys, h.passkeyRow(key, now))
	}
	slices.SortFunc(part.passkeys, func(a, b store.QueueWebauthnCredential) int {
		return cmp.Or(a.CreatedAt.Compare(b.CreatedAt), bytes.Compare(a.ID[:], b.ID[:]))
	})
	return part
}

func (h *holding) passkeyRow(key credential, now time.Time) store.QueueWebauthnCredential {
	row := store.QueueWebauthnCredential{CustomerID: &h.ID, CredentialID: key.ID, PublicKey: key.PublicKey, CreatedAt: now}
	// A key that stays keeps its id and its date.
	if i := slices.IndexFunc(h.passkeys, func(held store.QueueWebauthnCredential) bool {
		return bytes.Equal(held.CredentialID, key.ID) && bytes.Equal(held.PublicKey, key.PublicKey)
	}); i >= 0 {
		row = h.passkeys[i]
	} else {
		row.ID = newID()
	}
	row.SignCount, row.AAGUID, row.DeviceLabel, row.Transports = int64(key.SignCount), key.AAGUID, key.Label, passkey.KeptTransports(key.Transports)
	row.BackupKnown, row.BackupEligible, row.BackedUp = key.BackupKnown, key.BackupEligible, key.BackedUp
	row.CreatedAt, row.LastUsedAt, row.UserHandle = timeOr(key.CreatedAt, row.CreatedAt), nil, nil
	if key.LastUsedAt != 0 {
		row.LastUsedAt = new(timeOr(key.LastUsedAt, now))
	}
	if !bytes.Equal(key.UserHandle, h.ID[:]) {
		row.UserHandle = append([]byte{}, key.UserHandle...) // empty, and not NULL, if it is unknown
	}
	return row
}

func (part *imported) equal(other *imported) bool { return reflect.DeepEqual(part, other) }

func timeOr(micros int64, fallback time.Time) time.Time {
	if micros == 0 {
		return fallback
	}
	return time.UnixMicro(micros).UTC()
}
