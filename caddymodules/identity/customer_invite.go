package identity

import (
	"context"
	"fmt"
	"os"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

func customerInviteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "invite <email> [--json] " + command.ConfigUsage,
		Short: "Prints a single-use link with which one address may sign up",
		Long: `Prints a link that lets one address sign up under "signup invite", or from outside
email_domains. It works once, within 7 days, and ends any older link for that
address. The person still gets an email code.

This command sends no mail. To mail, list or withdraw invitations, use the admin
pages.`,
		Args: cobra.ExactArgs(1),
	}
	cmd.Flags().Bool("json", false, "Print link, token and expires_at as JSON")
	serviceCommand(cmd, func(ctx context.Context, service *identity.Service, flags caddycmd.Flags) error {
		invited, warning, err := service.Commands().InviteCustomer(ctx, flags.Arg(0))
		if err != nil {
			return err
		}
		if warning != "" {
			fmt.Fprintln(os.Stderr, "Warning:", warning)
		}
		if flags.Bool("json") {
			return command.PrintJSON(os.Stdout, invited)
		}
		// The link is alone on standard output, for scripts.
		fmt.Fprintf(os.Stderr, "Give this link to %s. It works once, until %s.\n", invited.Email, invited.ExpiresAt.Format("2006-01-02 15:04 UTC"))
		fmt.Println(invited.URL)
		return nil
	})
	return cmd
}
