package caddymodules

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A proxy keeps a few MiB alive and makes hundreds of MiB of garbage a second, so at Go's
// default it collects all the time. A higher fixed GOGC would cure that, but would multiply
// a large heap too. So the pacer adds a fixed amount of room to what Go's default allows.

const (
	// room is how much more garbage may gather before a collection.
	room = 32 << 20
	// limitShare keeps room to this fraction of the memory limit, which is
	// GOMEMLIMIT or what Caddy derived from the container.
	limitShare = 8

	defaultPercent = 100
	// runtimeFloor is the heap below which Go does not collect at GOGC=100. It
	// scales with GOGC, so a smaller heap must count as this large.
	runtimeFloor = 4 << 20
)

// paceCollector adjusts the collector after each collection from now on. It does
// nothing if GOGC is set. Call it once.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		(&pacer{percent: defaultPercent}).arm()
	}
}

type pacer struct{ percent int }

// arm has adjust called after the next collection.
func (p *pacer) arm() {
	// It holds a pointer so that it shares its allocation with nothing.
	type bait struct{ _ *byte }
	runtime.AddCleanup(new(bait), (*pacer).adjust, p)
}

func (p *pacer) adjust() {
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/scan/stack:bytes"},
		{Name: "/gc/scan/globals:bytes"},
		{Name: "/gc/gomemlimit:bytes"},
	}
	metrics.Read(samples)
	// GOGC is a percentage of the live heap and the roots together.
	live := samples[0].Value.Uint64() + samples[1].Value.Uint64() + samples[2].Value.Uint64()
	want := percentFor(live, samples[3].Value.Uint64())
	// Setting it stops the world, so small drifts are let be.
	if drift := max(want-p.percent, p.percent-want); drift*10 > p.percent-defaultPercent {
		p.percent = want
		debug.SetGCPercent(want)
	}
	p.arm()
}

// percentFor returns the GOGC that adds room to the default for live bytes.
func percentFor(live, limit uint64) int {
	percent := min(room, limit/limitShare) * 100 / max(live, runtimeFloor)
	return defaultPercent + int(percent) //nolint:gosec // at most room*100/runtimeFloor
}
