package directive

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
)

// An Option reads the rest of one line of a block. A later line overrides an earlier
// one, or adds to its list.
type Option func(*caddyfile.Dispenser) error

// Options are the lines that a block may hold, by their first word.
type Options map[string]Option

// ReadBlock reads the block that follows, if there is one.
func (options Options) ReadBlock(d *caddyfile.Dispenser) (err error) {
	for nesting := d.Nesting(); err == nil && d.NextBlock(nesting); {
		err = options.ReadLine(d)
	}
	return err
}

// ReadLine reads the option that the current token names.
func (options Options) ReadLine(d *caddyfile.Dispenser) error {
	if read := options[d.Val()]; read != nil {
		return read(d)
	}
	return d.Errf("unknown option %q; the options are %s", d.Val(), strings.Join(slices.Sorted(maps.Keys(options)), ", "))
}

// Parsed reads one value, and gives it to parse.
func Parsed(parse func(string) error) Option {
	return func(d *caddyfile.Dispenser) error {
		name, args := d.Val(), d.RemainingArgs()
		if len(args) != 1 || args[0] == "" {
			return d.Errf("%s takes one value; if it is a {$VARIABLE}, check that it is set", name)
		}
		if err := parse(args[0]); err != nil {
			return d.Errf("%s: %v", name, err)
		}
		return nil
	}
}

// Word reads one value as it is.
func Word(into *string) Option {
	return Parsed(func(text string) error {
		*into = text
		return nil
	})
}

// List reads one value or more. Commas separate as spaces do, so that one variable can
// hold them all.
func List(into *[]string) Option {
	return func(d *caddyfile.Dispenser) error {
		name, values := d.Val(), Split(d.RemainingArgs()...)
		if len(values) == 0 {
			return d.Errf("%s needs at least one value; if it is a {$VARIABLE}, check that it is set", name)
		}
		*into = append(*into, values...)
		return nil
	}
}

// Split cuts values at commas, trims the pieces and drops empty ones.
func Split(values ...string) []string {
	var list []string
	for piece := range strings.SplitSeq(strings.Join(values, ","), ",") {
		if piece = strings.TrimSpace(piece); piece != "" {
			list = append(list, piece)
		}
	}
	return list
}

// Bool reads one value with [ParseBool].
func Bool(into *bool) Option {
	return Parsed(func(text string) (err error) {
		*into, err = ParseBool(text)
		return err
	})
}

// OptionalBool is Bool for a setting that stays nil unless it is written.
func OptionalBool(into **bool) Option {
	return func(d *caddyfile.Dispenser) error {
		*into = new(bool)
		return Bool(*into)(d)
	}
}

// Flag is a Bool that is true when it is named alone.
func Flag(into *bool) Option {
	return func(d *caddyfile.Dispenser) error {
		if *into = true; d.CountRemainingArgs() == 0 {
			return nil
		}
		return Bool(into)(d)
	}
}

// Duration reads a positive duration.
func Duration(into *caddy.Duration) Option {
	return Parsed(func(text string) error {
		value, err := caddy.ParseDuration(text)
		if *into = caddy.Duration(value); err != nil || value <= 0 {
			return fmt.Errorf("%q is not a positive duration such as 30s, 5m or 12h", text)
		}
		return nil
	})
}

// Preflight reads the option preflight, whose only value is pass.
func Preflight(into *string) Option {
	return Parsed(func(text string) error {
		if *into = text; text != "pass" {
			return fmt.Errorf("%q is unknown; write preflight pass, or leave it out to have the gate answer", text)
		}
		return nil
	})
}
