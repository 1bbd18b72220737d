package dev

import (
	"bytes"
	_ "embed"
	"fmt"
	"net"
	"os"
	"path/filepath"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"

	"github.com/queue-origin/queue-origin/internal/command"
)

//go:embed Caddyfile.tmpl
var caddyfileTemplate string

// checkDataDir refuses a directory that holds somebody's own Caddyfile, such as one from init.
func checkDataDir(dir string) error {
	text, err := os.ReadFile(filepath.Join(dir, "Caddyfile"))
	if err == nil && len(text) > 0 && !bytes.HasPrefix(text, []byte("# Written by `queue-origin dev`")) {
		return fmt.Errorf("--data: %s holds a Caddyfile that dev would overwrite; name a directory of dev's own", dir)
	}
	return command.CheckFileName("--data", dir)
}

// startOrigin runs Caddy in this process. The Caddyfile is saved too, to be read
// and to be given to commands such as `audit verify`.
func (s *stack) startOrigin() error {
	var probes []net.Listener
	for _, port := range []*int{&s.OriginPort, &s.BackOfficeOriginPort} {
		probe, err := s.listen("127.0.0.1", 0)
		if err != nil {
			return err
		}
		probes, *port = append(probes, probe), portOf(probe)
	}
	caddyfile, err := command.Caddyfile(caddyfileTemplate, s)
	if err != nil {
		return err
	}
	path := filepath.Join(s.Dir, "Caddyfile")
	if err := os.WriteFile(path, caddyfile, 0o600); err != nil {
		return err
	}
	config, _, err := caddyconfig.GetAdapter("caddyfile").Adapt(caddyfile, map[string]any{"filename": path})
	if err != nil {
		return err
	}
	for _, probe := range probes {
		if err := probe.Close(); err != nil {
			return err
		}
	}
	if err := caddy.Load(config, true); err != nil {
		return fmt.Errorf("starting the origin: %w", err)
	}
	s.stops = append(s.stops, caddy.Stop)
	return s.serveUsers()
}
