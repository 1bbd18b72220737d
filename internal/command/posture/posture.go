// Package posture provides the posture command.
package posture

import (
	"encoding/json"
	"errors"
	"os"

	"github.com/caddyserver/caddy/v2"
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/posture"
	"github.com/queue-origin/queue-origin/internal/sitemap"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "posture",
		Usage: "[--config <path>] [--adapter <name>] [--envfile <path>] [--json]",
		Short: "Shows each host's class, gates and findings",
		Long: `
Reads the config and lists each host's class and gates. It names every upstream
and bundle that can be reached with no guard or gate, and exits with 1 if a host
violates the rules of its class. It starts nothing and needs no secret.`,
		CobraFunc: func(cmd *cobra.Command) {
			cmd.Args = cobra.NoArgs
			cmd.Flags().StringP("config", "c", "", "Configuration file (default ./Caddyfile)")
			cmd.Flags().StringP("adapter", "a", "", "Name of the config adapter")
			cmd.Flags().StringSlice("envfile", nil, "Environment file(s) to load")
			cmd.Flags().Bool("json", false, "Print the report as JSON")
			cmd.RunE = caddycmd.WrapCommandFuncForCobra(run)
		},
	})
}

func run(flags caddycmd.Flags) (int, error) {
	report, err := check(flags.String("config"), flags.String("adapter"))
	if err != nil {
		return caddy.ExitCodeFailedStartup, err
	}
	if flags.Bool("json") {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(report)
	} else {
		err = report.Write(os.Stdout)
	}
	if err == nil && !report.OK {
		err = errors.New("a host violates the rules of its class")
	}
	if err != nil {
		return caddy.ExitCodeFailedStartup, err
	}
	return caddy.ExitCodeSuccess, nil
}

func check(file, adapter string) (posture.Report, error) {
	config, _, _, err := caddycmd.LoadConfig(file, adapter)
	if err != nil {
		return posture.Report{}, err
	}
	if len(config) == 0 {
		return posture.Report{}, errors.New("there is no Caddyfile here; name one with --config")
	}
	sites, err := sitemap.Parse(config)
	if err != nil {
		return posture.Report{}, err
	}
	if len(sites) == 0 {
		return posture.Report{}, errors.New("the config serves no host")
	}
	return posture.Check(sites)
}
