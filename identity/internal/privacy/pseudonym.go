package privacy

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// A purge replaces the customer with a pseudonym in the audit trail, and keeps them out of
// what is written there later.

// PseudonymPrefix starts every pseudonym.
const PseudonymPrefix = "dsr_pseudonym_"

const (
	erasedPurpose = "erased names"
	pageSize      = 1000
	// addressYears is how long the hash of a purged customer's address is kept.
	addressYears = 2
)

// erasedPerson is a customer, by every name under which a row may know them.
type erasedPerson struct {
	ID   uuid.UUID
	Name string
	// Address is "" unless it is known to be theirs.
	Address   string
	StripeIDs []string
	// Everywhere has the whole trail searched for them, and not only their own rows.
	Everywhere bool
}

// identifiers are the address in each spelling, and the Stripe ids.
func (p erasedPerson) identifiers() []string {
	if p.Address == "" {
		return p.StripeIDs
	}
	return slices.Concat(spellingsOf(p.Address), p.StripeIDs)
}

// pseudonymize puts the pseudonym on all of the person's own rows, and keeps the person out of
// rows written later. Call it from the last step of purgeBatch.rewriteTrail, which holds the locks.
func (u *upkeep) pseudonymize(ctx context.Context, tx *store.Tx, person erasedPerson) error {
	s, err := u.newScrubber(person)
	for more := true; more && err == nil; {
		more, err = s.rewriteOwnPage(ctx, tx)
	}
	if err != nil {
		return err
	}
	key := u.env.Keyring.Current()
	if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, person.ID.String()), Pseudonym: s.pseudonym}); err != nil {
		return err
	}
	// These are stored with no pseudonym, so that they lead to no rows.
	expires := u.env.Now().AddDate(addressYears, 0, 0)
	for _, identifier := range person.identifiers() {
		if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, identifier), ExpiresAt: &expires}); err != nil {
			return err
		}
	}
	return nil
}
