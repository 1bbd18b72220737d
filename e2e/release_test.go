package e2e

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
	"github.com/queue-origin/queue-origin/migrations"
)

var record = flag.String("record", "", "store this build's database and configs as testdata/releases/NAME")

const (
	releaseCustomer = "customer@example.com"
	releaseOperator = "operator@example.com"
	releaseResource = "https://files.example.com/"
)

// people is what a test must know to act as those in a stored database.
type people struct {
	Customer, Operator string
	Codes              []string
	// Rows counts the tables from which time alone removes nothing.
	Rows map[string]int
	// Since02 is nil for the first release.
	Since02 *since02 `json:",omitempty"`
}

// passkeyOf makes the same passkey from the same name, so that no key is stored.
func passkeyOf(name, owner string) *visitor.Passkey {
	seed, passkey := sha256.Sum256([]byte(name)), visitor.NewPasskey()
	handle, _ := uuid.Parse(owner)
	passkey.ID, passkey.Key, passkey.UserHandle = []byte("passkey of the "+name), ed25519.NewKeyFromSeed(seed[:]), handle[:]
	return passkey
}

// deployment is a running origin with every bundle, and stand-ins for Access, Stripe and an app's webhook.
type deployment struct {
	*origin.Stack
	t      *testing.T
	team   *verifierTeam
	stripe *standin.Stripe
	hooks  *standin.WebhookEndpoint
}

// A delivery belongs to its endpoint's URL, so the webhook has a fixed one, and the stand-in plays its proxy.
const releaseIdentity = `tier pro antlers-pro price_pro
		paper_cycles 1
		erasure_delay {$ERASURE_DELAY:30d}
		assertion_key {env.QUEUE_ASSERTION_KEY}
		previous_key {env.QUEUE_JWT_SIGNING_KEY_OLD}
		stripe_api_key {env.STRIPE_API_KEY} {$STRIPE_URL}
		stripe_checkout
		webhook http://app.invalid/hooks {env.QUEUE_WEBHOOK_SECRET}
		claims app
		api_keys
		oauth_open_clients
		oauth_client tv {
			device
		}
		`

func deploy(t *testing.T, database string, options ...string) deployment {
	t.Helper()
	d := deployment{t: t, team: verifierStartTeam(t), hooks: standin.StartWebhookEndpoint(t), stripe: standin.StartStripe(t,
		standin.Subscription("sub_leaver", "cus_leaver", "active", "price_pro"),
		standin.Subscription("sub_imported", "cus_imported", "active", "price_pro"),
	)}
	d.Stack = origin.StartStack(t, origin.StackOptions{
		Env: map[string]string{
			"DATABASE_URL": database, "ACCESS_TEAM": d.team.URL, "APP": origin.Echo(t).Addr,
			"QUEUE_JWT_SIGNING_KEY_OLD": testkit.SigningKey(1), "QUEUE_ASSERTION_KEY": testkit.AssertionKey(),
			"STRIPE_API_KEY": standin.StripeKey, "STRIPE_URL": d.stripe.URL, "QUEUE_WEBHOOK_SECRET": standin.WebhookSecret, "HTTP_PROXY": d.hooks.URL,
		},
		Identity: releaseIdentity + strings.Join(options, "\n"),
		Upstream: "{$APP}",
		Site: origin.FullChain + `
	@admin path /auth/admin* /api/v1/admin/*
	cf_access @admin {
		team {$ACCESS_TEAM}
		audience admin
	}
	identity admin service_admin oauth
	customer_token /files/* api_key oauth {
		resource ` + releaseResource + `
	}
	require_session /pro* {
		roles antlers-pro
		paper_gate
	}`,
	})
	return d
}

func (d deployment) operator() *visitor.Operator {
	token, err := d.team.Person("admin", releaseOperator)
	if err != nil {
		d.t.Fatal(err)
	}
	v := d.Site.New(d.t)
	v.Header.Set(cloudflare.AccessHeader, token)
	return &visitor.Operator{Visitor: v}
}

func (d deployment) service() *visitor.Visitor {
	v := d.Site.New(d.t)
	v.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	return v
}

// mustRun runs a command that must succeed, and returns what it printed.
func (d deployment) mustRun(args ...string) string {
	d.t.Helper()
	result := d.Run(args...)
	if result.Code != 0 {
		d.t.Fatalf("%s:\n%s", strings.Join(args, " "), result.Output())
	}
	return strings.TrimSpace(result.Stdout)
}

// awaitSQL waits until a condition holds in the database.
func (d deployment) awaitSQL(what, condition string, args ...any) {
	d.t.Helper()
	testkit.Eventually(d.t, what, func() bool { return pgtest.Value[bool](d.t, d.DB, "SELECT "+condition, args...) })
}

func (d deployment) awaitSealed() {
	d.t.Helper()
	d.awaitSQL("the audit trail to be sealed", "NOT EXISTS (SELECT id FROM customer_audit_events EXCEPT SELECT event_id FROM queue_audit_links)")
}

