package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// traffic repeats calls, each on a goroutine of its own, until stop is called, which
// returns how often each call got each status.
func traffic(calls ...func() *visitor.Reply) (stop func() []map[int]int) {
	var stopping atomic.Bool
	var wg sync.WaitGroup
	statuses := make([]map[int]int, len(calls))
	for i, call := range calls {
		statuses[i] = map[int]int{}
		wg.Go(func() {
			for done := false; !done; done = stopping.Load() {
				statuses[i][call().Status]++
				time.Sleep(10 * time.Millisecond)
			}
		})
	}
	return func() []map[int]int {
		stopping.Store(true)
		wg.Wait()
		return statuses
	}
}

func visit(v *visitor.Visitor) func() *visitor.Reply {
	return func() *visitor.Reply { return v.Get("/") }
}

// onlyStatuses fails the test if any other status was seen. A request that hung or
// was dropped has status 0.
func onlyStatuses(t *testing.T, who string, seen map[int]int, allowed ...int) {
	t.Helper()
	for _, status := range allowed {
		delete(seen, status)
	}
	if len(seen) > 0 {
		t.Errorf("%s also got %v", who, seen)
	}
}

func TestDatabaseOutagesUnderTraffic(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string][2]func(*pgtest.Server){
		"stopped": {(*pgtest.Server).Stop, (*pgtest.Server).Start},
		"frozen":  {(*pgtest.Server).Freeze, (*pgtest.Server).Thaw},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := pgtest.Private(t)
			s := origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATABASE_URL": db.URL()}})
			v, revoked, writer := s.Site.SignUp(t), s.Site.SignUp(t), s.Site.SignUp(t)
			revoked.Copy().Delete(visitor.Sessions).Want(http.StatusNoContent)
			var acknowledged []string
			stop := traffic(visit(v), visit(v.Bearer()), visit(revoked), visit(revoked.Bearer()), func() *visitor.Reply {
				reply := writer.SignIn()
				if reply.Status == 200 {
					acknowledged = append(acknowledged, writer.Cookie())
				}
				return reply
			})

			fault[0](db)
			awaitStatus(t, v, "/", 503)
			v.Get("/").Refused(503, "unavailable")
			v.Get("/health").OK()
			v.Get("/health/ready").Want(503)
			v.Get("/.well-known/jwks.json").OK()
			s.Reload(nil)
			v.Bearer().Get("/").OK()

			fault[1](db)
			awaitStatus(t, v, "/", 200)
			awaitStatus(t, v, "/health/ready", 200)
			s.Site.SignUp(t).Get("/").OK()

			seen := stop()
			onlyStatuses(t, "a cookie", seen[0], 200, 503)
			onlyStatuses(t, "a token", seen[1], 200)
			onlyStatuses(t, "a revoked cookie", seen[2], 401, 503)
			onlyStatuses(t, "a revoked token", seen[3], 401)
			onlyStatuses(t, "signing in", seen[4], 200, 503)
			for _, cookie := range acknowledged {
				s.Site.New(t).Get("/", "Cookie", cookie).OK()
			}
			if unaudited := pgtest.Value[int](t, s.DB, `SELECT count(*) FROM queue_sessions s WHERE NOT EXISTS (
				SELECT FROM customer_audit_events WHERE action = 'session.issued' AND metadata->>'session_id' = s.id::text)`); unaudited != 0 {
				t.Errorf("%d sessions have no audit row", unaudited)
			}
		})
	}
}

func TestNodeStartsWithoutItsDatabaseAndRecovers(t *testing.T) {
	t.Parallel()
	db := pgtest.Private(t)
	db.Stop()
	s := origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATABASE_URL": db.URL()}})
	v := s.Site.New(t)
	v.Get("/health").OK()
	s.WaitLog("admits JWTs that were revoked")
	v.Post(visitor.LoginBegin, nil).Refused(503, "unavailable")
	db.Start()
	awaitStatus(t, v, "/health/ready", 200)
	s.Site.SignUp(t).Get("/").OK()
}

