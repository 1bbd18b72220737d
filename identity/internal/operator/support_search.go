package operator

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// A search matches the start of these keys. Each has an index on (key, id), so a page of
// results is a short walk of that index, however many customers there are.
const (
	byEmail    = `(email COLLATE "C")`
	byDomain   = `(split_part(email, '@', 2) COLLATE "C")`
	byName     = `(lower(display_name) COLLATE "C")`
	byLastName = `(lower(regexp_replace(display_name, '^.* ', '')) COLLATE "C")`
)

// An address that the first release stored in another spelling is found by these. Such
// rows are few, and have an index of their own.
const (
	byCanonicalEmail  = `(canonical_email COLLATE "C")`
	byCanonicalDomain = `(split_part(canonical_email, '@', 2) COLLATE "C")`
	notASCII          = `email ~ '[^ -~]'`
)

// walk is one ordered run of results. A search is its walks, one after another.
type walk struct {
	key, where string
	descending bool
}

// walksFor plans a search. The SQL is built from constants alone; the text goes in
// as a parameter.
func walksFor(text string) (walks []walk, args pgx.NamedArgs) {
	if id, err := uuid.Parse(text); err == nil {
		return []walk{{key: "created_at", where: "(id = @id OR external_id = @term)"}}, pgx.NamedArgs{"id": id.String(), "term": text}
	} else if text == "" {
		return []walk{{key: "created_at", where: "true", descending: true}}, pgx.NamedArgs{}
	}
	walks, whole := []walk{{key: "created_at", where: "external_id = @whole"}}, text
	canonical := mail.Canonical(text)
	keys, canonicalKey := []string{byEmail, byName, byLastName}, byCanonicalEmail
	if domain, ok := strings.CutPrefix(canonical, "@"); ok {
		keys, canonicalKey = []string{byDomain}, byCanonicalDomain
		text, canonical = strings.TrimPrefix(text, "@"), domain
	}
	shownAlready := " AND external_id IS DISTINCT FROM @whole"
	add := func(key, term, only string) {
		starts := fmt.Sprintf("(%[1]s >= %[2]s AND %[1]s < %[2]s || '\U0010FFFF')", key, term)
		walks = append(walks, walk{key: key, where: starts + only + shownAlready})
		shownAlready += " AND NOT " + starts
	}
	for _, key := range keys {
		add(key, "lower(@term::text)", "")
	}
	// The database's lower() may know ASCII alone.
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		add(keys[0], "@canonical::text", "")
	}
	add(canonicalKey, "@canonical::text", " AND "+notASCII)
	return walks, pgx.NamedArgs{"term": text, "canonical": canonical, "whole": whole}
}

func (w walk) sql(resume bool) string {
	beyond, order := ">", "ASC"
	if w.descending {
		beyond, order = "<", "DESC"
	}
	if resume {
		w.where += fmt.Sprintf(" AND (%[1]s, id) %[2]s ((SELECT %[1]s FROM queue_customers WHERE id = @after), @after)", w.key, beyond)
	}
	return fmt.Sprintf(`SELECT id, email, display_name, created_at, email_verified_at, enrolled_at, suspended_at, erase_requested_at
		FROM queue_customers WHERE %s ORDER BY %s %[3]s, id %[3]s LIMIT @size`, w.where, w.key, order)
}

// searchCursor names a customer by id, so that no address goes into a URL.
type searchCursor struct {
	walk int
	id   uuid.UUID
}

func parseSearchCursor(cursor string) (searchCursor, error) {
	walk, id, _ := strings.Cut(cursor, ".")
	number, badWalk := strconv.ParseUint(walk, 10, 8)
	parsed, badID := uuid.Parse(id)
	return searchCursor{int(number), parsed}, errors.Join(badWalk, badID)
}

type customerMatch struct {
	ID            uuid.UUID `json:"id"`
	Email         string    `json:"email"`
	EmailVerified bool      `json:"email_verified"`
	DisplayName   string    `json:"display_name"`
	Status        string    `json:"status" jsonschema:"enrolling, active, suspended or erasing."`
	CreatedAt     time.Time `json:"created_at"`

	walk int
}

type searchReply struct {
	Customers []customerMatch `json:"customers"`
	Cursor    string          `json:"cursor,omitempty"`
}

func searchCustomers(c *api.Call, _ api.Nothing) (out searchReply, err error) {
	text, err := api.Text("q", c.Request.URL.Query().Get("q"), 254)
	if err != nil {
		return out, err
	}
	from, size, err := api.Page(c, parseSearchCursor)
	if err != nil {
		return out, err
	}
	matches, err := findCustomers(c, text, from, int(size)+1)
	if err != nil {
		return out, err
	}
	out.Customers, out.Cursor = api.Cut(matches, size, func(m customerMatch) string { return fmt.Sprintf("%d.%s", m.walk, m.ID) })
	// What was typed may be an address, which an audit row must not hold.
	return out, c.RecordAlone(c, audit.Event{Action: "operator.searched", Actor: c.Actor(),
		Details: audit.Details{"results": strconv.Itoa(len(out.Customers))}})
}

func findCustomers(c *api.Call, text string, from *searchCursor, want int) ([]customerMatch, error) {
	walks, args := walksFor(text)
	first := 0
	if from != nil {
		if _, err := c.DB.Customer(c, from.id); store.NoRows(err) || from.walk >= len(walks) {
			return nil, api.ErrCursor
		} else if err != nil {
			return nil, err
		}
		args["after"], first = from.id, from.walk
	}
	matches := []customerMatch{}
	for i := first; i < len(walks) && len(matches) < want; i++ {
		args["size"] = want - len(matches)
		rows, _ := c.DB.Pool.Query(c, walks[i].sql(from != nil && i == first), args) // CollectRows returns the error
		found, err := pgx.CollectRows(rows, pgx.RowToStructByNameLax[store.QueueCustomer])
		if err != nil {
			return nil, err
		}
		for _, row := range found {
			matches = append(matches, customerMatch{row.ID, row.Email, row.EmailVerifiedAt != nil, row.DisplayName, account.StatusOf(row), row.CreatedAt, i})
		}
	}
	return matches, nil
}
