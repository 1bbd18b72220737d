package e2e

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// Caddy starts its apps in random order, so a test that depends on it tries this often.
const startOrders = 8

// takenPort is one on which the test itself listens.
func takenPort(t *testing.T) int {
	t.Helper()
	port := testkit.FreePort(t)
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return port
}

func siteOnATakenPort(t *testing.T) string {
	return fmt.Sprintf("\nhttp://:%d {\n\tbind 127.0.0.1\n\trespond ok\n}\n", takenPort(t))
}

func caddyfileIn(t *testing.T, s *origin.Stack) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(s.Dir, "Caddyfile"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// visitAnew leaves its connection each time, so that it also meets a listener that has just
// opened. It posts, since a client would quietly send a failed GET again.
func visitAnew(v *visitor.Visitor) func() *visitor.Reply {
	return func() *visitor.Reply { return v.Post("/", "once", "Connection", "close") }
}

func wantRejected(t *testing.T, result origin.Result, cause string) {
	t.Helper()
	if result.Code == 0 || !strings.Contains(result.Output(), cause) {
		t.Fatalf("want a refusal with %q, got exit status %d:\n%s", cause, result.Code, result.Output())
	}
}

func TestARejectedReloadChangesNothing(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Env: map[string]string{"NEW_KEY": testkit.SigningKey(1), "NEW_HMAC": strings.Repeat("n", 32)}})
	v := s.Site.SignUp(t)
	good := caddyfileIn(t, s)
	s.SetCaddyfile(strings.Replace(good, "rp_id localhost", "rp_id localhost\nsession_idle 1s\nprevious_key {env.NEW_KEY}\nprevious_hmac_key {env.NEW_HMAC}", 1) + siteOnATakenPort(t))
	for range startOrders {
		wantRejected(t, s.TryReload(map[string]string{"QUEUE_REVOKE_ALL": "true"}), "address already in use")
	}
	time.Sleep(time.Second) // for the rejected session_idle to pass
	v.Get("/").OK()
	v.Bearer().Get("/").OK()
	if changes := pgtest.Value[int](t, s.DB, `SELECT (SELECT count(*) FROM queue_key_rotations) + (SELECT count(*) FROM queue_switches WHERE is_on)
		+ (SELECT count(*) FROM queue_nodes WHERE cardinality(key_ids) > 1)`); changes != 0 {
		t.Errorf("the rejected configuration left %d rows", changes)
	}
	if !strings.Contains(s.Admin("/metrics"), "\nqueue_origin_feed_lag_seconds ") {
		t.Error("identity's metrics are gone")
	}

	s.SetCaddyfile(good)
	s.Reload(map[string]string{"QUEUE_REVOKE_ALL": "true"})
	v.Get("/").Want(401)
}

func TestAReloadThatFailsAfterEveryAppStartedChangesNothing(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	config := strings.Replace(s.Admin("/config/"), `"identity":{`, `"identity":{"revoke_all":true,`, 1)
	// Caddy sets a config loader up last.
	config = `{"admin":{"config":{"load":{"module":"missing"}}},` + config[1:]
	if err := os.WriteFile(filepath.Join(s.Dir, "late.json"), []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	wantRejected(t, s.Run("reload", "--config", "late.json"), "config loader")
	v.Get("/").OK()
}

func TestAStartThatFailsChangesNothing(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v, empty := s.Site.SignUp(t), pgtest.URL(t)
	failing := origin.Options{Caddyfile: caddyfileIn(t, s), Env: s.Shared}
	failing.Env["PORT"], failing.Env["QUEUE_REVOKE_ALL"] = fmt.Sprint(takenPort(t)), "true"
	for i := range startOrders {
		failing.Env["DATABASE_URL"] = []string{s.DB, empty}[i%2]
		wantRejected(t, origin.Run(t, failing, "run", "--config", "Caddyfile"), "address already in use")
	}
	v.Get("/").OK()
	if made := objectCount(t, empty); made != 0 {
		t.Errorf("%d objects were made in an empty database", made)
	}
}

func TestAReloadOntoAnotherDatabase(t *testing.T) {
	t.Parallel()
	next, readOnly := pgtest.URL(t), pgtest.URL(t)
	alterDatabase(t, readOnly, "SET default_transaction_read_only = on")
	s := origin.StartStack(t, origin.StackOptions{Identity: "database {env.{$WHICH:DATABASE_URL}}", Env: map[string]string{
		"DOWN": "postgres://app@/app?host=" + t.TempDir(), "MISSING": strings.Replace(next, "/test_", "/missing_", 1), "READ_ONLY": readOnly, "NEXT": next,
	}})
	v := s.Site.SignUp(t)
	stop := traffic(visit(v), visitAnew(v))
	defer stop()
	for which, cause := range map[string]string{"DOWN": "failed to connect", "MISSING": "does not exist", "READ_ONLY": "read-only"} {
		wantRejected(t, s.TryReload(map[string]string{"WHICH": which}), cause)
	}
	for _, seen := range stop() {
		onlyStatuses(t, "a client", seen, 200)
	}
	v.SignIn().OK()

	s.Reload(map[string]string{"WHICH": "NEXT"})
	v.Get("/").Want(401)
	s.Site.SignUp(t)
	if n := pgtest.Value[int](t, next, "SELECT count(*) FROM queue_customers"); n != 1 {
		t.Errorf("the new database has %d customers, want 1", n)
	}
}

// Caddy opens a configuration's listeners before it knows whether it will accept it.
func TestRequestsThatMeetARejectedReloadAreServed(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	// The listeners stay open until Caddy has failed to fetch a config from here.
	loader := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		for range 20 {
			if gated, ours := visitAnew(v)(), v.Get(visitor.Me, "Connection", "close"); gated.Status != 200 || ours.Status != 200 {
				t.Errorf("the app's page got %d, and our API %d", gated.Status, ours.Status)
				break
			}
		}
		w.WriteHeader(http.StatusNotFound)
	}))
	t.Cleanup(loader.Close)
	config := strings.Replace(s.Admin("/config/"), `"identity":{`, `"identity":{"revoke_all":true,`, 1)
	config = `{"admin":{"config":{"load":{"module":"http","url":"` + loader.URL + `"}}},` + config[1:]
	if err := os.WriteFile(filepath.Join(s.Dir, "late.json"), []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	wantRejected(t, s.Run("reload", "--config", "late.json"), "HTTP 404")
}
