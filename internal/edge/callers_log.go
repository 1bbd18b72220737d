package edge

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

const (
	// mostCallers bounds memory: a scanner can ask for any number of paths.
	mostCallers = 100_000
	longestLine = 16 << 20
)

// caller is one address on one path, failing for one reason.
type caller struct {
	Address string `json:"address"`
	Path    string `json:"path"`
	Reason  string `json:"reason"`
	Count   int    `json:"count"`
	// Blocked is how many of Count were refused, the guard being enforced.
	Blocked int       `json:"blocked"`
	Last    time.Time `json:"last,omitzero"`
}

// callerReport is what a log shows, and what it cannot.
type callerReport struct {
	// Callers has the busiest first.
	Callers  []caller `json:"callers"`
	Requests int      `json:"requests"`
	// ViaCloudflare counts requests whose hop was Cloudflare's: ordinary
	// visitors, most likely, with a proof missing.
	ViaCloudflare int `json:"via_cloudflare"`

	// Suppressed counts requests that the origin did not log, under a flood.
	Suppressed int `json:"suppressed"`
	// Unlisted counts requests of callers beyond the most that fit in memory.
	Unlisted int `json:"unlisted"`
	// Unreadable counts lines that seem to be the guard's, and are not JSON.
	Unreadable int `json:"unreadable"`

	// Lines counts log entries of any kind, and From and To are their span.
	Lines int       `json:"lines"`
	From  time.Time `json:"from,omitzero"`
	To    time.Time `json:"to,omitzero"`
}

// callerLog adds up logs. The zero value is ready.
type callerLog struct {
	// Since leaves out older entries.
	Since time.Time

	report  callerReport
	callers map[callerKey]caller
}

type callerKey struct{ address, path, reason string }

type logEntry struct {
	Time       timestamp `json:"ts"`
	Message    string    `json:"msg"`
	RemoteAddr string    `json:"remote_addr"`
	Hop        string    `json:"hop"`
	Path       string    `json:"path"`
	Reason     string    `json:"reason"`
	Suppressed int       `json:"suppressed"`
}

// Read adds one log, plain or gzipped, in UTF-8 or UTF-16.
func (a *callerLog) Read(log io.Reader) (err error) {
	buffered := bufio.NewReader(log)
	log = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if log, err = gzip.NewReader(buffered); err != nil {
			return err
		}
	}
	lines := bufio.NewScanner(transform.NewReader(log, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, longestLine)
	number := 1
	for ; lines.Scan(); number++ {
		a.add(lines.Bytes())
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("line %d: %w", number, err)
	}
	return nil
}

func (a *callerLog) add(line []byte) {
	// Heroku, Compose and syslog put a prefix before the JSON.
	var e logEntry
	err := json.Unmarshal(line[max(0, bytes.IndexByte(line, '{')):], &e)
	blocked := e.Message == "direct_origin_blocked"
	fromGuard := blocked || e.Message == "direct_origin_seen"
	// Other entries may use the same field names for other types.
	if e.Message == "" || err != nil && fromGuard {
		if bytes.Contains(line, []byte("direct_origin_")) {
			a.report.Unreadable++
		}
		return
	}
	at := time.Time(e.Time)
	if !at.IsZero() && at.Before(a.Since) {
		return
	}
	a.report.Lines++
	if a.report.From.IsZero() || !at.IsZero() && at.Before(a.report.From) {
		a.report.From = at
	}
	a.report.To = later(a.report.To, at)
	if fromGuard {
		a.count(e, blocked)
	}
}

func (a *callerLog) count(e logEntry, blocked bool) {
	a.report.Requests++
	a.report.Suppressed += e.Suppressed
	if e.Reason != "" && e.Reason != string(cloudflare.NotCloudflare) {
		a.report.ViaCloudflare++
	}

	k := callerKey{cmp.Or(e.Hop, e.RemoteAddr), e.Path, e.Reason}
	if address := cloudflare.ParseAddr(k.address); address.IsValid() {
		k.address = address.String()
	}
	row, known := a.callers[k]
	if !known && len(a.callers) == mostCallers {
		a.report.Unlisted++
		return
	}
	row.Address, row.Path, row.Reason = k.address, k.path, k.reason
	row.Count++
	if blocked {
		row.Blocked++
	}
	row.Last = later(row.Last, time.Time(e.Time))
	if a.callers == nil {
		a.callers = map[callerKey]caller{}
	}
	a.callers[k] = row
}

// Report returns the sum of all that was read.
func (a *callerLog) Report() callerReport {
	report := a.report
	report.Callers = slices.AppendSeq([]caller{}, maps.Values(a.callers))
	slices.SortFunc(report.Callers, func(x, y caller) int {
		return cmp.Or(cmp.Compare(y.Count, x.Count), cmp.Compare(x.Address, y.Address), cmp.Compare(x.Path, y.Path), cmp.Compare(x.Reason, y.Reason))
	})
	return report
}

func later(x, y time.Time) time.Time {
	if y.After(x) {
		return y
	}
	return x
}
