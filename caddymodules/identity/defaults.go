package identity

import (
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

// neutralDefaults are the lines that `defaults neutral` stands for. They suit an app that is
// no broker.
var neutralDefaults = []string{
	"blocked_jurisdictions none",
	"paper_cycles off",
	"default_role user",
	"roles none",
	"session_idle 7d",
	"session_max 30d",
}

// readWithDefaults reads the identity block. If it says `defaults neutral`, each of those
// lines is then read too, unless the block has its own for that option.
func readWithDefaults(d *caddyfile.Dispenser, options directive.Options) error {
	var defaults []string
	options["defaults"] = func(d *caddyfile.Dispenser) error {
		if args := d.RemainingArgs(); len(args) != 1 || args[0] != "neutral" {
			return d.Err("write defaults neutral, or leave the line out")
		}
		defaults = neutralDefaults
		return nil
	}
	written := map[string]bool{}
	for nesting := d.Nesting(); d.NextBlock(nesting); {
		written[d.Val()] = true
		if err := options.ReadLine(d); err != nil {
			return err
		}
	}
	for _, line := range defaults {
		if name, _, _ := strings.Cut(line, " "); written[name] {
			continue
		}
		tokens, err := caddyfile.Tokenize([]byte(line), "defaults neutral")
		if err != nil {
			return err
		}
		d := caddyfile.NewDispenser(tokens)
		d.Next()
		if err := options.ReadLine(d); err != nil {
			return err
		}
	}
	return nil
}
