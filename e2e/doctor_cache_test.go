package e2e

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func TestDoctorChecksThatNothingBehindAGateIsCached(t *testing.T) {
	t.Parallel()
	const site = `
		identity
		require_session /files/*
		require_session /shared/* {
			shared_cache
		}
	`
	s := origin.StartStack(t, origin.StackOptions{Site: site})
	customer := s.Site.SignUp(t)
	cookie := customer.Cookie()

	for _, c := range []struct {
		name, cookie, path string
		setting            standin.CacheSetting
		want               string
	}{
		{name: "refusals", path: "/files/a.pdf", want: "PASS.*QUEUE_DOCTOR_COOKIE"},
		{name: "signed in", cookie: cookie, path: "/files/a.pdf", want: "PASS.*did not reach a stranger"},
		{name: "eligible for cache", cookie: cookie, path: "/files/a", setting: standin.CacheEverything, want: "PASS.*did not reach a stranger"},
		{name: "a rule ignores the origin", path: "/files/a.pdf", setting: standin.CacheIgnoringOrigin, want: "FAIL.*302\n.*Cache Rule"},
		{name: "shared_cache", cookie: cookie, path: "/shared/a.pdf", want: "FAIL.*200\n.*shared_cache"},
		{name: "paths from the config", setting: standin.CacheIgnoringOrigin, want: "FAIL.*/files/queue-origin-doctor.pdf"},
		{name: "ended session", cookie: "queue_session=ended", path: "/files/a.pdf", want: "WARN.*passed no gate"},
		{name: "public", path: "/logo.png", want: "SKIP.*no gate answered"},
	} {
		t.Run(c.name, func(t *testing.T) {
			port := standin.Cloudflare{
				Origin: fmt.Sprintf("127.0.0.1:%d", s.Port), PlainOrigin: true,
				CacheRule: func(*http.Request) standin.CacheSetting { return c.setting },
			}.Start(t)
			args := []string{"doctor", fmt.Sprintf("http://localhost:%d", port), "--timeout", "1m", "--service-path", "", "--webhook-path", ""}
			if c.path != "" {
				args = append(args, "--gated-path", c.path)
			} else {
				args = append(args, "--config", "Caddyfile")
			}
			opts := origin.Options{Env: map[string]string{"QUEUE_DOCTOR_COOKIE": c.cookie}, Caddyfile: "localhost, app.example.com {" + site + "}"}
			result := origin.Run(t, opts, args...)
			if !regexp.MustCompile(strings.Replace(c.want, ".*", " +cache .*", 1)).MatchString(result.Stdout) || strings.Contains(result.Output(), customer.Cookie()) {
				t.Errorf("want %q in:\n%s", c.want, result.Output())
			}
		})
	}
}