// redate moves a database's times so that it was last written a minute ago, whenever that was. Its tokens
// then still hold, and its leases have run out. Audit rows keep their times, which are signed.
func redate(t *testing.T, database string) {
	t.Helper()
	pgtest.Exec(t, database, `SET session_replication_role = replica; -- No trigger fires.
		DO $$ DECLARE
			shift float8 := (SELECT extract(epoch FROM now() - max(at)) - 60 FROM customer_audit_events);
			change text;
		BEGIN
			FOR change IN SELECT format('UPDATE %I.%I SET %s', table_schema, table_name,
					string_agg(format('%1$I = %1$I + make_interval(secs => %2$s)', column_name, shift), ', '))
				FROM information_schema.columns NATURAL JOIN information_schema.tables
				WHERE table_schema IN ('public', 'queue_jobs') AND table_type = 'BASE TABLE' AND udt_name = 'timestamptz'
					AND table_name <> 'customer_audit_events'
				GROUP BY table_schema, table_name
			LOOP EXECUTE change; END LOOP;
		END $$`)
}

// serves checks that the seeded people can do what they could. It spends a backup code.
func (d deployment) serves(seeded people, code int) {
	t, v, o := d.t, d.Site.New(d.t), d.operator()
	for from, want := range seeded.Rows {
		if got := pgtest.Value[int](t, d.DB, "SELECT count(*) FROM "+from); got != want {
			t.Errorf("%s: %d rows, want %d", from, got, want)
		}
	}
	v.Email = releaseCustomer
	v.Redeem(seeded.Codes[code]).OK()
	v.SignInWith(passkeyOf("customer", seeded.Customer)).OK().Has("roles", `["antlers-founders","antlers-pro","antlers-user"]`)
	v.Get("/pro").OK().Has("Header.X-Queue-Subject.0", seeded.Customer)
	v.Get(visitor.Me+"/passkeys").Has("passkeys.#", "2")
	d.service().Get("/api/v1/billing/customers/"+seeded.Customer+"/subscriptions").OK().Has("subscriptions.0.status", "active")
	o.SignInWith(passkeyOf("operator", seeded.Operator)).OK()
	o.Get(visitor.Admin + "/customers/" + seeded.Customer).OK()
	d.mustRun("audit", "verify")
}

func postgresTool(t *testing.T, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), pgtest.Client(t, name), args...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, &stderr)
	}
	return string(out)
}

func TestBackupAndRestore(t *testing.T) {
	t.Parallel()
	d := deploy(t, pgtest.URL(t))
	seeded := d.seed()
	dump, restored := filepath.Join(t.TempDir(), "queue.dump"), pgtest.URL(t)
	postgresTool(t, "pg_dump", "--format=custom", "--no-owner", "--file", dump, d.DB)
	postgresTool(t, "pg_restore", "--no-owner", "--exit-on-error", "--dbname", restored, dump)
	redate(t, restored)
	again := deploy(t, restored)
	again.resumes(*seeded.Since02)
	again.serves(seeded, 0)
	if *record != "" && !t.Failed() {
		d.store(filepath.Join("testdata/releases", *record), seeded)
	}
}

// store writes what every later build must open and serve.
func (d deployment) store(dir string, seeded people) {
	t := d.t
	// River names a node after its machine. It would delete the finished jobs within a day.
	pgtest.Exec(t, d.DB, `DELETE FROM queue_jobs.river_job WHERE state = 'completed';
		UPDATE queue_jobs.river_job SET attempted_by = '{node}' WHERE attempted_by IS NOT NULL;
		UPDATE queue_jobs.river_leader SET leader_id = 'node'`)
	// What is left of the dump is plain SQL, which needs no psql.
	dump := regexp.MustCompile(`(?m)^(--|\\).*\n|^\n`).ReplaceAllString(postgresTool(t, "pg_dump", "--inserts", "--no-owner", "--no-privileges", d.DB), "")
	known, _ := json.MarshalIndent(seeded, "", "\t")
	caddyfile, _ := os.ReadFile(filepath.Join(d.Dir, "Caddyfile"))
	config := d.Run("adapt", "--pretty").Stdout
	for _, name := range []string{"WEBAUTHN_ORIGIN", "MAIL_DIR", "ACCESS_TEAM", "APP", "STRIPE_URL"} {
		config = strings.ReplaceAll(config, strconv.Quote(d.Shared[name]), `"{env.`+name+`}"`)
	}
	files := map[string]string{
		"database.sql": dump, "people.json": string(known) + "\n", "migrations.sha256": migrationSums(t),
		"served.Caddyfile": string(caddyfile), "shipped.Caddyfile": projectFile(t, "Caddyfile"),
		"served.json": strings.ReplaceAll(config, fmt.Sprintf(`:%d"`, d.Port), `:{env.PORT}"`),
	}
	options, _ := fs.Glob(os.DirFS(testkit.Root(t)), "caddymodules/testdata/adapt/*.Caddyfile")
	for _, name := range options {
		files[filepath.Join("options", filepath.Base(name))] = projectFile(t, name)
	}
	for _, name := range []string{"login.html", "signup.html", "recover.html", "account.html"} {
		files[filepath.Join("templates", name)] = projectFile(t, "identity/internal/web/templates/"+name)
	}
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func migrationSums(t *testing.T) string {
	t.Helper()
	var sums strings.Builder
	names, _ := fs.Glob(migrations.Files, "*.sql")
	for _, name := range names {
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256([]byte(projectFile(t, "migrations/"+name))), name)
	}
	return sums.String()
}

