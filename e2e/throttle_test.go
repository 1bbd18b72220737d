package e2e

import (
	"fmt"
	"net"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/queue-origin/queue-origin/internal/subprocess"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// throttleCount is how many of ten calls from addr pass, spread over the nodes.
func throttleCount(path, addr string, nodes ...*gateSite) (passed int) {
	for i := range 10 {
		node := nodes[i%len(nodes)]
		switch got := node.send("GET "+path, "CF-Connecting-IP: "+addr); got.status {
		case 200:
			passed++
		case 429:
		default:
			node.t.Errorf("got %d %s", got.status, got.body)
		}
	}
	return passed
}

func TestThrottleTellsClientsApart(t *testing.T) {
	s := gateStart(t, origin.Options{Caddyfile: gateConfig(gateLoopbackIsEdge,
		"throttle /ip 3/3h {;name login;};throttle /tenant 1/1h {;key {header.Tenant};};throttle /both 1/1h {;key {client_ip}{header.Tenant};}")})
	for _, c := range []struct {
		addr string
		want int
	}{
		{gateVisitor, 3}, {"::ffff:" + gateVisitor, 0}, {"198.51.100.8", 3},
		{"2001:db8:0:1::1", 3}, {"2001:db8:0:1:ffff::2", 0}, {"2001:db8:0:2::1", 3},
	} {
		if got := throttleCount("/ip", c.addr, s); got != c.want {
			t.Errorf("%s: %d passed, want %d", c.addr, got, c.want)
		}
	}
	got := s.expect(429, "rate_limited", "GET /IP", gateVia, "X-Forwarded-For: 6.6.6.6")
	if wait, _ := strconv.Atoi(got.header.Get("Retry-After")); wait < 3000 || wait > 3600 {
		t.Errorf("Retry-After: %d", wait)
	}
	s.expectMetric(`queue_origin_throttle_refused_total{name="login"} 49`)

	for _, c := range []struct {
		path, addr, tenant string
		status             int
	}{
		{"/tenant", "192.0.2.1", "a", 200}, {"/tenant", "192.0.2.2", "a", 429}, {"/tenant", "192.0.2.1", "b", 200},
		{"/tenant", "192.0.2.1", "", 200}, {"/tenant", "192.0.2.1", "", 429}, {"/tenant", "192.0.2.2", "", 200},
		{"/both", "2001:db8::1", "a", 200}, {"/both", "2001:db8::2", "a", 429}, {"/both", "2001:db8::2", "b", 200}, {"/both", "192.0.2.1", "a", 200},
	} {
		s.expect(c.status, "", "GET "+c.path, "CF-Connecting-IP: "+c.addr, "Tenant: "+c.tenant)
	}
}

func TestThrottleCountsAreSeparateAndSurviveReloads(t *testing.T) {
	const site = "throttle /a 2/1h;handle /b {;throttle 2/1h;};handle /c {;throttle 2/1h;};throttle /twice 2/1h;throttle /twice 2/1h;" +
		"throttle /x 2/1h {;name shared;};throttle /y 2/1h {;name shared;}"
	s := gateStart(t, origin.Options{Caddyfile: gateConfig(gateLoopbackIsEdge, site)})
	for _, path := range []string{"/a", "/b", "/twice", "/x"} {
		s.expect(200, "", "GET "+path, gateVia)
	}
	// New lines move the others, and a refused config comes and goes.
	s.SetCaddyfile(gateConfig(gateLoopbackIsEdge, site+";service_token"))
	if s.TryReload(nil).Code == 0 {
		t.Fatal("a config with no token was loaded")
	}
	s.SetCaddyfile(gateConfig(gateLoopbackIsEdge, "throttle /a-longer-path 2/1h;handle /another {;throttle 2/1h;};"+site))
	s.Reload(nil)
	s.Reload(nil)
	for path, want := range map[string]int{"/a": 1, "/b": 1, "/c": 2, "/twice": 1, "/y": 1, "/a-longer-path": 2, "/another": 2} {
		if got := throttleCount(path, gateVisitor, s); got != want {
			t.Errorf("%s: %d passed, want %d", path, got, want)
		}
	}
}

func throttleRedis(t *testing.T, port string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command(testkit.Need(t, "redis-server", "valkey-server"),
		"--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", "redis-password")
	cmd.Dir = t.TempDir()
	group, err := subprocess.New(subprocess.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { group.Close() })
	if err := group.Start(cmd); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	testkit.Eventually(t, "Redis to listen", func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		return err == nil && conn.Close() == nil
	})
	return cmd
}

func TestThrottleSharesThroughRedisAndOutlivesIt(t *testing.T) {
	port := strconv.Itoa(testkit.FreePort(t))
	redis := throttleRedis(t, port)
	opts := origin.Options{
		Caddyfile: gateConfig(gateLoopbackIsEdge, "throttle 3/1h {;store redis {env.REDIS_URL};}"),
		Env:       map[string]string{"REDIS_URL": "redis://:redis-password@127.0.0.1:" + port},
	}
	a, b := gateStart(t, opts), gateStart(t, opts)
	visitors := 0
	newVisitor := func() string { visitors++; return fmt.Sprintf("2001:db8:%x::1", visitors) }
	shared := func() bool { return throttleCount("/", newVisitor(), a, b) == 3 }
	alone := func(state string) {
		if got := throttleCount("/", newVisitor(), a, b); got != 6 {
			t.Errorf("with Redis %s, %d passed, want 3 on each node", state, got)
		}
	}
	testkit.Eventually(t, "one limit for both nodes", shared)
	if got := throttleCount("/", gateVisitor, a); got != 3 {
		t.Errorf("%d passed", got)
	}
	if got := b.expect(429, "rate_limited", "GET /", gateVia); len(got.header.Get("Retry-After")) != 4 {
		t.Errorf("Retry-After: %q, want about 1200", got.header.Get("Retry-After"))
	}

	_ = redis.Process.Signal(syscall.SIGSTOP)
	alone("frozen")
	_, _ = redis.Process.Kill(), redis.Wait()
	alone("stopped")
	a.expect(429, "rate_limited", "GET /", gateVia) // An outage is no new allowance.
	a.WaitLog("Redis is down")
	if metrics := a.Admin("/metrics"); !strings.Contains(metrics, "redis_fallback_total{") || strings.Contains(metrics, `redis_fallback_total{name="3/1h0m0s"} 0`) {
		t.Error("the fallback was not counted")
	}

	throttleRedis(t, port)
	testkit.Eventually(t, "one limit again", shared)
	a.WaitLog("Redis is back")
	if strings.Contains(a.Logs(), "redis-password") {
		t.Error("the password is in the log")
	}
}
