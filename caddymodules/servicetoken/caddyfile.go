package servicetoken

import (
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func init() { directive.RegisterHandler[Handler]("service_token") }

// UnmarshalCaddyfile reads:
//
//	service_token [matcher] [SERVICE...] {
//		token NAME VALUE [YYYY-MM-DD]
//		if_configured
//		shared_cache
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	h.Services = directive.Split(d.RemainingArgs()...)
	for _, name := range h.Services {
		if err := checkName(name); err != nil {
			return d.WrapErr(err)
		}
	}
	return directive.Options{
		"token":         h.unmarshalToken,
		"if_configured": directive.Flag(&h.IfConfigured),
		"shared_cache":  directive.Flag(&h.SharedCache),
	}.ReadBlock(d)
}

func (h *Handler) unmarshalToken(d *caddyfile.Dispenser) error {
	args := d.RemainingArgs()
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
	return nil
}
