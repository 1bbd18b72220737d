package session

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/google/uuid"
)

func TestAnEntryGivesBackTheSessionThatItWasGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // a seeded test
	text := func(letter string) string { return strings.Repeat(letter, random.IntN(1+random.IntN(60))) }
	moment := func() time.Time { return time.UnixMicro(random.Int64N(never.UnixMicro())).UTC() }
	oddities := []func(*Session){
		func(*Session) {},
		func(s *Session) { s.Scope = Recovery },
		func(s *Session) { s.Operator, s.Grants = true, []Grant{{Permission: "read"}} },
		func(s *Session) { s.ID, s.Credential = uuid.New(), &Credential{Kind: APIKey} },
		func(s *Session) { s.ended = true },
		func(s *Session) { s.PaperCycles = 1 << 40 },
		func(s *Session) { s.Name = strings.Repeat("n", 256) },
	}
	everSet, inPlace := map[string]bool{}, 0
	for range 2000 {
		e := &entry{id: uuid.New(), subject: uuid.New()}
		s := &Session{
			ID: e.id, Subject: e.subject, Passkey: uuid.New(), Scope: Full, Email: text("e"), Name: text("é"), ExternalID: text("x"), Language: text("l"),
			Roles: []string{"pro", "user"}[:random.IntN(3)], PaperCycles: random.IntN(9), FreshUntil: moment(), ExpiresAt: moment(), generation: random.Int32(),
		}
		oddities[random.IntN(2)*random.IntN(len(oddities))](s)
		if got := e.fill(s.withTexts()); !reflect.DeepEqual(got, s) {
			t.Fatalf("got %+v, want %+v", got, s)
		}
		if e.held.whole == nil {
			inPlace++
		}
		for field, value := range reflect.ValueOf(s).Elem().Fields() {
			everSet[field.Name] = everSet[field.Name] || !value.IsZero()
		}
	}
	for name, set := range everSet {
		if !set {
			t.Errorf("no case sets Session.%s, so packing may lose it", name)
		}
	}
	if size := unsafe.Sizeof(entry{}); inPlace < 500 || size != 448 {
		t.Errorf("%d sessions were held in place, in entries of %d bytes", inPlace, size)
	}
}
