package privacy

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/pseudonym"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	unverifiedLifetime = 7 * day
	unfinishedLifetime = 30 * day
	// purgeTimeout allows for a search of the whole audit trail.
	purgeTimeout = 10 * time.Minute
)

// River's tables are not in our migrations, so sqlc cannot check this.
const deleteJobs = "DELETE FROM " + store.JobSchema + ".river_job WHERE args @> jsonb_build_object('customer_id', $1::text)"

// purgeDue purges every customer whose time has come. One that fails holds up no other.
func (r *Registry) purgeDue(ctx context.Context) error {
	now := r.env.Now()
	due := store.CustomersToPurgeParams{
		ErasedBefore: now.Add(-r.env.Config.ErasureDelay), UnverifiedBefore: now.Add(-unverifiedLifetime),
		UnfinishedBefore: now.Add(-unfinishedLifetime), PageSize: batchSize,
	}
	var failed error
	for {
		listing, cancel := context.WithTimeout(ctx, batchTimeout)
		ids, err := r.env.DB.CustomersToPurge(listing, due)
		cancel()
		for _, id := range ids {
			if err := r.purge(ctx, id, due); ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				failed = err
			}
			due.After = id
		}
		if err != nil || len(ids) < batchSize {
			return errors.Join(err, failed)
		}
	}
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

// purge is one transaction, so a customer is either whole or gone.
func (r *Registry) purge(ctx context.Context, id uuid.UUID, due store.CustomersToPurgeParams) error {
	ctx, cancel := context.WithTimeout(ctx, purgeTimeout)
	defer cancel()
	return r.env.Sessions.Tx(ctx, func(tx *store.Tx) error {
		row, err := tx.ClaimCustomer(ctx, id)
		if store.NoRows(err) {
			return nil // another node has it
		} else if err != nil {
			return err
		}
		reason := reasonToPurge(row, due)
		if reason == "" {
			return nil
		}
		// Only a proven address is theirs to have forgotten.
		var signUps []store.QueueCustomer
		if row.EraseRequestedAt != nil && row.EmailVerifiedAt != nil {
			if signUps, err = tx.LockSignUpsUnder(ctx, row.Email, id); err != nil {
				return err
			}
			if err := tx.ForgetAddress(ctx, row.Email); err != nil {
				return err
			}
		}
		if err := r.remove(ctx, tx, row, reason); err != nil {
			return err
		}
		ids := []uuid.UUID{id}
		for _, signUp := range signUps {
			if err := r.remove(ctx, tx, signUp, "unverified"); err != nil {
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

func (r *Registry) remove(ctx context.Context, tx *store.Tx, row store.QueueCustomer, reason string) error {
	// Anyone can type any name and address at sign-up. Unless the address was proven,
	// they are no grounds for touching other rows.
	person, proven := pseudonym.Person{ID: row.ID}, row.EmailVerifiedAt != nil
	if proven {
		person.Name, person.Aliases = row.DisplayName, []string{row.Email}
	}
	for _, holder := range r.holders {
		if holder.Aliases != nil {
			aliases, err := holder.Aliases(ctx, tx.Queries, row.ID)
			if err != nil {
				return fmt.Errorf("%s: %w", holder.Name, err)
			}
			person.Aliases = append(person.Aliases, aliases...)
		}
	}
	if err := audit.Record(ctx, tx, audit.Event{
		Action: audit.CustomerPurged, Actor: audit.System, Customer: row.ID, Details: audit.Details{"cause": reason},
	}); err != nil {
		return err
	}
	if err := pseudonym.Apply(ctx, r.env, r.links, tx, person, proven || row.EraseRequestedAt != nil); err != nil {
		return fmt.Errorf("audit rows: %w", err)
	}
	// After the search of the trail, since a holder may take a lock that others need.
	for _, holder := range r.holders {
		if holder.Purge != nil {
			if err := holder.Purge(ctx, tx, row.ID); err != nil {
				return fmt.Errorf("%s: %w", holder.Name, err)
			}
		}
	}
	if _, err := tx.Conn.Exec(ctx, deleteJobs, row.ID.String()); err != nil {
		return err
	}
	return tx.DeleteCustomer(ctx, row.ID)
}
