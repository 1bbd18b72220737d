// Package edge is the edge command, which keeps Cloudflare and the origin in step.
package edge

import (
	"errors"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "edge",
		Short: "Keeps Cloudflare and the origin in step",
		CobraFunc: func(cmd *cobra.Command) {
			cmd.AddCommand(callersCommand(), exportCommand(), rangesCommand())
			// Else a mistyped subcommand would print help and succeed.
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		},
	})
}

// findingError is what a check found, as opposed to why it could not run.
type findingError string

func (f findingError) Error() string { return string(f) }

// withExitStatus exits as diff does: 1 for a finding, and 2 for trouble.
func withExitStatus(action func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := action(cmd, args)
		if _, found := errors.AsType[findingError](err); found || err == nil {
			return err
		}
		cmd.PrintErrln(cmd.ErrPrefix(), err)
		cmd.SilenceErrors = true
		// Only this wrapper can make the error that sets Caddy's exit status.
		return caddycmd.WrapCommandFuncForCobra(func(caddycmd.Flags) (int, error) { return 2, nil })(cmd, args)
	}
}
