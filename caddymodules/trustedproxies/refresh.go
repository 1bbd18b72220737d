package trustedproxies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/caddyserver/caddy/v2"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

const (
	defaultInterval = 12 * time.Hour
	defaultTimeout  = 15 * time.Second
	retryAfter      = 5 * time.Minute
)

// lastGood carries a downloaded list over a reload.
var lastGood = caddy.NewUsagePool()

type download = atomic.Pointer[[]netip.Prefix]

func (c *Cloudflare) refreshes() bool { return c.Interval != 0 || c.Timeout != 0 || len(c.URLs) > 0 }

func (c *Cloudflare) startRefresh(ctx context.Context) error {
	if c.Interval < 0 || c.Timeout < 0 {
		return errors.New("interval and timeout must be positive")
	}
	for _, text := range c.URLs {
		if u, err := url.Parse(text); err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
			return fmt.Errorf("url: %q is not an http or https URL", text)
		}
	}
	c.pooled = "urls " + strings.Join(c.URLs, " ")
	value, _ := lastGood.LoadOrStore(c.pooled, new(download))
	last, ok := value.(*download)
	if !ok {
		return fmt.Errorf("the pool of lists holds a %T", value)
	}
	if list := last.Load(); list != nil {
		c.use(*list)
	}
	go c.refresh(ctx, last)
	return nil
}

// refresh runs until the config is unloaded. Start never waits for it.
func (c *Cloudflare) refresh(ctx context.Context, last *download) {
	for {
		wait := cmp.Or(time.Duration(c.Interval), defaultInterval)
		attempt, cancel := context.WithTimeout(ctx, cmp.Or(time.Duration(c.Timeout), defaultTimeout))
		list, err := cloudflare.FetchRanges(attempt, c.URLs...)
		cancel()
		switch {
		case ctx.Err() != nil:
			return
		case err != nil:
			c.logger.Warn("could not refresh Cloudflare's ranges; keeping the last good list", zap.Error(err))
			wait = min(wait, retryAfter)
		default:
			last.Store(&list)
			c.use(list)
			c.logger.Debug("refreshed Cloudflare's ranges", zap.Int("ranges", len(list)))
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

// Cleanup lets go of the downloaded list.
func (c *Cloudflare) Cleanup() error {
	if c.pooled == "" {
		return nil
	}
	_, err := lastGood.Delete(c.pooled)
	return err
}
