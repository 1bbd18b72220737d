package caddymodules

import (
	"math"
	"os"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

const mib = 1 << 20

func TestPercentFor(t *testing.T) {
	for _, c := range []struct {
		name        string
		live, limit uint64
		want        int
	}{
		{"an empty heap", 0, math.MaxInt64, 900},
		{"a proxy's heap", 8 * mib, math.MaxInt64, 500},
		{"as large as the room", 32 * mib, math.MaxInt64, 200},
		{"many sessions", 2048 * mib, math.MaxInt64, 101},
		{"a small container", 8 * mib, 128 * mib, 300},
		{"a tiny container", 8 * mib, 32 * mib, 150},
	} {
		if got := percentFor(c.live, c.limit); got != c.want {
			t.Errorf("%s: GOGC is %d, want %d", c.name, got, c.want)
		}
	}
}

func gogc() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func collectUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatalf("%s: GOGC is still %d", what, gogc())
		}
	}
}

func TestFollowsTheHeap(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		testkit.Missing(t, "unset GOGC, which turns the pacing off")
	}
	collectUntil(t, "a small heap", func() bool { return gogc() > 400 })
	held := make([]byte, 2*room)
	collectUntil(t, "a large heap", func() bool { return gogc() <= 150 })
	runtime.KeepAlive(held)
	collectUntil(t, "a heap that shrank", func() bool { return gogc() > 400 })
}
