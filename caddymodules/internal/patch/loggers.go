package patch

import (
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

var stderr = zapcore.Lock(os.Stderr)

// RedactLogs keeps our secret headers, and the named ones, out of every HTTP log of
// the config that is being provisioned.
//
// Caddy copies a request for its logs before any handler runs, knows a fixed
// list of secret headers, and has no hook to add to it. So this reaches for
// Caddy's private loggers, while nothing yet uses them.
func RedactLogs(ctx caddy.Context, app *caddyhttp.App, headers ...string) error {
	addSecretHeaders(headers)
	if err := redactApp(ctx, app); err != nil {
		return unsupported("keep secrets out of the logs", err)
	}
	return nil
}

func redactApp(ctx caddy.Context, app *caddyhttp.App) error {
	// Modules yet to be provisioned get their loggers from the config's logs.
	config, err := ConfigOf(ctx)
	if err != nil {
		return err
	}
	for _, log := range config.Logging.Logs {
		core, err := private[zapcore.Core](&log.BaseLog, "core")
		if err != nil {
			return err
		}
		if *core != nil {
			*core = redacting(*core)
		}
	}

	// The app and its servers have theirs already.
	if err := redactLogger(app, "logger"); err != nil {
		return err
	}
	for _, server := range app.Servers {
		for _, name := range []string{"accessLogger", "errorLogger"} {
			if err := redactLogger(server, name); err != nil {
				return err
			}
		}
	}

	// So have the handlers and transports that came before the first of ours, or enclose it.
	modules, err := private[map[string][]caddy.Module](&ctx, "moduleInstances")
	if err != nil {
		return err
	}
	for _, module := range slices.Concat(append(slices.Collect(maps.Values(*modules)), ctx.Modules())...) {
		if id := caddy.GetModuleID(module); strings.HasPrefix(id, "http.handlers.") || strings.HasPrefix(id, "http.reverse_proxy.transport.") {
			_ = redactLogger(module, "logger") // Not every handler logs.
		}
	}
	return nil
}

func redactLogger(owner any, name string) error {
	logger, err := private[*zap.Logger](owner, name)
	if err != nil || *logger == nil {
		return err
	}
	if _, done := (*logger).Core().(*redactingCore); !done {
		*logger = (*logger).WithOptions(zap.WrapCore(redacting))
	}
	return nil
}
