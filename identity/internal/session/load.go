package session

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const loadTimeout = 3 * time.Second

// never is the expiry of what has none.
var never = time.Date(9999, time.December, 31, 0, 0, 0, 0, time.UTC)

// lookup names a session by one of its keys.
type lookup struct {
	token []byte
	id    *uuid.UUID
	// credential says that the keys are those of a credential's token.
	credential bool
}

// stored is what an entry takes from a row, beside the session.
type stored struct {
	id, credential uuid.UUID
	token          []byte
	// seen is the last use in Unix nanoseconds, or zero.
	seen int64
}

// load is a query in flight. A change that is applied meanwhile may be newer than
// the row that the query returns, so the feed notes it here.
type load struct {
	changed []uuid.UUID
	reset   bool
}

// load reads a session into the cache, live or not.
func (c *Cache) load(ctx context.Context, query lookup) (*entry, *Session, error) {
	ctx, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	for {
		l := &load{}
		c.mu.Lock()
		c.loads[l] = struct{}{}
		c.mu.Unlock()

		s, row, err := read(ctx, c.db.Queries, query)

		var e *entry
		c.mu.Lock()
		delete(c.loads, l)
		if err == nil && !l.reset && !slices.Contains(l.changed, s.Subject) {
			e, s = c.keep(s, row)
		} else if store.NoRows(err) && query.credential && query.token != nil && len(c.gone) < maxGone {
			c.gone[tokenHash(query.token)] = struct{}{}
		}
		c.mu.Unlock()

		switch {
		case store.NoRows(err):
			return nil, nil, ErrNone
		case err != nil:
			return nil, nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
		case e != nil:
			return e, s, nil
		}
	}
}

// keep stores a session that was just read. The caller holds mu.
func (c *Cache) keep(s *Session, row stored) (*entry, *Session) {
	e := c.place(row.id, s.Subject, row.credential)
	var hash tokenHash
	copy(hash[:], row.token)
	c.entries.setToken(e, hash)
	e.saved.Store(row.seen)
	if row.seen > e.seen.Load() {
		e.seen.Store(row.seen)
	}
	return e, e.fill(s)
}

func read(ctx context.Context, q *store.Queries, query lookup) (*Session, stored, error) {
	if query.credential {
		return readCredential(ctx, q, query)
	}
	row, err := q.LoadSession(ctx, query.token, query.id)
	if err != nil {
		return nil, stored{}, err
	}
	s := &Session{
		ID: row.ID, Scope: Scope(row.Scope), Email: row.Email, Name: row.Name, ExternalID: row.ExternalID, Roles: row.Roles, PaperCycles: int(row.PaperCycles),
		FreshUntil: row.FreshUntil, ExpiresAt: row.ExpiresAt, Language: row.Language, ended: row.Ended, generation: row.Generation,
	}
	if row.PasskeyID != nil {
		s.Passkey = *row.PasskeyID
	}
	if row.OperatorID != nil {
		s.Subject, s.Operator = *row.OperatorID, true
		if s.Roles, s.Grants, err = RightsOf(ctx, q, s.Subject); err != nil {
			return nil, stored{}, err
		}
	} else {
		s.Subject = *row.CustomerID
	}
	return s.withTexts(), stored{id: row.ID, token: row.TokenHash, seen: row.LastSeenAt.UnixNano()}, nil
}

func readCredential(ctx context.Context, q *store.Queries, query lookup) (*Session, stored, error) {
	row, err := q.LoadCredential(ctx, query.token, query.id)
	if err != nil {
		return nil, stored{}, err
	}
	s := &Session{
		ID: row.ID, Subject: row.CustomerID, Scope: Full, Email: row.Email, Name: row.DisplayName, ExternalID: row.ExternalID, Roles: row.Roles,
		PaperCycles: int(row.PaperCycles), FreshUntil: time.Unix(0, 0).UTC(), ExpiresAt: *cmp.Or(row.ExpiresAt, &never), ended: !row.Open, generation: row.Generation,
		Credential: &Credential{Kind: Kind(row.Kind), Resource: row.Resource, Scope: row.Scope, Issued: row.IssuedAt, Expires: *cmp.Or(row.TokenExpiresAt, &never)},
	}
	if s.Credential.Kind == OAuth {
		s.Credential.Client = row.Name
	}
	kept := stored{id: row.TokenID, credential: row.ID, token: row.TokenHash}
	if row.LastUsedAt != nil {
		kept.seen = row.LastUsedAt.UnixNano()
	}
	return s.withTexts(), kept, nil
}

// RightsOf reads an operator's roles and permissions. It lists a role only if the grant
// covers everything and never ends, because a cached role has no expiry. Any other grant
// gives its permissions alone.
func RightsOf(ctx context.Context, q *store.Queries, operator uuid.UUID) (roles []string, grants []Grant, err error) {
	rows, err := q.OperatorGrants(ctx, operator)
	roles = []string{}
	for _, row := range rows {
		if row.ExpiresAt == nil {
			roles = append(roles, row.Role)
		}
		if row.Permission == nil {
			continue
		}
		grant := Grant{Permission: *row.Permission}
		if row.CustomerID != nil {
			grant.Customer = *row.CustomerID
		}
		if row.ExpiresAt != nil {
			grant.Expires = *row.ExpiresAt
		}
		grants = append(grants, grant)
	}
	return slices.Compact(roles), grants, err
}
