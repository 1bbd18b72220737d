package terraform_test

import (
	"fmt"
	"maps"
	"testing"
)

type policy struct {
	Decision         string
	Session          string `json:"session_duration"`
	Include, Require []map[string]map[string]string
}

type application struct {
	Session      string `json:"session_duration"`
	Destinations []struct{ URI string }
	Policies     []struct{ ID string }
}

// describeAccess spells out each application of a block, with its policies in place.
func describeAccess(t *testing.T, block string) map[string]string {
	t.Helper()
	plan := mustPlan(t, "free")
	policies := map[string]policy{}
	for _, r := range plan.Resources {
		if r.Type == "cloudflare_zero_trust_access_policy" {
			policies[fmt.Sprintf("%s.%s[%s].id", r.Type, r.Name, r.Key)] = decode[policy](t, r.Arguments)
		}
	}
	described := map[string]string{}
	for host, app := range instances[application](t, plan, "cloudflare_zero_trust_access_application."+block) {
		text := fmt.Sprint(app.Destinations)
		for _, reference := range app.Policies {
			p := policies[reference.ID]
			text += " " + p.Decision
			for _, selector := range append(p.Include, p.Require...) {
				for _, fields := range selector {
					for _, value := range fields {
						text += " " + value
					}
				}
			}
			if p.Decision == "allow" {
				text += " " + p.Session
				if p.Session != app.Session {
					t.Errorf("%s: the policy lasts %s, the application %s", host, p.Session, app.Session)
				}
			}
		}
		described[host] = text
	}
	return described
}

func TestEachSurfaceGetsItsPolicy(t *testing.T) {
	want := map[string]string{
		"staging.example.com": "[{staging.example.com}] allow example.com 12h",
		"ops.example.com":     "[{ops.example.com}] allow ops@example.com 8h",
		"new-ops.example.com": "[{new-ops.example.com}] allow ops@example.com hwk 8h",
		"grafana.example.com": "[{grafana.example.com}] allow ops@example.com hwk 4h non_identity token-1",
		"docs.example.com":    "[{docs.example.com}] allow example.com hwk 24h",
		"*.sites.example.com": "[{*.sites.example.com/admin/*} {*.sites.example.com/metrics}] allow ops@example.com hwk 4h",
	}
	if got := describeAccess(t, "host"); !maps.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestAccessCanAskForMFAItself(t *testing.T) {
	type mfaPolicy struct {
		policy
		MFA *struct {
			Authenticators []string `json:"allowed_authenticators"`
			Session        string   `json:"session_duration"`
			Disabled       bool     `json:"mfa_disabled"`
		} `json:"mfa_config"`
	}
	const people = "cloudflare_zero_trust_access_policy.people"
	usual := instances[mfaPolicy](t, mustPlan(t, "free"), people)
	own := instances[mfaPolicy](t, mustPlan(t, "free", `access_mfa_method = "access"`), people)
	for class, before := range usual {
		after := own[class]
		if before.MFA != nil || len(after.Require) > 0 || (after.MFA != nil) != (len(before.Require) > 0) {
			t.Errorf("%s: by default %+v, and with Access's MFA %+v", class, before, after)
		}
	}
	if got := fmt.Sprint(own["third_party"].MFA); got != "&{[security_key] 4h false}" {
		t.Errorf("third_party has %s", got)
	}
}

func TestOnlyExportedPathsBypassAccess(t *testing.T) {
	want := map[string]string{
		"staging.example.com": "[{staging.example.com/api/internal/*} {staging.example.com/api/v1/billing/webhook}] bypass",
	}
	if got := describeAccess(t, "bypass"); !maps.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
