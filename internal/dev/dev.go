// Package dev is the dev command: the whole product on localhost, with a
// stand-in for each outside service.
//
//	browser -> stand-in edge -> origin (Caddyfile.tmpl) -> the demo, or the user's app
//	                               \-> PostgreSQL, stand-in Access and Stripe, mail in the terminal
package dev

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"syscall"

	"github.com/caddyserver/caddy/v2"
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

// RunningIdentity returns the service of the origin that this process runs. The identity
// module sets it.
var RunningIdentity func() *identity.Service

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "dev",
		Usage: "[--upstream <addr> [--public <path>]... [--prefix <path>] [--tier <role>=<price>]... [--webhook <path>]] [--passkeys <n>] [--port 8080] [--data <dir>]",
		Short: "Runs all of Queue Origin on localhost, with no set-up",
		Long: `Runs Queue Origin on this machine with all that it needs: PostgreSQL, keys, and
stand-ins for Cloudflare, Access and Stripe. Mail appears in the terminal. Only
this machine can connect. It is not for production.

By default it serves a demo app, which shows the headers that it was sent. The
Stripe stand-in sells the tier pro at the price price_dev_pro. The Access
stand-in admits everyone to the admin pages as operator@example.com, and dev
prints an enrolment link until that operator has a passkey.

To serve your own app instead, say where it listens:

	queue-origin dev --upstream 3000 --public / --public '/assets/*'

Every path then needs sign-in unless --public names it. On a public path, your
app is still told who is signed in. A public page's scripts, styles and images
must be public too, although dev opens Vite's own paths by itself. WebSockets
and hot reload work, and the identity block has "defaults neutral".

Our pages are under --prefix, and the account API is under <prefix>/api. Outside
the prefix, dev takes /.well-known/jwks.json and /.well-known/webauthn. It also
answers /health and /health/ready for a caller with no credential, unless you
make them public. The admin pages and service routes are on a second port, which
dev prints.

Accounts and keys stay in the data directory; delete it to start afresh. An
account that you made in the demo keeps the demo's roles. By default the
directory is queue-origin/dev under $XDG_DATA_HOME, ~/.local/share or, on macOS,
~/Library/Application Support. It holds:

	secrets.env   the keys, QUEUE_SERVICE_TOKEN_DEV and the webhook secrets
	Caddyfile     the running configuration, which each start writes again
	stripe.json   the Stripe stand-in's customers and subscriptions
	postgres/     the database; open it with psql "$(cat postgres/url)"

To use another command on the running dev, give it --config <dir>/Caddyfile and
--envfile <dir>/secrets.env.`,
		CobraFunc: func(cmd *cobra.Command) {
			var f flags
			f.app.AddTo(cmd)
			cmd.Flags().StringArrayVar(&f.tiers, "tier", nil, "Sell a role at a stand-in for Stripe, as in pro=price_monthly (repeatable, lowest first)")
			cmd.Flags().StringVar(&f.webhook, "webhook", "", "The path at which your app takes webhooks, such as /hooks")
			cmd.Flags().IntVar(&f.passkeys, "passkeys", 0, "How many passkeys finish a sign-up (default: 1 with --upstream, else 2)")
			cmd.Flags().Uint16VarP(&f.port, "port", "p", 8080, "The port to open in a browser; 0 picks a free one")
			cmd.PersistentFlags().StringVar(&f.data, "data", "", "Where dev keeps the database and keys (default: queue-origin/dev among your application data)")
			cmd.RunE = func(cmd *cobra.Command, _ []string) error {
				s, err := f.stack(cmd)
				if err != nil {
					return err
				}
				return s.run()
			}
			cmd.AddCommand(userCommand(&f.data))
		},
	})
}

type flags struct {
	app      command.AppFlags
	tiers    []string
	webhook  string
	passkeys int
	port     uint16
	data     string
}

// stack checks the flags, before anything is started or written.
func (f *flags) stack(cmd *cobra.Command) (s *stack, err error) {
	given := cmd.Flags().Changed
	s = &stack{Port: int(f.port), Passkeys: productionPasskeys, out: cmd.OutOrStdout()}
	if given("upstream") {
		app, err := f.app.App()
		if err != nil {
			return nil, err
		}
		if app.Upstream.Local() && app.Upstream.Port == s.Port {
			return nil, fmt.Errorf("your app and dev cannot both have port %d; give dev another, as in --port %d", s.Port, s.Port^1)
		}
		s.App, s.Passkeys, s.WebhookPath = &app, 1, f.webhook
		if given("webhook") && !plainPath.MatchString(f.webhook) {
			return nil, fmt.Errorf("--webhook: %q is not a path of your app; write it like /hooks", f.webhook)
		}
		if s.Tiers, err = parseTiers(f.tiers); err != nil {
			return nil, err
		}
	} else if given("tier") || given("webhook") {
		return nil, errors.New("--tier and --webhook are for your own app; say where it listens, as in --upstream 3000")
	} else if given("public") || given("prefix") {
		return nil, errors.New("--public and --prefix are for your own app; say where it listens, as in --upstream 3000")
	}
	if given("passkeys") {
		if s.Passkeys = f.passkeys; s.Passkeys < 1 || s.Passkeys > 20 {
			return nil, fmt.Errorf("--passkeys: %d is out of range; write a number from 1 to 20", s.Passkeys)
		}
	}
	if s.Dir, err = dataDir(f.data); err != nil {
		return nil, err
	}
	return s, checkDataDir(s.Dir)
}

const productionPasskeys = 2

var plainPath = regexp.MustCompile(`^/[\w/.~-]*$`)

func dataDir(flag string) (string, error) {
	if flag == "" {
		flag = filepath.Join(filepath.Dir(caddy.AppDataDir()), "queue-origin", "dev")
	}
	return filepath.Abs(flag)
}

func (s *stack) run() error {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer restore()

	err := s.start(ctx)
	if err == nil {
		s.welcome(ctx)
		<-ctx.Done()
	}
	if ctx.Err() != nil {
		err = nil // Ctrl-C while starting is no failure
		fmt.Fprintln(s.out, "\nStopping.")
	}
	restore() // a second Ctrl-C ends us at once
	return errors.Join(err, s.stop())
}

func (s *stack) welcome(ctx context.Context) {
	about := fmt.Sprintf("\nThe demo sells a plan at a stand-in for Stripe, and has a console of its own at %s\n", consolePath)
	if s.App != nil {
		about = s.aboutApp(ctx) + s.aboutBackOffice()
	}
	if s.Passkeys != productionPasskeys {
		about += fmt.Sprintf("\nPasskeys to finish a sign-up: %d here, while production asks for %d.\n", s.Passkeys, productionPasskeys)
	}
	fmt.Fprintf(s.out, `
Queue Origin is running. Open

    %s

and create an account. Its mail appears here.
%s
%s

Port %d is a stand-in for Cloudflare. A call that goes around it is refused:

    curl -i -H 'CF-Connecting-IP: 203.0.113.7' http://127.0.0.1:%d/

The database, the secrets and the Caddyfile are in %s
Press Ctrl-C to stop.
`, s.URL(), about, s.adminWelcome(ctx), s.Port, s.OriginPort, s.Dir)
}
