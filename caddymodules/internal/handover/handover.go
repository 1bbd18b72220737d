// Package handover moves a server's traffic to its successor before a reload stops
// it. Caddy alone closes the old listener with connections still in its queue, and
// closes kept-alive connections while a request may be on its way; either loses a
// request that the client cannot always send again. It also reports the reload as done
// before it has closed them, which invites the client to send one.
package handover

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyevents"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// drainTime is how long connections get to finish one more request and leave. One
// that is still idle after it is closed as at any idle timeout.
const drainTime = 250 * time.Millisecond

// closeNotice is how long clients get to see that their connection was closed. One that is
// far away or busy would otherwise learn of the reload first, and still use it.
const closeNotice = 100 * time.Millisecond

var (
	// servers holds the *server of each *caddyhttp.Server whose config is alive.
	servers sync.Map
	// drainingServers counts the servers being drained, so that a request usually need not
	// look its own up.
	drainingServers atomic.Int32
)

type server struct {
	*caddyhttp.Server
	connections     sync.Map // the *connection of each net.Conn
	draining        atomic.Bool
	connectionsLeft bool          // connections were left after the drain
	shuttingDown    chan struct{} // closed once net/http serves no further request
}

type connection struct{ used, busy atomic.Bool }

// Prepare arranges the handover of the server that is being provisioned.
func Prepare(ctx caddy.Context) error {
	caddyServer, ok := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server)
	if !ok {
		return nil
	}
	s := &server{Server: caddyServer, shuttingDown: make(chan struct{})}
	if _, done := servers.LoadOrStore(caddyServer, s); done {
		return nil
	}
	context.AfterFunc(ctx, func() {
		if s.draining.Load() {
			drainingServers.Add(-1)
		}
		servers.Delete(caddyServer)
	})
	s.RegisterConnState(s.track)
	s.RegisterOnShutdown(sync.OnceFunc(func() { close(s.shuttingDown) }))
	s.RegisterOnStop(s.finish)
	app, err := ctx.App("events")
	if err != nil {
		return err
	}
	events, ok := app.(*caddyevents.App)
	if !ok {
		return fmt.Errorf("the events app is a %T", app)
	}
	return events.On("stopping", s)
}

func (s *server) track(conn net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		s.connections.Store(conn, new(connection))
	case http.StateClosed, http.StateHijacked:
		s.connections.Delete(conn)
	case http.StateActive, http.StateIdle:
		found, _ := s.connections.Load(conn)
		if c, ok := found.(*connection); ok {
			c.used.Store(true)
			c.busy.Store(state == http.StateActive)
		}
	}
}

// open lists the connections that the server has not yet closed.
func (s *server) open() map[net.Conn]*connection {
	all := map[net.Conn]*connection{}
	for key, value := range s.connections.Range {
		conn, _ := key.(net.Conn)
		all[conn], _ = value.(*connection)
	}
	return all
}

// Handle runs when the new config is serving and the old one is about to stop.
func (s *server) Handle(context.Context, caddy.Event) error {
	if caddy.Exiting() || s.draining.Swap(true) {
		return nil
	}
	drainingServers.Add(1)
	for _, listener := range s.Listeners() {
		steerAway(listener)
	}
	// The first pause lets the listener accept what was already in its queue.
	s.connectionsLeft = !pauseUntil(func() bool { return len(s.open()) == 0 })
	return nil
}

// finish holds the reload back until every connection that waits for a request is
// closed. Caddy has only started the shutdown, on another goroutine. And net/http
// leaves open a connection that has had no request yet, only to drop the first.
func (s *server) finish(context.Context) error {
	if !s.draining.Load() {
		return nil
	}
	select {
	case <-s.shuttingDown:
	case <-time.After(20 * drainTime):
		return errors.New("the server has not begun to shut down, so its idle connections are still open")
	}
	closed := func() bool {
		waiting := false
		for conn, c := range s.open() {
			if !c.used.Load() {
				_ = conn.Close()
			}
			waiting = waiting || !c.busy.Load()
		}
		return !waiting
	}
	if !closed() || s.connectionsLeft {
		pauseUntil(closed)
		time.Sleep(closeNotice)
	}
	return nil
}

// pauseUntil pauses at least once. It reports false if drainTime ran out.
func pauseUntil(done func() bool) bool {
	for range 10 {
		time.Sleep(drainTime / 10)
		if done() {
			return true
		}
	}
	return false
}

// AskToReconnect asks the client to leave the connection after this reply, if its server
// is being drained.
func AskToReconnect(w http.ResponseWriter, r *http.Request) {
	if drainingServers.Load() == 0 || len(r.Header["Upgrade"]) > 0 {
		return
	}
	found, _ := servers.Load(r.Context().Value(caddyhttp.ServerCtxKey))
	if s, ok := found.(*server); ok && s.draining.Load() {
		w.Header().Set("Connection", "close")
	}
}
