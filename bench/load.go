package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// maxConnections is what every proxy's upstream pool is sized for.
const maxConnections = 512

// row is one thing to measure: a server, and what it is asked.
type row struct {
	label  string
	ours   bool
	server *server
	// credentials are header lines. Requests take one each, in turn.
	credentials []string
	traffic     traffic
	status      int
	// base is the row that this one is compared with, if that is not the first of its table.
	base *row

	samples []sample // one a round
}

// sample is one measurement of a row.
type sample struct {
	rate     float64 // requests a second
	cpu, p99 float64 // microseconds; cpu is per request
	resident float64 // bytes
}

// requestStart is a browser's request as Cloudflare forwards it, up to the
// credential. The addresses in it are only text.
func (l *lab) requestStart(s *server, path string) string {
	return "GET " + path + " HTTP/1.1\r\n" +
		"Host: localhost:" + strconv.Itoa(s.port) + "\r\n" +
		"User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0\r\n" +
		"Accept: application/json\r\n" +
		"Accept-Encoding: gzip, br\r\n" +
		"CF-Connecting-IP: 198.51.100.7\r\n" +
		"CF-Ray: 8f2a6c1d9b7e4a30-AMS\r\n" +
		"X-Forwarded-For: 198.51.100.7\r\n" +
		"X-Forwarded-Proto: https\r\n" +
		"X-Origin-Secret: " + l.secret + "\r\n"
}

// race measures each row once a round, so that a drift in the machine's speed
// falls on all alike. Every other round runs backwards.
func (l *lab) race(ctx context.Context, rows []*row) error {
	for _, r := range rows {
		if _, err := l.measure(ctx, r, time.Second); err != nil {
			return fmt.Errorf("warming %s: %w", r.label, err)
		}
	}
	for round := range l.rounds {
		log.Printf("round %d of %d", round+1, l.rounds) //nolint:gosec // numbers
		for i := range rows {
			r := rows[i]
			if round%2 == 1 {
				r = rows[len(rows)-1-i]
			}
			s, err := l.measure(ctx, r, l.duration)
			if err != nil {
				return fmt.Errorf("%s: %w", r.label, err)
			}
			r.samples = append(r.samples, s)
		}
	}
	return nil
}

// measure loads a row once, and fails unless every reply was the expected one.
func (l *lab) measure(ctx context.Context, r *row, duration time.Duration) (sample, error) {
	load := l.wrk
	if r.traffic.http2 || r.traffic.large {
		load = l.h2load
	}
	before, err := r.server.usage()
	if err != nil {
		return sample{}, err
	}
	res, err := load(ctx, r, duration)
	if err != nil {
		return sample{}, err
	}
	after, err := r.server.usage()
	if err != nil {
		return sample{}, err
	}
	s, err := res.sample(after.cpu - before.cpu)
	s.resident = after.resident
	return s, err
}

// result is what a load generator saw. Status is that of one wrong reply.
type result struct {
	Requests, Micros, P99 float64
	Wrong, Status, Broken int
}

var errNoAnswer = errors.New("no request was answered")

func (res result) sample(cpu time.Duration) (sample, error) {
	switch {
	case res.Wrong > 0:
		return sample{}, fmt.Errorf("%d replies were not the expected one; one had status %d", res.Wrong, res.Status)
	case res.Broken > 0:
		return sample{}, fmt.Errorf("%d requests timed out or lost their connection", res.Broken)
	case res.Requests == 0:
		return sample{}, errNoAnswer
	}
	return sample{rate: res.Requests / res.Micros * 1e6, cpu: float64(cpu.Microseconds()) / res.Requests, p99: res.P99}, nil
}

