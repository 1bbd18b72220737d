// Package sites loads a configuration for the commands that only read it.
package sites

import (
	"errors"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"

	"github.com/queue-origin/queue-origin/internal/sitemap"
)

// Load adapts file, or else ./Caddyfile. It starts nothing and needs no secret.
func Load(file, adapter string) ([]sitemap.Site, error) {
	config, _, _, err := caddycmd.LoadConfig(file, adapter)
	if err != nil {
		return nil, err
	}
	if len(config) == 0 {
		return nil, errors.New("there is no Caddyfile here; name one with --config")
	}
	return sitemap.Parse(config)
}
