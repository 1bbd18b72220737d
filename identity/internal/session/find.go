package session

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/token"
)

// ByCookie finds the live session of a customer's cookie, or of an operator's.
func (m *Manager) ByCookie(ctx context.Context, value string, operator bool, now time.Time) (Presence, error) {
	if len(value) != tokenLength {
		return Presence{}, ErrNone
	}
	c := m.cache
	if !c.Current() {
		return Presence{}, ErrUnavailable
	}
	hash := hashOf(value)
	c.mu.RLock()
	e := c.entries.withToken(hash)
	c.mu.RUnlock()
	e, s, err := c.resolve(ctx, e, func() lookup {
		return lookup{token: append([]byte(nil), hash[:]...)}
	}, now)
	if err != nil {
		return Presence{}, err
	}
	if s.Operator != operator || s.Credential != nil {
		return Presence{}, ErrNone
	}
	return Presence{Session: s, cache: c, entry: e, freshUntil: s.FreshUntil}, nil
}

// ByCredential finds the owner of an API key or an access token, as they are now. Only
// a token that was issued here can cost a query or a place in the cache.
func (m *Manager) ByCredential(ctx context.Context, kind Kind, raw string, now time.Time) (Presence, error) {
	if len(raw) != credentialLength {
		return Presence{}, ErrNone
	}
	c := m.cache
	if !c.Current() {
		return Presence{}, ErrUnavailable
	}
	hash := hashOf(raw)
	c.mu.RLock()
	e := c.entries.withToken(hash)
	_, gone := c.gone[hash]
	c.mu.RUnlock()
	if gone || e == nil && !issuedHere(raw, *c.salt.Load()) {
		return Presence{}, ErrNone
	}
	e, s, err := c.resolve(ctx, e, func() lookup {
		return lookup{token: append([]byte(nil), hash[:]...), credential: true}
	}, now)
	if err != nil {
		return Presence{}, err
	}
	if s.Credential.Kind != kind {
		return Presence{}, ErrNone
	}
	return Presence{Session: s, cache: c, entry: e, freshUntil: s.FreshUntil}, nil
}

// ByID finds a live session.
func (m *Manager) ByID(ctx context.Context, id uuid.UUID) (*Session, error) {
	_, s, err := m.byID(ctx, id, m.config.Clock())
	return s, err
}

func (m *Manager) byID(ctx context.Context, id uuid.UUID, now time.Time) (*entry, *Session, error) {
	c := m.cache
	if !c.Current() {
		return nil, nil, ErrUnavailable
	}
	c.mu.RLock()
	e := c.entries.withID(id)
	c.mu.RUnlock()
	return c.resolve(ctx, e, func() lookup { return lookup{id: new(id)} }, now)
}

// ByBearer finds the live session of a JWT. The roles are the session's as they
// are now, not as the token remembers them.
func (m *Manager) ByBearer(ctx context.Context, raw string, now time.Time) (Presence, error) {
	bearer, err := m.keys.Verify(raw, now)
	if err != nil {
		return Presence{}, ErrNone
	}
	p := Presence{BearerExpires: bearer.Expires, cache: m.cache, freshUntil: time.Unix(bearer.FreshUntil, 0).UTC()}
	p.entry, p.Session, err = m.byID(ctx, bearer.Session, now)
	if errors.Is(err, ErrUnavailable) {
		err = m.fromMemory(&p, bearer, now)
	}
	if err != nil {
		return Presence{}, err
	}
	if p.Operator || p.Credential != nil || p.Scope != Full || p.Subject != bearer.Subject {
		return Presence{}, ErrNone
	}
	return p, nil
}

// fromMemory keeps an issued token working while the database is away, unless the
// node had already heard something against it.
func (m *Manager) fromMemory(p *Presence, bearer *token.Bearer, now time.Time) error {
	c := m.cache
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, ended := c.ended[bearer.Session]; ended {
		return ErrNone
	}
	p.entry = c.place(bearer.Session, bearer.Subject, uuid.Nil)
	p.entry.touch(now)
	if p.Session = p.entry.session(); p.Session != nil {
		if p.ended {
			return ErrNone
		}
		return nil
	}
	if at, narrowed := c.narrowed[bearer.Subject]; narrowed && at >= bearer.Issued || c.allEnded >= bearer.Issued {
		return ErrUnavailable
	}
	s := &Session{
		ID: bearer.Session, Subject: bearer.Subject, Scope: Full, ExternalID: bearer.ExternalID, Roles: bearer.Roles,
		FreshUntil: p.freshUntil, ExpiresAt: time.Unix(bearer.Expires, 0).UTC(),
	}
	if bearer.PaperFirstGate {
		s.PaperCycles = m.config.PaperCycles
	}
	p.Session = s.withTexts()
	return nil
}
