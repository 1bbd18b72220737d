package session

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Kind is a kind of credential: something that a customer gives a program, and that
// outlives the session which made it.
type Kind string

// An API key has one token, which is the key. An OAuth grant has access tokens.
const (
	APIKey Kind = "api_key"
	OAuth  Kind = "oauth"
)

// Credential describes the token behind a Session that is no sign-in. That Session's ID
// is the key's or the grant's.
type Credential struct {
	Kind Kind
	// Client, Resource and Scope are an access token's.
	Client, Resource, Scope string
	// Expires ends the token's use for new requests. Those in flight last as long as
	// the key or the grant does.
	Issued, Expires time.Time
}

func (s *Session) tokenExpired(now time.Time) bool {
	return s.Credential != nil && !now.Before(s.Credential.Expires)
}

// OpenCredential makes a key or a grant for the customer of a session, and audits it.
// The name is the key's, or the client's id. The customer's row must be locked.
func (m *Manager) OpenCredential(ctx context.Context, tx *store.Tx, by *Session, kind Kind, name string, expires *time.Time) (uuid.UUID, error) {
	if by.Scope != Full || by.Operator || by.Credential != nil {
		return uuid.Nil, ErrNone
	}
	id, err := uuid.NewV7()
	if err != nil {
		return id, err
	}
	// With the session's generation, one that is made while revoke_all acts is ended too.
	return id, tx.Later.OpenCredential(ctx, store.OpenCredentialParams{
		ID: id, Kind: string(kind), CustomerID: by.Subject, Name: name, Generation: by.generation, Now: m.config.Clock(), ExpiresAt: expires,
		SessionID: by.ID, Dimension: string(audit.Customer.Dimension), Actor: audit.Customer.Name,
	})
}

// ExtendCredential moves a grant's expiry, and reports false if the grant is over.
// It locks the row, so nothing ends the grant before the transaction does.
func (m *Manager) ExtendCredential(ctx context.Context, tx *store.Tx, id uuid.UUID, expires time.Time) (bool, error) {
	extended, err := tx.ExtendCredential(ctx, store.ExtendCredentialParams{ID: id, ExpiresAt: expires, Now: m.config.Clock()})
	return extended > 0, err
}

// Token describes a token to issue.
type Token struct {
	Kind            Kind
	Credential      uuid.UUID
	Resource, Scope string
	// Expires is nil for a token that lasts as long as its credential.
	Expires *time.Time
}

// IssueToken returns a new token, which is stored nowhere.
func (m *Manager) IssueToken(ctx context.Context, tx *store.Tx, t Token) (string, error) {
	salt := m.cache.salt.Load()
	if salt == nil {
		return "", ErrUnavailable
	}
	id, err := uuid.NewV7()
	if err != nil {
		return "", err
	}
	raw := newToken(t.Kind, *salt)
	hash := hashOf(raw)
	return raw, tx.Later.InsertCredentialToken(ctx, store.InsertCredentialTokenParams{
		ID: id, TokenHash: hash[:], CredentialID: t.Credential, Resource: t.Resource, Scope: t.Scope, Now: m.config.Clock(), ExpiresAt: t.Expires,
	})
}

// CredentialEnding chooses credentials of one customer to end: all of them, unless
// Kind, ID or Name narrows the choice.
type CredentialEnding struct {
	Customer, ID uuid.UUID
	Kind         Kind
	Name         string
	Actor        audit.Actor
	Reason       string
}

// EndCredentials ends keys and grants, with an audit row each, and returns how many.
// Call it inside Tx.
func (m *Manager) EndCredentials(ctx context.Context, tx *store.Tx, e CredentialEnding) (int64, error) {
	tx.Narrowed = append(tx.Narrowed, e.Customer)
	return tx.EndCredentials(ctx, e.params(m.config.Clock()))
}

func (e CredentialEnding) params(now time.Time) store.EndCredentialsParams {
	return store.EndCredentialsParams{
		Now: now, CustomerID: e.Customer, ID: store.OrNull(e.ID), Kind: string(e.Kind), Name: e.Name,
		Dimension: string(e.Actor.Dimension), Actor: e.Actor.Name, OnBehalfOf: e.Actor.OnBehalfOf, Reason: e.Reason,
	}
}

// LastUse is the later of a credential's saved last use and its last on this node,
// which may not be saved yet. It is nil for one that was never used.
func (m *Manager) LastUse(customer, credential uuid.UUID, saved *time.Time) *time.Time {
	c := m.cache
	c.mu.RLock()
	defer c.mu.RUnlock()
	for e := c.entries.firstOf(customer); e != nil; e = e.sibling {
		if seen := e.seen.Load(); e.credential == credential && seen > 0 && (saved == nil || seen > saved.UnixNano()) {
			saved = new(time.Unix(0, seen).UTC())
		}
	}
	return saved
}
