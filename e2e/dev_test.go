package e2e

import (
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// devGet follows no redirect. Headers are written as curl's -H takes them.
func devGet(t *testing.T, url string, headers ...string) (status int, location, body string) {
	t.Helper()
	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	req.Close = true
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		req.Header.Set(name, value)
	}
	req.Host = req.Header.Get("Host")
	resp, err := http.DefaultTransport.RoundTrip(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	text, err := io.ReadAll(resp.Body)
	if err != nil {
		t.Fatal(err)
	}
	return resp.StatusCode, resp.Header.Get("Location"), string(text)
}

func devFile(t *testing.T, dev *origin.DevServer, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dev.Data, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func devPostgresPID(t *testing.T, dev *origin.DevServer) int {
	t.Helper()
	line, _, _ := strings.Cut(devFile(t, dev, "postgres/data/postmaster.pid"), "\n")
	pid, err := strconv.Atoi(line)
	if err != nil || !testkit.Alive(pid) {
		t.Fatalf("PostgreSQL is not running as process %q", line)
	}
	return pid
}

func TestDevServes(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	welcome := dev.Logs()
	port := dev.URL[strings.LastIndex(dev.URL, ":")+1:]
	navigation := []string{"Accept: text/html", "Sec-Fetch-Mode: navigate", "Sec-Fetch-Dest: document"}

	t.Run("it prints the URL and no log", func(t *testing.T) {
		if !strings.Contains(welcome, dev.URL+"\n") || regexp.MustCompile(`(?i)\b(info|warn|error)\b`).MatchString(welcome) {
			t.Error(welcome)
		}
	})
	t.Run("a newcomer is sent to sign in", func(t *testing.T) {
		if status, location, _ := devGet(t, dev.URL+"/", navigation...); status != 302 || !strings.Contains(location, "/auth/login") {
			t.Errorf("%d to %q", status, location)
		}
		if status, _, body := devGet(t, dev.URL+"/health/ready"); status != 200 {
			t.Errorf("ready: %d %s", status, body)
		}
	})
	t.Run("the printed curl line is refused", func(t *testing.T) {
		curl := regexp.MustCompile(`curl -i -H '(.+)' (http://127\.0\.0\.1:\d+/)\n`).FindStringSubmatch(welcome)
		if curl == nil {
			t.Fatal(welcome)
		}
		if status, _, body := devGet(t, curl[2], curl[1]); status != 403 || body != `{"error":"direct_origin_blocked"}` {
			t.Errorf("%d %s", status, body)
		}
	})
	t.Run("the edge answers to localhost alone", func(t *testing.T) {
		if _, location, _ := devGet(t, "http://127.0.0.1:"+port+"/a?b=c", navigation...); location != dev.URL+"/a?b=c" {
			t.Errorf("a browser on the bare address is sent to %q", location)
		}
		if status, _, _ := devGet(t, dev.URL+"/health", "Host: rebound.example:"+port); status != 421 {
			t.Errorf("another name: %d", status)
		}
	})
	t.Run("the verifiers are wired", func(t *testing.T) {
		const internal = "/api/internal/v1/revocations"
		if _, _, body := devGet(t, dev.URL+internal); !strings.Contains(body, "invalid_service_token") {
			t.Errorf("with no token: %s", body)
		}
		if _, _, body := devGet(t, dev.URL+internal, "Authorization: Bearer "+dev.Secret("QUEUE_SERVICE_TOKEN_DEV")); strings.Contains(body, "invalid_service_token") {
			t.Errorf("with dev's token: %s", body)
		}
		if status, _, body := devGet(t, dev.URL+"/api/v1/admin/customers"); status != 401 {
			t.Errorf("admin should pass Access and then want a session: %d %s", status, body)
		}
	})
	t.Run("doctor finds it sound", func(t *testing.T) {
		direct := regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(welcome)
		result := origin.Run(t, origin.Options{Files: map[string]string{"ranges": "127.0.0.1 ::1"}}, "doctor", dev.URL, "--origin", direct, "--ranges", "ranges", "--timeout", "1m")
		if result.Code != 0 || !strings.Contains(result.Stdout, "PASS  edge") || strings.Contains(result.Stdout, "WARN") {
			t.Error(result.Output())
		}
	})
	t.Run("a second dev says what to change", func(t *testing.T) {
		caddyfile := devFile(t, dev, "Caddyfile")
		for want, args := range map[string][]string{
			"another with --port": {"dev", "--port", port, "--data", t.TempDir()},
			"its own --data":      {"dev", "--port", "0", "--data", dev.Data},
		} {
			if result := origin.Run(t, origin.Options{}, args...); result.Code != 1 || !strings.Contains(result.Stderr, want) {
				t.Errorf("%q: %+v", args, result)
			}
		}
		if status, _, _ := devGet(t, dev.URL+"/health/ready"); status != 200 || devFile(t, dev, "Caddyfile") != caddyfile {
			t.Error("the first was disturbed")
		}
	})
}

func TestDevKeepsItsDataAndLeavesNoProcess(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	pgtest.Exec(t, devFile(t, dev, "postgres/url"), "CREATE TABLE kept AS SELECT 7 AS n")
	_, _, keys := devGet(t, dev.URL+"/.well-known/jwks.json")
	restart := func() {
		t.Helper()
		dev.Restart()
		if n := pgtest.Value[int](t, devFile(t, dev, "postgres/url"), "SELECT n FROM kept"); n != 7 {
			t.Errorf("n = %d", n)
		}
		if status, _, now := devGet(t, dev.URL+"/.well-known/jwks.json"); status != 200 || now != keys {
			t.Errorf("the keys were %s and are %s", keys, now)
		}
	}

	pid := devPostgresPID(t, dev)
	dev.Signal(os.Interrupt)
	if result := dev.Wait(); result.Code != 0 || result.Stderr != "" || testkit.Alive(pid) {
		t.Errorf("after Ctrl-C, PostgreSQL alive: %t; %+v", testkit.Alive(pid), result)
	}
	restart()

	pid = devPostgresPID(t, dev)
	dev.Kill()
	testkit.Eventually(t, "PostgreSQL to end after kill -9", func() bool { return !testkit.Alive(pid) })
	if conn, err := net.Dial("tcp", strings.TrimPrefix(dev.URL, "http://")); err == nil {
		conn.Close()
		t.Error("the port is still open")
	}
	restart()
}
