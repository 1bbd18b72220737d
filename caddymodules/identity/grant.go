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
	var grant identity.ServiceGrant
	cmd.Args = cobra.ExactArgs(1)
	cmd.Flags().StringVar(&grant.Service, "service", "", "The service: NAME in QUEUE_SERVICE_TOKEN_<NAME>")
	cmd.Flags().BoolVar(&grant.Revoke, "revoke", false, "Take the role away")
	_ = cmd.MarkFlagRequired("service") // the flag exists
	appCommand(cmd, func(ctx context.Context, app *App, n *node, flags caddycmd.Flags) error {
		if err := app.attach(ctx, n); err != nil {
			return err
		}
		grant.Role = flags.Arg(0)
		changed, err := app.service.GrantToService(ctx, grant)
		if err != nil {
			return err
		}
		outcome := "now holds"
		switch {
		case grant.Revoke && changed:
			outcome = "no longer holds"
		case grant.Revoke:
			outcome = "did not hold"
		case !changed:
			outcome = "already holds"
		}
		fmt.Printf("The service %s %s the role %s.\n", grant.Service, outcome, grant.Role)
		return nil
	})
}
