package auditapi

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// searchColumns each lead an index, which a migration makes only while the trail is short.
var searchColumns = []string{"at", "actor", "dimension"}

// indexJob builds the search's indexes that are missing, without stopping writers. A migration
// cannot: the build waits for all older transactions, among them those of nodes that are
// waiting for the migration.
type indexJob struct{}

func (indexJob) Kind() string { return "audit_indexes" }

func mountIndexJob(env *api.Env) {
	jobs.Every(env.Jobs, indexJob{}, jobs.Schedule{Interval: time.Hour, Timeout: 24 * time.Hour}, func(ctx context.Context) error {
		for _, column := range searchColumns {
			if err := ensureIndex(ctx, env, column); errors.Is(err, store.ErrLeased) {
				// The node that is building it may have died, so look again.
				return river.JobSnooze(15 * time.Second)
			} else if err != nil {
				if ctx.Err() == nil {
					env.Log.Warn("audit_index_failed", zap.String("column", column), zap.Error(err))
				}
				return err
			}
		}
		return nil
	})
}

func ensureIndex(ctx context.Context, env *api.Env, column string) error {
	name := "customer_audit_events_" + column
	// A build outlives a node that is killed, so the lease alone does not show that none runs.
	missing := func() (bool, error) {
		var valid, building bool
		err := env.DB.Pool.QueryRow(ctx, `
			SELECT EXISTS (SELECT FROM pg_index WHERE indexrelid = to_regclass($1) AND indisvalid),
			       EXISTS (SELECT FROM pg_stat_progress_create_index WHERE datname = current_database() AND relid = 'customer_audit_events'::regclass)`,
			name).Scan(&valid, &building)
		if err == nil && !valid && building {
			err = store.ErrLeased
		}
		return !valid, err
	}
	if due, err := missing(); err != nil || !due {
		return err
	}
	return env.DB.WithLease(ctx, "audit indexes", func() error {
		if due, err := missing(); err != nil || !due {
			return err
		}
		// The pool may have only one connection, and requests need it.
		conn, err := env.DB.Pool.Connect(ctx, env.DB.Pool.Config().ConnConfig)
		if err != nil {
			return err
		}
		defer func() { _ = conn.Close(ctx) }()
		began := time.Now()
		// A build that was cut short leaves an index that cannot be used.
		if _, err := conn.Exec(ctx, "DROP INDEX CONCURRENTLY IF EXISTS "+env.DB.Qualify(name)); err != nil {
			return err
		}
		if _, err := conn.Exec(ctx, fmt.Sprintf("CREATE INDEX CONCURRENTLY %s ON %s (%s, id)", name, env.DB.Qualify("customer_audit_events"), column)); err != nil {
			return err
		}
		env.Log.Info("audit_index_built", zap.String("column", column), zap.Duration("took", time.Since(began)))
		return nil
	})
}
