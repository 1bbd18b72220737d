// Package session issues, finds and ends sessions, API keys and OAuth grants. Finding a
// known one reads memory only: each node keeps a cache that a feed of changes keeps true.
package session

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"
)

// Scope is how much a session may do.
type Scope string

// Only Full gets a token or reaches an upstream.
const (
	Enrolment Scope = "enrolment"
	Recovery  Scope = "recovery"
	Full      Scope = "full"
)

// OperatorLifetime is how long an operator's session lasts, used or not.
const OperatorLifetime = 8 * time.Hour

var (
	// ErrNone means that the request has no live session.
	ErrNone = errors.New("no session")
	// ErrUnavailable means that the answer cannot be known without the database.
	ErrUnavailable = errors.New("no recent word from the database")
)

// Session is a session and its subject at one moment. It may be shared between
// requests and is never changed: a change makes a new one.
type Session struct {
	ID uuid.UUID
	// Subject is the customer's id, or the operator's.
	Subject  uuid.UUID
	Operator bool
	// Passkey opened the session. It is zero after a backup code.
	Passkey uuid.UUID
	Scope   Scope
	Email   string
	Name    string
	// ExternalID is the app's own id for the customer, or "".
	ExternalID  string
	Roles       []string
	PaperCycles int
	// Language is the tag that the customer chose, if any.
	Language   string
	FreshUntil time.Time
	ExpiresAt  time.Time
	// Grants are an operator's permissions.
	Grants []Grant
	// Credential is set if this stands for an API key or an access token.
	Credential *Credential

	// The same values as the upstream's headers carry them.
	IDText, SubjectText, RolesText string

	ended      bool
	generation int32
	// version tells the sessions that an entry has held apart. It is zero for one that none holds.
	version uint64
}

// Grant is one permission that an operator holds.
type Grant struct {
	Permission string
	// Customer, if set, is the only customer whom it covers.
	Customer uuid.UUID
	// Expires is zero for a grant with no end.
	Expires time.Time
}

// Allows reports whether the session holds a permission over a customer, or, for
// the zero customer, over everything.
func (s *Session) Allows(permission string, customer uuid.UUID, now time.Time) bool {
	return slices.ContainsFunc(s.Grants, func(g Grant) bool {
		return g.Permission == permission && (g.Customer == uuid.Nil || g.Customer == customer) &&
			(g.Expires.IsZero() || now.Before(g.Expires))
	})
}

// HoldsUntil is when the session's last grant of a permission over everything runs
// out, or zero if one never does.
func (s *Session) HoldsUntil(permission string, now time.Time) time.Time {
	until := now
	for _, g := range s.Grants {
		if g.Permission != permission || g.Customer != uuid.Nil {
			continue
		}
		if g.Expires.IsZero() {
			return time.Time{}
		}
		if g.Expires.After(until) {
			until = g.Expires
		}
	}
	return until
}

// roleSets holds one copy of each combination of roles that anyone has, by its text.
var roleSets sync.Map

type roleSet struct {
	roles []string
	text  string
}

func roleSetOf(roles []string) *roleSet {
	text := strings.Join(roles, ",")
	known, _ := roleSets.LoadOrStore(text, &roleSet{roles, text})
	set, _ := known.(*roleSet)
	return set
}

// idLength is that of a UUID's text.
const idLength = 36

// withTexts fills in the texts. It makes as few objects as it can, since the
// collector visits each of them on every cycle, if the cache keeps the session whole.
func (s *Session) withTexts() *Session {
	all := s.ID.String() + s.Subject.String() + s.Email + s.ExternalID
	emailEnds := 2*idLength + len(s.Email)
	s.IDText, s.SubjectText, s.Email, s.ExternalID = all[:idLength], all[idLength:2*idLength], all[2*idLength:emailEnds], all[emailEnds:]
	set := roleSetOf(s.Roles)
	s.Roles, s.RolesText = set.roles, set.text
	return s
}

// Presence is one request's use of a session.
type Presence struct {
	*Session
	// BearerExpires is when the token that showed the session ends, in Unix
	// seconds. It is zero for a cookie.
	BearerExpires int64

	// freshUntil is earlier than the session's for a token issued before the
	// last step-up, which a thief of that token must not profit from.
	freshUntil time.Time
	cache      *Cache
	entry      *entry
}

// ByCookie reports whether the browser sent the credential by itself.
func (p *Presence) ByCookie() bool { return p.BearerExpires == 0 && p.Credential == nil }

// Fresh reports whether a passkey was used recently enough for a sensitive change.
func (p *Presence) Fresh(now time.Time) bool { return now.Before(p.freshUntil) }

// FreshnessEnds is when the credential that was presented stops being fresh.
func (p *Presence) FreshnessEnds() time.Time { return p.freshUntil }
