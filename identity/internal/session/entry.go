package session

import (
	"crypto/sha256"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
)

type tokenHash [sha256.Size]byte

// entry is a session's place in the cache.
//
// The collector follows every pointer of every entry on every cycle, and each costs a miss in
// the processor's cache. With 100,000 sessions that took a tenth of a busy node's time. So an
// ordinary entry is one object, which holds the session and its assertion in place.
type entry struct {
	// sibling, the subject's next entry, slot and token are guarded by Cache.mu.
	sibling *entry
	slot    uint32
	token   tokenHash

	// mu guards the fields down to the next blank line.
	mu        sync.Mutex
	watches   *Watch
	reviewing bool
	dropped   bool
	// listed says that the entry is in Cache.watched, or being swept.
	listed bool
	// assertion is the newest for the session that is held.
	assertion assertion
	held      packed

	id, subject uuid.UUID
	// credential is zero for a session. Otherwise id is that of one of its tokens.
	credential uuid.UUID
	// seen is the last use, and saved the last that the database knows of, in
	// Unix nanoseconds.
	seen, saved atomic.Int64
	// signing lets one request sign an assertion while the others wait for it.
	signing sync.Mutex
}

// packed is a Session with no objects of its own.
type packed struct {
	// whole stands in for the rest if the session is not a customer's full one, or its texts are too long.
	whole *Session
	roles *roleSet
	// version is zero when there is no session, since a change has made it out of date.
	version uint64

	passkey                 uuid.UUID
	freshUntil, expiresAt   int64 // in Unix microseconds, as PostgreSQL counts
	paperCycles, generation int32
	// texts holds the email, name, external id and language, whose lengths these are.
	lengths [4]uint8
	texts   [textRoom]byte
}

// textRoom fills an entry up to one of the allocator's sizes.
const textRoom = 108

// versions numbers the sessions that entries have held.
var versions atomic.Uint64

func (s *Session) texts() [4]*string {
	return [...]*string{&s.Email, &s.Name, &s.ExternalID, &s.Language}
}

func pack(s *Session) packed {
	s.version = versions.Add(1)
	p := packed{
		roles: roleSetOf(s.Roles), version: s.version, passkey: s.Passkey, freshUntil: s.FreshUntil.UnixMicro(), expiresAt: s.ExpiresAt.UnixMicro(),
		paperCycles: int32(s.PaperCycles), generation: s.generation, //nolint:gosec // checked below
	}
	room, fits := p.texts[:], int(p.paperCycles) == s.PaperCycles
	for i, text := range s.texts() {
		n := copy(room, *text)
		p.lengths[i], room, fits = uint8(n), room[n:], fits && n == len(*text) //nolint:gosec // at most textRoom
	}
	if !fits || s.Scope != Full || s.Operator || s.Credential != nil || s.ended {
		return packed{whole: s, version: s.version}
	}
	return p
}

// unpack returns nil if the entry holds no session. The caller holds mu.
func (e *entry) unpack() *Session {
	p := &e.held
	if p.roles == nil {
		return p.whole
	}
	s := &Session{
		ID: e.id, Subject: e.subject, Passkey: p.passkey, Scope: Full, Roles: p.roles.roles, RolesText: p.roles.text, PaperCycles: int(p.paperCycles),
		FreshUntil: time.UnixMicro(p.freshUntil).UTC(), ExpiresAt: time.UnixMicro(p.expiresAt).UTC(), generation: p.generation, version: p.version,
	}
	id, _ := e.id.MarshalText() // It never fails.
	subject, _ := e.subject.MarshalText()
	all := string(id) + string(subject) + string(p.texts[:p.lengths[0]+p.lengths[1]+p.lengths[2]+p.lengths[3]])
	s.IDText, s.SubjectText, all = all[:idLength], all[idLength:2*idLength], all[2*idLength:]
	for i, text := range s.texts() {
		*text, all = all[:p.lengths[i]], all[p.lengths[i]:]
	}
	return s
}

// session returns nil when a change has made it out of date.
func (e *entry) session() *Session {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.unpack()
}

// fill gives the entry a session that was just read, and returns the one that it now holds.
// One that no change has touched stays, with its signed assertions.
func (e *entry) fill(s *Session) *Session {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.held.version == 0 {
		e.held = pack(s)
	}
	return e.unpack()
}

// replace drops the session that was held, and its assertions.
func (e *entry) replace(with packed) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.held, e.assertion = with, assertion{}
}

func (e *entry) touch(now time.Time) {
	// Writing on every request would bounce the cache line between cores.
	if at := now.UnixNano(); at-e.seen.Load() > int64(10*time.Millisecond) {
		e.seen.Store(at)
	}
}
