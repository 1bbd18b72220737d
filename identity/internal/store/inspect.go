package store

import (
	"context"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/pressly/goose/v3"

	"github.com/queue-origin/queue-origin/migrations"
)

// unfitError says why we will not use a database. Waiting cannot help.
type unfitError string

func (e unfitError) Error() string { return "database: " + string(e) + ". Nothing was changed" }

func unfit(format string, args ...any) error { return unfitError(fmt.Sprintf(format, args...)) }

// place is what the catalog says of where our tables are, or would go.
type place struct {
	Database, Role, Encoding string
	// Schema is the first in the search_path that the role may use, if there is one.
	Schema                               string
	MayCreateTables, MayCreateSchemas    bool
	HasVersions, OwnsVersions            bool
	HasJobSchema, MayCreateJobs, HasJobs bool
	// HasOwnJobs says that the installation here was set up with the `schema` option.
	HasOwnJobs bool
	// Others are the other schemas that hold an installation, and Sharers those of them whose
	// jobs are in JobSchema.
	Others, Sharers []string
}

// These queries are not sqlc's, since they run before any migration.
const (
	describePlace = `
	WITH tables AS (
	    SELECT n.nspname::text AS schema, c.relname, c.relowner, c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
	    WHERE c.relkind = 'r' AND c.relname IN ($1::text, 'queue_billing_events', 'river_migration', $3::text)
	), versions AS (
	    SELECT relowner FROM tables WHERE schema = current_schema() AND relname = $1
	      AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = tables.oid AND attname = 'version_id')
	), others AS (
	    -- A schema in which the first migrations failed half way lacks the second table.
	    SELECT schema FROM tables WHERE schema IS DISTINCT FROM current_schema() AND relname IN ($1, 'queue_billing_events')
	    GROUP BY schema HAVING count(*) = 2
	)
	SELECT current_database()::text, current_user::text, current_setting('server_encoding'), coalesce(current_schema()::text, ''),
	       coalesce(has_schema_privilege(current_schema(), 'CREATE'), false), has_database_privilege(current_database(), 'CREATE'),
	       EXISTS (SELECT FROM versions), EXISTS (SELECT FROM versions WHERE pg_has_role(relowner, 'USAGE')),
	       to_regnamespace(quote_ident($2)) IS NOT NULL,
	       coalesce(has_schema_privilege(to_regnamespace(quote_ident($2)), 'CREATE') AND has_schema_privilege(to_regnamespace(quote_ident($2)), 'USAGE'), false),
	       EXISTS (SELECT FROM tables WHERE schema = $2 AND relname = 'river_migration'),
	       EXISTS (SELECT FROM tables WHERE schema = current_schema() AND relname = $3),
	       ARRAY(SELECT schema FROM others ORDER BY schema),
	       ARRAY(SELECT schema FROM others EXCEPT SELECT schema FROM tables WHERE relname = $3 ORDER BY schema)`

	// A table's name is also a type's, so either can be in the way of the other.
	listObjects = `
	SELECT name::text, kind FROM (
	    SELECT relname, CASE relkind WHEN 'i' THEN 'index' WHEN 'I' THEN 'index' WHEN 'S' THEN 'sequence' WHEN 'c' THEN 'type'
	                    WHEN 'v' THEN 'view' WHEN 'm' THEN 'view' ELSE 'table' END, relnamespace FROM pg_class
	    UNION SELECT typname, 'type', typnamespace FROM pg_type WHERE typrelid = 0
	    UNION SELECT proname, 'function', pronamespace FROM pg_proc
	) AS objects (name, kind, schema)
	WHERE schema = (SELECT oid FROM pg_namespace WHERE nspname = $1) ORDER BY kind DESC, name`
)

const ownPlace = "Give Queue Origin a schema of its own, with `schema queue_origin` in the identity block"

