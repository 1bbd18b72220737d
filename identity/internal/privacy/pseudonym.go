package privacy

import (
	"context"
	"encoding/hex"
	"slices"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// A purge replaces the customer with a pseudonym in the audit trail, and keeps them out of
// what is written there later.

// PseudonymPrefix starts every pseudonym.
const PseudonymPrefix = "dsr_pseudonym_"

const (
	erasedPurpose = "erased names"
	pageSize      = 1000
)

// erasedPerson is a customer, by every name under which a row may know them.
type erasedPerson struct {
	ID   uuid.UUID
	Name string
	// Address is "" unless it is known to be theirs.
	Address string
	// StripeIDs are their Stripe customers' ids.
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

// PseudonymOf is the pseudonym that a customer gets if they are purged now.
func PseudonymOf(env *api.Env, id uuid.UUID) string {
	return PseudonymPrefix + hex.EncodeToString(env.Keyring.Current().MAC("pseudonym", id.String())[:16])
}

// pseudonymize puts the pseudonym on all of the person's own rows, and keeps the person out of
// rows written later. Call it from the last step of purgeBatch.purge, which holds the locks.
func pseudonymize(ctx context.Context, env *api.Env, chain *auditchain.Chain, tx *store.Tx, person erasedPerson) error {
	s, err := newScrubber(chain, person, PseudonymOf(env, person.ID))
	for more := true; more && err == nil; {
		more, err = s.ownPage(ctx, tx)
	}
	if err != nil {
		return err
	}
	key := env.Keyring.Current()
	if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, person.ID.String()), Pseudonym: s.pseudonym}); err != nil {
		return err
	}
	// These are stored with no pseudonym, so that they lead to no rows.
	expires := env.Now().AddDate(2, 0, 0)
	for _, identifier := range person.identifiers() {
		if err := tx.RememberErased(ctx, store.RememberErasedParams{NameHmac: key.MAC(erasedPurpose, identifier), ExpiresAt: &expires}); err != nil {
			return err
		}
	}
	return nil
}
