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
	lists := map[string]*[]string{"audience": &h.Audience, "emails": &h.Emails, "service_tokens": &h.ServiceTokens}
	for d.NextBlock(0) {
		var err error
		switch list, isList := lists[d.Val()]; {
		case isList:
			var more []string
			more, err = directive.List(d)
			*list = append(*list, more...)
		case d.Val() == "team":
			h.Team, err = directive.One(d)
		case d.Val() == "shared_cache":
			h.SharedCache, err = directive.Flag(d)
		default:
			err = d.Errf("unknown option %q: expected team, audience, emails, service_tokens or shared_cache", d.Val())
		}
		if err != nil {
			return err
		}
	}
	if h.Team == "" || len(h.Audience) == 0 {
		return d.WrapErr(errIncomplete)
	}
	return nil
}
