// Package dev is the dev command: the whole product on localhost, with a
// stand-in for each outside service.
//
//	browser -> stand-in edge -> origin (Caddyfile.tmpl) -> demo app
//	                               \-> PostgreSQL, stand-in Access, mail in the terminal
package dev

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/caddyserver/caddy/v2"
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "dev",
		Usage: "[--port 8080] [--data <dir>]",
		Short: "Runs all of Queue Origin on localhost, with no set-up",
		Long: `Runs Queue Origin on this machine with all that it needs: PostgreSQL, keys,
a stand-in for Cloudflare, and a demo app that shows what it was sent. Mail
appears in the terminal.

Accounts and keys stay in the data directory; delete it to start afresh. Only
this machine can connect. It is not for production.`,
		CobraFunc: func(cmd *cobra.Command) {
			port := cmd.Flags().Uint16P("port", "p", 8080, "The port to open in a browser")
			data := cmd.Flags().String("data", "", "Where to keep the database and keys (default: queue-origin/dev among your application data)")
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return run(cmd.OutOrStdout(), int(*port), *data) }
		},
	})
}

func run(out io.Writer, port int, dir string) error {
	if dir == "" {
		dir = filepath.Join(filepath.Dir(caddy.AppDataDir()), "queue-origin", "dev")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer restore()

	s := &stack{Dir: dir, Port: port, out: out}
	if err = s.start(ctx); err == nil {
		s.welcome(ctx)
		<-ctx.Done()
	}
	if ctx.Err() != nil {
		err = nil // Ctrl-C while starting is no failure
		fmt.Fprintln(out, "\nStopping.")
	}
	restore() // a second Ctrl-C ends us at once
	return errors.Join(err, s.stop())
}

func (s *stack) welcome(ctx context.Context) {
	fmt.Fprintf(s.out, `
Queue Origin is running. Open

    %s

and create an account. Its mail appears here.

%s

Port %d is a stand-in for Cloudflare. A call that goes around it is refused:

    curl -i -H 'CF-Connecting-IP: 203.0.113.7' http://127.0.0.1:%d/

The database, the secrets and the Caddyfile are in %s
Press Ctrl-C to stop.
`, s.URL(), s.adminWelcome(ctx), s.Port, s.OriginPort, s.Dir)
}
