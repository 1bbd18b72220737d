package e2e

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

var loggedRule = regexp.MustCompile(`"rule":\s*"(\w+)"`)

// warnedOf lists the rule of each warning in a log.
func warnedOf(log string) (rules []string) {
	for _, match := range loggedRule.FindAllStringSubmatch(log, -1) {
		rules = append(rules, match[1])
	}
	slices.Sort(rules)
	return rules
}

// publicFile writes a file that everyone can read.
func publicFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Chmod(path, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

const warningsIdentity = `{
	identity {
		database postgres://127.0.0.1:1/none
		rp_id example.com
		origins https://app.example.com
		signing_key {env.QUEUE_JWT_SIGNING_KEY}
		hmac_key {env.QUEUE_HMAC_KEY}
		mail log
		mail_from no-reply@example.com
		OPTION
	}
}
`

func TestValidateAndPostureGiveEveryWarning(t *testing.T) {
	t.Parallel()
	opts := origin.Options{Env: keygen(t), Caddyfile: strings.Replace(warningsIdentity, "OPTION", "session_idle 2d", 1) + `
		app.example.com {
			respond /admin.php/robots.txt 200
			require_session /admin.php
			require_session /reports*
			php_fastcgi 127.0.0.1:1
		}
		other.example.com {
			redir /old /new
			surface customer {
				except *.css /_next/*
			}
			handle_path /jobs/* {
				service_token /jobs/run* {$SERVICES} {
					token jobs {file.` + publicFile(t, "token", strings.Repeat("t", 32)) + `}
				}
			}
			reverse_proxy 127.0.0.1:1
		}`}
	want := []string{
		"durations", "empty_list", "exact_path", "framework_route", "front_controller", "no_sign_in",
		"readable_secrets", "stripped_prefix", "suffix_exemption", "uncovered_host", "written_order",
	}
	validate := origin.Run(t, opts, "validate")
	if got := slices.Compact(warnedOf(validate.Stderr)); validate.Code != 0 || !slices.Equal(got, want) {
		t.Errorf("exit %d with %v:\n%s", validate.Code, got, validate.Output())
	}
	posture := origin.Run(t, opts, "posture")
	for _, rule := range want {
		if posture.Code != 0 || !strings.Contains(posture.Stdout, "WARNING "+rule+": ") {
			t.Errorf("exit %d, and want %s in:\n%s", posture.Code, rule, posture.Output())
		}
	}
}

func TestAServerWarnsOnceAtEachLoad(t *testing.T) {
	t.Parallel()
	o := origin.Start(t, origin.Options{
		Env: map[string]string{"QUEUE_SERVICE_TOKEN_JOBS": strings.Repeat("t", 32)},
		Caddyfile: `http://127.0.0.1:{$PORT} {
			bind 127.0.0.1
			throttle 100/1m
			service_token /run {$SERVICES}
			reverse_proxy 127.0.0.1:1
		}`,
	})
	expect := func(log string, want ...string) {
		t.Helper()
		if got := warnedOf(log); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v:\n%s", got, want, log)
		}
	}
	o.WaitLog("write /run*")
	expect(o.Logs(), "empty_list", "exact_path")

	// The command sees the Caddyfile, and the server the routes.
	expect(o.TryReload(nil).Stderr, "empty_list")
	o.Load(strings.Replace(o.Admin("/config/"), `"handler":"service_token"`, `"handler":"service_token","services":[]`, 1))
	expect(o.Stop().Output(), "empty_list", "empty_list", "exact_path", "exact_path", "exact_path")
}

func TestAnEnvFileIsWarnedOfOnlyIfEveryoneCanReadASecretInIt(t *testing.T) {
	t.Parallel()
	secret := strings.Repeat("s", 32)
	opts := origin.Options{
		Caddyfile: ":1 {\n\torigin_guard {\n\t\tsecret X-Proof {env.PROOF}\n\t}\n}\n",
		Env:       map[string]string{"PROOF": secret},
		Files:     map[string]string{"private.env": "QUEUE_HMAC_KEY=" + secret},
	}
	for path, want := range map[string]int{
		"private.env": 0,
		publicFile(t, "switches.env", "AUTH_DISABLED=true\nTOKEN_TTL=5m\nQUEUE_JWT_PUBLIC_KEY=abc"): 0,
		publicFile(t, "keys.env", "QUEUE_HMAC_KEY=abc\nPROOF="+secret):                              1,
		publicFile(t, "url.env", "DB=postgres://app:hush@db/app"):                                   1,
		publicFile(t, "proof.env", "PROOF="+secret):                                                 1,
	} {
		result := origin.Run(t, opts, "validate", "--envfile", path)
		if result.Code != 0 || strings.Count(result.Stderr, "chmod 600 "+path) != want || strings.Contains(result.Output(), secret) {
			t.Errorf("%s: exit %d, and want %d warnings:\n%s", path, result.Code, want, result.Output())
		}
	}
}

func TestKeygenWarnsOfAFileThatEveryoneCanRead(t *testing.T) {
	t.Parallel()
	for umask, warns := range map[string]bool{"022": true, "077": false} {
		path := filepath.Join(t.TempDir(), "secrets.env")
		script := `umask "$1" && "$0" keygen --service reports --services-only > "$2"`
		out, err := exec.CommandContext(t.Context(), "sh", "-c", script, origin.Binary(t), umask, path).CombinedOutput()
		if err != nil || strings.Contains(string(out), "chmod 600") != warns {
			t.Errorf("umask %s: %v: %s", umask, err, out)
		}
	}
}

func TestWhatWeShipGetsNoWarning(t *testing.T) {
	t.Parallel()
	env := keygen(t)
	maps.Copy(env, map[string]string{
		"WEBAUTHN_ORIGIN": "https://app.example.com", "WEBAUTHN_RP_ID": "example.com", "QUEUE_HOST": "app.example.com", "PORT": "8080",
		"DATABASE_URL": "postgres://127.0.0.1:1/none", "POSTMARK_SERVER_TOKEN": "token", "STRIPE_WEBHOOK_SECRET": "whsec_0123456789abcdef",
	})
	files := map[string]string{"deploy/plain-http.caddy": projectFile(t, "deploy/plain-http.caddy")}
	for _, name := range []string{"Caddyfile", "deploy/heroku/Caddyfile", "deploy/tunnel/Caddyfile", "e2e/testdata/releases/v0.1.0/shipped.Caddyfile"} {
		files[name] = projectFile(t, name)
		if result := origin.Run(t, origin.Options{Env: env, Files: files}, "validate", "--config", name); result.Code != 0 || len(warnedOf(result.Stderr)) > 0 {
			t.Errorf("%s: exit %d:\n%s", name, result.Code, result.Output())
		}
	}
}
