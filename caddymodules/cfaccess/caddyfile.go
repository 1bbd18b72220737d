package cfaccess

import (
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func init() { directive.RegisterHandler[Handler]("cf_access") }

// UnmarshalCaddyfile reads:
//
//	cf_access [matcher] {
//		team           NAME_OR_URL
//		audience       AUD...
//		emails         ADDRESS_OR_@DOMAIN...
//		service_tokens CLIENT_ID...
//		shared_cache
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if d.NextArg() {
		return d.Err("cf_access takes its options in a block")
	}
	options := directive.Options{
		"team":           directive.Word(&h.Team),
		"audience":       directive.List(&h.Audience),
		"emails":         directive.List(&h.Emails),
		"service_tokens": directive.List(&h.ServiceTokens),
		"shared_cache":   directive.Flag(&h.SharedCache),
	}
	if err := options.ReadBlock(d); err != nil {
		return err
	}
	if h.Team == "" || len(h.Audience) == 0 {
		return d.WrapErr(errIncomplete)
	}
	return nil
}
