package identity

import (
	"cmp"
	"errors"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/identity"
)

// Turnstile is a Cloudflare Turnstile widget.
type Turnstile struct {
	// The widget's site key, which pages show.
	SiteKey string `json:"site_key"`

	// Its secret key. A secret.
	Secret string `json:"secret"`

	// Where tokens are checked. Default: Cloudflare's siteverify.
	VerifyURL string `json:"verify_url,omitempty"`
}

func (a *App) readTurnstile(d *caddyfile.Dispenser) error {
	args := d.RemainingArgs()
	if len(args) != 2 && len(args) != 3 {
		return d.Err("write turnstile SITE_KEY {env.TURNSTILE_SECRET} [VERIFY_URL]")
	}
	a.Turnstile = &Turnstile{SiteKey: args[0], Secret: args[1], VerifyURL: strings.Join(args[2:], "")}
	return checkSecret(d, "turnstile", a.Turnstile.Secret)
}

func (a *App) asTurnstile(cfg *identity.Config) resolver {
	return func(name string) error {
		from, into := a.Turnstile, &cfg.Signup.Turnstile
		if from == nil {
			return nil
		} else if from.SiteKey == "" {
			return errors.New("turnstile: the site key is missing")
		}
		return cmp.Or(asText(&into.SiteKey, from.SiteKey)(name+" SITE_KEY"), asSecret(&into.Secret, from.Secret)(name),
			asText(&into.VerifyURL, from.VerifyURL)(name+" VERIFY_URL"))
	}
}
