package upstream

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/inline"
)

// passOverFor is how long an address that took no connection is left out, while there are others.
// It is longer than a dial may take, so only one request at a time waits for a host that is down.
const passOverFor = 5 * time.Second

var errNoApp = errors.New("no upstreams available")

// An app is one of the directive's addresses.
type app struct {
	*reverseproxy.Upstream
	address  inline.Address
	inFlight *atomic.Int64
	// passedOverUntil is a time since apps.epoch, or zero while the address takes connections.
	passedOverUntil atomic.Int64
}

// apps share the requests in turn, whichever way those are proxied.
type apps struct {
	all []*app
	// plain says that each is one fixed socket, which can be reached inline.
	plain  bool
	turn   atomic.Uint64
	epoch  time.Time
	logger *zap.Logger
}

func newApps(upstreams reverseproxy.UpstreamPool, transport *inline.Transport, logger *zap.Logger) (*apps, error) {
	a := &apps{plain: true, epoch: time.Now(), logger: logger}
	for _, upstream := range upstreams {
		if upstream == nil || upstream.Dial == "" {
			return nil, errNoAddress
		}
		next := &app{Upstream: upstream}
		a.all = append(a.all, next)
		// An {env.NAME} cannot change while the process runs.
		dial, _ := caddy.NewReplacer().ReplaceFunc(upstream.Dial, keepAllButEnvironment)
		if strings.Contains(dial, "{") || upstream.MaxRequests > 0 {
			a.plain = false
			continue
		}
		parsed, err := caddy.ParseNetworkAddress(dial)
		if err != nil || parsed.PortRangeSize() != 1 || parsed.StartPort == 0 && !parsed.IsUnixNetwork() {
			return nil, fmt.Errorf("%q is not an address such as localhost:3000 or unix//run/app.sock; if it names a variable, check that it is set", upstream.Dial)
		}
		next.address = inline.Address{Key: parsed.JoinHostPort(0), Network: parsed.Network}
		a.plain = a.plain && transport.GoesDirect(&http.Request{URL: &url.URL{Scheme: "http", Host: next.address.Key}})
	}
	return a, nil
}

func keepAllButEnvironment(name string, value any) (any, error) {
	if strings.HasPrefix(name, "env.") {
		return value, nil
	}
	return "{" + name + "}", nil
}

// pick returns nil only if health checks have ruled out every address. If all the others are
// being passed over, it returns the one that failed longest ago.
func (a *apps) pick() (fallback *app) {
	for range a.all {
		// Each look takes a turn, or the address after a dead one would get a double share.
		next := a.all[a.turn.Add(1)%uint64(len(a.all))]
		if next.Available() && a.mayTry(next) {
			return next
		}
	}
	// Other requests took turns meanwhile, so some addresses may not have been looked at.
	for _, next := range a.all {
		if next.Available() && (fallback == nil || next.passedOverUntil.Load() < fallback.passedOverUntil.Load()) {
			fallback = next
		}
	}
	return fallback
}

// mayTry lets one request find out whether an address is back.
func (a *apps) mayTry(next *app) bool {
	until := next.passedOverUntil.Load()
	if until == 0 {
		return true
	}
	now := time.Since(a.epoch)
	return int64(now) >= until && next.passedOverUntil.CompareAndSwap(until, int64(now+passOverFor))
}

// Select implements reverseproxy.Selector.
func (a *apps) Select(reverseproxy.UpstreamPool, *http.Request, http.ResponseWriter) *reverseproxy.Upstream {
	if next := a.pick(); next != nil {
		return next.Upstream
	}
	return nil
}

// note records how a request to an address began.
func (a *apps) note(ctx context.Context, to *app, err error) {
	switch {
	case len(a.all) == 1:
	case err == nil:
		if to.passedOverUntil.Load() != 0 && to.passedOverUntil.Swap(0) != 0 {
			a.logger.Info("upstream_back", zap.String("upstream", to.Dial))
		}
	case cannotConnect(err) && ctx.Err() == nil:
		if to.passedOverUntil.Swap(int64(time.Since(a.epoch)+passOverFor)) == 0 {
			a.logger.Warn("upstream_passed_over", zap.String("upstream", to.Dial), zap.Error(err))
		}
	}
}

func cannotConnect(err error) bool {
	_, is := errors.AsType[reverseproxy.DialError](err)
	return is
}
