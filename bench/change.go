package main

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
)

// change compares the full chain of two builds, under the first chosen kind of traffic.
// Both are loaded at once, on the same core,
// so that whatever slows the machine slows both. That shows differences of 1%, which
// rounds in turn cannot.
func change(ctx context.Context, l *lab, w io.Writer) error {
	if l.against == "" {
		return errors.New("name the earlier build with -against")
	}
	defer func(binary string) { l.binary = binary }(l.binary)
	var pair []*row
	for _, l.binary = range []string{l.against, l.binary} {
		rows, err := l.trafficRows(ctx)
		if err != nil {
			return err
		}
		pair = append(pair, rows[1])
	}
	var ratios []float64
	for round := range l.rounds + 1 {
		var (
			both    sync.WaitGroup
			samples [2]sample
			errs    [2]error
		)
		for i, r := range pair {
			both.Go(func() { samples[i], errs[i] = l.measure(ctx, r, l.duration) })
		}
		both.Wait()
		if err := errors.Join(errs[:]...); err != nil {
			return err
		}
		if round > 0 { // The first only warms them.
			ratios = append(ratios, samples[1].cpu/samples[0].cpu)
		}
	}
	printf(w, "\n## Against an earlier build\n\nCPU per request: %.3fx, with rounds from %.3f to %.3f.\n", median(ratios), slices.Min(ratios), slices.Max(ratios))
	return nil
}
