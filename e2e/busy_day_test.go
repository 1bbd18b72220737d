package e2e

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const privateFile = "for one customer only"

// busySite is the shipped Caddyfile behind a caching Cloudflare, before an app that
// answers every URL with a private file and no cache header.
type busySite struct {
	*origin.Origin
	opts      origin.Options
	site      visitor.Site
	db        string
	addresses atomic.Int32
}

func startBusySite(t *testing.T) *busySite {
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, privateFile) }))
	t.Cleanup(app.Close)
	opts, mail := production(t), t.TempDir()
	maps.Copy(opts.Env, map[string]string{"QUEUE_UPSTREAM": app.Listener.Addr().String(), "STRIPE_PRICES_PRO": "price_pro", "FLAG_ENFORCE_QUEUE_CF_ORIGIN": "true"})
	// Loopback stands in for Cloudflare's ranges, and a directory for Postmark.
	opts.Caddyfile = strings.NewReplacer(
		"trusted_proxies cloudflare\n", "trusted_proxies cloudflare {\nranges 127.0.0.1/32 ::1/128\n}\n",
		"mail postmark {env.POSTMARK_SERVER_TOKEN}", "mail file "+mail,
	).Replace(opts.Caddyfile)
	s := &busySite{Origin: origin.Start(t, opts), opts: opts, db: opts.Env["DATABASE_URL"]}
	edge := standin.Cloudflare{
		Origin: fmt.Sprint("127.0.0.1:", s.Port), PlainOrigin: true, Secret: opts.Env["QUEUE_ORIGIN_SECRET"],
		ClientIP: func(r *http.Request) string { return r.Header.Get("X-Test-Address") },
	}.Start(t)
	s.site = visitor.Site{
		URL: fmt.Sprint("http://127.0.0.1:", edge), Origin: opts.Env["WEBAUTHN_ORIGIN"], RPID: "localhost", Mail: visitor.Inbox(mail),
		Header: http.Header{"Host": {fmt.Sprint("localhost:", s.Port)}},
	}
	return s
}

// fromNewAddress is the site as reached from an address that nobody else uses.
func (s *busySite) fromNewAddress() visitor.Site {
	site := s.site
	site.Header = site.Header.Clone()
	site.Header.Set("X-Test-Address", fmt.Sprintf("2001:db8:%x::1", s.addresses.Add(1)))
	return site
}

// inParallel makes a call for each item, some at a time, and counts the statuses.
func inParallel(items []string, atOnce int, call func(string) *visitor.Reply) map[int]int {
	var (
		calls sync.WaitGroup
		mu    sync.Mutex
	)
	statuses, turns := map[int]int{}, make(chan struct{}, atOnce)
	for _, item := range items {
		turns <- struct{}{}
		calls.Go(func() {
			status := call(item).Status
			<-turns
			mu.Lock()
			defer mu.Unlock()
			statuses[status]++
		})
	}
	calls.Wait()
	return statuses
}

