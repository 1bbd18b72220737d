package identity

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/caddyserver/caddy/v2"
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/postgres"
)

// appCommand makes cmd take the flags that name a config, and run with its
// identity app and that app's database. The context ends on an interrupt.
func appCommand(cmd *cobra.Command, run func(context.Context, *App, *node, caddycmd.Flags) error) *command.ConfigFile {
	config := command.ConfigFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		return runOnApp(ctx, config, func(app *App, n *node) error { return run(ctx, app, n, caddycmd.Flags{FlagSet: cmd.Flags()}) })
	}
	return config
}

// serviceCommand is appCommand for a command that needs the app's service from the start.
func serviceCommand(cmd *cobra.Command, run func(context.Context, *identity.Service, caddycmd.Flags) error) *command.ConfigFile {
	return appCommand(cmd, func(ctx context.Context, app *App, n *node, flags caddycmd.Flags) error {
		if err := app.attach(ctx, n); err != nil {
			return err
		}
		return run(ctx, app.service, flags)
	})
}

func runOnApp(ctx context.Context, config *command.ConfigFile, run func(*App, *node) error) error {
	app, err := loadApp(config)
	if err != nil {
		return err
	}
	if app.database, err = app.resolveDatabase(); err != nil {
		return err
	}
	app.log = caddy.Log().Named("identity").WithOptions(zap.IncreaseLevel(zap.WarnLevel))
	n, err := app.database.open(ctx, app.log, postgres.Open)
	if err != nil {
		return err
	}
	return errors.Join(run(app, n), n.Destruct())
}

func loadApp(file *command.ConfigFile) (*App, error) {
	config, err := file.JSON()
	if err != nil {
		return nil, err
	}
	var parsed struct {
		Apps map[string]json.RawMessage `json:"apps"`
	}
	if err := json.Unmarshal(config, &parsed); err != nil {
		return nil, fmt.Errorf("reading the config: %w", err)
	}
	if parsed.Apps["identity"] == nil {
		return nil, errors.New("the config has no identity block among its global options")
	}
	app := new(App)
	if err := caddy.StrictUnmarshalJSON(parsed.Apps["identity"], app); err != nil {
		return nil, fmt.Errorf("reading the identity app: %w", err)
	}
	return app, nil
}

// attach readies the app's service for a command: checked and migrated, with no
// background work and no switch acted on.
func (a *App) attach(ctx context.Context, n *node) error {
	if err := a.build(a.log); err != nil {
		return err
	}
	return a.service.Attach(ctx, n.Node)
}
