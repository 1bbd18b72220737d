package dev

import (
	"bytes"
	_ "embed"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"text/template"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"
)

//go:embed Caddyfile.tmpl
var caddyfileTemplate string

// startOrigin runs Caddy in this process. The Caddyfile is saved too, to be read
// and to be given to commands such as `audit verify`.
func (s *stack) startOrigin() error {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	defer probe.Close()
	s.OriginPort = portOf(probe)

	var caddyfile bytes.Buffer
	if err := template.Must(template.New("").Delims("[[", "]]").Parse(caddyfileTemplate)).Execute(&caddyfile, s); err != nil {
		return err
	}
	path := filepath.Join(s.Dir, "Caddyfile")
	if err := os.WriteFile(path, caddyfile.Bytes(), 0o600); err != nil {
		return err
	}
	config, _, err := caddyconfig.GetAdapter("caddyfile").Adapt(caddyfile.Bytes(), map[string]any{"filename": path})
	if err != nil {
		return err
	}
	if err := probe.Close(); err != nil {
		return err
	}
	if err := caddy.Load(config, true); err != nil {
		return fmt.Errorf("starting the origin: %w", err)
	}
	s.stops = append(s.stops, caddy.Stop)
	return nil
}
