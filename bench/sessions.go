package main

import (
	"context"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
)

// sessions compares a node that has one session with a node that has many,
// with the signed assertion and without.
func sessions(ctx context.Context, l *lab, w io.Writer) error {
	db, err := l.newDatabase(ctx, l.sessions)
	if err != nil {
		return err
	}
	cookies := make([]string, l.sessions)
	for i := range cookies {
		cookies[i] = nthCookie(i + 1)
	}
	if err := l.crowd(ctx, w, "with assertions", db.chain(), cookies); err != nil {
		return err
	}
	unsigned := db.chain()
	unsigned.NoAssertion = true
	return l.crowd(ctx, w, "assertion off", unsigned, cookies)
}

func (l *lab) crowd(ctx context.Context, w io.Writer, variant string, cfg setup, cookies []string) error {
	one := &row{label: "One session", credentials: cookies[:1], status: http.StatusOK}
	many := &row{label: "All sessions in turn", credentials: cookies, status: http.StatusOK}
	for _, r := range []*row{one, many} {
		var err error
		if r.server, err = l.start(ctx, cfg); err != nil {
			return err
		}
		// These nodes must not write last-seen times during the next variant.
		defer r.server.stop()
		if err := l.proveGate(ctx, r); err != nil {
			return err
		}
	}

	before, err := many.server.footprint(ctx)
	if err != nil {
		return err
	}
	log.Printf("first request of %d sessions, %s", len(cookies), variant) //nolint:gosec // our own words
	start := l.requestStart(many.server, "/")
	err = converse(ctx, many.server, len(cookies), func(i int) string { return start + cookies[i] + "\r\n\r\n" }, wantStatus(http.StatusOK))
	if err != nil {
		return err
	}
	after, err := many.server.footprint(ctx)
	if err != nil {
		return err
	}
	// In the order of loading they would lie side by side in memory.
	rand.Shuffle(len(cookies), func(i, j int) { cookies[i], cookies[j] = cookies[j], cookies[i] }) //nolint:gosec // no secret
	if err := l.race(ctx, []*row{one, many}); err != nil {
		return err
	}

	count := float64(len(cookies))
	writeTable(w, sprintCount(len(cookies))+" live sessions, "+variant, []*row{one, many})
	printf(w, "\nEach session: %.0f bytes of live heap, %.0f bytes of resident memory under load, and %.0f µs of CPU for its first request.\n",
		(after.heap-before.heap)/count, (many.median(resident)-one.median(resident))/count,
		float64((after.cpu-before.cpu).Microseconds())/count)
	return nil
}
