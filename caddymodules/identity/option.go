package identity

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

// option reads the rest of one line of a block.
type option func(*caddyfile.Dispenser) error

// readBlock reads a block whose lines are the given options. A later line
// overrides an earlier one, or adds to its list.
func readBlock(d *caddyfile.Dispenser, options map[string]option) error {
	for d.NextBlock(0) {
		read := options[d.Val()]
		if read == nil {
			return d.Errf("unknown option %q; the options are %s", d.Val(), strings.Join(slices.Sorted(maps.Keys(options)), ", "))
		}
		if err := read(d); err != nil {
			return err
		}
	}
	return nil
}

func word(into *string) option {
	return func(d *caddyfile.Dispenser) (err error) {
		*into, err = directive.One(d)
		return err
	}
}

// phrase joins several words, since {$VAR} splits a value that has spaces.
func phrase(into *string) option {
	return func(d *caddyfile.Dispenser) error {
		name := d.Val()
		if *into = strings.Join(d.RemainingArgs(), " "); *into == "" {
			return d.Errf("%s needs a value", name)
		}
		return nil
	}
}

// secret never quotes a token in an error, as it may be part of the secret.
func secret(into *string) option {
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

func list(into *[]string) option {
	return func(d *caddyfile.Dispenser) error {
		values, err := directive.List(d)
		*into = append(*into, values...)
		return err
	}
}

func duration(into *caddy.Duration) option {
	return func(d *caddyfile.Dispenser) (err error) {
		*into, err = directive.Duration(d)
		return err
	}
}

func count(into *int) option {
	return func(d *caddyfile.Dispenser) error {
		name := d.Val()
		written, err := directive.One(d)
		if err != nil {
			return err
		}
		if *into, err = strconv.Atoi(written); err != nil || *into < 1 {
			return d.Errf("%s: %q is not a whole number, 1 or more", name, written)
		}
		return nil
	}
}

func boolean(into *bool) option {
	return func(d *caddyfile.Dispenser) error {
		value, err := directive.Bool(d)
		*into = err == nil && *value
		return err
	}
}

// flag is a boolean that is true when named alone.
func flag(into *bool) option {
	return func(d *caddyfile.Dispenser) (err error) {
		*into, err = directive.Flag(d)
		return err
	}
}
