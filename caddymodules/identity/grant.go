package identity

import (
	"context"
	"fmt"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "grant",
		Usage: "<role> --service <name> [--revoke] " + command.ConfigUsage,
		Short: "Gives a service a role, or takes it away",
		Long: `Gives a service one of the operators' roles: admin, support, auditor or one of
your own. The service can then use that role's routes of the service_admin bundle.
The change holds from the next request on every node.

--revoke takes away every grant of that role to the service. Running either form
a second time changes nothing.`,
		CobraFunc: grantCommand,
	})
}

func grantCommand(cmd *cobra.Command) {
	cmd.Args = cobra.ExactArgs(1)
	cmd.Flags().String("service", "", "The service: NAME in QUEUE_SERVICE_TOKEN_<NAME>")
	cmd.Flags().Bool("revoke", false, "Take the role away")
	_ = cmd.MarkFlagRequired("service") // the flag exists
	serviceCommand(cmd, func(ctx context.Context, service *identity.Service, flags caddycmd.Flags) error {
		holder, role, revoke := flags.String("service"), flags.Arg(0), flags.Bool("revoke")
		changed, err := service.Commands().GrantToService(ctx, holder, role, revoke)
		if err != nil {
			return err
		}
		outcome := "now holds"
		switch {
		case revoke && changed:
			outcome = "no longer holds"
		case revoke:
			outcome = "did not hold"
		case !changed:
			outcome = "already holds"
		}
		fmt.Printf("The service %s %s the role %s.\n", holder, outcome, role)
		return nil
	})
}
