package servicetoken

import (
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/order"
	"github.com/queue-origin/queue-origin/caddymodules/internal/setting"
)

func init() { order.RegisterHandler[Handler]("service_token") }

// UnmarshalCaddyfile reads:
//
//	service_token [matcher] [SERVICE...] {
//		token NAME VALUE [YYYY-MM-DD]
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	h.Services = setting.Split(d.RemainingArgs()...)
	for _, name := range h.Services {
		if err := checkName(name); err != nil {
			return d.WrapErr(err)
		}
	}
	for d.NextBlock(0) {
		option, args := d.Val(), d.RemainingArgs()
		if option != "token" {
			return d.Errf("unknown option %q: expected token", option)
		}
		if len(args) < 2 || len(args) > 3 {
			return d.Err("write: token NAME VALUE [YYYY-MM-DD]")
		}
		token := Token{Service: args[0], Value: args[1]}
		if len(args) == 3 {
			token.LastDay = args[2]
		}
		if _, err := token.check(); err != nil {
			return d.WrapErr(err)
		}
		h.Tokens = append(h.Tokens, token)
	}
	return nil
}
