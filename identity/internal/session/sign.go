package session

import (
	"errors"
	"math/rand/v2"
	"time"
	"unique"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/identity/internal/token"
)

const (
	assertionTTL = 5 * time.Minute
	// maxAssertions is how many assertions one session keeps.
	maxAssertions = 8
)

type assertion struct {
	host, signing, token string
	renewAt, freshUntil  int64
	// next is the session's assertion for another host or credential.
	next *assertion
}

// PaperGate reports whether the customer has met the paper-first gate.
func (m *Manager) PaperGate(s *Session) bool { return m.config.MeetsPaperGate(int64(s.PaperCycles)) }

// Token signs a bearer token for a customer's full session.
func (m *Manager) Token(s *Session) (string, error) {
	if s.Scope != Full || s.Operator || s.Credential != nil {
		return "", errors.New("only a customer's full session gets a token")
	}
	claims := m.claims(s, m.config.Clock(), m.config.TokenTTL)
	claims.Use, claims.Audience = token.UseAccess, token.Audience
	return m.keys.Sign(claims)
}

// claims end no later than the session would if it were never used again.
func (m *Manager) claims(s *Session, now time.Time, ttl time.Duration) *token.Claims {
	expires := now.Add(min(ttl, m.config.SessionIdle, s.ExpiresAt.Sub(now)))
	return &token.Claims{
		RegisteredClaims: jwt.RegisteredClaims{
			Subject: s.SubjectText, IssuedAt: jwt.NewNumericDate(now), ExpiresAt: jwt.NewNumericDate(expires),
		},
		Session: s.ID, Operator: s.Operator, ExternalID: s.ExternalID, Tier: m.config.TierOf(s.Roles), Roles: s.Roles,
		PaperFirstGate: m.PaperGate(s), FreshUntil: s.FreshUntil.Unix(),
	}
}

// Assertion returns the JWT that tells an upstream on host who is calling. It is
// signed once and reused for most of its life. It is as fresh as the credential that
// was presented, which may be a token from before the last step-up.
func (m *Manager) Assertion(p *Presence, host string, now time.Time) (string, error) {
	s, freshUntil := p.Session, p.freshUntil.Unix()
	if signed := m.signed(s, host, freshUntil, now); signed != "" {
		return signed, nil
	}
	s.signing.Lock()
	defer s.signing.Unlock()
	if signed := m.signed(s, host, freshUntil, now); signed != "" {
		return signed, nil
	}
	ttl := min(assertionTTL, m.config.TokenTTL, m.config.SessionIdle)
	claims := m.claims(s, now, ttl)
	claims.Use, claims.Audience, claims.Email, claims.FreshUntil = token.UseAssertion, host, s.Email, freshUntil
	if s.Credential != nil {
		claims.Credential, claims.Client = string(s.Credential.Kind), s.Credential.Client
	}
	signed, err := m.keys.Sign(claims)
	if err != nil {
		return "", err
	}
	// Renewal is spread, so that sessions which began together do not all come
	// due together. The second allows for exp being rounded down.
	reuse := ttl*8/10 + rand.N(ttl/10) - time.Second //nolint:gosec // jitter
	newest := &assertion{host: unique.Make(host).Value(), signing: m.signing, token: signed, renewAt: now.Add(reuse).UnixNano(), freshUntil: freshUntil}
	last, kept := newest, 1
	for a := s.assertions.Load(); a != nil && kept < maxAssertions; a = a.next {
		if a.host != host || a.freshUntil != freshUntil {
			last.next = &assertion{host: a.host, signing: a.signing, token: a.token, renewAt: a.renewAt, freshUntil: a.freshUntil}
			last, kept = last.next, kept+1
		}
	}
	s.assertions.Store(newest)
	return signed, nil
}

func (m *Manager) signed(s *Session, host string, freshUntil int64, now time.Time) string {
	for a := s.assertions.Load(); a != nil; a = a.next {
		if a.host == host && a.freshUntil == freshUntil && a.signing == m.signing && now.UnixNano() < a.renewAt {
			return a.token
		}
	}
	return ""
}
