package session

import (
	"testing"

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
	if len(c.byID) != c.capacity || len(c.byToken) != c.capacity || len(c.bySubject) != c.capacity {
		t.Errorf("the indexes hold %d, %d and %d entries", len(c.byID), len(c.byToken), len(c.bySubject))
	}
	if c.byID[busy.id] == nil || c.byID[streaming.id] == nil {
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
			if outdated := e.session.Load() == nil; outdated != (i != dropped) {
				t.Errorf("with entry %d dropped, entry %d was outdated: %t", dropped, i, outdated)
			}
		}
	}
}