func (l *lab) wrk(ctx context.Context, r *row, duration time.Duration) (result, error) {
	script, err := configs.ReadFile("config/load.lua")
	if err != nil {
		return result{}, err
	}
	start := l.requestStart(r.server, r.traffic.path())
	if size := r.traffic.upload; size > 0 {
		start = fmt.Sprintf("POST%sOrigin: http://localhost:%d\r\nContent-Type: application/json\r\nContent-Length: %d\r\n", strings.TrimPrefix(start, "GET"), r.server.port, size)
	}
	path := func(name string) string { return filepath.Join(r.server.dir, name) }
	if err := errors.Join(
		os.WriteFile(path("load.lua"), script, 0o600),
		os.WriteFile(path("start"), []byte(start), 0o600),
		os.WriteFile(path("credentials"), []byte(strings.Join(r.credentials, "\n")), 0o600),
	); err != nil {
		return result{}, err
	}
	text, err := output(ctx, "wrk", "-t", strconv.Itoa(l.workers), "-c", strconv.Itoa(l.connections),
		"-d", strconv.Itoa(int(duration.Seconds())), "--timeout", "10s", "-s", path("load.lua"),
		r.traffic.url(r.server), "--", strconv.Itoa(r.status), path("start"), path("credentials"), strconv.Itoa(r.traffic.upload))
	if err != nil {
		return result{}, err
	}
	return readWrk(text)
}

// readWrk reads the line that load.lua prints.
func readWrk(text string) (res result, err error) {
	_, line, _ := strings.Cut(text, "RESULT ")
	if err := json.Unmarshal([]byte(line), &res); err != nil {
		return res, fmt.Errorf("wrk gave no result: %w\n%s", err, text)
	}
	return res, nil
}

// reply is what the checks look at.
type reply struct {
	status int
	body   string
}

// converse sends requests 0 to count-1 exactly once, which wrk cannot do, in
// pipelined batches on several connections. It passes each reply to check.
func converse(ctx context.Context, s *server, count int, request func(i int) string, check func(reply) error) error {
	const connections, batch = 8, 32
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var next atomic.Int64
	client := func() error {
		conn, err := s.dial(ctx)
		if err != nil {
			return err
		}
		defer conn.Close()
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		reader := bufio.NewReader(conn)
		var out []byte
		for {
			first := int(next.Add(batch)) - batch
			n := min(batch, count-first)
			if n <= 0 {
				return nil
			}
			out = out[:0]
			for i := range n {
				out = append(out, request(first+i)...)
			}
			if err := conn.SetDeadline(time.Now().Add(time.Minute)); err != nil {
				return err
			}
			if _, err := conn.Write(out); err != nil {
				return err
			}
			for range n {
				if err := checkNext(reader, check); err != nil {
					return err
				}
			}
		}
	}
	var clients sync.WaitGroup
	for range min(connections, count) {
		clients.Go(func() {
			if err := client(); err != nil {
				fail(err)
			}
		})
	}
	clients.Wait()
	return context.Cause(ctx)
}

func checkNext(reader *bufio.Reader, check func(reply) error) error {
	res, err := http.ReadResponse(reader, nil)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	if res.ContentLength == 0 {
		return check(reply{status: res.StatusCode})
	}
	body, err := io.ReadAll(res.Body)
	if err != nil {
		return err
	}
	return check(reply{res.StatusCode, string(body)})
}

func wantStatus(status int) func(reply) error {
	return func(r reply) error {
		if r.status != status {
			return fmt.Errorf("got status %d, want %d: %s", r.status, status, r.body)
		}
		return nil
	}
}

// ask sends one request, with credential if that is not empty.
func (l *lab) ask(ctx context.Context, s *server, path, credential string, check func(reply) error) error {
	if credential != "" {
		credential += "\r\n"
	}
	return converse(ctx, s, 1, func(int) string { return l.requestStart(s, path) + credential + "\r\n" }, check)
}

// proveGate fails unless a row's server refuses a stranger and names the
// holder of its credential to the upstream. A gate that was configured away
// would look very quick.
func (l *lab) proveGate(ctx context.Context, r *row) error {
	if err := l.ask(ctx, r.server, "/whoami", "", wantStatus(http.StatusUnauthorized)); err != nil {
		return fmt.Errorf("%s, with no credential: %w", r.label, err)
	}
	return l.ask(ctx, r.server, "/whoami", r.credentials[0], func(got reply) error {
		if got.status != http.StatusOK || got.body == "" {
			return fmt.Errorf("%s did not name its caller to the upstream: status %d, %q", r.label, got.status, got.body)
		}
		return nil
	})
}
