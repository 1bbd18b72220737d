package privacy

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// mark replaces an address, a name or a Stripe id.
	mark = "[erased]"
	// dropped replaces metadata that is not ours, and so may hold anything.
	dropped = `{"erased": true}`
)

// identifiers is a set of addresses, ids and Stripe ids, each as it may be stored.
type identifiers map[string]bool

// collect adds all that the metadata may mention.
func (set identifiers) collect(metadata string) error {
	_, err := rewriteJSON(metadata, func(_, text string) string {
		for _, m := range mentionsIn(text) {
			for _, r := range m {
				for _, spelling := range r.spellings {
					set[spelling] = true
				}
			}
		}
		return text
	})
	return err
}

// redactor takes erased customers' identifiers out of metadata, and nobody else's.
type redactor struct {
	// erased says what replaces each of their identifiers.
	erased map[string]string
	// owners are the other customers, by the identifiers that they have now.
	owners map[string][]store.OwnersOfIdentifiersRow
}

// newRedactor looks up who has each identifier, other than the customer being purged.
func newRedactor(ctx context.Context, q *store.Queries, erased map[string]string, mentioned identifiers, purged uuid.UUID) (*redactor, error) {
	r := &redactor{erased: erased, owners: map[string][]store.OwnersOfIdentifiersRow{}}
	if len(mentioned) == 0 {
		return r, nil
	}
	var (
		texts []string
		ids   []uuid.UUID
	)
	for identifier := range mentioned {
		if id, err := uuid.Parse(identifier); err == nil && id.String() == identifier {
			ids = append(ids, id)
		} else {
			texts = append(texts, identifier)
		}
	}
	owners, err := q.OwnersOfIdentifiers(ctx, texts, ids)
	for _, owner := range owners {
		if owner.Customer != purged {
			r.owners[owner.Identifier] = append(r.owners[owner.Identifier], owner)
		}
	}
	return r, err
}

// rowFacts decide whom a row means by an address that has changed hands.
type rowFacts struct {
	// customer is whom the row is about, or "".
	customer string
	// writtenAt is zero for a row that is being written now.
	writtenAt time.Time
}

// redacted is metadata without the erased customers' identifiers, and whom it mentioned.
type redacted struct {
	metadata       string
	erased, others bool
}

func (r *redactor) redact(metadata string, row rowFacts) (out redacted, err error) {
	type cut struct {
		reading
		replacement string
	}
	out.metadata, err = rewriteJSON(metadata, func(_, text string) string {
		var cuts []cut
		for _, m := range mentionsIn(text) {
			// The longest reading that is anybody's is the right one.
			for _, reading := range m {
				replacement, another := r.whose(reading, row)
				if another {
					out.others = true
					break
				} else if replacement != "" {
					out.erased, cuts = true, append(cuts, cut{reading, replacement})
					break
				}
			}
		}
		slices.SortStableFunc(cuts, func(a, b cut) int { return a.start - b.start })
		var after strings.Builder
		done := 0
		for _, cut := range cuts {
			if cut.start >= done {
				after.WriteString(text[done:cut.start] + cut.replacement)
			}
			done = max(done, cut.end)
		}
		return after.String() + text[done:]
	})
	return out, err
}

// whose says what replaces a reading, or that it is another customer's. An address that
// an erased customer gave up is its new owner's in the new owner's rows, and in all that
// was written since they proved it.
func (r *redactor) whose(reading reading, row rowFacts) (replacement string, another bool) {
	for _, spelling := range reading.spellings {
		if replacement = r.erased[spelling]; replacement != "" {
			break
		}
	}
	for _, spelling := range reading.spellings {
		for _, owner := range r.owners[spelling] {
			earlier := replacement != "" && !row.writtenAt.IsZero() && row.writtenAt.Before(owner.Since)
			if owner.Customer.String() == row.customer || owner.Proven && !earlier {
				return "", true
			}
		}
	}
	return replacement, false
}

// rewriteJSON passes every key and string of a JSON text through change, a string with
// the nearest key above it. It returns the text itself if nothing changed.
func rewriteJSON(text string, change func(key, value string) string) (string, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var tree any
	if err := decoder.Decode(&tree); err != nil {
		return "", err
	}
	changed := false
	var walk func(key string, value any) any
	walk = func(key string, value any) any {
		switch value := value.(type) {
		case string:
			after := change(key, value)
			changed = changed || after != value
			return after
		case []any:
			for i := range value {
				value[i] = walk(key, value[i])
			}
		case map[string]any:
			object := make(map[string]any, len(value))
			taken := func(name string) bool {
				_, before := value[name]
				_, after := object[name]
				return before || after
			}
			for _, name := range slices.Sorted(maps.Keys(value)) {
				after := change("", name)
				if after != name {
					changed = true
					// Two keys that both become the mark must not lose a value.
					for n, stem := 2, after; taken(after); n++ {
						after = stem + " " + strconv.Itoa(n)
					}
				}
				object[after] = walk(name, value[name])
			}
			return object
		}
		return value
	}
	if tree = walk("", tree); !changed {
		return text, nil
	}
	out, err := json.Marshal(tree)
	return string(out), err
}
