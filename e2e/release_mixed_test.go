package e2e

import (
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const firstReleaseCommit = "a686f9ada9ad3714b7c639c3bc6c19c02bfa72c1"

// firstReleaseBinary builds v0.1.0 from the clone's history, unless QUEUE_ORIGIN_FIRST_BINARY names a build of it.
func firstReleaseBinary(t *testing.T) string {
	t.Helper()
	if path := os.Getenv("QUEUE_ORIGIN_FIRST_BINARY"); path != "" {
		return path
	}
	git, tar, dir := testkit.Need(t, "git"), testkit.Need(t, "tar"), t.TempDir()
	if exec.CommandContext(t.Context(), git, "-C", testkit.Root(t), "cat-file", "-e", firstReleaseCommit).Run() != nil {
		testkit.Missing(t, "this clone lacks the first release: run `git fetch --unshallow`")
	}
	for _, args := range [][]string{
		{git, "-C", testkit.Root(t), "archive", "--output", filepath.Join(dir, "source.tar"), firstReleaseCommit},
		{tar, "-xf", "source.tar"},
		{"go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", "queue-origin", "./cmd/queue-origin"},
	} {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, out)
		}
	}
	return filepath.Join(dir, "queue-origin")
}

// fleet is one deployment whose nodes may be of either release. All run the first release's Caddyfile.
type fleet struct {
	t         *testing.T
	team      *verifierTeam
	caddyfile string
	env       map[string]string
}

func newFleet(t *testing.T) fleet {
	team := verifierStartTeam(t)
	caddyfile := projectFile(t, "e2e/testdata/releases/v0.1.0/served.Caddyfile")
	return fleet{t, team, strings.Replace(caddyfile, "paper_cycles 1", "paper_cycles 1\nerasure_delay {$ERASURE_DELAY:30d}", 1), map[string]string{
		"DATABASE_URL": pgtest.URL(t), "ACCESS_TEAM": team.URL, "APP": origin.Echo(t).Addr, "MAIL_DIR": t.TempDir(),
		"WEBAUTHN_ORIGIN": "http://localhost:8080", "QUEUE_JWT_SIGNING_KEY": testkit.SigningKey(0), "QUEUE_HMAC_KEY": origin.HMACKey,
		"QUEUE_SERVICE_TOKEN_APP": origin.ServiceToken, "STRIPE_WEBHOOK_SECRET": origin.StripeSecret,
	}}
}

// start runs a node of a binary, or of this checkout's for "", and waits until it is ready.
func (f fleet) start(binary string) deployment {
	f.t.Helper()
	node := origin.Start(f.t, origin.Options{Binary: binary, Caddyfile: f.caddyfile, Env: maps.Clone(f.env)})
	site := visitor.Site{
		URL: node.URL, Origin: f.env["WEBAUTHN_ORIGIN"], RPID: "localhost", Mail: visitor.Inbox(f.env["MAIL_DIR"]),
		Header: http.Header{"Cf-Connecting-Ip": {"198.51.100.7"}},
	}
	awaitStatus(f.t, site.New(f.t), "/health/ready", http.StatusOK)
	return deployment{t: f.t, team: f.team, Stack: &origin.Stack{Origin: node, Site: site, DB: f.env["DATABASE_URL"]}}
}

// traffic keeps a node busy with every kind of customer's request and with Stripe's events, until
// stop is called. stop first lets each caller go round once more. A wrong answer fails the test.
func (d deployment) traffic() (stop func()) {
	t := d.t
	want := func(what string, reply *visitor.Reply, status int) bool {
		if reply.Status != status {
			t.Errorf("%s: got %d %s, want %d", what, reply.Status, reply.Body, status)
		}
		return reply.Status == status
	}
	var events atomic.Int64
	kinds := []func(*visitor.Visitor){
		func(v *visitor.Visitor) {
			want("a known session", v.Get("/"), 200)
			want("the account", v.Get(visitor.Me), 200)
			want("a refresh", v.Post(visitor.Sessions+"/refresh", nil), 200)
		},
		func(v *visitor.Visitor) {
			_ = want("a sign-in", v.SignIn(), 200) && want("a new session", v.Get("/"), 200) &&
				want("a sign-out", v.Delete(visitor.Sessions+"/current"), 204)
		},
		func(*visitor.Visitor) {
			v := d.Site.New(t)
			_ = want("a sign-up", v.Register(visitor.NewAddress(), visitor.NewPasskey()), 200) &&
				want("a second passkey", v.AddPasskey(visitor.NewPasskey()), 200) && want("an email code", v.Verify(), 200)
		},
		func(v *visitor.Visitor) {
			n := events.Add(1)
			subscription := standin.Subscription("sub_"+v.ID, "cus_"+v.ID, []string{"active", "unpaid"}[n%2], "price_pro").For(v.ID)
			want("an event", billingSend(t, d.Site, origin.StripeSecret, standin.SubscriptionUpdated(n, subscription)), 200)
			want("a step-up", v.StepUp(), 200)
		},
	}
	customers := make([]*visitor.Visitor, 2*len(kinds))
	for i := range customers {
		customers[i] = d.Site.SignUp(t)
	}
	var callers sync.WaitGroup
	var stopping atomic.Bool
	rounds := make([]int, len(customers))
	for i, v := range customers {
		callers.Go(func() {
			for last := false; !last && !t.Failed(); rounds[i]++ {
				last = stopping.Load()
				kinds[i%len(kinds)](v)
			}
		})
	}
	stop = sync.OnceFunc(func() {
		stopping.Store(true)
		callers.Wait()
		t.Logf("the callers went round %v times", rounds)
	})
	t.Cleanup(stop)
	return stop
}

