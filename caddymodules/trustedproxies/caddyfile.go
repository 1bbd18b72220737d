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
	if d.NextArg() {
		if err := c.unmarshalOption(d); err != nil {
			return err
		}
	}
	for nesting := d.Nesting(); d.NextBlock(nesting); {
		if err := c.unmarshalOption(d); err != nil {
			return err
		}
	}
	return nil
}

func (c *Cloudflare) unmarshalOption(d *caddyfile.Dispenser) (err error) {
	var list []string
	option := d.Val()
	switch option {
	case "ranges":
		list, err = directive.List(d)
		c.Ranges = append(c.Ranges, list...)
	case "router":
		list, err = directive.List(d)
		c.Router = append(c.Router, list...)
	case "tunnel":
		list = directive.Split(d.RemainingArgs()...)
		c.Tunnel, c.TunnelRanges = true, append(c.TunnelRanges, list...)
	case "file":
		c.File, err = directive.One(d)
	case "interval":
		c.Interval, err = directive.Duration(d)
	case "timeout":
		c.Timeout, err = directive.Duration(d)
	case "url":
		urls, err := directive.List(d)
		c.URLs = append(c.URLs, urls...)
		return err
	default:
		return d.Errf("unknown option %q: expected ranges, file, interval, timeout, url, router or tunnel", option)
	}
	if err != nil {
		return err
	}
	if _, err := parseRanges(option, list); err != nil {
		return d.WrapErr(err)
	}
	return nil
}
