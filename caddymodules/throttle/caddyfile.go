package throttle

import (
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func init() { directive.RegisterHandler[Handler]("throttle") }

// UnmarshalCaddyfile reads:
//
//	throttle [matcher] N/DURATION {
//		key   PLACEHOLDER
//		name  NAME
//		store redis URL | memory
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	args := d.RemainingArgs()
	if len(args) != 1 {
		return d.Err("throttle takes an optional matcher and one limit, as in: throttle /login 10/1m")
	}
	if err := h.parseLimit(args[0]); err != nil {
		return d.WrapErr(err)
	}
	return directive.Options{"key": directive.Word(&h.Key), "name": directive.Word(&h.Name), "store": h.unmarshalStore}.ReadBlock(d)
}

func (h *Handler) unmarshalStore(d *caddyfile.Dispenser) error {
	switch args := d.RemainingArgs(); {
	case len(args) == 1 && args[0] == "memory":
		h.Redis = ""
	case len(args) == 2 && args[0] == "redis":
		h.Redis = args[1]
		if err := directive.CheckSecret("store redis", h.Redis); err != nil {
			return d.WrapErr(err)
		}
	default:
		return d.Err(`store takes "redis URL" or "memory"`)
	}
	return nil
}

func (h *Handler) parseLimit(text string) (err error) {
	if h.Limit, h.Window, err = directive.ParseRate(text); err != nil {
		return err
	}
	return h.check()
}
