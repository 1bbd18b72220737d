package session

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/uuid"
)

// Positions are used again, so a key left behind would find someone else's session.
func TestTheIndexFindsEachEntryByItsOwnKeysAlone(t *testing.T) {
	const keys = 40
	random := rand.New(rand.NewPCG(3, 4)) //nolint:gosec // a seeded test
	x, present := newIndex(), map[byte]*entry{}
	for range 3000 {
		n := byte(1 + random.IntN(keys)) //nolint:gosec // small
		switch e := present[n]; {
		case e == nil:
			present[n] = &entry{id: uuid.UUID{n}, subject: uuid.UUID{n % 7}}
			x.add(present[n])
		case random.IntN(2) == 0:
			x.setToken(e, tokenHash{n, 1 - e.token[1]})
		default:
			x.remove(e)
			delete(present, n)
		}
		for n := byte(1); n <= keys; n++ {
			want := present[n]
			if x.withID(uuid.UUID{n}) != want {
				t.Fatalf("id %d finds the wrong entry", n)
			}
			for _, hash := range []tokenHash{{n, 0}, {n, 1}, {0: n, 31: 1}} {
				if got, its := x.withToken(hash), want != nil && want.token == hash; its && got != want || !its && got != nil {
					t.Fatalf("token %v finds the wrong entry", hash[:2])
				}
			}
			listed := false
			for e := x.firstOf(uuid.UUID{n % 7}); e != nil; e = e.sibling {
				if listed = listed || e == want; e.subject[0] != n%7 || present[e.id[0]] != e {
					t.Fatalf("subject %d has an entry that is gone, or another's", n%7)
				}
			}
			if listed != (want != nil) {
				t.Fatalf("entry %d is missing from its subject's", n)
			}
		}
		if all := slices.Collect(x.all); len(all) != len(present) || len(x.slots) > keys+1 {
			t.Fatalf("%d entries in %d positions, want %d", len(all), len(x.slots), len(present))
		}
	}
}
