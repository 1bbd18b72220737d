package e2e

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func inSchema(t *testing.T, database, schema string) *origin.Stack {
	t.Helper()
	return origin.StartStack(t, origin.StackOptions{Identity: "erasure_delay 1s\nschema " + schema, Env: map[string]string{"DATABASE_URL": database}})
}

func migrateInto(t *testing.T, database, schema string, args ...string) origin.Result {
	t.Helper()
	config := migrateOnly
	if schema != "" {
		config = strings.Replace(config, "identity {", "identity {\nschema "+schema, 1)
	}
	return origin.Run(t, origin.Options{Caddyfile: config, Env: map[string]string{"DATABASE_URL": database}}, append([]string{"migrate"}, args...)...)
}

// tablesIn lists the schemas that hold a table, a type or a function of anyone's.
func tablesIn(t *testing.T, database string) string {
	t.Helper()
	return pgtest.Value[string](t, database, `SELECT string_agg(DISTINCT nspname, ' ') FROM pg_namespace n JOIN (
		SELECT relnamespace, oid FROM pg_class UNION SELECT typnamespace, oid FROM pg_type UNION SELECT pronamespace, oid FROM pg_proc
	) AS objects (schema, id) ON schema = n.oid WHERE id >= 16384 AND nspname !~ '^pg_'`)
}

// Both installations share PgBouncer's connections with each other, and with an app.
func TestTwoSchemasBehindOnePgBouncerShareNothing(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	role := "role_of_" + pgtest.Value[string](t, database, "SELECT current_database()")
	pgtest.Exec(t, database, "REVOKE CREATE ON SCHEMA public FROM PUBLIC; CREATE ROLE "+role+" LOGIN; CREATE TABLE customer_audit_events (id int)")
	address, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	address.User = url.User(role)
	pooled := pgBouncer(t, address.String())
	wantRejected(t, migrateInto(t, pooled, "user"), `CREATE SCHEMA "user" AUTHORIZATION`)
	pgtest.Exec(t, database, `CREATE SCHEMA "user" AUTHORIZATION `+role+"; CREATE SCHEMA staging AUTHORIZATION "+role)

	live, staging := inSchema(t, pooled, "user"), inSchema(t, pooled, "staging")
	live.Shared["DATABASE_URL"] = address.String()
	direct := origin.StartStack(t, origin.StackOptions{Identity: "schema user", Env: live.Shared})
	customer, tester := live.Site.SignUp(t), staging.Site.SignUp(t)
	customer.Get("/").OK()
	customer.At(direct.URL).Get("/").OK()
	customer.At(staging.URL).Get("/").Refused(401, "unauthenticated")
	tester.At(live.URL).Get("/").Refused(401, "unauthenticated")
	customer.At(direct.URL).Delete(visitor.Sessions).Want(204)
	awaitStatus(t, customer, "/", 401)

	tester.Delete(visitor.Me).Want(202)
	tester.Mail.Take(t, tester.Email, "erased")
	testkit.Eventually(t, "the purge, and the audit indexes", func() bool {
		return pgtest.Value[bool](t, database, "SELECT NOT EXISTS (TABLE staging.queue_customers) AND to_regclass('staging.customer_audit_events_actor') IS NOT NULL")
	})
	customer.SignIn().OK()
	auditVerify(t, live, 0, "")

	if got := tablesIn(t, database); got != "public staging user" || pgtest.Value[int](t, database, "SELECT count(*) FROM pg_class WHERE relnamespace = 'public'::regnamespace") != 1 {
		t.Errorf("there are tables in %s, or public has more than the app's", got)
	}
	// One of PgBouncer's connections has served each statement so far, so none may have kept our path.
	if path := pgtest.Value[string](t, pooled+"&default_query_exec_mode=simple_protocol", "SHOW search_path"); path != `"$user", public` {
		t.Errorf("the app was left the search_path %s", path)
	}
	if logs := live.Logs() + staging.Logs() + direct.Logs(); strings.Contains(logs, `"level":"error"`) {
		t.Errorf("a node logged an error:\n%s", logs)
	}
}

func TestTheFirstReleaseMovesIntoASchemaAndBack(t *testing.T) {
	t.Parallel()
	const release = "e2e/testdata/releases/v0.1.0/"
	var seeded people
	if err := json.Unmarshal([]byte(projectFile(t, release+"people.json")), &seeded); err != nil {
		t.Fatal(err)
	}
	database := pgtest.URL(t)
	pgtest.Exec(t, database, projectFile(t, release+"database.sql"))
	pgtest.Exec(t, database, "CREATE TABLE queue_of_the_app (); CREATE TABLE river_job (); CREATE TABLE queue_nodes ()")
	wantRejected(t, migrateInto(t, database, "public"), "migrate --from-schema public")
	wantRejected(t, migrateInto(t, database, "public", "--from-schema", "public"), `"river_job" already exists`)
	wantRejected(t, migrateInto(t, database, "ours", "--from-schema", "other"), "holds no installation")
	wantRejected(t, migrateInto(t, database, "Ours"), "lower-case")

	if result := migrateInto(t, database, "ours", "--from-schema", "public"); result.Code != 0 {
		t.Fatal(result.Output())
	}
	left := pgtest.Value[string](t, database, `SELECT string_agg(name, ' ' ORDER BY name) FROM (
		SELECT relname::text FROM pg_class WHERE relnamespace = 'public'::regnamespace
		UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace) AS objects (name)`)
	if in := tablesIn(t, database); in != "ours public" || left != "queue_nodes queue_of_the_app river_job" {
		t.Fatalf("there are tables in %s, and public has %s", in, left)
	}
	wantRejected(t, migrateOn(t, database+"&search_path=ours"), "write `schema ours`")
	d := deploy(t, database, "schema ours")
	d.DB += "&search_path=ours"
	d.serves(seeded, 0)
	d.Site.SignUp(t).Get("/").OK()
	d.Stop()

	pgtest.Exec(t, database, "DROP TABLE queue_nodes")
	if result := migrateInto(t, database, "", "--from-schema", "ours"); result.Code != 0 || tablesIn(t, database) != "public queue_jobs" {
		t.Fatalf("there are tables in %s after:\n%s", tablesIn(t, database), result.Output())
	}
	deploy(t, database).serves(seeded, 1)
}
