package session

import (
	"encoding/binary"

	"github.com/google/uuid"
)

// index finds the cache's entries. Its maps hold positions, not pointers, so that
// the collector need not read them. Cache.mu guards it.
type index struct {
	// slots has nil at the free positions, and at 0, which is what a map gives for an unknown key.
	slots           []*entry
	free            []uint32
	byID, bySubject map[uuid.UUID]uint32
	// byToken goes by the start of the hash, to be small. Of two that began alike, one would be looked up anew.
	byToken map[uint64]uint32
}

func newIndex() index {
	return index{slots: []*entry{nil}, byToken: map[uint64]uint32{}, byID: map[uuid.UUID]uint32{}, bySubject: map[uuid.UUID]uint32{}}
}

func (x *index) count() int                 { return len(x.byID) }
func (x *index) withID(id uuid.UUID) *entry { return x.slots[x.byID[id]] }

func (h tokenHash) start() uint64 { return binary.LittleEndian.Uint64(h[:]) }

func (x *index) withToken(hash tokenHash) *entry {
	if e := x.slots[x.byToken[hash.start()]]; e != nil && e.token == hash {
		return e
	}
	return nil
}

// firstOf returns one of a subject's entries. The others are its siblings.
func (x *index) firstOf(subject uuid.UUID) *entry { return x.slots[x.bySubject[subject]] }

func (x *index) all(yield func(*entry) bool) {
	for _, e := range x.slots {
		if e != nil && !yield(e) {
			return
		}
	}
}

// shuffled is like all, but begins at a random entry and is slower.
func (x *index) shuffled(yield func(*entry) bool) {
	for _, slot := range x.byID {
		if !yield(x.slots[slot]) {
			return
		}
	}
}

func (x *index) add(e *entry) {
	if last := len(x.free) - 1; last >= 0 {
		e.slot, x.free = x.free[last], x.free[:last]
	} else {
		e.slot, x.slots = uint32(len(x.slots)), append(x.slots, nil) //nolint:gosec // about maxEntries at most
	}
	x.slots[e.slot], e.sibling = e, x.firstOf(e.subject)
	x.byID[e.id], x.bySubject[e.subject] = e.slot, e.slot
}

func (x *index) setToken(e *entry, hash tokenHash) {
	delete(x.byToken, e.token.start())
	e.token, x.byToken[hash.start()] = hash, e.slot
}

func (x *index) remove(e *entry) {
	delete(x.byID, e.id)
	delete(x.byToken, e.token.start())
	switch before := x.firstOf(e.subject); {
	case before != e:
		for before.sibling != e {
			before = before.sibling
		}
		before.sibling = e.sibling
	case e.sibling != nil:
		x.bySubject[e.subject] = e.sibling.slot
	default:
		delete(x.bySubject, e.subject)
	}
	x.slots[e.slot], x.free = nil, append(x.free, e.slot)
}
