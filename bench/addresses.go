package main

import (
	"context"
	"io"
	"log"
	"net/http"
	"net/netip"
	"time"
)

// maxAddresses is how many visitors nthAddress can tell apart.
const maxAddresses = 1 << 24

// nthAddress gives each visitor a /64 of their own, since that is what the
// throttle counts. It goes in a header; nothing is sent to it.
func nthAddress(i int) netip.Addr {
	return netip.AddrFrom16([16]byte{0x20, 0x01, 0x0d, 0xb8, 0, byte(i >> 16), byte(i >> 8), byte(i), 15: 1}) //nolint:gosec // one byte each
}

// addresses measures memory after many visitors have each called once. The
// throttle's period outlasts the run, so none of them expires.
func addresses(ctx context.Context, l *lab, w io.Writer) error {
	s, err := l.start(ctx, setup{kind: originKind, Throttle: "10/24h", NoUpstream: true})
	if err != nil {
		return err
	}
	before, err := s.footprint(ctx)
	if err != nil {
		return err
	}
	log.Printf("calling as %d addresses", l.addresses)
	began := time.Now()
	err = converse(ctx, s, l.addresses, func(i int) string {
		return "GET / HTTP/1.1\r\nHost: localhost\r\nX-Origin-Secret: " + l.secret +
			"\r\nCF-Connecting-IP: " + nthAddress(i).String() + "\r\n\r\n"
	}, wantStatus(http.StatusNoContent))
	if err != nil {
		return err
	}
	took := time.Since(began)
	after, err := s.footprint(ctx)
	if err != nil {
		return err
	}
	printf(w, "\n### %s distinct client addresses\n\n", sprintCount(l.addresses))
	printf(w, "| | Idle | After | Growth |\n| --- | ---: | ---: | ---: |\n")
	line := func(name string, before, after float64) {
		printf(w, "| %s | %.1f MiB | %.1f MiB | %.1f MiB |\n", name, before/mib, after/mib, (after-before)/mib)
	}
	line("Peak resident memory", before.peak, after.peak)
	line("Live heap", before.heap, after.heap)
	printf(w, "\nThe calls took %s.\n", took.Round(time.Second))
	return nil
}
