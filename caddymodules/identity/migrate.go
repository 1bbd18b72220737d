package identity

import (
	"context"
	"fmt"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/command"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "migrate",
		Usage: "[--from-schema <name>] " + command.ConfigUsage,
		Short: "Brings the database's schema up to date",
		Long: `
Applies the migrations that the identity block's database lacks. Starting does
the same; run this first to keep a long migration out of a deploy. Of the
secrets it needs only the database's.

With --from-schema it first moves the installation in that schema, and its jobs,
to the one that the identity block names. Stop every node before that.`,
		CobraFunc: func(cmd *cobra.Command) {
			cmd.Args = cobra.NoArgs
			cmd.Flags().String("from-schema", "", "The schema to move an installation out of, such as public")
			appCommand(cmd, migrate)
		},
	})
}

func migrate(ctx context.Context, app *App, n *node, flags caddycmd.Flags) error {
	if from := flags.String("from-schema"); from != "" {
		if err := n.MoveFrom(ctx, from); err != nil {
			return err
		}
		fmt.Printf("Moved the installation out of schema %s.\n", from)
	}
	applied, err := n.Migrate(ctx)
	// Given the other secrets too, it begins the audit chain as a first start would.
	// Rows that are in the table before that count as tampering.
	if err == nil && app.build(app.log) == nil {
		err = app.service.Attach(ctx, n.Node)
	}
	if err == nil {
		fmt.Printf("Applied %d migrations. The schema is up to date.\n", applied)
	}
	return err
}
