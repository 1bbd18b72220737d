package command

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/certmagic"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

// Caddy's reload has no --envfile, and Caddy has no way to amend a command. But
// cobra adds pflag's global flags to every command that lacks its own.
func addEnvfileFlag() {
	pflag.CommandLine.StringSlice("envfile", nil, "Environment file(s) to load")
}

// loadEnvfiles reads the command's --envfile files, so that all commands read
// them alike.
func loadEnvfiles(cmd *cobra.Command) error {
	flag := cmd.Flags().Lookup("envfile")
	if flag == nil || !flag.Changed {
		return nil
	}
	paths, ok := flag.Value.(pflag.SliceValue)
	if !ok {
		return nil // a plugin's flag of the same name
	}
	for _, path := range paths.GetSlice() {
		overruled, err := textfile.LoadEnv(path)
		if err != nil {
			return fmt.Errorf("reading --envfile: %w", err)
		}
		if len(overruled) > 0 {
			fmt.Fprintf(os.Stderr, "Warning: %s does not change %s: a variable that is set already keeps its value.\n",
				path, strings.Join(overruled, ", "))
		}
	}
	// Caddy worked these out before the files could set XDG_*.
	caddy.ConfigAutosavePath = filepath.Join(caddy.AppConfigDir(), "autosave.json")
	caddy.DefaultStorage = &certmagic.FileStorage{Path: caddy.AppDataDir()}
	// Nothing is left for Caddy's own reader.
	return paths.Replace(nil)
}
