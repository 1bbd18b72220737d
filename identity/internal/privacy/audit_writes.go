package privacy

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var (
	anyPseudonym = regexp.MustCompile(PseudonymPrefix + "[0-9a-f]{32}")
	errPurging   = errors.New("a purge is finishing")
)

// BetweenPurges runs a transaction during which no purge finishes, so that a purge sees
// any row that it writes. It waits for a purge without a connection: waiting writers
// would otherwise fill the pool, and leave none for a sign-in.
func BetweenPurges(ctx context.Context, db *store.DB, fn func(*store.Tx) error) error {
	for wait := 10 * time.Millisecond; ; wait = min(2*wait, 160*time.Millisecond) {
		err := db.Tx(ctx, func(tx *store.Tx) error {
			if free, err := tx.TryLockAgainstPurge(ctx); err != nil || !free {
				return cmp.Or(err, errPurging)
			}
			return fn(tx)
		})
		if !errors.Is(err, errPurging) {
			return err
		}
		if !store.Pause(ctx, wait/2+rand.N(wait)) { //nolint:gosec // only spreads the writers out
			return ctx.Err()
		}
	}
}

// erasedAmong returns what replaces each of the identifiers that belong to purged customers.
func erasedAmong(ctx context.Context, env *api.Env, q *store.Queries, mentioned identifiers) (map[string]string, error) {
	var hmacs [][]byte
	meaning := map[string][]string{}
	for identifier := range mentioned {
		// The first release remembered Stripe's ids in lower case.
		for stored := range (identifiers{identifier: true, strings.ToLower(identifier): true}) {
			for _, mac := range env.Keyring.MACs(erasedPurpose, stored) {
				hmacs, meaning[string(mac)] = append(hmacs, mac), append(meaning[string(mac)], identifier)
			}
		}
	}
	if hmacs == nil {
		return nil, nil
	}
	rows, err := q.ErasedAmong(ctx, hmacs)
	erased := map[string]string{}
	for _, row := range rows {
		for _, identifier := range meaning[string(row.NameHmac)] {
			erased[identifier] = cmp.Or(row.Pseudonym, mark)
		}
	}
	return erased, err
}

// RedactErased returns what may be stored of a row from outside, without the customers who
// were purged before it. The customer is zero for none. Call it inside BetweenPurges.
func RedactErased(ctx context.Context, env *api.Env, tx *store.Tx, action string, customer uuid.UUID, metadata string) (auditchain.Content, error) {
	content, mentioned, facts := auditchain.Content{Metadata: metadata}, identifiers{}, rowFacts{}
	if customer != uuid.Nil {
		facts.customer = customer.String()
		content.CustomerID, mentioned[facts.customer] = &facts.customer, true
	}
	if err := mentioned.collect(metadata); err != nil {
		return content, err
	}
	erased, err := erasedAmong(ctx, env, tx.Queries, mentioned)
	if err != nil || len(erased) == 0 {
		return content, err
	}
	if pseudonym, purged := erased[facts.customer]; purged {
		return auditchain.Content{CustomerID: &pseudonym, Metadata: dropped}, nil
	}
	r, err := newRedactor(ctx, tx.Queries, erased, mentioned, uuid.Nil)
	if err != nil {
		return content, err
	}
	out, err := r.redact(metadata, facts)
	// A breach concerns more people than it names, and its record is owed to the authority.
	breach := strings.HasPrefix(strings.ToLower(action), "breach")
	if content.Metadata = out.metadata; err != nil || !out.erased || out.others || customer != uuid.Nil || breach {
		return content, err
	}
	// The row is about purged customers alone. Their names cannot be recognised any more,
	// so every string goes. Keys, numbers and pseudonyms stay.
	content.Metadata, err = rewriteJSON(out.metadata, func(key, text string) string {
		if key == "" {
			return text
		}
		return cmp.Or(anyPseudonym.FindString(text), mark)
	})
	return content, err
}
