package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/edge"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/tfeval"
)

// Its secrets are literals, so that the adapted config holds them.
const exportCaddyfile = `
(access) {
	cf_access {args[0]} {
		team example
		audience aud
	}
}
App.{$ZONE} {
	origin_guard {
		secret X-Origin-Secret hush-0123456789abcdef0123456789abcdef
	}
	@create {
		method POST
		path /customers
	}
	@bots header User-Agent hush*
	@rest not path /health
	throttle /login {$LOGINS:10}/1m
	throttle @create 5/1m
	throttle @bots 1/1s {
		name bots
	}
	throttle /tenant/* 9/1h {
		key {header.Tenant}
		store redis redis://:hush@127.0.0.1:1
	}
	throttle /a%2Fb 1/500ms
	throttle @rest 300/1m
	service_token /internal/* {
		token jobs hush-123456789abcdef0123456789abcdef0
	}
	stripe_signature /webhook whsec_hush
	import access /admin/*
	surface public
}
preview.{$ZONE} {
	@people not path /webhook /assets/*
	import access @people
	surface static {
		except /webhook /pricing
	}
}
tools.{$ZONE} {
	handle /reports/* {
		import access *
	}
	handle /open/* {
		respond "open"
	}
	handle {
		import access *
	}
}
api.{$ZONE} {
	service_token
	throttle 600/1m
}
localhost, :8080 {
	respond "local"
}
`

func exportRun(t *testing.T, caddyfile, zone string, args ...string) origin.Result {
	t.Helper()
	opts := origin.Options{Caddyfile: caddyfile, Files: map[string]string{"zone.env": "ZONE=" + zone}}
	return origin.Run(t, opts, append([]string{"edge", "export", "--envfile", "zone.env"}, args...)...)
}

func exportHosts(t *testing.T, result origin.Result) map[string]edge.Host {
	t.Helper()
	var file edge.VariablesFile
	if err := json.Unmarshal([]byte(result.Stdout), &file); err != nil {
		t.Fatalf("%v: %s", err, result.Output())
	}
	return file.Environments["production"].Hosts
}

