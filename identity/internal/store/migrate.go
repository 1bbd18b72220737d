package store

import (
	"context"
	"database/sql"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/queue-origin/queue-origin/migrations"
)

// The database may belong to an app that uses goose or River itself, so neither
// keeps its default place.
const (
	versionTable = "queue_schema_migrations"
	// JobSchema holds the job queue's tables, unless the `schema` option names another.
	JobSchema = "queue_jobs"
	// ownJobsMark is an empty table which says that the River tables beside it are ours.
	ownJobsMark = "queue_keeps_jobs_here"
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
		SELECT pg_advisory_xact_lock(hashtext('queue_schema_migrations`+db.Pool.schema+`'))`); err != nil {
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
	applied, err := db.migrateTables(ctx, warn)
	if err != nil {
		return 0, fmt.Errorf("migrating: %w", err)
	}
	return ofJobs + applied, nil
}

func (db *DB) migrateTables(ctx context.Context, warn func(string)) (applied int, err error) {
	versions, err := database.NewStore(database.DialectPostgres, db.Qualify(versionTable))
	if err != nil {
		return 0, err
	}
	connector := &migrationConnector{Connector: stdlib.GetPoolConnector(db.Pool.Pool)}
	if db.Pool.schema != "" {
		connector.setPath = db.Pool.setLocal()
		// This hides goose's own test for the table, which cannot read a quoted schema.
		versions = struct{ database.Store }{versions}
	}
	sqlDB := sql.OpenDB(connector)
	sqlDB.SetMaxIdleConns(0) // The pool keeps them.
	defer func() { _ = sqlDB.Close() }()
	provider, err := goose.NewProvider(goose.DialectCustom, sqlDB, migrations.Files, goose.WithStore(versions), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return 0, err
	}
	current, err := provider.GetDBVersion(ctx)
	if err != nil {
		return 0, err
	}
	for _, source := range provider.ListSources() {
		if source.Version <= current {
			continue
		}
		text, err := migrations.Files.ReadFile(source.Path)
		if err != nil {
			return applied, err
		}
		if err := connector.withLocks(ctx, locksOf(string(text)), warn, func() error {
			_, err := provider.UpByOne(ctx)
			return err
		}); err != nil {
			return applied, err
		}
		applied++
	}
	return applied, nil
}

func makeSchema(ctx context.Context, on DBTX, name string) error {
	// IF NOT EXISTS would need the right to create a schema even when an
	// administrator has made it already.
	var exists bool
	err := on.QueryRow(ctx, "SELECT to_regnamespace($1) IS NOT NULL", quote(name)).Scan(&exists)
	if err == nil && !exists {
		_, err = on.Exec(ctx, "CREATE SCHEMA "+quote(name))
	}
	return err
}

func (db *DB) makeJobSchema(ctx context.Context, on DBTX) error {
	if err := makeSchema(ctx, on, db.JobSchema()); err != nil || db.Pool.schema == "" {
		return err
	}
	var marked bool
	err := on.QueryRow(ctx, "SELECT to_regclass($1) IS NOT NULL", db.Qualify(ownJobsMark)).Scan(&marked)
	if err == nil && !marked {
		_, err = on.Exec(ctx, "CREATE TABLE "+db.Qualify(ownJobsMark)+" ()")
	}
	return err
}

func (db *DB) migrateJobs(ctx context.Context) (int, error) {
	if err := db.makeJobSchema(ctx, db.Pool); err != nil {
		return 0, err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(db.Pool.Pool), &rivermigrate.Config{Schema: db.JobSchema(), Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return 0, err
	}
	result, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	if err != nil {
		return 0, err
	}
	return len(result.Versions), nil
}
