package e2e

import (
	"maps"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func alterDatabase(t *testing.T, database, change string) {
	t.Helper()
	pgtest.Exec(t, database, "ALTER DATABASE "+pgtest.Value[string](t, database, "SELECT current_database()")+" "+change)
}

// objectCount counts what was made in a database since its creation.
func objectCount(t *testing.T, database string) int {
	t.Helper()
	return pgtest.Value[int](t, database, `SELECT count(*) FROM (SELECT oid FROM pg_class UNION ALL SELECT oid FROM pg_namespace
		UNION ALL SELECT oid FROM pg_proc UNION ALL SELECT oid FROM pg_type) AS objects WHERE oid >= 16384`)
}

// asNewRole makes a role that owns a schema of its name and nothing else, and returns its URL.
func asNewRole(t *testing.T, database, options string) (roleURL, role string) {
	t.Helper()
	role = "role_of_" + pgtest.Value[string](t, database, "SELECT current_database()")
	pgtest.Exec(t, database, "CREATE ROLE "+role+" LOGIN "+options+"; CREATE SCHEMA AUTHORIZATION "+role)
	address, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	address.User = url.User(role)
	return address.String(), role
}

func stackOn(t *testing.T, database string) *origin.Stack {
	t.Helper()
	return origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATABASE_URL": database}})
}

func awaitMetric(t *testing.T, s *origin.Stack, line string) {
	t.Helper()
	testkit.Eventually(t, line, func() bool { return strings.Contains(s.Admin("/metrics"), "\n"+line+"\n") })
}

func setReadOnly(t *testing.T, database, value string) {
	t.Helper()
	pgtest.Exec(t, database, "ALTER SYSTEM SET default_transaction_read_only = "+value)
	pgtest.Exec(t, database, "SELECT pg_reload_conf()")
}

func TestAFailoverToAWritableHost(t *testing.T) {
	t.Parallel()
	first, second := pgtest.Private(t).URL(), pgtest.Private(t).URL()
	stackOn(t, second).Stop()
	setReadOnly(t, second, "on")
	_, secondHost, _ := strings.Cut(second, "host=")
	s := stackOn(t, first+","+secondHost)
	v := s.Site.SignUp(t)

	setReadOnly(t, first, "on")
	awaitMetric(t, s, "queue_origin_database_read_only 1")
	v.Get("/health/ready").Refused(503, "unavailable")
	s.WaitLog("database_read_only")
	s.Reload(nil)
	v.Get("/").OK()

	setReadOnly(t, second, "off")
	awaitStatus(t, v, "/health/ready", 200)
	awaitMetric(t, s, "queue_origin_database_read_only 0")
	v = s.Site.SignUp(t)
	v.Get("/").OK()
	// The feed has moved too.
	pgtest.Exec(t, second, "UPDATE queue_sessions SET revoked_at = now()")
	awaitStatus(t, v, "/", 401)
}

func TestANodeStartsOnAReadOnlyDatabase(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	alterDatabase(t, database, "SET default_transaction_read_only = on")
	s := stackOn(t, database)
	s.Site.New(t).Get("/health/ready").Want(503)
	alterDatabase(t, database+"&default_transaction_read_only=off", "RESET default_transaction_read_only")
	awaitStatus(t, s.Site.New(t), "/health/ready", 200)
	s.Site.SignUp(t).Get("/").OK()
}

func TestRequestsWaitForAConnection(t *testing.T) {
	t.Parallel()
	for _, limit := range []string{"2", "5"} {
		t.Run(limit, func(t *testing.T) {
			t.Parallel()
			database := pgtest.URL(t)
			limited, role := asNewRole(t, database, "CONNECTION LIMIT "+limit)
			pgtest.Exec(t, database, "CREATE SCHEMA queue_jobs AUTHORIZATION "+role)
			s := stackOn(t, limited)
			awaitStatus(t, s.Site.New(t), "/health/ready", 200)
			v := s.Site.SignUp(t)
			var wg sync.WaitGroup
			for range 30 {
				wg.Go(func() {
					for _, reply := range []*visitor.Reply{v.Elsewhere().Post(visitor.LoginBegin, nil), v.Get(visitor.Me)} {
						if reply.Status != 200 {
							t.Errorf("got %d %s", reply.Status, reply.Body)
						}
					}
				})
			}
			wg.Wait()
			s.Reload(nil)
			s.Site.SignUp(t).Get("/").OK()
		})
	}
}

func TestMailIsSentWhateverTheDatabasesClockSays(t *testing.T) {
	t.Parallel()
	for _, skew := range []string{"-10 minutes", "10 minutes"} {
		database := pgtest.URL(t)
		pgtest.Exec(t, database, "CREATE FUNCTION public.now() RETURNS timestamptz LANGUAGE sql STABLE AS $$ SELECT pg_catalog.now() + interval '"+skew+"' $$")
		alterDatabase(t, database, "SET search_path = public, pg_catalog")
		stackOn(t, database).Site.SignUp(t).Get("/").OK()
	}
}

func TestANodeWithAnotherHMACKeyStandsAside(t *testing.T) {
	t.Parallel()
	a := origin.StartStack(t, origin.StackOptions{})
	env := maps.Clone(a.Shared)
	env["QUEUE_HMAC_KEY"], env["OLD_KEY"] = strings.Repeat("n", 32), origin.HMACKey
	b := origin.StartStack(t, origin.StackOptions{Env: env})
	if reply := b.Site.New(t).Get("/health/ready"); reply.Status != 503 || !strings.Contains(reply.Body, "hmac_key") {
		t.Errorf("the later node answered %d %s", reply.Status, reply.Body)
	}
	b.WaitLog("hmac_key_differs")
	awaitMetric(t, b, "queue_origin_hmac_key_differs 1")
	a.Reload(nil)
	for range 5 {
		a.Site.SignUp(t).At(b.URL).Get("/").OK()
	}
	a.Site.New(t).Get("/health/ready").OK()
	if n := pgtest.Value[int](t, a.DB, "SELECT count(*) FROM queue_jobs.river_job WHERE errors IS NOT NULL"); n != 0 {
		t.Errorf("%d jobs failed", n)
	}

	rotating := origin.StartStack(t, origin.StackOptions{Env: env, Identity: "previous_hmac_key {env.OLD_KEY}"})
	rotating.Site.New(t).Get("/health/ready").OK()
	rotating.Stop()

	a.Kill()
	awaitStatus(t, b.Site.New(t), "/health/ready", 200)
	b.Site.SignUp(t).Get("/").OK()

	b.Stop()
	origin.StartStack(t, origin.StackOptions{Env: a.Shared}).Site.New(t).Get("/health/ready").OK()
}

func TestANextKeyIsAcceptedBeforeItSigns(t *testing.T) {
	t.Parallel()
	waiting := origin.StartStack(t, origin.StackOptions{Identity: "next_key {env.NEW}", Env: map[string]string{"NEW": testkit.SigningKey(1), "OLD": testkit.SigningKey(0)}})
	v := waiting.Site.SignUp(t)
	keys := v.Get("/.well-known/jwks.json").Has("keys.#", "2")
	oldHeader, _, _ := strings.Cut(v.JWT, ".")
	old := v.Bearer()

	rotated := origin.StartStack(t, origin.StackOptions{Env: waiting.Shared, Identity: "signing_key {env.NEW}\nprevious_key {env.OLD}\nnext_key {env.NEW}"})
	v = v.At(rotated.URL)
	v.Get("/.well-known/jwks.json").Has("keys.#", "2").Has("keys.0.kid", keys.Field("keys.1.kid"))
	v.Refresh()
	if strings.HasPrefix(v.JWT, oldHeader) {
		t.Error("both nodes sign with one key")
	}
	v.Bearer().At(waiting.URL).Get("/").OK()
	old.At(rotated.URL).Get("/").OK()
}

const migrateOnly = "{\n\tidentity {\n\t\tdatabase {env.DATABASE_URL}\n\t}\n}\n"

func migrateOn(t *testing.T, database string) origin.Result {
	t.Helper()
	return origin.Run(t, origin.Options{Caddyfile: migrateOnly, Env: map[string]string{"DATABASE_URL": database}}, "migrate")
}

func TestSomeoneElsesTableIsLeftAlone(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	pgtest.Exec(t, database, "CREATE TABLE customer_audit_events (id int); CREATE SCHEMA ours")
	before := objectCount(t, database)
	wantRejected(t, migrateOn(t, database), "table customer_audit_events")
	if objectCount(t, database) != before {
		t.Error("the refused migration made something")
	}

	s := stackOn(t, database+"&search_path=ours")
	s.Site.SignUp(t).Get("/").OK()

	second := origin.Options{Caddyfile: caddyfileIn(t, s), Env: s.Shared}
	second.Env["PORT"], second.Env["DATABASE_URL"] = "0", database
	wantRejected(t, origin.Run(t, second, "run", "--config", "Caddyfile"), "another installation of Queue Origin is in schema ours")
}

func TestANewInstallationOnAnUnfitDatabaseIsRefused(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	owner, _ := asNewRole(t, database, "")
	wantRejected(t, migrateOn(t, owner), "CREATE SCHEMA queue_jobs AUTHORIZATION")

	name := pgtest.Value[string](t, database, "SELECT current_database()")
	pgtest.Exec(t, database, "CREATE DATABASE "+name+"_latin1 TEMPLATE template0 LOCALE 'C' ENCODING 'LATIN1'")
	wantRejected(t, migrateOn(t, strings.Replace(database, name, name+"_latin1", 1)), "has the encoding LATIN1")
}
