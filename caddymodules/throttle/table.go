package throttle

import (
	"hash/maphash"
	"sync"
	"time"
)

// A throttle uses the generic cell rate algorithm, which keeps one time for each key: when
// that key's debt will have been paid off.

// A full table has 64 x 1024 x 8 slots of 16 bytes: half a million keys in 8 MiB.
const (
	shardBits = 6
	mostSets  = 1024
	ways      = 8
)

// An allowance is Count calls per Window, all of which may come at once.
type allowance struct {
	Count  int
	Window time.Duration
}

// interval is the debt that one call adds.
func (l allowance) interval() time.Duration { return l.Window / time.Duration(l.Count) }

// A table limits any number of keys in bounded memory. It starts at 8 KiB and
// grows with the keys in debt. When full it forgets the key that owes least,
// so a flood of one-off callers displaces its own kind, not a busy key.
type table struct {
	interval, ceiling time.Duration
	seed              maphash.Seed // secret, so that nobody can aim keys at one set
	shards            [1 << shardBits]shard
}

type shard struct {
	mu   sync.Mutex
	sets []set
	_    [32]byte // to a cache line
}

type set [ways]slot

type slot struct {
	tag    uint64 // the key's hash, with refusedBit
	paidAt time.Duration
}

const refusedBit = 1

// newTable returns an empty table. The limit must be positive, and at most one
// call a nanosecond.
func newTable(limit allowance) *table {
	t := &table{interval: limit.interval(), seed: maphash.MakeSeed()}
	t.ceiling = t.interval * time.Duration(limit.Count)
	for i := range t.shards {
		t.shards[i].sets = make([]set, 1)
	}
	return t
}

// Take charges key one call and returns 0, or returns how long it must wait.
// now is the time since any fixed moment in the past.
func (t *table) Take(key []byte, now time.Duration) (wait time.Duration) {
	s, tag := t.locate(key)
	s.mu.Lock()
	defer s.mu.Unlock()
	entry := s.find(tag)
	if entry == nil {
		entry = t.makeRoom(s, tag, now)
		*entry = slot{tag: tag}
	}
	if entry.paidAt <= now {
		*entry = slot{tag: tag, paidAt: now}
	}
	if wait = entry.paidAt + t.interval - t.ceiling - now; wait > 0 {
		entry.tag |= refusedBit
		return wait
	}
	entry.paidAt += t.interval
	return 0
}

// Refund undoes a [table.Take] that returned 0.
func (t *table) Refund(key []byte) {
	s, tag := t.locate(key)
	s.mu.Lock()
	defer s.mu.Unlock()
	if entry := s.find(tag); entry != nil {
		entry.paidAt -= t.interval
	}
}

func (t *table) locate(key []byte) (*shard, uint64) {
	hash := maphash.Bytes(t.seed, key)
	return &t.shards[hash>>(64-shardBits)], hash &^ refusedBit
}

func (s *shard) setOf(tag uint64) *set { return &s.sets[(tag>>1)&uint64(len(s.sets)-1)] } //nolint:gosec // There is always a set.

func (s *shard) find(tag uint64) *slot {
	candidates := s.setOf(tag)
	for i := range candidates {
		if candidates[i].tag&^refusedBit == tag {
			return &candidates[i]
		}
	}
	return nil
}

func (t *table) makeRoom(s *shard, tag uint64, now time.Duration) *slot {
	for {
		candidates := s.setOf(tag)
		victim := &candidates[0]
		for i := range candidates {
			if candidates[i].paidAt <= now {
				return &candidates[i]
			}
			if t.worth(candidates[i]) < t.worth(*victim) {
				victim = &candidates[i]
			}
		}
		if len(s.sets) == mostSets {
			return victim
		}
		s.grow(now)
	}
}

// worth ranks a key that has been refused above any that has called once, even
// under a limit of one call, where the two owe the same.
func (t *table) worth(entry slot) time.Duration {
	if entry.tag&refusedBit != 0 {
		return entry.paidAt + t.interval
	}
	return entry.paidAt
}

// grow splits each set in two, so every slot in debt finds room.
func (s *shard) grow(now time.Duration) {
	old := s.sets
	s.sets = make([]set, 2*len(old))
	for i := range old {
		for way, entry := range &old[i] {
			if entry.paidAt > now {
				s.setOf(entry.tag)[way] = entry
			}
		}
	}
}
