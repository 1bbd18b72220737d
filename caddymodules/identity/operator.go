package identity

import (
	"context"
	"fmt"
	"os"
	"strings"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "operator",
		Usage: "invite <email>",
		Short: "Invites operators",
		Long:  "Operators are the people who use the admin pages. They are apart from customers.",
		CobraFunc: func(cmd *cobra.Command) {
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
			cmd.AddCommand(inviteCommand())
		},
	})
}

func inviteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "invite <email> [--role <name>]... [--origin <url>] " + command.ConfigUsage,
		Short: "Prints an operator's single-use enrolment link",
		Long: `Prints a link with which one person makes an operator's passkey. It works once,
within 24 hours, for someone who passes Cloudflare Access under that address.
Only the link goes to standard output. The server may be running or stopped.

Without --role, the operator becomes an admin if there is no other admin, and
otherwise gains no role.

If an operator loses their passkeys, invite them again. Using the new link ends
their old passkeys and sessions, and keeps their grants.`,
		Args: cobra.ExactArgs(1),
	}
	var invitation identity.Invitation
	cmd.Flags().StringSliceVar(&invitation.Roles, "role", nil, "A role to grant: admin, support, auditor or one of your own (repeatable)")
	cmd.Flags().StringVar(&invitation.Origin, "origin", "", "Where the link leads (default: the origin that serves the admin pages)")
	cmd.Flags().BoolVar(&invitation.UnlessEnrolled, "unless-enrolled", false, "Do nothing if the operator has a passkey, for a script that runs at each deploy")
	cmd.Flags().Bool("json", false, "Print operator_id, email, link, expires_at, roles and enrolled as JSON")
	var config *command.ConfigFile
	config = serviceCommand(cmd, func(ctx context.Context, service *identity.Service, flags caddycmd.Flags) (err error) {
		if invitation.Email = flags.Arg(0); invitation.Origin == "" {
			if invitation.Sites, err = adminSites(config); err != nil {
				return err
			}
		}
		invited, err := service.InviteOperator(ctx, invitation)
		if err != nil {
			return err
		} else if flags.Bool("json") {
			return command.PrintJSON(os.Stdout, invited)
		}
		printInvited(invited)
		return nil
	})
	return cmd
}

// adminSites lists, as host:port, the sites that serve the admin bundle.
func adminSites(config *command.ConfigFile) (addresses []string, err error) {
	sites, err := config.Sites()
	if err != nil {
		return nil, err
	}
	for _, site := range sites {
		if site.Serves("admin") {
			for _, listen := range site.Listen {
				addresses = append(addresses, site.Host+":"+listen[strings.LastIndexByte(listen, ':')+1:])
			}
		}
	}
	if len(addresses) == 0 {
		fmt.Fprintln(os.Stderr, "No site in this config serves the admin pages, so the link cannot be used yet. Add one with `surface operator`.")
	}
	return addresses, nil
}

// printInvited leaves the link alone on standard output, for scripts.
func printInvited(invited identity.Invited) {
	if invited.Link == "" {
		fmt.Fprintf(os.Stderr, "%s has a passkey already. Nothing was changed.\n", invited.Email)
		return
	}
	holds := "They hold no role yet: add --role, or grant one on the admin pages."
	if len(invited.Roles) > 0 {
		holds = "They hold: " + strings.Join(invited.Roles, ", ") + "."
	}
	if invited.Enrolled {
		holds += " Using the link ends their present passkeys and sessions."
	}
	fmt.Fprintf(os.Stderr, "Give this link to %s. It works once, until %s.\n%s\n",
		invited.Email, invited.ExpiresAt.Format("2006-01-02 15:04 UTC"), holds)
	fmt.Println(invited.Link)
}
