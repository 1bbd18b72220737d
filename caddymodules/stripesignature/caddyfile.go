package stripesignature

import (
	"fmt"
	"math"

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
	return directive.Options{
		"tolerance":     directive.Duration(&h.Tolerance),
		"max_body":      directive.Parsed(h.parseMaxBody),
		"failures":      directive.Parsed(h.parseFailures),
		"if_configured": directive.Flag(&h.IfConfigured),
	}.ReadBlock(d)
}

func (h *Handler) parseFailures(text string) (err error) {
	h.FailureLimit, h.FailureWindow, err = directive.ParseRate(text)
	return err
}

func (h *Handler) parseMaxBody(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt32 {
		return fmt.Errorf("%q is not a size under 2GiB such as 512KiB or 1MiB", text)
	}
	h.MaxBody = int64(size)
	return nil
}
