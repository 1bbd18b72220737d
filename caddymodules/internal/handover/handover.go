// Package handover moves a server's traffic to its successor before a reload stops
// it. Caddy alone closes the old listener with connections still in its queue, and
// closes kept-alive connections while a request may be on its way; either loses a
// request that the client cannot always send again.
package handover

import (
	"context"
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

// patience is how long connections get to finish one more request and leave. One
// that is still idle after it is closed as at any idle timeout.
const patience = 250 * time.Millisecond

var (
	// enrolled holds the *server of each *caddyhttp.Server whose config is alive.
	enrolled sync.Map
	// leaving counts the servers being drained, so that a request usually need not
	// look its own up.
	leaving atomic.Int32
)

type server struct {
	*caddyhttp.Server
	connections atomic.Int64
	draining    atomic.Bool
}

// Enrol arranges the handover of the server that is being provisioned.
func Enrol(ctx caddy.Context) error {
	caddyServer, ok := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server)
	if !ok {
		return nil
	}
	s := &server{Server: caddyServer}
	if _, done := enrolled.LoadOrStore(caddyServer, s); done {
		return nil
	}
	context.AfterFunc(ctx, func() {
		if s.draining.Load() {
			leaving.Add(-1)
		}
		enrolled.Delete(caddyServer)
	})
	s.RegisterConnState(s.count)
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

func (s *server) count(_ net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		s.connections.Add(1)
	case http.StateClosed, http.StateHijacked:
		s.connections.Add(-1)
	case http.StateActive, http.StateIdle:
	}
}

// Handle runs when the new config is serving and the old one is about to stop.
func (s *server) Handle(context.Context, caddy.Event) error {
	if caddy.Exiting() || s.draining.Swap(true) {
		return nil
	}
	leaving.Add(1)
	for _, listener := range s.Listeners() {
		steerAway(listener)
	}
	// The first pause lets the listener accept what was already in its queue.
	for waited := time.Duration(0); waited < patience && (waited == 0 || s.connections.Load() > 0); waited += patience / 10 {
		time.Sleep(patience / 10)
	}
	return nil
}

// Dismiss asks the client to leave the connection after this reply, if its server
// is being drained.
func Dismiss(w http.ResponseWriter, r *http.Request) {
	if leaving.Load() == 0 || len(r.Header["Upgrade"]) > 0 {
		return
	}
	found, _ := enrolled.Load(r.Context().Value(caddyhttp.ServerCtxKey))
	if s, ok := found.(*server); ok && s.draining.Load() {
		w.Header().Set("Connection", "close")
	}
}