func TestNodeKilledInMidSignUpLosesNothing(t *testing.T) {
	t.Parallel()
	a := origin.StartStack(t, origin.StackOptions{})
	b := origin.StartStack(t, origin.StackOptions{Env: a.Shared})
	v := a.Site.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	code := v.EmailCode(v.Email)
	begun := v.Post(visitor.RegisterBegin, nil).OK()
	var acknowledged []string
	stop := traffic(func() *visitor.Reply {
		other := a.Site.New(t)
		reply := other.Register(visitor.NewAddress(), visitor.NewPasskey())
		if reply.Status == 200 {
			acknowledged = append(acknowledged, other.ID)
		}
		return reply
	})
	testkit.Eventually(t, "some sign-ups", func() bool { return pgtest.Value[int](t, a.DB, "SELECT count(*) FROM queue_customers") > 5 })
	a.Kill()
	stop()

	v = v.At(b.URL)
	v.Post(visitor.RegisterComplete, visitor.NewPasskey().Create(v.Site, begun)).OK()
	v.Post(visitor.VerifyEmail, visitor.Object{"code": code}).OK()
	v.SaveCodes().OK().Has("scope", "full")
	v.Get("/").OK()

	const whole = `SELECT count(*) FROM queue_customers c WHERE EXISTS (SELECT FROM queue_webauthn_credentials WHERE customer_id = c.id)
		AND EXISTS (SELECT FROM customer_audit_events WHERE customer_id = c.id::text AND action = 'customer.registered')
		AND EXISTS (SELECT FROM queue_jobs.river_job WHERE args->>'customer_id' = c.id::text)`
	if pgtest.Value[int](t, a.DB, whole) != pgtest.Value[int](t, a.DB, "SELECT count(*) FROM queue_customers") {
		t.Error("a sign-up was left half done")
	}
	if kept := pgtest.Value[int](t, a.DB, whole+" AND c.id::text = ANY($1)", acknowledged); kept != len(acknowledged) || kept == 0 {
		t.Errorf("%d of %d acknowledged sign-ups are there", kept, len(acknowledged))
	}
}

func TestSIGTERMFinishesRequestsInFlight(t *testing.T) {
	t.Parallel()
	arrived, release := make(chan struct{}), make(chan struct{})
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		arrived <- struct{}{}
		<-release
		fmt.Fprint(w, "finished")
	}))
	t.Cleanup(app.Close)
	s := origin.StartStack(t, origin.StackOptions{Upstream: app.Listener.Addr().String()})
	v := s.Site.SignUp(t)
	replies := make(chan *visitor.Reply)
	const inFlight = 5
	for range inFlight {
		go func() { replies <- v.Get("/") }()
		<-arrived
	}
	s.Signal(syscall.SIGTERM)
	awaitStatus(t, v, "/health", 0)
	close(release)
	for range inFlight {
		if reply := <-replies; reply.Status != 200 || reply.Body != "finished" {
			t.Errorf("a request in flight got %d %s", reply.Status, reply.Body)
		}
	}
	if result := s.Wait(); result.Code != 0 {
		t.Errorf("exit status %d", result.Code)
	}
	if !pgtest.Value[bool](t, s.DB, "SELECT bool_or(last_seen_at > created_at) FROM queue_sessions WHERE revoked_at IS NULL") {
		t.Error("the session's last use was not saved at the stop")
	}
}

func TestAHundredReloadsUnderTraffic(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v, writer := s.Site.SignUp(t), s.Site.SignUp(t)
	goroutines := func() (n int) {
		_, _ = fmt.Sscanf(s.Admin("/debug/pprof/goroutine?debug=1"), "goroutine profile: total %d", &n)
		return n
	}
	before := goroutines()
	// Go's client would hide a lost GET by sending it again, but not a POST, nor the
	// first request on a connection.
	stop := traffic(visit(v), visit(v.Bearer()), writer.SignIn,
		func() *visitor.Reply { return v.Post("/", "kept alive") },
		func() *visitor.Reply { return v.Post("/", "once", "Connection", "close") })
	config := s.Admin("/config/")
	for i := range 100 {
		// The command costs a process, so most go straight to the endpoint that it calls.
		if i%20 == 0 {
			s.Reload(map[string]string{"FLAG_ENFORCE_QUEUE_CF_ORIGIN": "false"})
		} else {
			s.Load(config)
		}
	}
	for _, seen := range stop() {
		onlyStatuses(t, "a client", seen, 200)
	}
	s.Site.SignUp(t).Get("/").OK()
	testkit.Eventually(t, fmt.Sprint("goroutines to return to about ", before), func() bool { return before > 0 && goroutines() <= before+20 })
	// The pool, the feed, the job queue's listener and this query.
	testkit.Eventually(t, "connections to return to one pool's", func() bool {
		return pgtest.Value[int](t, s.DB, "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()") <= 10+3
	})
	for line := range strings.Lines(s.Logs()) {
		if strings.Contains(line, `"level":"error"`) {
			t.Errorf("a reload logged %s", line)
		}
	}
}
