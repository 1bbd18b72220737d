package jobs

import (
	"context"
	"errors"
	"log/slog"

	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
)

// riverLog passes River's warnings and errors to log. An error becomes a warning once run has
// ended, or if its caller has gone: River reports each query that is interrupted, which
// happens at every reload and whenever a visitor hangs up.
func riverLog(run context.Context, log *zap.Logger) *slog.Logger {
	core := log.WithOptions(zap.IncreaseLevel(max(zap.WarnLevel, log.Level()))).Core()
	return slog.New(calmAfter{zapslog.NewHandler(core, zapslog.WithName("identity.jobs"), zapslog.AddStacktraceAt(slog.LevelError+1)), run})
}

type calmAfter struct {
	slog.Handler
	run context.Context
}

func (c calmAfter) Handle(ctx context.Context, record slog.Record) error {
	if c.run.Err() != nil || errors.Is(ctx.Err(), context.Canceled) {
		record.Level = min(record.Level, slog.LevelWarn)
	}
	return c.Handler.Handle(ctx, record)
}
