package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestPostureGraduatesAHostWithOneWord(t *testing.T) {
	opts := origin.Options{Files: map[string]string{
		"before.env": "STAGE=transitional", "after.env": "STAGE=settled",
		"ops.caddyfile": `ops.example.com {
			cf_access {
				team acme
				audience {env.NOT_NEEDED_HERE}
			}
			surface operator {$STAGE} {
				mfa true
			}
			reverse_proxy localhost:4000
		}`,
	}}
	before := origin.Run(t, opts, "posture", "--config", "ops.caddyfile", "--envfile", "before.env")
	for _, want := range []string{"ops.example.com: operator transitional", "WARNING no_guard: upstream localhost:4000", "no_guard: bundle admin"} {
		if before.Code != 0 || !strings.Contains(before.Stdout, want) {
			t.Errorf("exit %d, and want %q in:\n%s", before.Code, want, before.Output())
		}
	}

	after := origin.Run(t, opts, "posture", "--config", "ops.caddyfile", "--envfile", "after.env", "--json")
	var report struct {
		OK    bool
		Hosts []struct {
			Class, Stage string
			Findings     []struct{ Level, Rule string }
		}
	}
	if err := json.Unmarshal([]byte(after.Stdout), &report); err != nil {
		t.Fatalf("%v:\n%s", err, after.Output())
	}
	if host := report.Hosts[0]; after.Code != 1 || report.OK || host.Stage != "settled" || host.Findings[0].Rule != "mfa_on_passkeys" {
		t.Errorf("MFA was left on, but: exit %d\n%s", after.Code, after.Stdout)
	}
}

func TestPostureReadsJSONAndSaysWhenThereIsNoConfig(t *testing.T) {
	opts := origin.Options{Files: map[string]string{"caddy.json": `{"apps":{"http":{"servers":{"s":{"listen":[":80"],"routes":[{"handle":[
		{"handler":"throttle","limit":5,"window":"1d"},
		{"handler":"surface","class":"customer"},
		{"handler":"identity","bundles":["admin","billing","service_admin"]},
		{"handler":"reverse_proxy","upstreams":[{"dial":"app:80"}]}]}]}}}}}`}}
	got := origin.Run(t, opts, "posture", "--config", "caddy.json")
	for _, want := range []string{"5/24h", "missing_session", "operator_without_access", "has no stripe_signature", "billing has no service_token", "service_admin has no service_token"} {
		if got.Code != 1 || !strings.Contains(got.Stdout, want) {
			t.Errorf("exit %d, and want %q in:\n%s", got.Code, want, got.Output())
		}
	}
	if got := origin.Run(t, opts, "posture"); got.Code != 1 || !strings.Contains(got.Stderr, "--config") {
		t.Errorf("exit %d:\n%s", got.Code, got.Output())
	}
}