// Inspect finds out, without changing anything, whether Migrate may go ahead. What would
// stop a new installation is only a warning for one that exists.
func (db *DB) Inspect(ctx context.Context) (warnings []string, err error) {
	rows, _ := db.Pool.Query(ctx, describePlace, versionTable, db.JobSchema(), ownJobsMark) // CollectOneRow returns the error
	at, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[place])
	if err != nil {
		return nil, err
	}
	switch own := db.Pool.schema; {
	case at.Schema != "":
	case own != "" && at.HasJobSchema:
		return nil, unfit("role %s may not use schema %s; have an administrator run GRANT USAGE, CREATE ON SCHEMA %s TO %s", at.Role, own, quote(own), quote(at.Role))
	case own != "" && !at.MayCreateSchemas:
		return nil, unfit("schema %s does not exist, and role %s may not create it; have an administrator run CREATE SCHEMA %s AUTHORIZATION %s", own, at.Role, quote(own), quote(at.Role))
	case own != "":
		at.Schema, at.MayCreateTables = own, true // Migrate will create it.
	default:
		return nil, unfit("the search_path names no schema that exists and that role %s may use; create the schema, or correct the search_path", at.Role)
	}
	var version int64
	if at.HasVersions {
		if err := db.Pool.QueryRow(ctx, "SELECT coalesce(max(version_id), 0) FROM "+versionTable).Scan(&version); err != nil {
			return nil, fmt.Errorf("database: %w", err)
		}
	}
	switch own := db.Pool.schema; {
	case own == "" && at.HasOwnJobs:
		return nil, unfit("the installation in schema %s keeps its jobs there too; write `schema %[1]s` in the identity block", at.Schema)
	case own != "" && version > 0 && !at.HasOwnJobs:
		return nil, unfit("the installation in schema %s keeps its jobs in %s; stop its nodes, and run `queue-origin migrate --from-schema %[1]s`", own, JobSchema)
	case own != "":
		at.Sharers = nil
	}
	warnings = at.drawbacks()
	if version == 0 && len(warnings) > 0 {
		return nil, unfitError(strings.Join(warnings, ". Also, "))
	}
	if version == 0 && len(at.Others) > 0 {
		warnings = append(warnings, fmt.Sprintf("this is a new installation with no customers, in schema %s, and another is in schema %s. "+
			"If you meant to use that one, correct `schema` in the identity block", at.Schema, strings.Join(at.Others, " and ")))
	}
	_, names, err := objectsOf(version)
	if err != nil {
		return nil, err
	}
	if !at.HasVersions {
		names = append(names, versionTable)
	}
	if pendingAfter(version) {
		if err := db.checkTables(ctx, at, names); err != nil {
			return nil, err
		}
	}
	return warnings, db.checkJobs(ctx, at)
}

func (at place) drawbacks() (found []string) {
	if at.Encoding != "UTF8" {
		found = append(found, fmt.Sprintf("%s has the encoding %s, in which other clients see names garbled and search folds case wrongly; "+
			"use a database that was made with ENCODING 'UTF8'", at.Database, at.Encoding))
	}
	if len(at.Sharers) > 0 {
		found = append(found, fmt.Sprintf("another installation of Queue Origin is in schema %s, and this one's search_path leads to schema %s. "+
			"Two in one database share %s, and take each other's mail; give each its own `schema` in the identity block, or correct the search_path",
			strings.Join(at.Sharers, " and "), at.Schema, JobSchema))
	}
	return found
}

func (db *DB) checkTables(ctx context.Context, at place, names []string) error {
	taken, err := db.objectsIn(ctx, at.Schema, func(name string) bool { return slices.Contains(names, name) })
	switch {
	case err != nil:
		return err
	case taken != "":
		return unfit("schema %s already has %s, and Queue Origin needs the same name. %s", at.Schema, taken, ownPlace)
	case !at.MayCreateTables:
		return unfit("role %s may not create tables in schema %s; have an administrator run GRANT CREATE ON SCHEMA %s TO %s, or run `queue-origin migrate` as a role that may",
			at.Role, at.Schema, quote(at.Schema), quote(at.Role))
	case at.HasVersions && !at.OwnsVersions:
		return unfit("the tables in schema %s need migrating, and role %s does not own them; run `queue-origin migrate` as their owner", at.Schema, at.Role)
	}
	return nil
}

