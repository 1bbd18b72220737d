package e2e

import (
	"encoding/json"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// callersOrigin is in report mode behind a router, so a test can be any caller.
func callersOrigin(t *testing.T) (o *origin.Origin, call func(hop, path string)) {
	t.Helper()
	o = origin.Start(t, origin.Options{
		Caddyfile: `{
			servers {
				trusted_proxies cloudflare {
					router 127.0.0.1/32
				}
			}
		}
		http://127.0.0.1:{$PORT} {
			bind 127.0.0.1
			origin_guard {
				enforce false
				secret X-Origin-Secret {env.SECRET}
			}
			respond "app"
		}`,
		Env: map[string]string{"SECRET": strings.Repeat("s", 32)},
	})
	return o, func(hop, path string) {
		t.Helper()
		req, err := http.NewRequest(http.MethodHead, o.URL+path, nil)
		if err != nil {
			t.Fatal(err)
		}
		req.Header.Set("X-Forwarded-For", hop)
		req.Header.Set("CF-Connecting-IP", "192.0.2.1")
		resp, err := http.DefaultClient.Do(req)
		if err != nil {
			t.Fatal(err)
		}
		resp.Body.Close()
	}
}

func TestEdgeCallersReadsTheServersLog(t *testing.T) {
	t.Parallel()
	o, call := callersOrigin(t)
	for range 3 {
		call("198.51.100.7", "/jobs?token=private")
	}
	call("2001:db8::9", "/%1B%5B2J")
	call("198.51.100.8", "/health")
	call("104.16.0.1", "/last")
	o.WaitLog("/last")

	result := origin.Run(t, origin.Options{Files: map[string]string{"log": o.Logs()}}, "edge", "callers", "log", "--since", "48h")
	for _, want := range []string{
		`(?m)^3 +0 +198\.51\.100\.7 +20\S+Z +hop_not_cloudflare +/jobs$`,
		`(?m)^1 +0 +2001:db8::9 .* "/\\x1b\[2J"$`,
		`(?m)^1 +0 +104\.16\.0\.1 .* missing_secret +/last$`,
		`5 direct requests`, `1 came through Cloudflare`, `less than 48 hours`,
	} {
		if !regexp.MustCompile(want).MatchString(result.Stdout) {
			t.Errorf("no %s in:\n%s", want, result.Output())
		}
	}

	if result := origin.Run(t, origin.Options{Stdin: "-- No entries --\n"}, "edge", "callers"); result.Code != 2 || result.Stdout != "" {
		t.Errorf("an empty log passed for a quiet one: exit %d, %s", result.Code, result.Output())
	}
}

func TestEdgeCallersAccountsForAFlood(t *testing.T) {
	t.Parallel()
	o, call := callersOrigin(t)
	sent := 0
	testkit.Eventually(t, "a line that counts suppressed ones", func() bool {
		for range 100 {
			call("198.51.100.7", "/")
			sent++
		}
		return strings.Contains(o.Logs(), `"suppressed"`)
	})
	log := origin.Options{Stdin: o.Stop().Stderr}

	var report struct{ Requests, Suppressed int }
	if err := json.Unmarshal([]byte(origin.Run(t, log, "edge", "callers", "--json").Stdout), &report); err != nil {
		t.Fatal(err)
	}
	if report.Suppressed == 0 || report.Requests+report.Suppressed > sent {
		t.Errorf("sent %d, and the audit has %+v", sent, report)
	}
	if text := origin.Run(t, log, "edge", "callers").Stdout; !strings.Contains(text, "lower bounds") {
		t.Errorf("the table does not own up to sampling:\n%s", text)
	}
}
