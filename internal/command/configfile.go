package command

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// ConfigUsage is how a command's usage line shows the flags. Every command has --envfile.
const ConfigUsage = "[--config <path>] [--adapter <name>] [--envfile <path>]"

// ConfigFile is the configuration that the flags name, or else ./Caddyfile.
type ConfigFile struct {
	path, adapter string
	// adapted is kept because standard input can be read only once.
	adapted []byte
}

// ConfigFlags adds --config and --adapter to cmd.
func ConfigFlags(cmd *cobra.Command) *ConfigFile {
	f := new(ConfigFile)
	cmd.Flags().StringVarP(&f.path, "config", "c", "", "Configuration file (default ./Caddyfile)")
	cmd.Flags().StringVarP(&f.adapter, "adapter", "a", "", "Name of the config adapter")
	return f
}

// ConfigNamedBy returns the configuration of one of Caddy's own commands, whose flags are parsed.
func ConfigNamedBy(cmd *cobra.Command) *ConfigFile {
	f := new(ConfigFile)
	f.path, _ = cmd.Flags().GetString("config") // A flag that is missing counts as empty.
	f.adapter, _ = cmd.Flags().GetString("adapter")
	return f
}

// Named reports whether --config was given.
func (f *ConfigFile) Named() bool { return f.path != "" }

// JSON returns the adapted configuration.
func (f *ConfigFile) JSON() (config []byte, err error) {
	if len(f.adapted) > 0 {
		return f.adapted, nil
	}
	if f.adapted, _, _, err = caddycmd.LoadConfig(f.path, f.adapter); err == nil && len(f.adapted) == 0 {
		err = errors.New("there is no Caddyfile here; name one with --config")
	}
	return f.adapted, err
}

// Parse returns the configuration's sites and settings.
func (f *ConfigFile) Parse() (siteconfig.Config, error) {
	config, err := f.JSON()
	if err != nil {
		return siteconfig.Config{}, err
	}
	return siteconfig.Parse(config)
}

// Sites returns the configuration's hosts and their routes.
func (f *ConfigFile) Sites() ([]siteconfig.Site, error) {
	config, err := f.Parse()
	return config.Sites, err
}

// Caddyfile returns the configuration's path, or "" if it is not a Caddyfile.
func (f *ConfigFile) Caddyfile() string {
	if path := cmp.Or(f.path, "Caddyfile"); IsCaddyfile(path, f.adapter) {
		return path
	}
	return ""
}

// IsCaddyfile is whether Caddy would read the file as one.
func IsCaddyfile(path, adapter string) bool {
	name := strings.ToLower(filepath.Base(path))
	return adapter == "caddyfile" || adapter == "" && strings.Contains(name, "caddyfile") && !strings.HasSuffix(name, ".json")
}
