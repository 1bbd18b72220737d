package trustedproxies

import (
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

// UnmarshalCaddyfile reads:
//
//	trusted_proxies cloudflare {
//		ranges   CIDR...
//		file     PATH
//		interval DURATION
//		timeout  DURATION
//		url      URL...
//		router   CIDR...
//		tunnel   [CIDR...]
//	}
//
// One option may stand on the first line instead: trusted_proxies cloudflare tunnel.
func (c *Cloudflare) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	options := directive.Options{
		"ranges":   checked(directive.List(&c.Ranges), &c.Ranges),
		"router":   checked(directive.List(&c.Router), &c.Router),
		"tunnel":   checked(c.unmarshalTunnel, &c.TunnelRanges),
		"file":     directive.Word(&c.File),
		"interval": directive.Duration(&c.Interval),
		"timeout":  directive.Duration(&c.Timeout),
		"url":      directive.List(&c.URLs),
	}
	if d.NextArg() {
		if err := options.ReadLine(d); err != nil {
			return err
		}
	}
	return options.ReadBlock(d)
}

func (c *Cloudflare) unmarshalTunnel(d *caddyfile.Dispenser) error {
	c.Tunnel, c.TunnelRanges = true, append(c.TunnelRanges, directive.Split(d.RemainingArgs()...)...)
	return nil
}

// checked refuses a line that leaves a bad range in the list.
func checked(read directive.Option, ranges *[]string) directive.Option {
	return func(d *caddyfile.Dispenser) error {
		name := d.Val()
		if err := read(d); err != nil {
			return err
		}
		if _, err := parseRanges(name, *ranges); err != nil {
			return d.WrapErr(err)
		}
		return nil
	}
}
