package session

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/netip"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/token"
)

const (
	tokenBytes   = 32
	tokenLength  = 43 // in base64url
	maxUserAgent = 256
)

// Manager works with sessions under one configuration.
type Manager struct {
	config *config.Config
	keys   *token.Keys
	cache  *Cache
	// signing stands for every setting that goes into an assertion, so that a
	// reload which changes none of them keeps the assertions already signed.
	signing string
}

// NewManager puts the configuration's limits in force on the node's cache.
func NewManager(cfg *config.Config, keys *token.Keys, cache *Cache, admitsClient func(client string, roles []string) bool) *Manager {
	// Earlier settings may have issued longer tokens. Those from before a restart are
	// unknown, and get an hour.
	earlier := time.Hour
	if before := cache.limits.Load(); before != nil {
		earlier = before.tokenLife
	}
	cache.limits.Store(&limits{idle: cfg.SessionIdle, clock: cfg.Clock, tokenLife: max(earlier, cfg.TokenTTL), admitsClient: admitsClient})
	signing := fmt.Sprint(keys.AssertionKeyID(), cfg.Origins[0], cfg.Tiers, cfg.PaperCycles, cfg.PaperCyclesOff, cfg.TokenTTL, cfg.SessionIdle)
	return &Manager{config: cfg, keys: keys, cache: cache, signing: signing}
}

// WhileCurrent returns a context that ends with ctx, or when the database falls silent.
func (m *Manager) WhileCurrent(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		for m.cache.Current() && store.Pause(ctx, pollEvery) {
		}
	}()
	return ctx
}

// Opening describes a session to issue.
type Opening struct {
	Subject  uuid.UUID
	Operator bool
	Scope    Scope
	// Passkey is zero after a backup code.
	Passkey   uuid.UUID
	ClientIP  netip.Addr
	UserAgent string
}

// Issued is a new session. Token is its cookie's value, which is stored nowhere.
type Issued struct {
	ID    uuid.UUID
	Token string

	operator bool
	lifetime time.Duration
}

// Issue opens a session and audits it.
func (m *Manager) Issue(ctx context.Context, tx *store.Tx, o Opening) (*Issued, error) {
	// Ids in time order make the newest-first list a walk of the key.
	id, err := uuid.NewV7()
	if err != nil {
		return nil, err
	}
	random := make([]byte, tokenBytes)
	_, _ = rand.Read(random) // never fails
	issued := &Issued{ID: id, Token: base64.RawURLEncoding.EncodeToString(random), operator: o.Operator, lifetime: m.config.SessionMax}
	hash, now := hashOf(issued.Token), m.config.Clock()
	row := store.InsertSessionParams{
		ID: id, TokenHash: hash[:], CustomerID: &o.Subject, PasskeyID: store.OrNull(o.Passkey), Scope: string(o.Scope),
		IPPrefix: prefixOf(o.ClientIP), UserAgent: printable(o.UserAgent), Now: now, FreshUntil: now,
	}
	event := audit.Event{Action: audit.SessionIssued, Actor: audit.Customer, Customer: o.Subject,
		Details: audit.Details{"session_id": id.String(), "scope": string(o.Scope)}}
	if o.Operator {
		row.CustomerID, row.OperatorID, issued.lifetime = nil, &o.Subject, OperatorLifetime
		event.Actor, event.Customer = audit.Operator(o.Subject), uuid.Nil
	}
	if o.Scope == Full {
		row.FreshUntil = now.Add(m.config.FreshFor)
	}
	row.ExpiresAt = now.Add(issued.lifetime)
	if err := tx.Later.InsertSession(ctx, row); err != nil {
		return nil, err
	}
	return issued, audit.Record(ctx, tx, event)
}

// Ending chooses sessions of one subject to end: all of them, unless Session or
// Passkey narrows the choice.
type Ending struct {
	Subject, Session, Passkey uuid.UUID
	Actor                     audit.Actor
	Reason                    string
}

// End ends sessions, with an audit row each, and returns how many. To end all of them
// ends the subject's keys and grants too, so that an intruder keeps nothing. Call it inside Tx.
func (m *Manager) End(ctx context.Context, tx *store.Tx, e Ending) (int64, error) {
	tx.Narrowed = append(tx.Narrowed, e.Subject)
	if e.Session == uuid.Nil && e.Passkey == uuid.Nil {
		all := CredentialEnding{Customer: e.Subject, Actor: e.Actor, Reason: e.Reason}
		if _, err := tx.Later.EndCredentials(ctx, all.params(m.config.Clock())); err != nil {
			return 0, err
		}
	}
	return tx.EndSessions(ctx, store.EndSessionsParams{
		Now: m.config.Clock(), Subject: e.Subject, Session: store.OrNull(e.Session), Passkey: store.OrNull(e.Passkey),
		Action: string(audit.SessionRevoked), Dimension: string(e.Actor.Dimension), Actor: e.Actor.Name, OnBehalfOf: e.Actor.OnBehalfOf, Reason: e.Reason,
	})
}

func hashOf(token string) tokenHash {
	var onStack [credentialLength]byte
	return sha256.Sum256(append(onStack[:0], token...))
}

// prefixOf keeps the network and forgets the person.
func prefixOf(ip netip.Addr) *netip.Prefix {
	ip, bits := ip.Unmap(), 48
	if ip.Is4() {
		bits = 24
	}
	prefix, err := ip.Prefix(bits)
	if err != nil || !prefix.IsValid() {
		return nil
	}
	return &prefix
}

func printable(userAgent string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, strings.ToValidUTF8(userAgent[:min(len(userAgent), maxUserAgent)], ""))
}
