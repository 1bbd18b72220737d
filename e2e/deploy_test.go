package e2e

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/edge"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// deployEnv is what the manual tells an operator to set.
func deployEnv(t *testing.T) map[string]string {
	t.Helper()
	_, manual, _ := strings.Cut(projectFile(t, "docs/deployment.md"), "```sh\n")
	manual, _, _ = strings.Cut(manual, "```")
	env, err := textfile.ParseEnv(manual + "QUEUE_HOST=app.example.com\n")
	if err != nil {
		t.Fatal(err)
	}
	maps.Copy(env, keygen(t))
	return env
}

func TestDeployCaddyfilesMatchTheRootOne(t *testing.T) {
	t.Parallel()
	env := deployEnv(t)
	env["PORT"] = "8080"
	run := func(path string, args ...string) origin.Result {
		t.Helper()
		result := origin.Run(t, origin.Options{Env: env}, append(args, "--config", filepath.Join(testkit.Root(t), path))...)
		if result.Code != 0 {
			t.Fatalf("%v of %s: %s", args, path, result.Output())
		}
		return result
	}
	identity := func(path string) string {
		var config struct {
			Apps struct{ Identity json.RawMessage }
		}
		if err := json.Unmarshal([]byte(run(path, "adapt").Stdout), &config); err != nil || len(config.Apps.Identity) == 0 {
			t.Fatalf("%s has no identity app: %v", path, err)
		}
		return string(config.Apps.Identity)
	}
	exported := func(path string) edge.Environment {
		return edge.Environment{Hosts: exportHosts(t, run(path, "edge", "export"))}
	}

	run("Caddyfile", "validate")
	rootIdentity, rootExport := identity("Caddyfile"), exported("Caddyfile")
	for _, path := range []string{"deploy/heroku/Caddyfile", "deploy/tunnel/Caddyfile"} {
		run(path, "validate")
		run(path, "posture")
		run(path, "fmt")
		if got := identity(path); got != rootIdentity {
			t.Errorf("%s has other identity options:\n got %s\nwant %s", path, got, rootIdentity)
		}
		if diff, err := edge.DiffEnvironments(rootExport, exported(path)); err != nil || len(diff) > 0 {
			t.Errorf("%s has other gates or limits: %v\n%s", path, err, strings.Join(diff, "\n"))
		}
	}

	// Every plan takes the shipped limits, and spends its first rule on signing in.
	variables := run("Caddyfile", "edge", "export").Stdout
	for _, plan := range []string{"free", "pro", "business", "enterprise"} {
		var limits string
		for _, r := range exportPlan(t, variables, plan).Resources {
			if r.Key == "http_ratelimit" {
				limits = r.Arguments.GoString()
			}
		}
		if !strings.Contains(limits, "throttle /api/v1/auth/") {
			t.Errorf("%s limits no sign-in route: %s", plan, limits)
		}
	}
}

