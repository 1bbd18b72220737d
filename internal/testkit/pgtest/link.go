package pgtest

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"net"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// Link is the network between a program and its database. It counts round trips, and
// can be made long, or made to fail around a commit.
type Link struct {
	// URL leads to the database over the link. It also serves a program that runs as
	// another user, and so cannot reach the database's socket.
	URL string

	delay atomic.Int64

	mu    sync.Mutex
	done  []exchange
	fault *commitFault
	// stalled, while it is open, holds up all that clients send.
	stalled chan struct{}
}

// exchange is a transaction, or a round trip outside one.
type exchange struct {
	sent  []byte
	trips int
}

type commitFault struct {
	statement  string
	loseAnswer bool
}

// NewLink opens a link to a database of this package.
func NewLink(t testing.TB, database string) *Link {
	t.Helper()
	address, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	socket := address.Query().Get("host") + "/.s.PGSQL.5432"
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address.Host, address.RawQuery = listener.Addr().String(), "sslmode=disable"
	l := &Link{URL: address.String()}
	t.Cleanup(func() {
		listener.Close()
		l.Resume()
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go l.carry(client, socket)
		}
	}()
	return l
}

// Delay adds to the time of every round trip.
func (l *Link) Delay(d time.Duration) { l.delay.Store(int64(d)) }

// StallAfterCommit lets the next transaction that holds a statement commit, and then
// passes nothing more until Resume. A statement is named as in its .sql file.
func (l *Link) StallAfterCommit(statement string) { l.arm(&commitFault{statement: statement}) }

// LoseCommitAnswer lets the next transaction that holds a statement commit, and breaks
// its connection before the answer.
func (l *Link) LoseCommitAnswer(statement string) { l.arm(&commitFault{statement, true}) }

func (l *Link) arm(fault *commitFault) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.fault = fault
}

// Resume ends a stall, and reports whether the fault that was asked for has happened.
func (l *Link) Resume() (happened bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stalled != nil {
		close(l.stalled)
		l.stalled = nil
	}
	return l.fault == nil
}

// RoundTrips runs do, and counts the round trips of every transaction and lone query
// that held one of the statements. That leaves out the program's background work.
func (l *Link) RoundTrips(do func(), statements ...string) (trips int) {
	l.mu.Lock()
	l.done = nil
	l.mu.Unlock()
	do()
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range l.done {
		if slices.ContainsFunc(statements, e.holds) {
			trips += e.trips
		}
	}
	return trips
}

func (e exchange) holds(statement string) bool {
	return bytes.Contains(e.sent, []byte("-- name: "+statement+" "))
}

func (l *Link) carry(client net.Conn, socket string) {
	defer client.Close()
	server, err := net.Dial("unix", socket)
	if err != nil {
		return
	}
	defer server.Close()
	go func() {
		_, _ = io.Copy(client, server)
		client.Close()
	}()
	var current exchange
	inTransaction := false
	for from, first := bufio.NewReader(client), true; ; first = false {
		trip, err := readTrip(from, first)
		if err != nil {
			return
		}
		current.sent, current.trips = append(current.sent, trip...), current.trips+1
		command := ""
		if trip[0] == 'Q' {
			command = strings.ToLower(string(trip[5 : len(trip)-1]))
		}
		inTransaction = strings.HasPrefix(command, "begin") || inTransaction && command != "commit" && command != "rollback"

		l.mu.Lock()
		stalled, lose := l.stalled, false
		if command == "commit" && l.fault != nil && current.holds(l.fault.statement) {
			if lose = l.fault.loseAnswer; !lose {
				l.stalled = make(chan struct{})
			}
			l.fault = nil
		}
		if !inTransaction {
			l.done, current = append(l.done, current), exchange{}
		}
		l.mu.Unlock()

		if stalled != nil {
			<-stalled
		}
		time.Sleep(time.Duration(l.delay.Load()))
		if lose {
			client.Close()
		}
		if _, err := server.Write(trip); err != nil {
			return
		}
	}
}

// readTrip reads a client's messages up to one after which it waits for the server. The
// first on a connection has no type byte.
func readTrip(from io.Reader, first bool) ([]byte, error) {
	var trip bytes.Buffer
	for {
		head := make([]byte, 5)
		if first {
			head = head[:4]
		}
		if _, err := io.ReadFull(from, head); err != nil {
			return nil, err
		}
		trip.Write(head)
		if _, err := io.CopyN(&trip, from, int64(binary.BigEndian.Uint32(head[len(head)-4:]))-4); err != nil {
			return nil, err
		}
		// Parse, Bind, Describe, Execute and Close lead up to a Sync.
		if first || !strings.ContainsRune("PBDEC", rune(head[0])) {
			return trip.Bytes(), nil
		}
	}
}
