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

// assertion is what a session keeps of one. The rest of it follows from the session.
type assertion struct {
	scope      unique.Handle[assertionScope]
	signature  string
	freshUntil int64
	// issued is in Unix seconds, and renewAt in Unix nanoseconds.
	issued, renewAt int64
	// next is the session's assertion for another host or credential.
	next *assertion
}

// assertionScope is the part that many sessions share: the host, and Manager.signing.
type assertionScope struct{ host, signing string }

// PaperGate reports whether the customer has met the paper-first gate.
func (m *Manager) PaperGate(s *Session) bool { return m.config.MeetsPaperGate(int64(s.PaperCycles)) }

// Token signs a bearer token for a customer's full session.
func (m *Manager) Token(s *Session) (string, error) {
	if s.Scope != Full || s.Operator || s.Credential != nil {
		return "", errors.New("only a customer's full session gets a token")
	}
	now := m.config.Clock()
	// It ends no later than the session would if it were never used again.
	expires := now.Add(min(m.config.TokenTTL, m.config.SessionIdle, s.ExpiresAt.Sub(now)))
	return m.keys.Sign(&token.Claims{
		RegisteredClaims: jwt.RegisteredClaims{
			Subject: s.SubjectText, IssuedAt: jwt.NewNumericDate(now), ExpiresAt: jwt.NewNumericDate(expires),
		},
		Use: token.UseAccess, Audience: token.Audience, Session: s.ID, ExternalID: s.ExternalID, Tier: m.config.TierOf(s.Roles), Roles: s.Roles,
		PaperFirstGate: m.PaperGate(s), FreshUntil: s.FreshUntil.Unix(),
	})
}

func (m *Manager) assertionLife() time.Duration {
	return min(assertionTTL, m.config.TokenTTL, m.config.SessionIdle)
}

// Assertion returns the JWT that tells an upstream on host who is calling. It is
// signed once and reused for most of its life. It is as fresh as the credential that
// was presented, which may be a token from before the last step-up.
func (m *Manager) Assertion(p *Presence, host string, now time.Time) (string, error) {
	s, freshUntil := p.Session, p.freshUntil.Unix()
	a := m.signed(s, host, freshUntil, now)
	if a == nil {
		var err error
		if a, err = m.sign(s, host, freshUntil, now); err != nil {
			return "", err
		}
	}
	claims := m.claimsOf(s, a)
	return m.keys.WriteAssertion(&claims, a.signature), nil
}

// claimsOf must give the same claims whenever it is asked, or the signature would not fit.
func (m *Manager) claimsOf(s *Session, a *assertion) token.Assertion {
	claims := token.Assertion{
		Subject: s.SubjectText, Session: s.IDText, Host: a.scope.Value().host, Operator: s.Operator, Email: s.Email, ExternalID: s.ExternalID,
		Issued: a.issued, Expires: min(time.Unix(a.issued, 0).Add(m.assertionLife()).Unix(), s.ExpiresAt.Unix()), FreshUntil: a.freshUntil,
		Tier: m.config.TierOf(s.Roles), Roles: s.Roles, PaperFirstGate: m.PaperGate(s),
	}
	if s.Credential != nil {
		claims.Credential, claims.Client = string(s.Credential.Kind), s.Credential.Client
	}
	return claims
}

func (m *Manager) signed(s *Session, host string, freshUntil int64, now time.Time) *assertion {
	for a := s.assertions.Load(); a != nil; a = a.next {
		if a.scope.Value() == (assertionScope{host, m.signing}) && a.freshUntil == freshUntil && now.UnixNano() < a.renewAt {
			return a
		}
	}
	return nil
}

func (m *Manager) sign(s *Session, host string, freshUntil int64, now time.Time) (newest *assertion, err error) {
	s.signing.Lock()
	defer s.signing.Unlock()
	if a := m.signed(s, host, freshUntil, now); a != nil {
		return a, nil
	}
	// Renewal is spread, so that sessions which began together do not all come
	// due together. The second allows for exp being rounded down.
	life := m.assertionLife()
	reuse := life*8/10 + rand.N(life/10) - time.Second //nolint:gosec // jitter
	newest = &assertion{scope: unique.Make(assertionScope{host, m.signing}), freshUntil: freshUntil, issued: now.Unix(), renewAt: now.Add(reuse).UnixNano()}
	claims := m.claimsOf(s, newest)
	if newest.signature, err = m.keys.SignAssertion(&claims); err != nil {
		return nil, err
	}
	last, kept := newest, 1
	for a := s.assertions.Load(); a != nil && kept < maxAssertions; a = a.next {
		if a.scope.Value().host != host || a.freshUntil != freshUntil {
			other := *a
			other.next = nil
			last.next = &other
			last, kept = &other, kept+1
		}
	}
	s.assertions.Store(newest)
	return newest, nil
}
