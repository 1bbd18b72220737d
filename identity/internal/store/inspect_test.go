package store

import (
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/migrations"
)

func migrateAt(t *testing.T, url string) (warnings string, err error) {
	t.Helper()
	db, err := Open(url)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Pool.Close()
	_, err = db.Migrate(t.Context(), func(warning string) { warnings += warning })
	return warnings, err
}

func wantRefusal(t *testing.T, admin, url, cause string) {
	t.Helper()
	const objects = "SELECT (SELECT count(*) FROM pg_class) + (SELECT count(*) FROM pg_namespace) + (SELECT count(*) FROM pg_proc)"
	before := pgtest.Value[int](t, admin, objects)
	if _, err := migrateAt(t, url); !Misconfigured(err) || !strings.Contains(err.Error(), cause) {
		t.Errorf("want a refusal with %q, got %v", cause, err)
	}
	if pgtest.Value[int](t, admin, objects) != before {
		t.Errorf("the refusal with %q came after a change", cause)
	}
}

func wantWarning(t *testing.T, url, want string) {
	t.Helper()
	if warnings, err := migrateAt(t, url); err != nil || !strings.Contains(warnings, want) || want == "" && warnings != "" {
		t.Errorf("want the warning %q, got %q and %v", want, warnings, err)
	}
}

func TestEveryKindOfClashIsRefused(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	for cause, sql := range map[string]string{
		"table rbac_roles":                 "CREATE TABLE rbac_roles ()",
		"view rbac_grants":                 "CREATE VIEW rbac_grants AS SELECT 1",
		"type rbac_permissions":            "CREATE TYPE rbac_permissions AS ENUM ('read')",
		"index queue_changes_at":           "CREATE TABLE app (at int); CREATE INDEX queue_changes_at ON app (at)",
		"sequence queue_billing_revisions": "CREATE SEQUENCE queue_billing_revisions",
		"function queue_rbac_changed":      "CREATE FUNCTION queue_rbac_changed() RETURNS int LANGUAGE sql AS 'SELECT 1'",
		"table queue_schema_migrations":    "CREATE TABLE queue_schema_migrations (name text)",
		"table river_job":                  "CREATE SCHEMA queue_jobs; CREATE TABLE queue_jobs.river_job ()",
	} {
		pgtest.Exec(t, url, sql)
		wantRefusal(t, url, url, cause)
		pgtest.Exec(t, url, "DROP SCHEMA IF EXISTS public, queue_jobs CASCADE; CREATE SCHEMA public")
	}
	wantRefusal(t, url, url+"&search_path=missing", "search_path names no schema")
}

func TestAClashStopsAnUpgradeBeforeItBegins(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	pgtest.Exec(t, url, `CREATE TABLE queue_schema_migrations AS SELECT 6 AS version_id;
		CREATE TABLE queue_customers (); CREATE TABLE queue_nodes ()`)
	wantRefusal(t, url, url, "already has table queue_nodes, and")
}

// A new migration may name an object in a way that objectsOf cannot read.
func TestEveryObjectOfOursIsLookedFor(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	wantWarning(t, url, "")
	_, names, err := objectsOf(0)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range pgtest.Value[[]string](t, url, `SELECT array_agg(name) FROM (
		SELECT relname::text FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname !~ '_(pkey|key|seq)$'
		UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
		UNION SELECT typname FROM pg_type WHERE typnamespace = 'public'::regnamespace AND typrelid = 0 AND typelem = 0) AS made (name)`) {
		if name != versionTable && !slices.Contains(names, name) {
			t.Errorf("a clash with %s would not be found", name)
		}
	}
}

// Behind PgBouncer only a transaction can hold the search_path of the `schema` option.
func TestEveryMigrationRunsInATransaction(t *testing.T) {
	files, _ := fs.Glob(migrations.Files, "*.sql")
	for _, file := range files {
		if text, _ := migrations.Files.ReadFile(file); len(text) == 0 || strings.Contains(string(text), "NO TRANSACTION") {
			t.Errorf("%s is empty, or runs outside a transaction", file)
		}
	}
}

