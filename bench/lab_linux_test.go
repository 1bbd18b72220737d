package main

import (
	"errors"
	"io"
	"net/http"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// This measures nothing. It keeps the configurations and the seeded rows in
// step with the product.
func TestEveryTargetStartsAndGuards(t *testing.T) {
	for _, name := range programs {
		testkit.Need(t, name)
	}
	if runtime.NumCPU() < 2 {
		testkit.Missing(t, "use a machine with two cores")
	}
	binary := origin.Binary(t)
	opts, err := parse([]string{"-binary", binary, "-stock", binary, "-connections", "2"}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	l, err := newLab(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	defer l.close()
	rows, err := l.field(t.Context(), targets)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range rows {
		if err := l.ask(t.Context(), r.server, "/", r.credentials[0], wantStatus(http.StatusOK)); err != nil {
			t.Errorf("%s: %v", r.label, err)
		}
	}

	if _, err := l.tokenRows(t.Context()); err != nil {
		t.Error(err)
	}

	byTraffic, err := l.trafficRows(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range byTraffic {
		if !r.ours {
			continue
		}
		if _, err := l.measure(t.Context(), r, time.Second); err != nil && !errors.Is(err, errNoAnswer) { // The machine may be too busy.
			t.Errorf("%s: %v", r.label, err)
		}
	}

	open := rows[0]
	if err := l.proveGate(t.Context(), open); err == nil {
		t.Error("a proxy with no auth passed for a gate")
	}
	open.status = http.StatusForbidden
	if _, err := l.measure(t.Context(), open, 2*time.Second); err == nil || !strings.Contains(err.Error(), "status 200") {
		t.Errorf("replies with another status gave %v", err)
	}
}
