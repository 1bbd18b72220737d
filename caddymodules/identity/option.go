package identity

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

// phrase joins several words, since {$VAR} splits a value that has spaces.
func phrase(into *string) directive.Option {
	return func(d *caddyfile.Dispenser) error {
		name := d.Val()
		if *into = strings.Join(d.RemainingArgs(), " "); *into == "" {
			return d.Errf("%s needs a value", name)
		}
		return nil
	}
}

// secret never quotes a token in an error, as it may be part of the secret.
func secret(into *string) directive.Option {
	return func(d *caddyfile.Dispenser) error {
		name := d.Val()
		args := d.RemainingArgs()
		if len(args) != 1 {
			return d.Errf("%s takes one value, as {env.NAME} or {file.PATH}", name)
		}
		*into = args[0]
		return checkSecret(d, name, *into)
	}
}

func checkSecret(d *caddyfile.Dispenser, name, value string) error {
	if err := directive.CheckSecret(name, value); err != nil {
		return d.WrapErr(err)
	}
	return nil
}

func count(into *int) directive.Option {
	return directive.Parsed(func(text string) (err error) {
		if *into, err = strconv.Atoi(text); err != nil || *into < 1 {
			return fmt.Errorf("%q is not a whole number, 1 or more", text)
		}
		return nil
	})
}
