package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// streams is how many requests each HTTP/2 connection has in flight.
const streams = 8

// h2load makes the load that wrk cannot: HTTP/2, and large replies, which wrk would be
// too slow to check. As many requests are in flight as with wrk.
func (l *lab) h2load(ctx context.Context, r *row, duration time.Duration) (result, error) {
	logFile := filepath.Join(r.server.dir, "h2load.log")
	if err := os.WriteFile(logFile, nil, 0o600); err != nil {
		return result{}, err
	}
	args := []string{"--h1", "-c", strconv.Itoa(l.connections)}
	if r.traffic.http2 {
		args = []string{"-c", strconv.Itoa(max(l.connections/streams, 1)), "-m", strconv.Itoa(min(l.connections, streams))}
	}
	_, headers, _ := strings.Cut(l.requestStart(r.server, "/")+r.credentials[0], "\r\n")
	for line := range strings.SplitSeq(headers, "\r\n") {
		args = append(args, "-H", strings.Replace(line, "Host:", ":authority:", 1))
	}
	text, err := output(ctx, "h2load", append(args, "-D", strconv.Itoa(int(duration.Seconds())), "--log-file", logFile, r.traffic.url(r.server))...)
	if err != nil {
		return result{}, err
	}
	logged, err := os.ReadFile(logFile)
	if err != nil {
		return result{}, err
	}
	return readH2load(text, string(logged), r, duration)
}

var h2loadSummary = regexp.MustCompile(`(?s)(\d+) errored, (\d+) timeout.*\((\d+)\) data`)

// readH2load reads h2load's summary, and its log of each request's start, status and microseconds.
func readH2load(text, logged string, r *row, duration time.Duration) (res result, err error) {
	summary := h2loadSummary.FindStringSubmatch(text)
	if summary == nil || r.traffic.http2 && !strings.Contains(text, "Application protocol: h2\n") {
		return res, fmt.Errorf("h2load gave no result in the protocol that was asked for:\n%s", text)
	}
	var waits []int
	for line := range strings.Lines(logged) {
		var start, status, micros int
		if _, err := fmt.Sscan(line, &start, &status, &micros); err != nil {
			return res, fmt.Errorf("h2load's log: %w", err)
		}
		if waits = append(waits, micros); status != r.status {
			res.Wrong, res.Status = res.Wrong+1, status
		}
	}
	if len(waits) == 0 {
		return res, nil
	}
	slices.Sort(waits)
	res.Requests, res.Micros, res.P99 = float64(len(waits)), float64(duration.Microseconds()), float64(waits[len(waits)*99/100])
	errored, _ := strconv.Atoi(summary[1])
	timedOut, _ := strconv.Atoi(summary[2])
	res.Broken = errored + timedOut
	if data, _ := strconv.Atoi(summary[3]); res.Wrong == 0 && data < len(waits)*r.traffic.replySize() {
		return res, errors.New("the replies were shorter than the upstream's")
	}
	return res, nil
}
