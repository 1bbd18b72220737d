package identity

import (
	"bytes"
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

	"github.com/queue-origin/queue-origin/internal/postgres"
)

const configUsage = "[--config <path>] [--adapter <name>] [--envfile <path>]"

// appCommand makes cmd take the flags that name a config, and run with its
// identity app and that app's database. The context ends on an interrupt.
func appCommand(cmd *cobra.Command, run func(context.Context, *App, *node, caddycmd.Flags) error) {
	cmd.Flags().StringP("config", "c", "", "Configuration file (default ./Caddyfile)")
	cmd.Flags().StringP("adapter", "a", "", "Name of the config adapter")
	cmd.Flags().StringSlice("envfile", nil, "Environment file(s) to load")
	cmd.RunE = caddycmd.WrapCommandFuncForCobra(func(flags caddycmd.Flags) (int, error) {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		if err := runOnApp(ctx, flags, run); err != nil {
			return caddy.ExitCodeFailedStartup, err
		}
		return caddy.ExitCodeSuccess, nil
	})
}

func runOnApp(ctx context.Context, flags caddycmd.Flags, run func(context.Context, *App, *node, caddycmd.Flags) error) error {
	app, err := loadApp(flags.String("config"), flags.String("adapter"))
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
	return errors.Join(run(ctx, app, n, flags), n.Destruct())
}

func loadApp(file, adapter string) (*App, error) {
	config, _, _, err := caddycmd.LoadConfig(file, adapter)
	if err != nil {
		return nil, err
	}
	if len(config) == 0 {
		return nil, errors.New("there is no Caddyfile here; name one with --config")
	}
	var parsed struct {
		Apps map[string]json.RawMessage `json:"apps"`
	}
	if err := json.Unmarshal(bytes.TrimSpace(config), &parsed); err != nil {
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
