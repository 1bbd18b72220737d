package session

import (
	"slices"
	"strconv"
	"testing"
	"unique"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func TestCacheIsBoundedAndKeepsWhatIsInUse(t *testing.T) {
	c := NewCache(nil, zap.NewNop())
	c.capacity = 100
	add := func() (*entry, *Session) {
		hash := hashOf(uuid.NewString())
		return c.keep(&Session{ID: uuid.New(), Subject: uuid.New()}, stored{id: uuid.New(), token: hash[:]})
	}
	busy, _ := add()
	streaming, s := add()
	if new(Watch).Begin(t.Context(), Presence{Session: s, cache: c, entry: streaming}) == nil {
		t.Fatal("the watch did not begin")
	}
	var early Presence
	early.entry, early.Session = add()
	for i := range int64(5000) {
		e, _ := add()
		e.seen.Store(i)
		busy.seen.Store(i + 1)
	}
	if c.entries.count() != c.capacity || len(c.entries.byToken) != c.capacity || len(c.entries.bySubject) != c.capacity {
		t.Errorf("the indexes hold %d, %d and %d entries", c.entries.count(), len(c.entries.byToken), len(c.entries.bySubject))
	}
	if c.entries.withID(busy.id) == nil || c.entries.withID(streaming.id) == nil {
		t.Error("a session in use was dropped")
	}
	if new(Watch).Begin(t.Context(), early) != nil {
		t.Error("a watch began on a dropped entry, which no revocation would reach")
	}
}

func TestAChangeReachesEachOfASubjectsSessionsWhicheverWasDropped(t *testing.T) {
	for dropped := range 3 {
		c, subject := NewCache(nil, zap.NewNop()), uuid.New()
		var entries []*entry
		for range 3 {
			hash := hashOf(uuid.NewString())
			e, _ := c.keep(&Session{ID: uuid.New(), Subject: subject}, stored{id: uuid.New(), token: hash[:]})
			entries = append(entries, e)
		}
		c.drop(entries[dropped])
		c.change(store.QueueChange{Kind: "changed", SubjectID: subject})
		for i, e := range entries {
			if outdated := e.session() == nil; outdated != (i != dropped) {
				t.Errorf("with entry %d dropped, entry %d was outdated: %t", dropped, i, outdated)
			}
		}
	}
}

func TestAnAssertionIsKeptOnlyForTheSessionThatItWasSignedFor(t *testing.T) {
	e := new(entry)
	count := func(p *Presence) int { return len(slices.Collect(p.assertions)) }
	on := func(host string) assertion {
		return assertion{scope: unique.Make(assertionScope{host: host}), renewAt: 1}
	}
	fromToken := &Presence{Session: new(Session), entry: e}
	if fromToken.keepAssertion(on("a")); count(fromToken) != 0 {
		t.Error("one token's assertion was kept for the next, whose claims may differ")
	}
	before := &Presence{Session: e.fill(&Session{Scope: Full}), entry: e}
	for _, host := range []string{"a", "b", "a"} {
		before.keepAssertion(on(host))
	}
	if count(before) != 2 {
		t.Errorf("two hosts have %d assertions", count(before))
	}
	e.replace(packed{})
	after := &Presence{Session: e.fill(&Session{Scope: Full}), entry: e}
	if before.keepAssertion(on("a")); count(after) != 0 {
		t.Error("an assertion outlived a change to its session")
	}
	for i := range 2 * maxAssertions {
		after.keepAssertion(on(strconv.Itoa(i)))
	}
	if count(after) != maxAssertions || count(before) != 0 {
		t.Errorf("the new session has %d assertions, and the old one %d", count(after), count(before))
	}
}
