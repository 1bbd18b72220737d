// Package pseudonym takes a purged customer out of the audit trail, and keeps them
// out of what is written later.
package pseudonym

import (
	"context"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/chain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Prefix starts every pseudonym.
const Prefix = "dsr_pseudonym_"

const (
	erasedPurpose = "erased names"
	pageSize      = 1000
)

// Person is a customer, by every name under which a row may know them.
type Person struct {
	ID   uuid.UUID
	Name string
	// Aliases are their address and their ids elsewhere.
	Aliases []string
}

// Of is the pseudonym that a customer gets if they are purged now.
func Of(env *api.Env, id uuid.UUID) string {
	return Prefix + hex.EncodeToString(env.Keyring.Current().MAC("pseudonym", id.String())[:16])
}

// Apply puts the pseudonym on the person's rows. If thorough it also reads the
// metadata of the whole trail for them.
func Apply(ctx context.Context, env *api.Env, links *chain.Chain, tx *store.Tx, person Person, thorough bool) error {
	s, err := newScrubber(person, Of(env, person.ID))
	if err != nil {
		return err
	}
	settled, err := links.Settled(ctx, tx.Queries)
	if err != nil {
		return err
	}
	// The long search comes before the lock, so that writers wait only for a search of
	// the newest rows.
	var mentions []int64
	if thorough {
		if mentions, err = tx.AuditRowsMatching(ctx, 0, s.search); err != nil {
			return err
		}
	}
	if err := tx.LockOutsideWriters(ctx); err != nil {
		return err
	}
	if thorough {
		recent, err := tx.AuditRowsMatching(ctx, settled, s.search)
		if err != nil {
			return err
		}
		mentions = slices.Compact(slices.Sorted(slices.Values(append(mentions, recent...))))
	}
	// Retention takes this lock and then rows, so this must too.
	if err := tx.LockChain(ctx); err != nil {
		return err
	}
	own := person.ID.String()
	for {
		rows, err := tx.AuditRowsOf(ctx, own, pageSize)
		if err != nil {
			return err
		}
		if err := s.rewrite(ctx, links, tx, own, rows); err != nil {
			return err
		}
		if len(rows) < pageSize {
			break
		}
	}
	for ids := range slices.Chunk(mentions, pageSize) {
		found, err := tx.AuditRowsByID(ctx, ids)
		if err != nil {
			return err
		}
		rows := make([]store.AuditRowsOfRow, len(found))
		for i, row := range found {
			rows[i] = store.AuditRowsOfRow(row)
		}
		if err := s.rewrite(ctx, links, tx, own, rows); err != nil {
			return err
		}
	}
	return remember(ctx, env, tx, person, s.pseudonym)
}

func (s *scrubber) rewrite(ctx context.Context, links *chain.Chain, tx *store.Tx, own string, rows []store.AuditRowsOfRow) (err error) {
	var rewrites []chain.Rewrite
	for _, row := range rows {
		before := chain.Content{CustomerID: row.CustomerID, Metadata: row.Metadata}
		after, byService := before, strings.HasPrefix(row.Actor, "service:")
		theirs := row.CustomerID != nil && *row.CustomerID == own
		if theirs {
			after.CustomerID = &s.pseudonym
		}
		if theirs && byService && row.Metadata != "{}" {
			after.Metadata = dropped
		} else if after.Metadata, err = s.scrub(row.Metadata, theirs, byService); err != nil {
			return err
		}
		if after != before {
			rewrites = append(rewrites, chain.Rewrite{Row: row.ID, Before: before, After: after})
		}
	}
	return links.Erase(ctx, tx, rewrites)
}

func remember(ctx context.Context, env *api.Env, tx *store.Tx, person Person, pseudonym string) error {
	key := env.Keyring.Current()
	if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, person.ID.String()), Pseudonym: pseudonym}); err != nil {
		return err
	}
	// An alias is stored with no pseudonym, so that it leads to no rows.
	expires := env.Now().AddDate(2, 0, 0)
	for _, alias := range person.Aliases {
		if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, strings.ToLower(alias)), ExpiresAt: &expires}); err != nil {
			return err
		}
	}
	return nil
}
