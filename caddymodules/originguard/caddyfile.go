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
//
// The secret may stand on the first line instead: origin_guard secret HEADER VALUE.
func (h *Handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if d.NextArg() {
		if d.Val() != "secret" {
			return d.Err("origin_guard takes its options in a block")
		}
		d.Prev()
	}
	options := directive.Options{
		"enforce":     directive.OptionalBool(&h.Enforce),
		"secret":      h.unmarshalSecret,
		"origin_pull": directive.Word(&h.OriginPull),
		"allow":       h.unmarshalAllow,
	}
	for d.NextArg() || d.NextBlock(0) {
		if err := options.ReadLine(d); err != nil {
			return err
		}
		if err := h.check(); err != nil {
			return d.WrapErr(err)
		}
	}
	return nil
}

func (h *Handler) unmarshalSecret(d *caddyfile.Dispenser) error {
	args := d.RemainingArgs()
	if len(args) < 2 {
		return d.WrapErr(errSecretUsage)
	}
	if h.SecretHeader != "" {
		return d.Err("secret is given twice; to rotate, put both values on one line")
	}
	h.SecretHeader, h.SecretValues = args[0], args[1:]
	return nil
}

func (h *Handler) unmarshalAllow(d *caddyfile.Dispenser) error {
	var paths []string
	err := directive.List(&paths)(d)
	if h.Allow = append(h.Allow, paths...); len(paths) == 1 && paths[0] == "none" {
		h.Allow = []string{}
	}
	return err
}
