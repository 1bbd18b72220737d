// Package token signs and verifies JWTs: bearer tokens for clients, ID tokens, and
// assertions for upstreams.
package token

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Audience is the aud of every bearer token.
const Audience = "urn:queue-origin:api"

// The values of token_use. Only the first is accepted as a bearer token.
const (
	UseAccess    = "access"
	useAssertion = "assertion"
)

const maxLength = 8 << 10

// ErrInvalid is a token that is not ours, or no longer good.
var ErrInvalid = errors.New("invalid token")

// Claims are a bearer token's contents.
type Claims struct {
	jwt.RegisteredClaims
	// Audience shadows the embedded field, which would be written as an array.
	Audience       string    `json:"aud"`
	Use            string    `json:"token_use"`
	Session        uuid.UUID `json:"sid"`
	Operator       bool      `json:"operator,omitempty"`
	ExternalID     string    `json:"external_id,omitempty"`
	Tier           string    `json:"tier"`
	Roles          []string  `json:"roles"`
	PaperFirstGate bool      `json:"paper_first_gate"`
	FreshUntil     int64     `json:"fresh_until"`
}

// GetAudience implements jwt.Claims.
func (c *Claims) GetAudience() (jwt.ClaimStrings, error) {
	return jwt.ClaimStrings{c.Audience}, nil
}

// Keys are the signing key, the assertion key and, during a rotation of either, the previous one or the next.
type Keys struct {
	config  *config.Config
	current *key
	// asserting is current, unless there is an assertion_key.
	asserting *key
	previous  *key
	next      *key
	// overlapEnds is in Unix nanoseconds, and zero until the database has told.
	overlapEnds atomic.Int64
	parser      *jwt.Parser
	verified    verifiedCache
}

// New parses the configured keys.
func New(cfg *config.Config) (*Keys, error) {
	current, err := privateKey("signing_key", cfg.SigningKey, jwt.SigningMethodRS256, "an RSA key")
	if err != nil {
		return nil, err
	}
	k := &Keys{config: cfg, current: current, asserting: current, parser: jwt.NewParser(
		jwt.WithValidMethods([]string{"RS256"}), jwt.WithIssuer(cfg.Origins[0]), jwt.WithAudience(Audience),
		jwt.WithExpirationRequired(), jwt.WithStrictDecoding(), jwt.WithTimeFunc(cfg.Clock),
	)}
	if cfg.AssertionKey != "" {
		if k.asserting, err = privateKey("assertion_key", cfg.AssertionKey, jwt.SigningMethodES256, "a P-256 key"); err != nil {
			return nil, err
		}
	}
	if k.next, err = otherKey("next_key", cfg.NextKey, current, k.asserting); err != nil {
		return nil, err
	}
	if k.previous, err = otherKey("previous_key", cfg.PreviousKey, current, k.asserting, k.next); err != nil {
		return nil, err
	}
	return k, nil
}

func privateKey(option, written string, method jwt.SigningMethod, kind string) (*key, error) {
	parsed, err := parseKey(written)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", option, err)
	case parsed.method != method:
		return nil, fmt.Errorf("%s: this is not %s; `queue-origin keygen` makes one", option, kind)
	case parsed.private == nil:
		return nil, fmt.Errorf("%s: this is a public key; give the private one", option)
	}
	return parsed, nil
}

// otherKey parses an optional key. It returns nil for one that is already known.
func otherKey(option, written string, known ...*key) (*key, error) {
	if written == "" {
		return nil, nil
	}
	parsed, err := parseKey(written)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", option, err)
	}
	if slices.ContainsFunc(known, func(k *key) bool { return k != nil && k.jwk.ID == parsed.jwk.ID }) {
		return nil, nil
	}
	return parsed, nil
}

