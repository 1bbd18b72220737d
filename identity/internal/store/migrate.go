package store

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/queue-origin/queue-origin/migrations"
)

// The database may belong to an app that uses goose or River itself, so neither
// keeps its default place.
const (
	versionTable = "queue_schema_migrations"
	// JobSchema holds the job queue's tables.
	JobSchema = "queue_jobs"
)

// Migrate brings the schema up to date and returns how many migrations it
// applied. Of nodes that start together, one migrates and the others wait. It
// changes nothing unless Inspect agrees, whose warnings it passes to warn.
func (db *DB) Migrate(ctx context.Context, warn func(string)) (int, error) {
	// The lock belongs to a transaction, since PgBouncer would lose one that
	// belongs to a session, and has a connection of its own, since the pool may
	// have only one.
	conn, err := db.Pool.Connect(ctx, db.Pool.Config().ConnConfig)
	if err != nil {
		return 0, err
	}
	defer func() { _ = conn.Close(ctx) }()
	if _, err := conn.Exec(ctx, `BEGIN ISOLATION LEVEL READ COMMITTED;
		SET LOCAL idle_in_transaction_session_timeout = 0;
		SELECT pg_advisory_xact_lock(hashtext('queue_schema_migrations'))`); err != nil {
		return 0, fmt.Errorf("taking the migration lock: %w", err)
	}
	defer func() { _, _ = conn.Exec(ctx, "ROLLBACK") }()

	warnings, err := db.Inspect(ctx)
	if err != nil {
		return 0, err
	}
	for _, warning := range warnings {
		warn(warning)
	}
	ofJobs, err := db.migrateJobs(ctx)
	if err != nil {
		return 0, fmt.Errorf("migrating the job queue: %w", err)
	}
	sqlDB := stdlib.OpenDBFromPool(db.Pool.Pool)
	defer func() { _ = sqlDB.Close() }()
	provider, err := goose.NewProvider(goose.DialectPostgres, sqlDB, migrations.Files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return 0, err
	}
	applied, err := provider.Up(ctx)
	if err != nil {
		return 0, fmt.Errorf("migrating: %w", err)
	}
	return ofJobs + len(applied), nil
}

func (db *DB) migrateJobs(ctx context.Context) (int, error) {
	// IF NOT EXISTS would need the right to create a schema even when an
	// administrator has made it already.
	var exists bool
	if err := db.Pool.QueryRow(ctx, "SELECT to_regnamespace($1) IS NOT NULL", JobSchema).Scan(&exists); err != nil {
		return 0, err
	}
	if !exists {
		if _, err := db.Pool.Exec(ctx, "CREATE SCHEMA "+JobSchema); err != nil {
			return 0, err
		}
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(db.Pool.Pool), &rivermigrate.Config{Schema: JobSchema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return 0, err
	}
	result, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	if err != nil {
		return 0, err
	}
	return len(result.Versions), nil
}
