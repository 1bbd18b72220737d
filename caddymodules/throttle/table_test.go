package throttle

import (
	"encoding/binary"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	"unsafe"
)

func TestBurstThenEvenReturn(t *testing.T) {
	table, key := newTable(allowance{5, time.Minute}), []byte("a")
	for i, step := range []struct{ at, wait time.Duration }{
		{0, 0}, {0, 0}, {0, 0}, {0, 0}, {0, 0},
		{0, 12 * time.Second},
		{11 * time.Second, time.Second}, // Refusals cost nothing.
		{12 * time.Second, 0},
		{12 * time.Second, 12 * time.Second},
		// An idle hour saves up no more than the burst.
		{time.Hour, 0}, {time.Hour, 0}, {time.Hour, 0}, {time.Hour, 0}, {time.Hour, 0},
		{time.Hour, 12 * time.Second},
	} {
		if got := table.Take(key, step.at); got != step.wait {
			t.Fatalf("call %d: wait %v, want %v", i, got, step.wait)
		}
	}
	table.Refund(key)
	if table.Take(key, time.Hour) != 0 || table.Take([]byte("b"), time.Hour) != 0 {
		t.Error("a refunded call, or another key, was refused")
	}
}

func TestRacersGetExactlyTheBurst(t *testing.T) {
	table := newTable(allowance{700, time.Hour})
	var admitted atomic.Int64
	var racers sync.WaitGroup
	for range 8 {
		racers.Go(func() {
			for range 500 {
				if table.Take([]byte("a"), 0) == 0 {
					admitted.Add(1)
				}
			}
		})
	}
	racers.Wait()
	if admitted.Load() != 700 {
		t.Errorf("admitted %d", admitted.Load())
	}
}

func (t *table) bytes() (n int) {
	for i := range t.shards {
		n += len(t.shards[i].sets) * int(unsafe.Sizeof(set{}))
	}
	return n
}

func number(key []byte, i uint64) []byte { return binary.BigEndian.AppendUint64(key[:0], i) }

func TestGrowthForgetsNobody(t *testing.T) {
	table, key := newTable(allowance{1, time.Hour}), make([]byte, 8)
	for _, wantRefused := range []bool{false, true} {
		for i := range uint64(10_000) {
			if refused := table.Take(number(key, i), 0) > 0; refused != wantRefused {
				t.Fatalf("key %d: refused %v", i, refused)
			}
		}
	}
}

func TestAFloodStaysBoundedAndSparesBusyKeys(t *testing.T) {
	for limit, flood := range map[allowance]uint64{{10, time.Hour}: 10_000_000, {1, time.Hour}: 2_000_000} {
		table, key := newTable(limit), make([]byte, 8)
		for range limit.Count + 1 {
			table.Take([]byte("busy"), 0)
		}
		for i := range flood {
			table.Take(number(key, i), time.Duration(i)*time.Microsecond)
		}
		if table.Take([]byte("busy"), time.Minute) == 0 {
			t.Errorf("%v: the busy key was forgotten", limit)
		}
		for range limit.Count {
			table.Take([]byte("late"), time.Minute)
		}
		if table.Take([]byte("late"), time.Minute) == 0 {
			t.Errorf("%v: a full table does not limit a new key", limit)
		}
		if table.bytes() > 8<<20 {
			t.Errorf("%v: %d bytes", limit, table.bytes())
		}
	}
}

func BenchmarkTake(b *testing.B) {
	for name, mask := range map[string]uint64{"one key": 0, "new keys": ^uint64(0)} {
		b.Run(name, func(b *testing.B) {
			table, key := newTable(allowance{300, time.Minute}), make([]byte, 8)
			b.ReportAllocs()
			for i := uint64(0); b.Loop(); i++ {
				table.Take(number(key, i&mask), 0)
			}
		})
	}
}
