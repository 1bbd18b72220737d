package privacy

import (
	"context"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// An old file still holds a customer who has been erased since. The purge leaves keyed
// hashes of their names, by which import knows them.

// Name is one of the names under which a file may hold a customer.
type Name struct {
	Kind  NameKind
	Value string
}

// NameKind is also the purpose of the key under which such names are hashed.
type NameKind string

// The kinds of name. An address is in its canonical form.
const (
	CustomerID NameKind = erasedPurpose
	ExternalID NameKind = "erased external ids"
	Address    NameKind = "erased addresses"
)

// barFromImports remembers an erased customer's names. Their id is remembered with their pseudonym.
func (u *upkeep) barFromImports(ctx context.Context, tx *store.Tx, row store.QueueCustomer) (err error) {
	if row.EraseRequestedAt == nil {
		return nil
	}
	bar := func(kind NameKind, value *string, until *time.Time) {
		if value != nil && err == nil {
			hash := u.env.Keyring.Current().MAC(string(kind), *value)
			err = tx.BarFromImports(ctx, store.BarFromImportsParams{NameHmac: hash, ErasedAt: row.EraseRequestedAt, ExpiresAt: until})
		}
	}
	bar(ExternalID, row.ExternalID, nil)
	bar(Address, row.ImportedAs, nil)
	if row.EmailVerifiedAt != nil || row.ImportedAt != nil {
		bar(Address, new(mail.Canonical(row.Email)), new(u.env.Now().AddDate(addressYears, 0, 0)))
	}
	return err
}

// Purged returns those of the names that were purged customers', with the time at which
// erasure was asked for. That time is zero for a CustomerID.
func Purged(ctx context.Context, ring keyring.Ring, q *store.Queries, names []Name) (map[Name]time.Time, error) {
	purged := map[Name]time.Time{}
	// The hashes cost more than the query.
	if anyone, err := q.AnyonePurged(ctx); err != nil || !anyone {
		return purged, err
	}
	var hashes [][]byte
	meaning := map[string]Name{}
	for _, name := range names {
		for _, hash := range ring.MACs(string(name.Kind), name.Value) {
			hashes, meaning[string(hash)] = append(hashes, hash), name
		}
	}
	rows, err := q.ErasedAmong(ctx, hashes)
	for _, row := range rows {
		name := meaning[string(row.NameHmac)]
		if at := purged[name]; row.ErasedAt != nil && row.ErasedAt.After(at) {
			purged[name] = *row.ErasedAt
		} else {
			purged[name] = at
		}
	}
	return purged, err
}
