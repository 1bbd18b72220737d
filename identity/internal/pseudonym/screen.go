package pseudonym

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/chain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// identifiers match what could be an address, a customer's id or a provider's id.
var identifiers = []*regexp.Regexp{
	regexp.MustCompile(`(?i)[\pL\pN_][\pL\pN._+'-]*(?:@|%40)[\pL\pN-]+(?:\.[\pL\pN-]+)+`),
	regexp.MustCompile(`(?i)[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}`),
	regexp.MustCompile(`\b[a-z]{2,5}_[A-Za-z0-9_]{4,}`),
}

func canonical(identifier string) string {
	if id, err := uuid.Parse(identifier); err == nil {
		return id.String()
	}
	return strings.ReplaceAll(strings.ToLower(identifier), "%40", "@")
}

// erasedAmong returns what replaces each of the names that belong to purged customers.
func erasedAmong(ctx context.Context, env *api.Env, q *store.Queries, names map[string]bool) (map[string]string, error) {
	var hmacs [][]byte
	nameOf := map[string]string{}
	for name := range names {
		for _, mac := range env.Keyring.MACs(erasedPurpose, name) {
			hmacs, nameOf[string(mac)] = append(hmacs, mac), name
		}
	}
	if hmacs == nil {
		return nil, nil
	}
	rows, err := q.ErasedAmong(ctx, hmacs)
	erased := map[string]string{}
	for _, row := range rows {
		erased[nameOf[string(row.NameHmac)]] = cmp.Or(row.Pseudonym, mark)
	}
	return erased, err
}

// Screen returns what may be stored of content from outside. The customer is zero for
// none. No purge finishes until the transaction ends, so it will see the row.
func Screen(ctx context.Context, env *api.Env, tx *store.Tx, customer uuid.UUID, metadata string) (content chain.Content, err error) {
	if err := tx.LockAgainstPurge(ctx); err != nil {
		return content, err
	}
	if customer != uuid.Nil {
		id := customer.String()
		erased, err := erasedAmong(ctx, env, tx.Queries, map[string]bool{id: true})
		if pseudonym, purged := erased[id]; err != nil || purged {
			return chain.Content{CustomerID: &pseudonym, Metadata: dropped}, err
		}
		content.CustomerID = &id
	}
	names := map[string]bool{}
	if _, err := rewriteJSON(metadata, func(_, value string) string {
		for _, pattern := range identifiers {
			for _, found := range pattern.FindAllString(value, -1) {
				names[canonical(found)] = true
			}
		}
		return value
	}); err != nil {
		return content, err
	}
	erased, err := erasedAmong(ctx, env, tx.Queries, names)
	if err != nil {
		return content, err
	}
	for name := range erased {
		// The person may have come back under the same address.
		if _, err := tx.CustomerIDByEmail(ctx, name); err == nil {
			delete(erased, name)
		} else if !store.NoRows(err) {
			return content, err
		}
	}
	if content.Metadata = metadata; len(erased) == 0 {
		return content, nil
	}
	// Beside an id or an address there may be a name, which cannot be recognised
	// any more, so every string goes. Keys, numbers and the pseudonym stay.
	content.Metadata, err = rewriteJSON(metadata, func(key, value string) string {
		for _, pattern := range identifiers {
			for _, found := range pattern.FindAllString(value, -1) {
				if replacement, ok := erased[canonical(found)]; ok {
					return replacement
				}
			}
		}
		if key == "" {
			return value
		}
		return mark
	})
	return content, err
}