// exportPlan evaluates the module with the example variables and an export.
func exportPlan(t *testing.T, exported, plan string) *tfeval.Plan {
	t.Helper()
	dir := filepath.Join(testkit.Root(t), "terraform")
	module, err := tfeval.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	example, err := os.ReadFile(filepath.Join(dir, "example.tfvars"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := module.Plan(string(example), exported, `plan = "`+plan+`"`, `owasp_environments = []`, `origin_secrets = { production = "secret" }`)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEdgeExport(t *testing.T) {
	t.Parallel()
	result := exportRun(t, exportCaddyfile, "example.com")
	if strings.Contains(result.Stdout, "hush") {
		t.Errorf("a secret was exported:\n%s", result.Stdout)
	}
	if !strings.Contains(result.Stderr, "localhost is left out") {
		t.Errorf("no note on localhost:\n%s", result.Stderr)
	}

	type paths = []string
	want := edge.Environment{Hosts: map[string]edge.Host{
		"app.example.com": {
			Surface: "public", SecretHeader: "X-Origin-Secret",
			AccessPaths: paths{"/admin/*"}, ServicePaths: paths{"/internal/*"}, WebhookPaths: paths{"/webhook"},
			Throttles: []edge.Throttle{
				{Name: "/login", Requests: 10, Seconds: 60, Paths: paths{"/login"}},
				{Name: "/customers", Requests: 5, Seconds: 60, Paths: paths{"/customers"}, Methods: []string{"POST"}},
				{Name: "general", Requests: 300, Seconds: 60, ExceptPaths: paths{"/health"}},
				{Name: "bots", Requests: 1, Seconds: 1, OriginOnly: "its matcher uses more than paths and methods (header)"},
				{Name: "/tenant/*", Requests: 9, Seconds: 3600, Paths: paths{"/tenant/*"}, OriginOnly: "its key is not the client IP"},
				{Name: "/a%2Fb", Requests: 1, Seconds: 0.5, OriginOnly: "a path of its matcher cannot be written as a rule"},
			},
		},
		"preview.example.com": {Surface: "static", AccessPaths: paths{"/*"}, AccessBypassPaths: paths{"/webhook"}},
		"tools.example.com":   {AccessPaths: paths{"/*"}, AccessBypassPaths: paths{"/open/*"}},
		"api.example.com": {
			ServicePaths: paths{"/*"},
			Throttles:    []edge.Throttle{{Name: "general", Requests: 600, Seconds: 60, Paths: paths{"/*"}}},
		},
	}}
	if diff, err := edge.DiffEnvironments(want, edge.Environment{Hosts: exportHosts(t, result)}); err != nil || len(diff) > 0 {
		t.Errorf("%v\n%s", err, strings.Join(diff, "\n"))
	}

	if records := exportPlan(t, result.Stdout, "pro").Outputs["dns_records"]; records.LengthInt() != len(want.Hosts) {
		t.Errorf("the module made records for %#v", records)
	}
}

func TestEdgeExportSaysWhereTheEdgeWillDiffer(t *testing.T) {
	t.Parallel()
	const access = "cf_access @m {\nteam example\naudience aud\n}\n"
	sites := map[string]struct{ body, note string }{
		"a.b.example.com":     {"", "Universal SSL"},
		"*.c.example.com":     {"", "Universal SSL"},
		"*.example.com":       {},
		"app.example.co.uk":   {},
		"pdf.example.com":     {"@m path *.pdf\n" + access, `the whole host, as an application cannot match "*.pdf"`},
		"regexp.example.com":  {"@m path_regexp ^/admin\n" + access, "the whole host"},
		"post.example.com":    {"@m {\nmethod POST\npath /admin/*\n}\n" + access, "every request to /admin/*"},
		"css.example.com":     {"@m not path *.css\n" + access, "will cover *.css too"},
		"admin.example.com":   {"@m path /admin/*\n" + access, ""},
		"meant.example.com":   {"@m path *.pdf\nsurface static\n" + access, ""},
		"webhook.example.com": {"throttle /hook 60/1m\nstripe_signature /hook {env.S}\n", "Stripe's signed events"},
	}
	var caddyfile string
	for host, site := range sites {
		caddyfile += host + " {\n" + site.body + "respond ok\n}\n"
	}
	result := exportRun(t, caddyfile, "example.com")
	for host, site := range sites {
		_, rest, noted := strings.Cut(result.Stderr, "Note: "+host+": ")
		if note, _, _ := strings.Cut(rest, "\n"); result.Code != 0 || noted != (site.note != "") || !strings.Contains(note, site.note) {
			t.Errorf("%s: exit %d, and got %q, want %q", host, result.Code, note, site.note)
		}
	}
}

func TestTheShippedZoneNeverChallengesNorLimitsStripe(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"Caddyfile", "e2e/testdata/releases/v0.1.0/shipped.Caddyfile"} {
		result := origin.Run(t, origin.Options{
			Files: map[string]string{name: projectFile(t, name)},
			Env:   map[string]string{"WEBAUTHN_ORIGIN": "https://app.example.com", "WEBAUTHN_RP_ID": "example.com"},
		}, "edge", "export", "--config", name)
		for _, plan := range []string{"free", "pro", "business", "enterprise"} {
			limits := 0
			for _, r := range exportPlan(t, result.Stdout, plan).Resources {
				if r.Key != "http_ratelimit" {
					continue
				}
				for _, rule := range r.Arguments.GetAttr("rules").Elements() {
					limits++
					const webhook = `"/api/v1/billing/webhook"`
					counted, spared, _ := strings.Cut(rule.GetAttr("expression").AsString(), " and not ")
					general := !strings.Contains(counted, "uri.path")
					if rule.GetAttr("action").AsString() != "block" || strings.Contains(counted, webhook) || general && !strings.Contains(spared, webhook) {
						t.Errorf("%s on %s: %#v", name, plan, rule)
					}
				}
			}
			if limits == 0 {
				t.Errorf("%s on %s has no rate limit", name, plan)
			}
		}
	}
}

func TestEdgeExportCheck(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "edge.auto.tfvars.json")
	expect := func(result origin.Result, code int, text string) {
		t.Helper()
		if result.Code != code || !strings.Contains(result.Output(), text) {
			t.Fatalf("want exit %d and %q, got %d:\n%s", code, text, result.Code, result.Output())
		}
	}
	expect(exportRun(t, exportCaddyfile, "example.com", "--check", path), 2, "no such file")
	expect(exportRun(t, exportCaddyfile, "example.com", "--output", path), 0, "")
	expect(exportRun(t, exportCaddyfile, "example.com", "--output", path, "--environment", "staging"), 2, "belongs to production")
	expect(exportRun(t, exportCaddyfile, "stage.example.com", "--check", path, "--environment", "staging"), 1, "+ app.stage.example.com\n")
	expect(exportRun(t, exportCaddyfile, "stage.example.com", "--output", path, "--environment", "staging"), 0, "")

	// A Windows checkout is no drift.
	written, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("\ufeff"+strings.ReplaceAll(string(written), "\n", "\r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	expect(exportRun(t, exportCaddyfile, "example.com", "--check", path), 0, "matches")
	tighter := strings.Replace(exportCaddyfile, "LOGINS:10", "LOGINS:3", 1)
	expect(exportRun(t, tighter, "example.com", "--check", path), 1, `+ app.example.com throttles {"name":"/login","requests":3,`)

	foreign := []byte(`{"zone_id": "kept"}`)
	if err := os.WriteFile(path, foreign, 0o600); err != nil {
		t.Fatal(err)
	}
	expect(exportRun(t, exportCaddyfile, "example.com", "--output", path), 2, "zone_id")
	if after, _ := os.ReadFile(path); string(after) != string(foreign) {
		t.Errorf("somebody else's file became %s", after)
	}

	expect(exportRun(t, ":8080\nrespond ok\n", "example.com"), 2, "no DNS name")
	expect(exportRun(t, "a.example.com\nsurface /a/* static\nsurface /b/* third_party\n", "example.com"), 2, "different Access policies")
}