func TestDeployCaddyfilesRun(t *testing.T) {
	t.Parallel()
	const cloudflare, visitor, stranger = "104.16.0.1", "198.51.100.7", "203.0.113.66"
	type call struct {
		host, path, forwardedFor string
		secret                   bool
		status                   int
	}
	for platform, calls := range map[string][]call{
		"heroku": {
			{"app.example.com", "/api/internal/own", visitor + ", " + cloudflare, true, 200},
			{"app.example.com", "/", visitor + ", " + cloudflare, true, 401},
			{"app.example.com", "/", visitor + ", " + cloudflare, false, 403},
			{"app.example.com", "/", cloudflare + ", " + stranger, true, 403},
			{"shop.herokuapp.com", "/", stranger, false, 403},
			{"shop.herokuapp.com", "/health", stranger, false, 200},
		},
		"tunnel": {
			{"app.example.com", "/api/internal/own", visitor, true, 200},
			{"app.example.com", "/", visitor, true, 401},
			{"app.example.com", "/", visitor, false, 403},
			{"other.example.com", "/", visitor, true, 421},
		},
	} {
		t.Run(platform, func(t *testing.T) {
			t.Parallel()
			app, env := origin.Echo(t), deployEnv(t)
			maps.Copy(env, map[string]string{"DATABASE_URL": pgtest.URL(t), "QUEUE_UPSTREAM": app.Addr, "FLAG_ENFORCE_QUEUE_CF_ORIGIN": "true"})
			// The test is Heroku's router, on loopback.
			caddyfile := strings.NewReplacer("import ../", "import ", "router 10.", "router 127.0.0.1/32 10.", "admin off", "admin off\n\tdefault_bind 127.0.0.1").
				Replace(projectFile(t, "deploy/"+platform+"/Caddyfile"))
			o := origin.Start(t, origin.Options{Caddyfile: caddyfile, Env: env, Files: map[string]string{"plain-http.caddy": projectFile(t, "deploy/plain-http.caddy")}})

			for _, c := range calls {
				req, err := http.NewRequest(http.MethodGet, o.URL+c.path, nil)
				if err != nil {
					t.Fatal(err)
				}
				req.Host = c.host
				req.Header.Set("X-Forwarded-For", c.forwardedFor)
				req.Header.Set("CF-Connecting-IP", visitor)
				req.Header.Set("X-Queue-Service-Token", env["QUEUE_SERVICE_TOKEN_APP"])
				if c.secret {
					req.Header.Set("X-Origin-Secret", env["QUEUE_ORIGIN_SECRET"])
				}
				resp, err := http.DefaultClient.Do(req)
				if err != nil {
					t.Fatal(err)
				}
				body, _ := io.ReadAll(resp.Body)
				resp.Body.Close()
				if resp.StatusCode != c.status {
					t.Errorf("%+v: got %d %s", c, resp.StatusCode, body)
				}
			}
			if seen := app.Last().Header; len(app.Requests()) != 1 || seen.Get("X-Forwarded-For") != visitor || seen.Get("X-Forwarded-Proto") != "https" {
				t.Errorf("the app saw %+v", app.Requests())
			}
			if code := o.Stop().Code; code != 0 {
				t.Errorf("exit status %d after SIGTERM", code)
			}
		})
	}
}

func TestDeployUnit(t *testing.T) {
	t.Parallel()
	analyze := testkit.Need(t, "systemd-analyze")
	// verify wants the program to exist.
	unit := filepath.Join(t.TempDir(), "queue-origin.service")
	text := strings.ReplaceAll(projectFile(t, "deploy/queue-origin.service"), "/usr/bin/queue-origin", origin.Binary(t))
	if err := os.WriteFile(unit, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	// A mistyped setting is only a warning to systemd.
	if output, err := exec.Command(analyze, "verify", "--man=no", unit).CombinedOutput(); err != nil || strings.Contains(string(output), "queue-origin.service") {
		t.Errorf("verify: %v\n%s", err, output)
	}
	if output, err := exec.Command(analyze, "security", "--offline=true", "--threshold=20", unit).CombinedOutput(); err != nil {
		t.Errorf("exposure is over 2.0 of 10: %v\n%s", err, output)
	}
}

func TestDeployImageHoldsEveryPackage(t *testing.T) {
	t.Parallel()
	list := exec.Command("go", "list", "-deps", "./cmd/queue-origin")
	list.Dir = testkit.Root(t)
	packages, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	ours := regexp.MustCompile(`(?m)^github\.com/queue-origin/queue-origin/(\w+)`).FindAllStringSubmatch(string(packages), -1)
	if len(ours) == 0 {
		t.Fatal("go list named none of our packages")
	}
	ignore := projectFile(t, "deploy/docker/Dockerfile.dockerignore")
	for _, match := range ours {
		if !strings.Contains(ignore, "\n!"+match[1]+"\n") {
			t.Errorf("Dockerfile.dockerignore leaves out %s/", match[1])
		}
	}
	release := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindStringSubmatch(projectFile(t, "go.mod"))[1]
	if !strings.Contains(projectFile(t, "deploy/docker/Dockerfile"), "golang:"+release+" ") {
		t.Errorf("the Dockerfile does not build with Go %s", release)
	}
}
