package originguard

import (
	"errors"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func init() { directive.RegisterHandler[Handler]("origin_guard") }

var (
	errSecretUsage = errors.New("secret takes a header's name and at least one value: secret X-Origin-Secret {env.NAME}")
	errSecretName  = errors.New("secret: the header's name comes first, in letters, digits and dashes; Caddy drops names with _ or a dot")
)

// UnmarshalCaddyfile reads:
//
//	origin_guard [matcher] {
//		enforce     BOOL
//		secret      HEADER VALUE...
//		origin_pull CA_FILE
//		allow       PATH... | none
//	}
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if d.NextArg() {
		return d.Err("origin_guard takes its options in a block")
	}
	for d.NextBlock(0) {
		if err := h.unmarshalOption(d); err != nil {
			return err
		}
		if err := h.check(); err != nil {
			return d.WrapErr(err)
		}
	}
	return nil
}

func (h *Handler) unmarshalOption(d *caddyfile.Dispenser) (err error) {
	switch d.Val() {
	case "enforce":
		h.Enforce, err = directive.Bool(d)
	case "secret":
		args := d.RemainingArgs()
		if len(args) < 2 {
			return d.WrapErr(errSecretUsage)
		}
		if h.SecretHeader != "" {
			return d.Err("secret is given twice; to rotate, put both values on one line")
		}
		h.SecretHeader, h.SecretValues = args[0], args[1:]
	case "origin_pull":
		h.OriginPull, err = directive.One(d)
	case "allow":
		var paths []string
		if paths, err = directive.List(d); len(paths) == 1 && paths[0] == "none" {
			h.Allow = []string{}
		} else {
			h.Allow = append(h.Allow, paths...)
		}
	default:
		err = d.Errf("unknown option %q: expected enforce, secret, origin_pull or allow", d.Val())
	}
	return err
}