// The test is not parallel: it makes all the load that a small machine can take.
func TestABusyDayHarmsNobody(t *testing.T) {
	const images, events, trail = 400, 150, 150_000
	s := startBusySite(t)
	customer, leaver := s.fromNewAddress().SignUp(t), s.fromNewAddress().SignUp(t)
	stranger, stripe, service := s.fromNewAddress().New(t), s.fromNewAddress(), s.fromNewAddress().New(t)
	service.Header.Set("X-Queue-Service-Token", s.opts.Env["QUEUE_SERVICE_TOKEN_APP"])
	files := []string{"/invoice.pdf"}
	for n := range images {
		files = append(files, fmt.Sprintf("/gallery/%d.jpg", n))
	}
	subscribers := pgtest.Value[[]string](t, s.db, `WITH made AS (
		INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
		SELECT gen_random_uuid(), n || '@example.com', 'US', now(), now(), now() FROM generate_series(1, $1::int) n RETURNING id::text)
		SELECT array_agg(id) FROM made`, events)
	// One row in 100 is the leaver's, and one in 1,000 is another's that mentions them.
	pgtest.Exec(t, s.db, `INSERT INTO customer_audit_events (action, dimension, actor, customer_id, metadata)
		SELECT 'order.placed', 'system_automated', 'service:app', CASE WHEN n % 100 = 0 THEN $2 ELSE md5((n / 100)::text)::uuid::text END,
		       jsonb_build_object('order', gen_random_uuid(), 'referrer', CASE WHEN n % 1000 = 1 THEN $3 ELSE n || '@example.org' END)
		FROM generate_series(1, $1::int) n`, trail, leaver.ID, leaver.Email)
	auditAwaitSealed(t, s.db)
	leaver.Delete(visitor.Me).Want(http.StatusAccepted)

	var signIns []func() *visitor.Reply
	for range 2 {
		person := s.fromNewAddress().SignUp(t)
		signIns = append(signIns, func() *visitor.Reply {
			browser := person.Elsewhere()
			browser.Site = s.fromNewAddress()
			return browser.SignIn()
		})
	}
	// There are more writers than the pool has connections. Their pace is within the services' limit.
	writers := slices.Repeat([]func() *visitor.Reply{func() *visitor.Reply {
		time.Sleep(100 * time.Millisecond)
		return service.Post("/api/internal/v1/audit/event", visitor.Object{"action": "mail.sent", "dimension": "system_automated", "metadata": visitor.Object{"to": leaver.Email}})
	}}, 15)
	stopSignIns, stopWriters := sync.OnceValue(traffic(signIns...)), sync.OnceValue(traffic(writers...))
	defer stopSignIns()
	defer stopWriters()

	// The erasure falls due, and a reload has the node look for it now and not within a minute.
	pgtest.Exec(t, s.db, "UPDATE queue_customers SET erase_requested_at = now() - interval '31 days' WHERE id = $1", leaver.ID)
	s.Reload(nil)
	s.SetCaddyfile(s.opts.Caddyfile + siteOnATakenPort(t))
	var (
		meanwhile                  sync.WaitGroup
		opened, refused, delivered map[int]int
	)
	meanwhile.Go(func() {
		opened = inParallel(files, 6, func(path string) *visitor.Reply {
			reply := customer.Get(path)
			if reply.Status == http.StatusOK && reply.Body != privateFile {
				t.Errorf("%s: the customer got %q", path, reply.Body)
			}
			return reply
		})
		refused = inParallel(files, 6, func(path string) *visitor.Reply { return stranger.Get(path) })
	})
	meanwhile.Go(func() {
		delivered = inParallel(subscribers, events, func(id string) *visitor.Reply {
			return billingSend(t, stripe, origin.StripeSecret, standin.SubscriptionUpdated(0, standin.Subscription("sub_"+id, "cus_"+id, "active", "price_pro").For(id)))
		})
	})
	defer meanwhile.Wait()
	for range startOrders {
		wantRejected(t, s.TryReload(map[string]string{"QUEUE_REVOKE_ALL": "true"}), "address already in use")
	}
	meanwhile.Wait()
	count := func(from string, args ...any) int {
		return pgtest.Value[int](t, s.db, "SELECT count(*) FROM "+from, args...)
	}
	testkit.Eventually(t, "the purge and the events", func() bool {
		return count("queue_customers WHERE id = $1", leaver.ID)+count("queue_billing_events WHERE state = 'pending'") == 0
	})

	for _, seen := range stopSignIns() {
		t.Logf("sign-ins by status: %v", seen)
		onlyStatuses(t, "a person who signed in", seen, http.StatusOK)
	}
	for _, seen := range stopWriters() {
		onlyStatuses(t, "a service", seen, http.StatusCreated)
	}
	onlyStatuses(t, "the customer", opened, http.StatusOK)
	onlyStatuses(t, "the stranger", refused, http.StatusUnauthorized)
	onlyStatuses(t, "Stripe", delivered, http.StatusOK)
	if status := customer.Get("/").Status; status != http.StatusOK {
		t.Errorf("the customer is signed out: %d", status)
	}
	for what, c := range map[string]struct{ got, want int }{
		"sessions ended":          {count("queue_sessions WHERE scope = 'full' AND revoked_at IS NOT NULL"), 0},
		"events applied":          {count("queue_billing_events WHERE state = 'applied'"), events},
		"roles granted":           {count("queue_customer_roles WHERE role = 'antlers-pro'"), events},
		"rows pseudonymised":      {count("customer_audit_events WHERE action = 'order.placed' AND customer_id LIKE 'dsr_pseudonym_%'"), trail / 100},
		"mentions erased":         {count("customer_audit_events WHERE metadata ->> 'referrer' = '[erased]'"), trail / 1000},
		"rows that name a leaver": {count("customer_audit_events e WHERE strpos(e::text, $1) + strpos(e::text, $2) > 0", leaver.ID, leaver.Email), 0},
	} {
		if c.got != c.want {
			t.Errorf("%s: %d, want %d", what, c.got, c.want)
		}
	}
	s.SetCaddyfile(s.opts.Caddyfile)
	if result := s.Run("audit", "verify"); result.Code != 0 {
		t.Errorf("audit verify:\n%s", result.Output())
	}
}
