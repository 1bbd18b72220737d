package identity

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyevents"
	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
)

// A configuration takes effect only once Caddy has accepted it. Caddy starts its apps in
// any order and may reject it after ours has started, so until then the app only reads:
// it migrates nothing, acts on no switch and works no jobs.
//
// On a reload, acceptance shows as the old configuration's "stopping" event. If that had
// no identity app, the last sign that Caddy gives is the new one's "started" event. Both
// come before the reload is reported done.
var (
	// inForce is the app of the accepted configuration.
	inForce atomic.Pointer[App]
	// candidate is an app that has started, and waits for the one in force to stop.
	candidate atomic.Pointer[App]
)

type onEvent func()

func (do onEvent) Handle(context.Context, caddy.Event) error {
	do()
	return nil
}

func (a *App) subscribe(ctx caddy.Context) error {
	loaded, err := ctx.App("events")
	if err != nil {
		return err
	}
	events, ok := loaded.(*caddyevents.App)
	if !ok {
		return fmt.Errorf("the events app is a %T", loaded)
	}
	if err := events.On("started", onEvent(a.started)); err != nil {
		return err
	}
	return events.On("stopping", onEvent(func() {
		if next := candidate.Swap(nil); next != nil {
			// Stopping first keeps this app from acting on its own switches afterwards.
			a.service.Stop()
			next.takeEffect()
		}
	}))
}

func (a *App) started() {
	if inForce.Load() == nil {
		a.takeEffect()
	} else {
		candidate.Store(a)
	}
}

func (a *App) takeEffect() {
	if err := a.service.Start(a.node.Node); err != nil {
		a.log.Error("identity did not start", zap.Error(err))
	}
	inForce.Store(a)
}

// serving is the service that answers a request to this app's configuration. Caddy opens
// a configuration's listeners before it accepts it, and drains them after it has replaced
// it. At both times the settings in force apply.
func (a *App) serving() *identity.Service {
	if current := inForce.Load(); current != nil {
		return current.service
	}
	return a.service
}

// collector follows serving, because after a rejected reload Caddy's admin endpoint goes
// on showing the rejected configuration's metrics.
type collector struct{ app *App }

func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	if service := c.app.serving(); service != nil {
		service.Collector().Collect(out)
	}
}

// holdNode opens the database, or shares the node that is open on it.
func (a *App) holdNode() error {
	held, _, err := nodes.LoadOrNew(a.database, func() (caddy.Destructor, error) { return a.database.start(a.log) })
	if err != nil {
		return err
	}
	var ok bool
	if a.node, ok = held.(*node); !ok {
		return fmt.Errorf("the node pool holds a %T", held)
	}
	return nil
}

// checkReload rejects a reload onto another database that cannot be used now. It runs
// before Caddy opens any listener. The same database passes even in an outage, when the
// switches are needed most.
func (a *App) checkReload(ctx context.Context) error {
	current := inForce.Load()
	if current == nil || current.database == a.database {
		return nil
	}
	if err := a.holdNode(); err != nil {
		return err
	}
	if _, err := a.node.Check(ctx); err != nil {
		return fmt.Errorf("the running configuration stays, since the new one's database cannot be used: %w", err)
	}
	return nil
}

// Start opens the database. At a first start, one that refuses us is an error, and one
// that cannot be reached is not.
func (a *App) Start() error {
	if a.node != nil {
		return nil
	}
	if err := a.holdNode(); err != nil || inForce.Load() != nil {
		return err
	}
	if refused, err := a.node.Check(context.Background()); refused {
		return err
	}
	return nil
}

// Stop ends the background work.
func (a *App) Stop() error {
	a.service.Stop()
	return nil
}

// Cleanup lets go of the node, after the HTTP server has stopped.
func (a *App) Cleanup() error {
	candidate.CompareAndSwap(a, nil)
	inForce.CompareAndSwap(a, nil)
	if a.node == nil {
		return nil
	}
	a.node = nil
	a.service.Stop()
	_, err := nodes.Delete(a.database)
	return err
}
