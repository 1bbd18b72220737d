package identity

import (
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
)

// customerCommands are the subcommands of `customer`. Each one's file adds it in its init.
var customerCommands []func() *cobra.Command

// CobraFunc runs when the binary starts, after every init.
func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "customer",
		Usage: "<command>",
		Short: "Imports, exports and invites customers",
		CobraFunc: func(cmd *cobra.Command) {
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
			for _, subcommand := range customerCommands {
				cmd.AddCommand(subcommand())
			}
		},
	})
}