// storedReleases lists the recordings' directories, oldest first.
func storedReleases(t *testing.T) []string {
	t.Helper()
	releases, _ := filepath.Glob("testdata/releases/*")
	if len(releases) < 2 {
		t.Fatalf("the stored releases are %q", releases)
	}
	version := func(dir string) []int {
		numbers := make([]int, 3)
		if _, err := fmt.Sscanf(filepath.Base(dir), "v%d.%d.%d", &numbers[0], &numbers[1], &numbers[2]); err != nil {
			t.Fatalf("%s: %v", dir, err)
		}
		return numbers
	}
	slices.SortFunc(releases, func(a, b string) int { return slices.Compare(version(a), version(b)) })
	return releases
}

func storedDatabase(t *testing.T, dir string) string {
	t.Helper()
	database := pgtest.URL(t)
	pgtest.Exec(t, database, projectFile(t, "e2e/"+dir+"/database.sql"))
	return database
}

// A later build is tested only against what a recording holds, so seed must keep up with the schema.
func TestTheNewestReleaseIsStoredWhole(t *testing.T) {
	t.Parallel()
	releases := storedReleases(t)
	before, newest := storedDatabase(t, releases[len(releases)-2]), storedDatabase(t, releases[len(releases)-1])
	const columns = `SELECT array_agg(table_name || '.' || column_name) FROM information_schema.columns NATURAL JOIN information_schema.tables
		WHERE table_schema = 'public' AND table_type = 'BASE TABLE'`
	for _, table := range pgtest.Value[[]string](t, newest, "SELECT array_agg(tablename::text) FROM pg_tables WHERE schemaname = 'public'") {
		if !pgtest.Value[bool](t, newest, "SELECT EXISTS (TABLE "+table+")") {
			t.Errorf("%s is empty", table)
		}
	}
	older := pgtest.Value[[]string](t, before, columns)
	for _, column := range pgtest.Value[[]string](t, newest, columns) {
		table, _, _ := strings.Cut(column, ".")
		if !slices.Contains(older, column) && !pgtest.Value[bool](t, newest, "SELECT EXISTS (SELECT FROM "+table+" WHERE "+column+`::text NOT IN ('', '\x', '0', 'false', '{}'))`) {
			t.Errorf("%s is new, and no row has a value in it", column)
		}
	}
}

func TestEveryReleaseStillOpens(t *testing.T) {
	t.Parallel()
	for _, dir := range storedReleases(t) {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			stored := func(name string) string { return projectFile(t, "e2e/"+dir+"/"+name) }
			if !strings.HasPrefix(migrationSums(t), stored("migrations.sha256")) {
				t.Error("a released migration was edited, removed or preceded")
			}
			var seeded people
			if err := json.Unmarshal([]byte(stored("people.json")), &seeded); err != nil {
				t.Fatal(err)
			}
			database := storedDatabase(t, dir)
			redate(t, database)
			d := deploy(t, database)
			d.SetCaddyfile(stored("served.Caddyfile"))
			d.Reload(nil)
			if seeded.Since02 != nil {
				d.resumes(*seeded.Since02)
			}
			d.serves(seeded, 0)
			d.Load(stored("served.json"))
			d.serves(seeded, 1)

			templates := filepath.Join(testkit.Root(t), "e2e", dir, "templates")
			d.SetCaddyfile(strings.Replace(stored("served.Caddyfile"), "rp_id ", "templates "+strconv.Quote(templates)+"\nrp_id ", 1))
			d.Reload(nil)
			d.Site.New(t).Get("/auth/login").OK()

			shipped := production(t)
			maps.Copy(shipped.Env, map[string]string{"DATABASE_URL": database, "QUEUE_HMAC_KEY": origin.HMACKey})
			shipped.Caddyfile = stored("shipped.Caddyfile")
			d.Stop()
			origin.Start(t, shipped)
			site := visitor.Site{URL: shipped.Env["WEBAUTHN_ORIGIN"], Origin: shipped.Env["WEBAUTHN_ORIGIN"], RPID: "localhost"}
			site.New(t).SignInWith(passkeyOf("customer", seeded.Customer)).OK()

			options, _ := filepath.Glob(dir + "/options/*")
			for _, name := range options {
				if result := origin.Run(t, origin.Options{Caddyfile: projectFile(t, "e2e/"+name)}, "adapt"); result.Code != 0 {
					t.Errorf("%s:\n%s", name, result.Output())
				}
			}
		})
	}
}
