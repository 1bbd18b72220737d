package terraform_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
	ctyjson "github.com/zclconf/go-cty/cty/json"

	"github.com/queue-origin/queue-origin/internal/testkit/tfeval"
)

var plans = []string{"free", "pro", "business", "enterprise"}

const (
	productionSecret = "production-secret-production-secret"
	stagingSecret    = "staging-secret-staging-secret-staging"

	// Every variable that the example leaves out, or that its hosts need.
	remainingVariables = `
origin_secrets = { production = "` + productionSecret + `\r\n", staging = "` + stagingSecret + `" }
access_allow = {
  customer     = { email_domains = ["example.com"] }
  operator     = { emails = [" Ops@Example.com"] }
  third_party  = { emails = ["ops@example.com"], service_token_ids = ["token-1"] }
  static       = { email_domains = ["example.com"] }
  unclassified = { emails = ["ops@example.com"] }
}`
)

func load(t *testing.T) *tfeval.Module {
	t.Helper()
	module, err := tfeval.Load(".")
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func tryPlan(t *testing.T, plan string, overrides ...string) (*tfeval.Plan, error) {
	t.Helper()
	base := []string{read(t, "example.tfvars"), read(t, "testdata/edge.tfvars.json"), remainingVariables, `plan = "` + plan + `"`}
	return load(t).Plan(append(base, overrides...)...)
}

func mustPlan(t *testing.T, plan string, overrides ...string) *tfeval.Plan {
	t.Helper()
	result, err := tryPlan(t, plan, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func decode[T any](t *testing.T, value cty.Value) (result T) {
	t.Helper()
	encoded, err := ctyjson.SimpleJSONValue{Value: value}.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(encoded, &result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// instances decodes the arguments of one resource block, by key.
func instances[T any](t *testing.T, plan *tfeval.Plan, address string) map[string]T {
	t.Helper()
	found := map[string]T{}
	for _, r := range plan.Resources {
		if r.Type+"."+r.Name == address {
			found[r.Key] = decode[T](t, r.Arguments)
		}
	}
	return found
}

func TestFilesAreFormatted(t *testing.T) {
	paths, err := filepath.Glob("*.tf")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(paths, "example.tfvars") {
		source := []byte(read(t, path))
		if !bytes.Equal(source, hclwrite.Format(source)) {
			t.Errorf("%s needs `terraform fmt`", path)
		}
	}
}

func TestDNS(t *testing.T) {
	type record struct {
		Type, Content string
		Proxied       bool
	}
	plan := mustPlan(t, "free", `
dns_only = ["docs.example.com"]
origins  = { production = "203.0.113.10", staging = "calm-sea.herokudns.com", "ops.example.com" = "2001:db8::1" }`)

	records := instances[record](t, plan, "cloudflare_dns_record.host")
	for host, want := range map[string]record{
		"example.com":         {"A", "203.0.113.10", true},
		"*.sites.example.com": {"A", "203.0.113.10", true},
		"docs.example.com":    {"A", "203.0.113.10", false},
		"ops.example.com":     {"AAAA", "2001:db8::1", true},
		"staging.example.com": {"CNAME", "calm-sea.herokudns.com", true},
		"notexample.com":      {},
	} {
		if records[host] != want {
			t.Errorf("%s: got %+v, want %+v", host, records[host], want)
		}
	}
	for _, r := range plan.Resources {
		if r.Type == "cloudflare_dns_record" && !r.PreventDestroy {
			t.Errorf("%s can be destroyed", r.Key)
		}
	}
	if got := decode[[]string](t, plan.Outputs["hosts_outside_zone"]); !slices.Equal(got, []string{"notexample.com"}) {
		t.Errorf("hosts_outside_zone = %v", got)
	}
}

func TestTLS(t *testing.T) {
	plan := mustPlan(t, "free")
	if got := instances[struct{ Value string }](t, plan, "cloudflare_zone_setting.tls")["ssl"].Value; got != "strict" {
		t.Errorf("ssl = %q", got)
	}

	const pulls = "cloudflare_authenticated_origin_pulls_settings.zone"
	if len(instances[struct{}](t, plan, pulls)) != 0 {
		t.Error("origin pulls are on without a certificate")
	}
	plan = mustPlan(t, "free", `origin_pull_certificate = "CERT"`, `origin_pull_key = "KEY"`)
	if !instances[struct{ Enabled bool }](t, plan, pulls)["0"].Enabled {
		t.Error("a certificate did not turn origin pulls on")
	}
	for _, certificate := range []string{"CERT", ""} {
		plan = mustPlan(t, "free", `origin_pull_certificate = "`+certificate+`"`, `origin_pull_key = "KEY"`, `origin_pulls = false`)
		if setting, managed := instances[struct{ Enabled bool }](t, plan, pulls)["0"]; !managed || setting.Enabled {
			t.Errorf("with the certificate %q, origin_pulls = false did not turn them off", certificate)
		}
	}
}

func TestBadVariablesAreRefused(t *testing.T) {
	host := func(body string) string {
		return `environments = { staging = { hosts = { "a.example.com" = ` + body + ` } } }`
	}
	skip := func(parameters string) string {
		return `extra_rules = { http_request_firewall_custom = [{ action = "skip", expression = "http.user_agent eq \"x\"", action_parameters = ` + parameters + ` }] }`
	}
	for _, c := range []struct{ variables, want string }{
		{`plan = "team"`, "free, pro, business or enterprise"},
		{`zone_name = "example.org"`, "No exported host is in example.org"},
		{`origins = { production = "203.0.113.10" }`, "no entry for staging.example.com"},
		{`origins = { production = "https://203.0.113.10" }`, "no scheme or port"},
		{`origins = { production = "203.0.113.10:443" }`, "no scheme or port"},
		{`origins = { production = "shop.herokuapp.com" }`, "herokudns.com"},
		{`origin_secrets = { production = "x", staging = " " }`, "var.origin_secrets needs a value"},
		{`dns_only = ["prod"]`, "nor an environment: prod"},
		{`origins = { production = "a.test", staging = "a.test", "opps.example.com" = "b.test" }`, "nor an environment: opps"},
		{`origin_pull_certificate = "CERT"`, "needs origin_pull_key"},
		{`access_allow = {}`, "needs emails or email_domains"},
		{`access_allow = { operators = {} }`, "The keys are"},
		{`access_mfa_method = "sms"`, "hwk or swk"},
		{`access_mfa_authenticators = []`, "at least one of"},
		{`access_mfa_authenticators = ["sms"]`, "at least one of"},
		{`origin_pulls = true`, "needs origin_pull_certificate"},
		{skip(`{ products = ["bic", "waf"] }`), "Anyone can send a header"},
		{`owasp_mode = "off"`, "log or block"},
		{`owasp_environments = ["stage"]`, "was not exported"},
		{`health_paths = ["/*"]`, "exact path"},
		{`extra_rules = { http_request_origin = [] }`, "owns only the phases"},
		{skip(`{ phases = ["http_request_sbfm", "http_ratelimit"] }`), "Anyone can send a header"},
		{skip(`{ ruleset = "current" }`), "Anyone can send a header"},
		{host(`{ surface = "admin" }`), "A surface is"},
		{host(`{ service_paths = ["/a\" or true or \""] }`), "A path or method"},
		{host(`{ service_paths = ["/` + strings.Repeat("a", 4096) + `"] }`), "4,096 characters"},
		{host(`{ throttles = [{ name = "a", requests = 1, seconds = 0 }] }`), "at least one request"},
		{`environments = { a = { hosts = { "example.com" = {} } }, b = { hosts = { "example.com" = {} } } }`, "the same host"},
	} {
		if _, err := tryPlan(t, "pro", c.variables); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.120s: got %v, want %q", c.variables, err, c.want)
		}
	}
}