// shares checks that what happens on one node holds on the other.
func (d deployment) shares(other deployment) {
	t := d.t
	v := d.Site.SignUp(t)
	cookie, bearer := v.At(other.URL), v.Bearer().At(other.URL)
	cookie.Get("/").OK().Has("Header.X-Queue-Subject.0", v.ID)
	bearer.Get("/").OK()

	subscription := standin.Subscription("sub_"+v.ID, "cus_"+v.ID, "active", "price_pro").For(v.ID)
	d.service().Post("/api/internal/v1/customers/"+v.ID+"/paper-cycles", visitor.Object{"cycle_id": "first"}).OK()
	billingSend(t, d.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, subscription)).OK()
	awaitStatus(t, cookie, "/pro", 200)
	billingSend(t, other.Site, origin.StripeSecret, standin.SubscriptionUpdated(1, subscription.With("status", "unpaid"))).OK()
	awaitStatus(t, v, "/pro", 403)

	v.Delete(visitor.Sessions + "/current").Want(204)
	awaitStatus(t, cookie, "/", 401)
	awaitStatus(t, bearer, "/", 401)

	begun, there := v.Post(visitor.LoginBegin, nil).OK(), v.Elsewhere().At(other.URL)
	there.Post(visitor.LoginComplete, v.Passkeys[0].Assert(v.Site, begun)).OK()
	there.Redeem(v.Codes[0]).OK()
	there.SignIn().OK()
	there.Get("/").OK()
	d.Reload(map[string]string{"QUEUE_REVOKE_ALL": "true"})
	awaitStatus(t, there, "/", 401)
	d.Reload(nil)
	there.SignIn().OK()
	there.At(d.URL).Get("/").OK()

	there.At(d.URL).Delete(visitor.Me).Want(202)
	awaitStatus(t, there, "/", 401)
}

