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

// assertion is what an entry keeps of one. The rest of it follows from the session.
type assertion struct {
	scope unique.Handle[assertionScope]
	// next is the session's assertion for another host or credential.
	next *assertion
	// The signature is long, or else short, which has ES256's size.
	long       []byte
	short      [64]byte
	freshUntil int64
	// issued is in Unix seconds, and renewAt in Unix nanoseconds.
	issued, renewAt int64
}

func (a *assertion) signature() []byte {
	if a.long != nil {
		return a.long
	}
	return a.short[:]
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
	a, found := m.signed(p, host, now)
	if !found {
		var err error
		if a, err = m.sign(p, host, now); err != nil {
			return "", err
		}
	}
	claims := m.claimsOf(p.Session, &a)
	return m.keys.WriteAssertion(&claims, a.signature()), nil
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

// assertions yields those of the presence's session, unless it has changed. The caller holds the entry's mu.
func (p *Presence) assertions(yield func(*assertion) bool) {
	if p.entry.held.version != p.version || p.entry.assertion.renewAt == 0 {
		return
	}
	for a := &p.entry.assertion; a != nil && yield(a); {
		a = a.next
	}
}

func (m *Manager) signed(p *Presence, host string, now time.Time) (_ assertion, found bool) {
	p.entry.mu.Lock()
	defer p.entry.mu.Unlock()
	for a := range p.assertions {
		if a.scope.Value() == (assertionScope{host, m.signing}) && a.freshUntil == p.freshUntil.Unix() && now.UnixNano() < a.renewAt {
			return *a, true
		}
	}
	return assertion{}, false
}

func (m *Manager) sign(p *Presence, host string, now time.Time) (assertion, error) {
	if p.version != 0 {
		p.entry.signing.Lock()
		defer p.entry.signing.Unlock()
		if a, found := m.signed(p, host, now); found {
			return a, nil
		}
	}
	// Renewal is spread, so that sessions which began together do not all come
	// due together. The second allows for exp being rounded down.
	life := m.assertionLife()
	reuse := life*8/10 + rand.N(life/10) - time.Second //nolint:gosec // jitter
	a := assertion{scope: unique.Make(assertionScope{host, m.signing}), freshUntil: p.freshUntil.Unix(), issued: now.Unix(), renewAt: now.Add(reuse).UnixNano()}
	claims := m.claimsOf(p.Session, &a)
	signature, err := m.keys.SignAssertion(&claims)
	if err != nil {
		return assertion{}, err
	}
	if copy(a.short[:], signature); len(signature) != len(a.short) {
		a.long = signature
	}
	p.keepAssertion(a)
	return a, nil
}

// keepAssertion does nothing if the entry does not hold the session that was signed for.
func (p *Presence) keepAssertion(newest assertion) {
	e := p.entry
	e.mu.Lock()
	defer e.mu.Unlock()
	if p.version == 0 || e.held.version != p.version {
		return
	}
	last, kept := &newest, 1
	for a := range p.assertions {
		if kept < maxAssertions && (a.scope.Value().host != newest.scope.Value().host || a.freshUntil != newest.freshUntil) {
			other := *a
			other.next, last.next = nil, &other
			last, kept = &other, kept+1
		}
	}
	e.assertion = newest
}