func TestARoleIsToldWhichRightItLacks(t *testing.T) {
	t.Parallel()
	admin := pgtest.URL(t)
	role := "owner_of_" + pgtest.Value[string](t, admin, "SELECT current_database()")
	url := strings.Replace(admin, "//queue_origin@", "//"+role+"@", 1)
	pgtest.Exec(t, admin, "REVOKE CREATE ON SCHEMA public FROM PUBLIC; CREATE ROLE "+role+" LOGIN")
	wantRefusal(t, admin, url, "GRANT CREATE ON SCHEMA")
	pgtest.Exec(t, admin, "CREATE SCHEMA AUTHORIZATION "+role)
	wantRefusal(t, admin, url, "CREATE SCHEMA queue_jobs AUTHORIZATION")
	pgtest.Exec(t, admin, "CREATE SCHEMA queue_jobs")
	wantRefusal(t, admin, url, "GRANT USAGE, CREATE ON SCHEMA queue_jobs")
	pgtest.Exec(t, admin, "GRANT USAGE, CREATE ON SCHEMA queue_jobs TO "+role)
	wantWarning(t, url, "")
}

func TestASecondInstallation(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	staging := url + "&search_path=staging,public"
	pgtest.Exec(t, url, "CREATE SCHEMA staging")
	wantWarning(t, url, "")
	wantRefusal(t, url, staging, "another installation of Queue Origin is in schema public")

	// Hiding the first lets the second in, as the first release did.
	pgtest.Exec(t, url, "ALTER TABLE queue_billing_events RENAME TO hidden")
	wantWarning(t, url+"&search_path=staging", "")
	pgtest.Exec(t, url, "ALTER TABLE hidden RENAME TO queue_billing_events")
	wantWarning(t, staging, "is in schema public")
	wantWarning(t, url, "is in schema staging")
}

func TestADatabaseThatIsNotUTF8(t *testing.T) {
	t.Parallel()
	admin := pgtest.URL(t)
	name := pgtest.Value[string](t, admin, "SELECT current_database()")
	for _, encoding := range []string{"latin1", "sql_ascii", "win1252"} {
		pgtest.Exec(t, admin, "CREATE DATABASE "+name+encoding+" TEMPLATE template0 LOCALE 'C' ENCODING '"+encoding+"'")
		url := strings.Replace(admin, "/"+name+"?", "/"+name+encoding+"?", 1)
		wantRefusal(t, url, url, "has the encoding "+strings.ToUpper(encoding))
	}

	// An installation that exists is made to look like one that the first release put there.
	wantWarning(t, admin, "")
	pgtest.Exec(t, admin, "UPDATE pg_database SET encoding = pg_char_to_encoding('LATIN1'), datcollate = 'C', datctype = 'C' WHERE datname = current_database()")
	wantWarning(t, admin, "has the encoding LATIN1")
}

// A migration that alters a table without having locked it first can deadlock with a serving node.
func TestEveryLockOfAMigrationIsTakenFirst(t *testing.T) {
	t.Parallel()
	conn, err := pgx.Connect(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	files, _ := fs.Glob(migrations.Files, "*.sql")
	for _, file := range files {
		text, _ := migrations.Files.ReadFile(file)
		if _, err := conn.Exec(t.Context(), "BEGIN;"+string(text)); err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		// Another connection sees only the tables of earlier migrations.
		taken := pgtest.Value[map[string]string](t, conn.Config().ConnString(), `SELECT coalesce(jsonb_object_agg(relname, mode), '{}') FROM (
			SELECT relname, CASE WHEN bool_or(mode = 'AccessExclusiveLock') THEN 'ACCESS EXCLUSIVE' ELSE 'SHARE ROW EXCLUSIVE' END AS mode
			FROM pg_locks JOIN pg_class ON oid = relation
			WHERE pid = $1 AND relkind IN ('r', 'v') AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')
			GROUP BY relname) AS locks`, conn.PgConn().PID())
		if foreseen := locksOf(string(text)); !maps.Equal(taken, foreseen) {
			t.Errorf("%s takes the locks %v, and locksOf finds %v", file, taken, foreseen)
		}
		if _, err := conn.Exec(t.Context(), "COMMIT"); err != nil {
			t.Fatalf("%s: %v", file, err)
		}
	}
}
