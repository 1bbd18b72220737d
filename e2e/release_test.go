package e2e

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
)

// people is what a test must know to act as those in a stored database.
type people struct {
	Customer, Operator string
	Codes              []string
	// Rows counts the tables from which time alone removes nothing.
	Rows map[string]int
}

// passkeyOf makes the same passkey from the same name, so that no key is stored.
func passkeyOf(name, owner string) *visitor.Passkey {
	seed, passkey := sha256.Sum256([]byte(name)), visitor.NewPasskey()
	handle, _ := uuid.Parse(owner)
	passkey.ID, passkey.Key, passkey.UserHandle = []byte("passkey of the "+name), ed25519.NewKeyFromSeed(seed[:]), handle[:]
	return passkey
}

// deployment is a running origin with every bundle, behind a stand-in Access.
type deployment struct {
	*origin.Stack
	t    *testing.T
	team *verifierTeam
}

func deploy(t *testing.T, database string, options ...string) deployment {
	t.Helper()
	team := verifierStartTeam(t)
	app := origin.Echo(t)
	return deployment{t: t, team: team, Stack: origin.StartStack(t, origin.StackOptions{
		Env:      map[string]string{"DATABASE_URL": database, "ACCESS_TEAM": team.URL, "APP": app.Addr},
		Identity: "tier pro antlers-pro price_pro\npaper_cycles 1\n" + strings.Join(options, "\n"),
		Upstream: "{$APP}",
		Site: origin.FullChain + `
	@admin path /auth/admin* /api/v1/admin/*
	cf_access @admin {
		team {$ACCESS_TEAM}
		audience admin
	}
	identity admin
	require_session /pro {
		roles antlers-pro
		paper_gate
	}`,
	})}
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

// seed leaves some of everything in the database, with the audit trail sealed.
func (d deployment) seed() people {
	t, v, o := d.t, d.Site.New(d.t), d.operator()
	v.Register(releaseCustomer, passkeyOf("customer", "")).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Verify().OK()
	v.SaveCodes().OK()
	d.Site.New(t).Register("unfinished@example.com", visitor.NewPasskey()).OK()
	if reply := d.Site.SignUp(t).Delete(visitor.Me); reply.Status/100 != 2 {
		t.Fatalf("erasure: %d %s", reply.Status, reply.Body)
	}
	o.Enrol(adminLink.FindString(d.Run("operator", "invite", releaseOperator).Stdout), passkeyOf("operator", "")).OK()
	o.Do(http.MethodPut, visitor.Admin+"/customers/"+v.ID+"/roles/antlers-founders", nil)
	d.service().Post("/api/internal/v1/customers/"+v.ID+"/paper-cycles", visitor.Object{"cycle_id": "first"}).OK()
	d.service().Post("/api/internal/v1/audit/event", visitor.Object{"action": "order.placed", "dimension": "customer_self", "customer_id": v.ID}).Want(201)
	billingSend(t, d.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID))).OK()
	awaitStatus(t, v, "/pro", 200)
	testkit.Eventually(t, "the audit trail to be sealed", func() bool {
		return strings.Contains(d.Admin("/metrics"), "queue_origin_audit_sealer_lag_seconds 0\n")
	})

	seeded := people{Customer: v.ID, Operator: o.ID, Codes: v.Codes, Rows: map[string]int{}}
	for _, table := range []string{"queue_backup_codes", "queue_paper_cycles", "queue_customer_roles"} {
		from := table + " WHERE customer_id = '" + v.ID + "'"
		seeded.Rows[from] = pgtest.Value[int](t, d.DB, "SELECT count(*) FROM "+from)
	}
	return seeded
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
	if result := d.Run("audit", "verify"); result.Code != 0 {
		t.Errorf("audit verify:\n%s", result.Output())
	}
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
	deploy(t, restored).serves(seeded, 0)
	if *record != "" {
		d.store(filepath.Join("testdata/releases", *record), seeded)
	}
}

// store writes what every later build must open and serve.
func (d deployment) store(dir string, seeded people) {
	t := d.t
	// What is left of the dump is plain SQL, which needs no psql.
	dump := regexp.MustCompile(`(?m)^(--|\\).*\n|^\n`).ReplaceAllString(postgresTool(t, "pg_dump", "--inserts", "--no-owner", "--no-privileges", d.DB), "")
	known, _ := json.MarshalIndent(seeded, "", "\t")
	caddyfile, _ := os.ReadFile(filepath.Join(d.Dir, "Caddyfile"))
	config := d.Run("adapt", "--pretty").Stdout
	for _, name := range []string{"WEBAUTHN_ORIGIN", "MAIL_DIR", "ACCESS_TEAM", "APP"} {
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

func TestEveryReleaseStillOpens(t *testing.T) {
	t.Parallel()
	releases, _ := filepath.Glob("testdata/releases/*")
	if len(releases) == 0 {
		t.Fatal("no release is stored")
	}
	for _, dir := range releases {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			stored := func(name string) string { return projectFile(t, "e2e/"+dir+"/"+name) }
			if !strings.HasPrefix(migrationSums(t), stored("migrations.sha256")) {
				t.Error("a released migration was edited, removed or preceded")
			}
			var seeded people
			if err := json.Unmarshal([]byte(stored("people.json")), &seeded); err != nil {
				t.Fatal(err)
			}
			database := pgtest.URL(t)
			pgtest.Exec(t, database, stored("database.sql"))
			d := deploy(t, database)
			d.SetCaddyfile(stored("served.Caddyfile"))
			d.Reload(nil)
			d.serves(seeded, 0)
			d.Load(stored("served.json"))
			d.serves(seeded, 1)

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