// BeginOverlap learns when the previous key stops being accepted. The window is
// counted from when any node first saw this pair of keys, so a restart does not
// reopen it.
func (k *Keys) BeginOverlap(ctx context.Context, db *store.DB) error {
	if k.previous == nil {
		return nil
	}
	successor := k.current
	if k.previous.method != successor.method {
		successor = k.asserting
	}
	began, err := db.BeginKeyRotation(ctx, store.BeginKeyRotationParams{
		PreviousKid: k.previous.jwk.ID, CurrentKid: successor.jwk.ID, BeganAt: k.config.Clock(),
	})
	if err != nil {
		return err
	}
	k.overlapEnds.Store(began.Add(k.config.KeyOverlap).UnixNano())
	return nil
}

func (k *Keys) overlapping(now time.Time) bool {
	return now.UnixNano() < k.overlapEnds.Load()
}

// AssertionKeyID is the kid of the key that signs assertions.
func (k *Keys) AssertionKeyID() string { return k.asserting.jwk.ID }

// Public lists the keys that verify tokens now.
func (k *Keys) Public() []JWK {
	public := []JWK{k.current.jwk}
	if k.asserting != k.current {
		public = append(public, k.asserting.jwk)
	}
	if k.overlapping(k.config.Clock()) {
		public = append(public, k.previous.jwk)
	}
	if k.next != nil {
		public = append(public, k.next.jwk)
	}
	return public
}

// Sign sets the issuer and signs.
func (k *Keys) Sign(claims *Claims) (string, error) {
	claims.Issuer = k.config.Origins[0]
	token := jwt.NewWithClaims(jwt.SigningMethodRS256, claims)
	token.Header["kid"] = k.current.jwk.ID
	return token.SignedString(k.current.private)
}

// Ours reports whether a bearer token names one of our keys, as opposed to being
// an app's own. It verifies nothing.
func (k *Keys) Ours(raw string) bool {
	for _, known := range [...]*key{k.current, k.asserting, k.previous, k.next} {
		if known != nil && strings.HasPrefix(raw, known.header) {
			return true
		}
	}
	return false
}

// Bearer is what a verified bearer token says. It is shared: do not change it.
type Bearer struct {
	Subject, Session            uuid.UUID
	ExternalID                  string
	Roles                       []string
	PaperFirstGate              bool
	Issued, FreshUntil, Expires int64

	byPreviousKey bool
}

// Verify checks a bearer token. One that was seen before costs a hash.
func (k *Keys) Verify(raw string, now time.Time) (*Bearer, error) {
	if len(raw) > maxLength {
		return nil, ErrInvalid
	}
	digest := digestOf(raw)
	bearer := k.verified.get(digest)
	if bearer == nil {
		if bearer = k.parse(raw); bearer == nil {
			return nil, ErrInvalid
		}
		k.verified.put(digest, bearer, now)
	}
	if now.Unix() >= bearer.Expires || bearer.byPreviousKey && !k.overlapping(now) {
		return nil, ErrInvalid
	}
	return bearer, nil
}

func (k *Keys) parse(raw string) *Bearer {
	var claims Claims
	var signer *key
	_, err := k.parser.ParseWithClaims(raw, &claims, func(t *jwt.Token) (any, error) {
		kid, _ := t.Header["kid"].(string)
		for _, signer = range [...]*key{k.current, k.previous, k.next} {
			if signer != nil && kid == signer.jwk.ID {
				return signer.public, nil
			}
		}
		return nil, ErrInvalid
	})
	if err != nil || claims.Use != UseAccess || claims.Operator || claims.IssuedAt == nil {
		return nil
	}
	subject, err := uuid.Parse(claims.Subject)
	if err != nil {
		return nil
	}
	return &Bearer{
		Subject: subject, Session: claims.Session, ExternalID: claims.ExternalID, Roles: claims.Roles, PaperFirstGate: claims.PaperFirstGate,
		Issued: claims.IssuedAt.Unix(), FreshUntil: claims.FreshUntil, Expires: claims.ExpiresAt.Unix(),
		byPreviousKey: signer == k.previous,
	}
}
