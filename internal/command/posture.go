package command

import (
	"errors"
	"io"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/posture"
)

func registerPosture() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "posture",
		Usage: ConfigUsage + " [--json]",
		Short: "Shows each host's class, gates and findings",
		Long: `
Reads the config and lists each host's class and gates. It names every upstream
and bundle that can be reached with no guard or gate, and exits with 1 if a host
violates the rules of its class. It also gives the warnings that validate does.
It starts nothing and needs no secret.`,
		CobraFunc: func(cmd *cobra.Command) {
			config := ConfigFlags(cmd)
			asJSON := cmd.Flags().Bool("json", false, "Print the report as JSON")
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return runPosture(cmd.OutOrStdout(), config, *asJSON) }
		},
	})
}

func runPosture(out io.Writer, config *ConfigFile, asJSON bool) error {
	parsed, err := config.Parse()
	if err != nil {
		return err
	}
	if len(parsed.Sites) == 0 {
		return errors.New("the config serves no host")
	}
	report, err := posture.Check(parsed)
	if err != nil {
		return err
	}
	report.Findings = append(report.Findings, posture.FileWarnings(config.Caddyfile())...)
	if asJSON {
		err = PrintJSON(out, report)
	} else {
		err = report.Write(out)
	}
	if err == nil && !report.OK {
		return errors.New("a host violates the rules of its class")
	}
	return err
}
