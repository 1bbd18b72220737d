package stripesignature

import (
	"math"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/dustin/go-humanize"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func init() { directive.RegisterHandler[Handler]("stripe_signature") }

// UnmarshalCaddyfile reads:
//
//	stripe_signature [matcher] SECRET... {
//		tolerance DURATION
//		max_body  SIZE
//		failures  N/DURATION
//		if_configured
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if h.Secrets = d.RemainingArgs(); len(h.Secrets) == 0 {
		return d.WrapErr(errNoSecret)
	}
	for _, secret := range h.Secrets {
		if err := directive.CheckSecret("stripe_signature's secret", secret); err != nil {
			return d.WrapErr(err)
		}
	}
	for d.NextBlock(0) {
		var err error
		switch d.Val() {
		case "tolerance":
			h.Tolerance, err = directive.Duration(d)
		case "max_body":
			h.MaxBody, err = unmarshalSize(d)
		case "failures":
			h.FailureLimit, h.FailureWindow, err = unmarshalRate(d)
		case "if_configured":
			h.IfConfigured, err = directive.Flag(d)
		default:
			err = d.Errf("unknown option %q: expected tolerance, max_body, failures or if_configured", d.Val())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func unmarshalRate(d *caddyfile.Dispenser) (int, caddy.Duration, error) {
	text, err := directive.One(d)
	if err != nil {
		return 0, 0, err
	}
	limit, window, err := directive.ParseRate(text)
	if err != nil {
		return 0, 0, d.Errf("failures: %v", err)
	}
	return limit, window, nil
}

func unmarshalSize(d *caddyfile.Dispenser) (int64, error) {
	text, err := directive.One(d)
	if err != nil {
		return 0, err
	}
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt32 {
		return 0, d.Errf("max_body: %q is not a size under 2GiB such as 512KiB or 1MiB", text)
	}
	return int64(size), nil
}
