package privacy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// purgesPerPass is how many customers share one search of the audit trail.
const purgesPerPass = 10000

// purgeDue purges every customer whose time has come. One that fails holds up no other.
func (u *upkeep) purgeDue(ctx context.Context) error {
	now := u.env.Now()
	due := store.CustomersToPurgeParams{
		ErasedBefore: now.Add(-u.env.Config.ErasureDelay), UnverifiedBefore: now.Add(-unverifiedLifetime),
		UnfinishedBefore: now.Add(-unfinishedLifetime), PageSize: 1,
	}
	if first, err := u.listDue(ctx, due); err != nil || len(first) == 0 {
		return err
	}
	due.PageSize = purgesPerPass
	// The lease keeps two runs from searching the trail for the same customers. A unique job
	// would too, but after a crash it would stop all purges until its timeout had passed.
	return u.env.DB.WithLease(ctx, "purge", func() error {
		var failed error
		for {
			rows, err := u.listDue(ctx, due)
			if err != nil {
				return errors.Join(err, failed)
			}
			if failed = errors.Join(failed, u.purgeTogether(ctx, rows, due)); len(rows) < purgesPerPass {
				return failed
			}
			due.After = rows[purgesPerPass-1].ID
		}
	})
}

func (u *upkeep) listDue(ctx context.Context, due store.CustomersToPurgeParams) ([]store.QueueCustomer, error) {
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	return u.env.DB.CustomersToPurge(ctx, due)
}

func (u *upkeep) purgeTogether(ctx context.Context, rows []store.QueueCustomer, due store.CustomersToPurgeParams) (failed error) {
	people := make([]erasedPerson, len(rows))
	for i, row := range rows {
		reading, cancel := context.WithTimeout(ctx, batchTimeout)
		people[i], failed = personOf(reading, u.env.DB.Queries, row)
		if cancel(); failed != nil {
			return failed
		}
	}
	batch, err := u.newPurgeBatch(ctx, people)
	if err != nil {
		return fmt.Errorf("searching the audit trail: %w", err)
	}
	for _, row := range rows {
		if err := u.purge(ctx, batch, row.ID, due); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			failed = err
		}
	}
	return failed
}

func personOf(ctx context.Context, q *store.Queries, row store.QueueCustomer) (erasedPerson, error) {
	// Anyone can type any address at sign-up. Unless it was proven, it is no grounds for
	// touching other rows.
	person := erasedPerson{ID: row.ID, Name: row.DisplayName, Everywhere: row.EraseRequestedAt != nil}
	if row.EmailVerifiedAt != nil {
		person.Address, person.Everywhere = row.Email, true
	}
	ids, err := billing.StripeCustomersOf(ctx, q, row.ID)
	person.StripeIDs = slices.Sorted(slices.Values(ids))
	return person, err
}

// reasonToPurge looks again, under the row's lock, at what the listing found.
func reasonToPurge(row store.QueueCustomer, due store.CustomersToPurgeParams) string {
	switch {
	case row.EraseRequestedAt != nil && !row.EraseRequestedAt.After(due.ErasedBefore):
		return "erasure"
	case row.EnrolledAt != nil:
		return ""
	case row.EmailVerifiedAt == nil && !row.CreatedAt.After(due.UnverifiedBefore):
		return "unverified"
	case !row.CreatedAt.After(due.UnfinishedBefore):
		return "unfinished"
	}
	return ""
}

// purge deletes the customer's row last, so a purge that is cut short is taken up again.
func (u *upkeep) purge(ctx context.Context, batch *purgeBatch, id uuid.UUID, due store.CustomersToPurgeParams) error {
	var (
		row    store.QueueCustomer
		person erasedPerson
	)
	claim := func(ctx context.Context, tx *store.Tx) (_ *erasedPerson, err error) {
		// With no row, they are gone already or in use, and are left to the next round.
		if row, err = tx.ClaimCustomer(ctx, id); store.NoRows(err) {
			return nil, nil
		} else if err != nil || reasonToPurge(row, due) == "" {
			return nil, err
		}
		person, err = personOf(ctx, tx.Queries, row)
		return &person, err
	}
	return batch.rewriteTrail(ctx, claim, func(ctx context.Context, tx *store.Tx) error {
		signUps, err := u.forgetAddress(ctx, tx, row)
		if err != nil {
			return err
		}
		if err := u.deleteCustomer(ctx, tx, person, reasonToPurge(row, due)); err != nil {
			return err
		}
		if err := u.barFromImports(ctx, tx, row); err != nil {
			return err
		}
		ids := []uuid.UUID{id}
		for _, signUp := range signUps {
			other, err := personOf(ctx, tx.Queries, signUp)
			if err != nil {
				return err
			}
			other.Address = person.Address
			if err := u.deleteCustomer(ctx, tx, other, "unverified"); err != nil {
				return err
			}
			ids = append(ids, signUp.ID)
		}
		// The deletions have triggers waiting, which write the ids to the feed once more.
		// They take the feed's lock, so they run last.
		if _, err := tx.Conn.Exec(ctx, "SET CONSTRAINTS ALL IMMEDIATE"); err != nil {
			return err
		}
		return tx.ForgetChanges(ctx, ids)
	})
}

// forgetAddress deletes others' unproven claims to an erased customer's address, and
// returns the sign-ups among them. Erasure freed the address, so a claim that was made
// since then, and can still be proven, is left alone.
func (u *upkeep) forgetAddress(ctx context.Context, tx *store.Tx, row store.QueueCustomer) ([]store.QueueCustomer, error) {
	// Only a proven address is theirs to have forgotten.
	if row.EraseRequestedAt == nil || row.EmailVerifiedAt == nil {
		return nil, nil
	}
	// A claim's expiry, less its lifetime, tells when it was made.
	until := func(lifetime time.Duration) time.Time {
		return slices.MaxFunc([]time.Time{u.env.Now(), row.EraseRequestedAt.Add(lifetime)}, time.Time.Compare)
	}
	claims := store.ForgetAddressParams{
		Spellings: spellingsOf(row.Email), CodesUntil: until(account.EmailCodeLifetime), ChallengesUntil: until(u.env.Config.ChallengeTTL),
	}
	signUps, err := tx.LockSignUpsUnder(ctx, claims.Spellings, claims.CodesUntil)
	if err != nil {
		return nil, err
	}
	return signUps, tx.ForgetAddress(ctx, claims)
}

func (u *upkeep) deleteCustomer(ctx context.Context, tx *store.Tx, person erasedPerson, reason string) error {
	if err := audit.Record(ctx, tx, audit.Event{
		Action: audit.CustomerPurged, Actor: audit.System, Customer: person.ID, Details: audit.Details{"cause": reason},
	}); err != nil {
		return err
	}
	if err := u.pseudonymize(ctx, tx, person); err != nil {
		return fmt.Errorf("audit rows: %w", err)
	}
	// After the audit rows, since billing takes locks that others need.
	if err := billing.Purge(ctx, tx, person.ID); err != nil {
		return fmt.Errorf("billing: %w", err)
	}
	_, err := tx.Conn.Exec(ctx, u.env.DB.WithJobSchema(purgeSQL), person.ID)
	return err
}