func (db *DB) checkJobs(ctx context.Context, at place) error {
	switch {
	case db.Pool.schema != "" && !at.HasOwnJobs:
		// checkTables has seen to the rights, and any of River's tables here are the app's.
	case at.HasJobs:
		if _, err := db.Pool.Exec(ctx, "SELECT FROM "+quote(db.JobSchema())+".river_migration LIMIT 0"); err != nil {
			return fmt.Errorf("database: %w", err)
		}
		return nil
	case at.HasOwnJobs:
		return nil
	case !at.HasJobSchema && !at.MayCreateSchemas:
		return unfit("role %s may not create the schema %s, which holds the job queue; have an administrator run CREATE SCHEMA %[2]s AUTHORIZATION %s, "+
			"or name a schema that the role owns with `schema` in the identity block",
			at.Role, JobSchema, quote(at.Role))
	case at.HasJobSchema && !at.MayCreateJobs:
		return unfit("role %s may not create tables in schema %s, which holds the job queue; have an administrator run GRANT USAGE, CREATE ON SCHEMA %[2]s TO %s",
			at.Role, JobSchema, quote(at.Role))
	}
	taken, err := db.objectsIn(ctx, db.JobSchema(), isRivers)
	if err == nil && taken != "" {
		return unfit("schema %s already has %s, and the job queue needs such names. %s", db.JobSchema(), taken, ownPlace)
	}
	return err
}

// objectsIn lists a schema's objects with a wanted name, as in "table a, view b".
func (db *DB) objectsIn(ctx context.Context, schema string, wanted func(name string) bool) (string, error) {
	var found []string
	var name, kind string
	rows, _ := db.Pool.Query(ctx, listObjects, schema) // ForEachRow returns the error
	_, err := pgx.ForEachRow(rows, []any{&name, &kind}, func() error {
		if wanted(name) {
			found = append(found, kind+" "+name)
		}
		return nil
	})
	return strings.Join(found, ", "), err
}

func quote(name string) string { return pgx.Identifier{name}.Sanitize() }

// creation matches a statement that names a new object. Names that PostgreSQL makes up,
// such as a primary key's, cannot clash: it picks a free one.
var creation = regexp.MustCompile(`(?im)^ *CREATE (?:OR REPLACE |UNIQUE |UNLOGGED |MATERIALIZED )?(?:TABLE|INDEX|VIEW|SEQUENCE|TYPE|DOMAIN|FUNCTION) (?:CONCURRENTLY )?(?:IF NOT EXISTS )?(\w+)`)

// objectsOf lists the objects that the migrations up to a version have made, and those that
// the later ones will add.
func objectsOf(version int64) (made, coming []string, err error) {
	files, _ := fs.Glob(migrations.Files, "*.sql") // It fails only on a malformed pattern.
	for _, file := range files {
		number, err := goose.NumericComponent(file)
		if err != nil {
			return nil, nil, err
		}
		text, err := migrations.Files.ReadFile(file)
		if err != nil {
			return nil, nil, err
		}
		for _, match := range creation.FindAllStringSubmatch(string(text), -1) {
			if name := match[1]; number <= version {
				made = append(made, name)
			} else if !slices.Contains(made, name) {
				coming = append(coming, name)
			}
		}
	}
	return made, coming, nil
}

// pendingAfter reports whether there is a migration after a version.
func pendingAfter(version int64) bool {
	files, _ := fs.Glob(migrations.Files, "*.sql")
	last, _ := goose.NumericComponent(files[len(files)-1]) // objectsOf has read it
	return last > version
}