// The test is not parallel: it makes all the load that a small machine can take.
func TestTheFirstReleaseServesBesideThisOne(t *testing.T) {
	first, f := firstReleaseBinary(t), newFleet(t)
	old := f.start(first)
	gone := func(v *visitor.Visitor) {
		t.Helper()
		old.awaitSQL("the purge", "NOT EXISTS (SELECT FROM queue_customers WHERE id = $1)", v.ID)
	}
	noErrors := func(nodes ...*origin.Process) {
		t.Helper()
		for _, node := range nodes {
			for line := range strings.Lines(node.Logs()) {
				// The first release logs an error for each query that a reload interrupts.
				if strings.Contains(line, "deadlock") || strings.Contains(line, `"level":"error"`) && !strings.Contains(line, "context canceled") {
					t.Errorf("a node logged %s", line)
				}
			}
		}
	}

	// A new node migrates under the old one's traffic, at first against a lock such as pg_dump holds.
	// The further customers make its indexes take time.
	pgtest.Exec(t, old.DB, `INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
		SELECT gen_random_uuid(), n || '@example.org', 'US', now(), now(), now() FROM generate_series(1, 20000) AS n`)
	stop, endBackup := old.traffic(), pgtest.Hold(t, old.DB, "LOCK queue_sessions IN ACCESS SHARE MODE")
	opts := origin.Options{Caddyfile: f.caddyfile, Env: maps.Clone(f.env)}
	opts.Env["PORT"] = strconv.Itoa(testkit.FreePort(t))
	migrating := origin.Spawn(t, opts, "run")
	migrating.WaitLog("a migration is waiting")
	endBackup()
	migrating.WaitLog(`"migrated"`)
	next := f.start("")
	migrating.Stop()
	stop()
	old.awaitSQL("Stripe's events to be applied", "NOT EXISTS (SELECT FROM queue_billing_events WHERE state <> 'applied')")
	if noErrors(migrating, old.Process); t.Failed() {
		t.FailNow()
	}

	// Each release honours what the other does.
	old.shares(next)
	next.shares(old)
	o := old.operator()
	o.Enrol(adminLink.FindString(next.mustRun("operator", "invite", releaseOperator)), visitor.NewPasskey()).OK()
	suspended := next.Site.SignUp(t)
	suspended.Get("/").OK()
	o.Post(visitor.Admin+"/customers/"+suspended.ID+"/suspend", visitor.Object{})
	awaitStatus(t, suspended, "/", 401)
	o.At(next.URL).Get(visitor.Admin + "/customers/" + suspended.ID).OK()

	// The new release purges those who were erased above, and the old one can verify what that did to the trail.
	// While the old node leads the queue, a new one purges only as it starts or reloads.
	old.awaitSQL("the erasures to be due", "max(erase_requested_at) < now() - interval '1 second' FROM queue_customers")
	next.Reload(map[string]string{"ERASURE_DELAY": "1s"})
	old.awaitSQL("the purge", "NOT EXISTS (SELECT FROM queue_customers WHERE erase_requested_at IS NOT NULL)")
	old.awaitSealed()
	old.mustRun("audit", "verify")

	// The new node fills its own tables, and leaves mail and jobs in the queue.
	next.SetCaddyfile(strings.NewReplacer("paper_cycles 1", "paper_cycles 1\napi_keys\n"+notesClient, "identity admin", "identity admin oauth").Replace(f.caddyfile))
	next.Reload(nil)
	leaver, abandoned, waiting := next.Site.SignUp(t), next.Site.New(t), next.Site.New(t)
	newKey(leaver)
	next.Site.App(t, "notes", "", notesRedirect).Grant(leaver)
	leaver.AddPasskey(visitor.NewPasskey()).OK()
	leaver.Delete(visitor.Me + "/passkeys/" + leaver.Get(visitor.Me+"/passkeys").Field("passkeys.1.id")).Want(204)
	abandoned.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	next.importCustomers(visitor.Object{"external_id": "7", "email": "imported@example.com", "created_at": "2020-01-01T00:00:00Z"})
	old.pauseJobs("outbound", "upkeep")
	old.Reload(nil)
	next.Reload(nil)
	waiting.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	const unknownJobs = "EXISTS (SELECT FROM queue_jobs.river_job WHERE kind IN ('purge', 'retention') AND state = 'available')"
	old.awaitSQL("the new node's mail and jobs", unknownJobs+
		" AND EXISTS (SELECT FROM queue_jobs.river_job WHERE kind = 'mail' AND state = 'available' AND args ->> 'customer_id' = $1)", waiting.ID)
	next.Stop()

	// The old release alone restarts, sends that mail, and purges.
	old.Stop()
	noErrors(old.Process, next.Process)
	old.resumeJobs()
	pgtest.Exec(t, old.DB, "UPDATE queue_customers SET created_at = now() - interval '8 days' WHERE id = $1", abandoned.ID)
	old = f.start(first)
	waiting.At(old.URL).Verify().OK()
	leaver.At(old.URL).Delete(visitor.Me).Want(202)
	old.Reload(map[string]string{"ERASURE_DELAY": "1s"})
	gone(leaver)
	gone(abandoned)
	if strings.Contains(pgtest.Value[string](t, old.DB, `SELECT string_agg(query_to_xml(format('TABLE %I', tablename), false, true, '')::text, '')
		FROM pg_tables WHERE schemaname = 'public'`), leaver.ID) {
		t.Error("the old release's purge left the customer's id in a table")
	}
	old.awaitSQL("the imported account to have stayed", "EXISTS (SELECT FROM queue_customers WHERE external_id = '7')")
	old.awaitSQL("the jobs that the old release does not know to have waited", unknownJobs)
	old.Site.SignUp(t).Get("/").OK()

	next = f.start("")
	old.awaitSQL("the new node to work them", "NOT "+unknownJobs)
	old.awaitSealed()
	old.mustRun("audit", "verify")
	next.mustRun("audit", "verify", "--strict")
	noErrors(old.Process, next.Process)
}
