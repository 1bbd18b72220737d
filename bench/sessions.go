package main

import (
	"context"
	"errors"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
	"time"
)

// assertionLife is the most that Queue Origin lets an assertion live.
const assertionLife = 5 * time.Minute

// crowdShare is how many times longer the node with many sessions is loaded than the other.
// Its assertions come due by the clock, so the time for which it rests would count against it.
const crowdShare = 4

// sessions compares a node that has one session with a node that has many.
func sessions(ctx context.Context, l *lab, w io.Writer) error {
	db, err := l.newDatabase(ctx, l.sessions)
	if err != nil {
		return err
	}
	cookies := make([]string, l.sessions)
	for i := range cookies {
		cookies[i] = nthCookie(i + 1)
	}
	cfg := db.chain()
	cfg.RSA, cfg.NoAssertion = l.assertions == "rs256", l.assertions == "off"
	one := &row{label: "One session", credentials: cookies[:1], status: http.StatusOK}
	many := &row{label: "All sessions in turn", credentials: cookies, status: http.StatusOK}
	for _, r := range []*row{one, many} {
		if r.server, err = l.start(ctx, cfg); err != nil {
			return err
		}
		if err := l.proveGate(ctx, r); err != nil {
			return err
		}
	}

	before, err := many.server.footprint(ctx)
	if err != nil {
		return err
	}
	log.Printf("first request of %d sessions", len(cookies))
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
	if err := l.keepBusy(ctx, one, many); err != nil {
		return err
	}

	count := float64(len(cookies))
	writeTable(w, sprintCount(len(cookies))+" live sessions, assertions "+l.assertions+", busy for "+l.busy.String(), []*row{one, many})
	printf(w, "\nOver the whole time: %.2fx. Renewals come in waves, which a median can miss.\n", many.mean(rate)/one.mean(rate))
	printf(w, "Each session: %.0f bytes of live heap, %.0f bytes of resident memory under load, and %.0f µs of CPU for its first request.\n",
		(after.heap-before.heap)/count, (many.median(resident)-one.median(resident))/count,
		float64((after.cpu-before.cpu).Microseconds())/count)
	if l.profile != "" {
		return l.profileRows(ctx, many)
	}
	return nil
}

// keepBusy measures the two in turn for the time that -busy gives.
func (l *lab) keepBusy(ctx context.Context, one, many *row) error {
	assertionOf := func() (assertion string, err error) {
		err = l.ask(ctx, many.server, "/assertion", many.credentials[0], func(got reply) error {
			assertion = got.body
			return wantStatus(http.StatusOK)(got)
		})
		return assertion, err
	}
	first, err := assertionOf()
	if err != nil {
		return err
	}
	if _, err := l.measure(ctx, one, time.Second); err != nil {
		return err
	}
	log.Print("keeping them busy for ", l.busy)
	for end := time.Now().Add(l.busy); len(one.samples) == 0 || time.Now().Before(end); {
		crowded, crowdErr := l.measure(ctx, many, crowdShare*l.duration)
		alone, aloneErr := l.measure(ctx, one, l.duration)
		if err := errors.Join(crowdErr, aloneErr); err != nil {
			return err
		}
		many.samples, one.samples = append(many.samples, crowded), append(one.samples, alone)
	}
	last, err := assertionOf()
	if err == nil && first != "" && last == first && l.busy >= assertionLife {
		return errors.New("an assertion was not renewed")
	}
	return err
}
