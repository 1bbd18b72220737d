package privacy

import (
	"context"
	"encoding/hex"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// shortestName keeps a name such as "e" from blanking every word of that letter.
const shortestName = 3

// freeText are the keys, in rows of our own, whose values an operator typed.
var freeText = []string{"reason", "note", "summary", "query", "ticket"}

// scrubber takes one person out of rows.
type scrubber struct {
	person    erasedPerson
	pseudonym string
	chain     *auditchain.Chain
	// id matches with or without dashes, and amid other hexadecimal digits.
	id *regexp.Regexp
	// name is nil if it is too short to look for.
	name *regexp.Regexp
	// erased says what replaces each spelling of the address, and each Stripe id.
	erased map[string]string
}

func (u *upkeep) newScrubber(person erasedPerson) (s *scrubber, err error) {
	pseudonym := PseudonymPrefix + hex.EncodeToString(u.env.Keyring.Current().MAC("pseudonym", person.ID.String())[:16])
	s = &scrubber{person: person, pseudonym: pseudonym, chain: u.chain, erased: map[string]string{}}
	s.id = regexp.MustCompile("(?i)" + strings.ReplaceAll(person.ID.String(), "-", "-?"))
	for _, identifier := range person.identifiers() {
		s.erased[identifier] = mark
	}
	if utf8.RuneCountInString(person.Name) >= shortestName || len(person.Name) >= 2*shortestName {
		s.name, err = regexp.Compile("(?i)" + regexp.QuoteMeta(person.Name))
	}
	return s, err
}

// rewriteOwnPage rewrites a page of the person's own rows, and reports whether more may be left.
func (s *scrubber) rewriteOwnPage(ctx context.Context, tx *store.Tx) (more bool, err error) {
	rows, err := tx.AuditRowsOf(ctx, s.person.ID.String(), pageSize)
	if err != nil {
		return false, err
	}
	return len(rows) == pageSize, s.rewrite(ctx, tx, rows)
}

// rewriteByID rewrites the rows with these ids.
func (s *scrubber) rewriteByID(ctx context.Context, tx *store.Tx, ids []int64) error {
	if len(ids) == 0 {
		return nil
	}
	found, err := tx.AuditRowsByID(ctx, ids)
	if err != nil {
		return err
	}
	rows := make([]store.AuditRowsOfRow, len(found))
	for i, row := range found {
		rows[i] = store.AuditRowsOfRow(row)
	}
	return s.rewrite(ctx, tx, rows)
}

func (s *scrubber) rewrite(ctx context.Context, tx *store.Tx, rows []store.AuditRowsOfRow) error {
	// Nobody else's claim counts in the person's own rows.
	mentioned := identifiers{}
	for _, row := range slices.DeleteFunc(slices.Clone(rows), s.owns) {
		if err := mentioned.collect(row.Metadata); err != nil {
			return err
		}
	}
	shared, err := newRedactor(ctx, tx.Queries, s.erased, mentioned, s.person.ID)
	if err != nil {
		return err
	}
	var rewrites []auditchain.Rewrite
	for _, row := range rows {
		before := auditchain.Content{CustomerID: row.CustomerID, Metadata: row.Metadata}
		after, r := before, shared
		if s.owns(row) {
			after.CustomerID, r = &s.pseudonym, &redactor{erased: s.erased}
		}
		if after.Metadata, err = s.scrub(row, r); err != nil {
			return err
		}
		if after != before {
			rewrites = append(rewrites, auditchain.Rewrite{Row: row.ID, Before: before, After: after})
		}
	}
	return s.chain.Erase(ctx, tx, rewrites)
}

func (s *scrubber) owns(row store.AuditRowsOfRow) bool {
	return row.CustomerID != nil && *row.CustomerID == s.person.ID.String()
}

// scrub returns what is left of a row's metadata.
func (s *scrubber) scrub(row store.AuditRowsOfRow, r *redactor) (string, error) {
	own, byService := s.owns(row), strings.HasPrefix(row.Actor, "service:")
	if own && byService && row.Metadata != "{}" {
		return dropped, nil
	}
	withoutID, err := rewriteJSON(row.Metadata, func(_, text string) string { return s.id.ReplaceAllLiteralString(text, s.pseudonym) })
	if err != nil {
		return "", err
	}
	facts := rowFacts{writtenAt: row.At}
	if row.CustomerID != nil {
		facts.customer = *row.CustomerID
	}
	out, err := r.redact(withoutID, facts)
	// A customer chooses their name, and others may share it. So it goes only from their
	// own rows, which include one about no customer that identifies them and nobody else.
	own = own || row.CustomerID == nil && (out.erased || withoutID != row.Metadata) && !out.others
	if err != nil || !own || s.name == nil {
		return out.metadata, err
	}
	return rewriteJSON(out.metadata, func(key, text string) string {
		if byService || slices.Contains(freeText, key) {
			return replaceWords(s.name, text)
		}
		return text
	})
}

// replaceWords replaces the matches that are not part of a longer word.
func replaceWords(pattern *regexp.Regexp, text string) string {
	var out strings.Builder
	done := 0
	for _, at := range pattern.FindAllStringIndex(text, -1) {
		before, _ := lastChar(text[:at[0]])
		after, _ := utf8.DecodeRuneInString(text[at[1]:])
		if !inWord(before) && !inWord(after) {
			out.WriteString(text[done:at[0]] + mark)
			done = at[1]
		}
	}
	return out.String() + text[done:]
}
