package directive

import (
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
)

// One reads the current option's only argument.
func One(d *caddyfile.Dispenser) (string, error) {
	option := d.Val()
	args := d.RemainingArgs()
	if len(args) != 1 || args[0] == "" {
		return "", d.Errf("%s takes one value; if it is a {$VARIABLE}, check that it is set", option)
	}
	return args[0], nil
}

// List reads the current option's arguments, of which there must be some. Commas
// separate as spaces do, so that one variable can hold them all.
func List(d *caddyfile.Dispenser) ([]string, error) {
	option := d.Val()
	list := Split(d.RemainingArgs()...)
	if len(list) == 0 {
		return nil, d.Errf("%s needs at least one value; if it is a {$VARIABLE}, check that it is set", option)
	}
	return list, nil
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

// Bool reads the current option's only argument with [ParseBool].
func Bool(d *caddyfile.Dispenser) (*bool, error) {
	option := d.Val()
	text, err := One(d)
	if err != nil {
		return nil, err
	}
	value, err := ParseBool(text)
	if err != nil {
		return nil, d.Errf("%s: %v", option, err)
	}
	return &value, nil
}

// Duration reads the current option's only argument as a positive duration.
func Duration(d *caddyfile.Dispenser) (caddy.Duration, error) {
	option := d.Val()
	text, err := One(d)
	if err != nil {
		return 0, err
	}
	value, err := caddy.ParseDuration(text)
	if err != nil || value <= 0 {
		return 0, d.Errf("%s: %q is not a positive duration such as 30s, 5m or 12h", option, text)
	}
	return caddy.Duration(value), nil
}

// Flag reads a boolean option that is true when it is named alone.
func Flag(d *caddyfile.Dispenser) (bool, error) {
	if d.CountRemainingArgs() == 0 {
		return true, nil
	}
	value, err := Bool(d)
	return err == nil && *value, err
}

// Preflight reads the option preflight, whose only value is pass.
func Preflight(d *caddyfile.Dispenser) (string, error) {
	value, err := One(d)
	if err == nil && value != "pass" {
		err = d.Errf("preflight: %q is unknown; write preflight pass, or leave it out to have the gate answer", value)
	}
	return value, err
}
