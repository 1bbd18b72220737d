// Package trustedproxies provides "trusted_proxies cloudflare".
package trustedproxies

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

func init() { caddy.RegisterModule(new(Cloudflare)) }

const (
	// Cloudflare reuses an idle connection for 900 s, and answers 520 if the origin
	// closed it first.
	idleTimeout = caddy.Duration(16 * time.Minute)
	// It forwards up to 128 KB of headers, and adds its own.
	maxHeaderBytes = 144 << 10
)

// Cloudflare trusts Cloudflare's proxies, and sets {client_ip} for its server:
// CF-Connecting-IP if the hop is Cloudflare's, else the hop itself.
type Cloudflare struct {
	// CIDRs that replace the pinned list.
	Ranges []string `json:"ranges,omitempty"`

	// A file of CIDRs that replace the pinned list. It adds to ranges.
	File string `json:"file,omitempty"`

	// How often to download the list. Setting interval, timeout or urls turns
	// downloads on. Default: 12h.
	Interval caddy.Duration `json:"interval,omitempty"`

	// How long a download may take. Default: 15s.
	Timeout caddy.Duration `json:"timeout,omitempty"`

	// Where to download the list. Default: Cloudflare's two published lists.
	URLs []string `json:"urls,omitempty"`

	// CIDRs of load balancers between Cloudflare and this server. Each must
	// append its peer to X-Forwarded-For.
	Router []string `json:"router,omitempty"`

	// Whether cloudflared delivers the traffic. With no other option set, it
	// alone counts as Cloudflare, and so proves your zone.
	Tunnel bool `json:"tunnel,omitempty"`

	// CIDRs that cloudflared connects from. Default: loopback and unix sockets.
	TunnelRanges []string `json:"tunnel_ranges,omitempty"`

	fixed   cloudflare.Trust // all but the list of Cloudflare's proxies
	current atomic.Pointer[snapshot]
	pooled  string
	logger  *zap.Logger
}

type snapshot struct {
	trust   cloudflare.Trust
	proxies []netip.Prefix
}

// CaddyModule returns the Caddy module information.
func (*Cloudflare) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.ip_sources.cloudflare", New: func() caddy.Module { return new(Cloudflare) }}
}

// Provision loads the lists and takes over the server's {client_ip}.
func (c *Cloudflare) Provision(ctx caddy.Context) error {
	c.logger = ctx.Logger()
	list, err := c.firstList()
	if err != nil {
		return err
	}
	if c.fixed.Routers, err = parseRanges("router", c.Router); err != nil {
		return err
	}
	if len(c.TunnelRanges) > 0 && !c.Tunnel {
		return errors.New("tunnel_ranges needs tunnel to be true")
	}
	tunnel := c.TunnelRanges
	if c.Tunnel && len(tunnel) == 0 {
		tunnel, c.fixed.UnixIsCloudflare = []string{"127.0.0.0/8", "::1"}, true
	}
	if c.fixed.Cloudflare, err = parseRanges("tunnel", tunnel); err != nil {
		return err
	}
	if server, ok := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server); ok {
		c.fixed.UnixIsRouter = server.TrustedProxiesUnix && !c.fixed.UnixIsCloudflare
		if err := c.takeOver(ctx, server); err != nil {
			return err
		}
	}
	c.use(list)
	for _, p := range c.current.Load().proxies {
		if p.Bits() == 0 {
			c.logger.Warn("every address is trusted, so a direct caller can choose its client IP", zap.Stringer("range", p))
		}
	}
	if err := request.InstallResolver(ctx, c.resolve); err != nil {
		return err
	}
	if c.refreshes() {
		return c.startRefresh(ctx)
	}
	return nil
}

func (c *Cloudflare) firstList() ([]netip.Prefix, error) {
	list, err := parseRanges("ranges", c.Ranges)
	if err != nil {
		return nil, err
	}
	if c.File != "" {
		fromFile, err := cloudflare.ReadRanges(c.File)
		if err != nil {
			return nil, fmt.Errorf("file: %w", err)
		}
		list = append(list, fromFile...)
	}
	tunnelAlone := c.Tunnel && len(c.Router) == 0 && !c.refreshes()
	if len(list) == 0 && !tunnelAlone {
		list = cloudflare.PinnedRanges()
	}
	return list, nil
}

func parseRanges(option string, ranges []string) ([]netip.Prefix, error) {
	var list []netip.Prefix
	for _, text := range ranges {
		if text == "private_ranges" {
			text = strings.Join(caddyhttp.PrivateRangesCIDR(), " ")
		}
		parsed, err := cloudflare.ParseRanges(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %q is neither a CIDR range nor an address", option, text)
		}
		list = append(list, parsed...)
	}
	return list, nil
}

func (c *Cloudflare) use(list []netip.Prefix) {
	trust := c.fixed
	trust.Cloudflare = slices.Concat(c.fixed.Cloudflare, list)
	c.current.Store(&snapshot{trust: trust, proxies: slices.Concat(trust.Routers, trust.Cloudflare)})
}

// takeOver leaves the search for the client to the front door, and fits the server's
// defaults to Cloudflare.
func (c *Cloudflare) takeOver(ctx caddy.Context, server *caddyhttp.Server) error {
	if h := server.ClientIPHeaders; len(h) > 0 && !strings.EqualFold(h[0], "CF-Connecting-IP") {
		c.logger.Warn("client_ip_headers has no effect beside trusted_proxies cloudflare, which reads CF-Connecting-IP alone")
	}
	patch.StopClientIPSearch(server)
	if server.IdleTimeout == 0 {
		server.IdleTimeout = idleTimeout
	}
	chosen, err := patch.SetsHeaderLimit(ctx, server)
	if !chosen {
		server.MaxHeaderBytes = maxHeaderBytes
	}
	return err
}

func (c *Cloudflare) resolve(r *http.Request) cloudflare.Route {
	return c.current.Load().trust.Resolve(r.RemoteAddr, r.Header)
}

// GetIPRanges lists the peers whose X-Forwarded-* headers reverse_proxy keeps.
func (c *Cloudflare) GetIPRanges(*http.Request) []netip.Prefix { return c.current.Load().proxies }

var (
	_ caddy.Provisioner       = (*Cloudflare)(nil)
	_ caddy.CleanerUpper      = (*Cloudflare)(nil)
	_ caddyfile.Unmarshaler   = (*Cloudflare)(nil)
	_ caddyhttp.IPRangeSource = (*Cloudflare)(nil)
)
