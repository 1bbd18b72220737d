package terraform_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/tfeval"
)

type rule struct {
	Ref, Description, Expression, Action string
	Parameters                           struct {
		ID, Ruleset                string
		Phases, Products, Rulesets []string
		Rules                      map[string][]string
		Headers                    map[string]struct{ Operation, Value string }
		Overrides                  struct{ Rules []struct{ Action string } }
	} `json:"action_parameters"`
	Ratelimit struct {
		Characteristics []string
		Period          int
		Requests        int  `json:"requests_per_period"`
		Timeout         int  `json:"mitigation_timeout"`
		Uncached        bool `json:"requests_to_origin"`
	}
}

// phases returns every rule of the plan, by phase.
func phases(t *testing.T, plan *tfeval.Plan) map[string][]rule {
	t.Helper()
	rules := map[string][]rule{}
	for _, r := range plan.Resources {
		if r.Type != "cloudflare_ruleset" {
			continue
		}
		ruleset := decode[struct {
			Phase string
			Rules []rule
		}](t, r.Arguments)
		if _, taken := rules[ruleset.Phase]; taken {
			t.Fatalf("two entry points for %s", ruleset.Phase)
		}
		rules[ruleset.Phase] = ruleset.Rules
	}
	return rules
}

func leftToOrigin(t *testing.T, plan *tfeval.Plan) string {
	t.Helper()
	return strings.Join(decode[[]string](t, plan.Outputs["left_to_origin"]), "\n")
}

func TestNoHeaderSkipsTheWAFOrARateLimit(t *testing.T) {
	for _, plan := range plans {
		skips := 0
		for phase, rules := range phases(t, mustPlan(t, plan)) {
			for _, r := range rules {
				if r.Action != "skip" {
					// "and not <header>" would be a skip by another name.
					if strings.Contains(r.Expression, "headers") || strings.Contains(r.Expression, "user_agent") {
						t.Errorf("%s: %s in %s depends on a header", plan, r.Ref, phase)
					}
					continue
				}
				skips++
				p := r.Parameters
				bots := map[bool][]string{false: {"http_request_sbfm"}}[plan == "free"]
				if !slices.Equal(p.Phases, bots) || !slices.Equal(p.Products, []string{"bic"}) || p.Ruleset != "" || len(p.Rulesets)+len(p.Rules) > 0 {
					t.Errorf("%s: %s must skip the bot and browser checks alone: %+v", plan, r.Ref, p)
				}
			}
		}
		if want := map[bool]int{true: 1, false: 3}[plan == "free"]; skips != want {
			t.Errorf("%s: %d skips, want %d", plan, skips, want)
		}
	}
}

func TestCustomRules(t *testing.T) {
	const hosts = `(http.host eq "app.example.com" or http.host eq "staging.example.com")`
	got := map[string]string{}
	for _, r := range phases(t, mustPlan(t, "pro"))["http_request_firewall_custom"] {
		got[r.Ref] = r.Action + " " + r.Expression
	}
	for ref, want := range map[string]string{
		"queue_origin_herokuapp": `block http.host wildcard "*.herokuapp.com"`,
		"queue_origin_bots_services": `skip ((` + hosts +
			` and (http.request.uri.path wildcard "/api/internal/*" or http.request.uri.path wildcard "/api/v1/billing/customers/*")))` +
			` and (len(http.request.headers["x-queue-service-token"]) > 0 or len(http.request.headers["authorization"]) > 0)`,
		"queue_origin_bots_stripe": `skip ((` + hosts + ` and (http.request.uri.path wildcard "/api/v1/billing/webhook")))` +
			` and http.request.method eq "POST" and len(http.request.headers["stripe-signature"]) > 0`,
	} {
		if got[ref] != want {
			t.Errorf("%s:\n got %s\nwant %s", ref, got[ref], want)
		}
	}
}

func TestProgramsSkipTheBotChecksButNotAtSignIn(t *testing.T) {
	rules := phases(t, mustPlan(t, "pro", `environments = { production = { hosts = { "a.example.com" = {
  program_paths = ["/api/*"], program_except_paths = ["/api/v1/auth/*"], throttles = [{ name = "general", requests = 60, seconds = 60 }]
} } } }`, `origins = { production = "origin.example.net" }`, `owasp_environments = []`))
	const want = `(((http.host eq "a.example.com") and (http.request.uri.path wildcard "/api/*"))) and ssl and not (http.request.uri.path wildcard "/api/v1/auth/*")`
	if !slices.ContainsFunc(rules["http_request_firewall_custom"], func(r rule) bool { return r.Action == "skip" && r.Expression == want }) {
		t.Errorf("no rule skips %s: %+v", want, rules["http_request_firewall_custom"])
	}
	if limit := rules["http_ratelimit"][0].Expression; strings.Contains(limit, "/api") {
		t.Errorf("the general limit spares programs: %s", limit)
	}
}

func TestManagedRulesFitThePlan(t *testing.T) {
	const free, paid, owasp = "77454fe2", "efb7b8c9", "4814384a"
	for _, c := range []struct{ plan, mode, want, left string }{
		{"free", "block", free, "no OWASP"},
		{"pro", "log", paid, "OWASP is off"},
		{"pro", "block", paid + " " + owasp + " block", ""},
		{"business", "log", paid, "OWASP is off"},
		{"business", "block", paid + " " + owasp + " block", ""},
		{"enterprise", "log", paid + " " + owasp + " log", ""},
		{"Enterprise", "block", paid + " " + owasp + " block", ""},
	} {
		plan := mustPlan(t, c.plan, `owasp_mode = "`+c.mode+`"`)
		var got []string
		for _, r := range phases(t, plan)["http_request_firewall_managed"] {
			got = append(got, r.Parameters.ID[:8])
			for _, override := range r.Parameters.Overrides.Rules {
				got = append(got, override.Action)
				if r.Expression != `http.host eq "staging.example.com"` {
					t.Errorf("OWASP is not limited to owasp_environments: %s", r.Expression)
				}
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s, %s: got %v, want %s", c.plan, c.mode, got, c.want)
		}
		if left := leftToOrigin(t, plan); !strings.Contains(left, c.left) || c.left == "" && strings.Contains(left, "WAF") {
			t.Errorf("%s, %s: left_to_origin = %s", c.plan, c.mode, left)
		}
	}
}

func TestRateLimitsFitThePlan(t *testing.T) {
	const general = "general 300/60 block 60"
	for _, c := range []struct {
		plan      string
		want      []string
		forbidden []string
	}{
		{"free", []string{"redeem 5/10 block 10"}, []string{"http.host", "http.request.method"}},
		{"pro", []string{"redeem 5/60 block 60", general}, []string{"http.request.method"}},
		{"business", []string{"redeem 5/60 block 60", "create 6/60 block 60", "login 10/60 block 60", "export 120/600 block 60", general}, nil},
		{"enterprise", []string{
			"export 120/3600 block 60", "redeem 5/60 block 60", "create 6/60 block 60", "login 10/60 block 60",
			"operators 1/60 block 60", general,
		}, nil},
	} {
		plan := mustPlan(t, c.plan)
		var got []string
		accounted := leftToOrigin(t, plan)
		for _, r := range phases(t, plan)["http_ratelimit"] {
			limit := r.Ratelimit
			got = append(got, fmt.Sprintf("%s %d/%d %s %d", strings.TrimPrefix(r.Description, "throttle "), limit.Requests, limit.Period, r.Action, limit.Timeout))
			accounted += r.Description + " "
			if !slices.Equal(limit.Characteristics, []string{"cf.colo.id", "ip.src"}) {
				t.Errorf("%s: %s counts by %v", c.plan, r.Description, limit.Characteristics)
			}
			if limit.Uncached != (c.plan == "business" || c.plan == "enterprise") {
				t.Errorf("%s: %s has requests_to_origin %v", c.plan, r.Description, limit.Uncached)
			}
			for _, field := range c.forbidden {
				if strings.Contains(r.Expression, field) {
					t.Errorf("%s cannot match on %s: %s", c.plan, field, r.Expression)
				}
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", c.plan, got, c.want)
		}
		for _, name := range []string{"general", "login", "redeem", "create", "webhook", "export", "tenant", "operators"} {
			if !strings.Contains(accounted, "throttle "+name+" ") {
				t.Errorf("%s: %s is neither a rule nor in left_to_origin", c.plan, name)
			}
		}
	}
}

func TestTheGeneralLimitSparesMachines(t *testing.T) {
	rules := phases(t, mustPlan(t, "pro"))["http_ratelimit"]
	_, exempt, _ := strings.Cut(rules[len(rules)-1].Expression, " and not ")
	for _, path := range []string{"/api/internal/*", "/api/v1/billing/customers/*", "/api/v1/billing/webhook", "/health"} {
		if !strings.Contains(exempt, `"`+path+`"`) {
			t.Errorf("the general limit counts %s", path)
		}
	}
}

func TestNoLimitCountsStripesEvents(t *testing.T) {
	const is = `http.request.uri.path wildcard `
	for _, c := range []struct{ webhook, paths, want string }{
		{"/api/hook", `"/api/hook"`, ""},
		{"/hooks/*", `"/Hooks/stripe"`, ""},
		{"/*", `"/*"`, ""},
		{"/api/hook", `"/api/*"`, `(` + is + `"/api/*") and not (` + is + `"/api/hook")`},
		{"/api/hook", `"/api/hook", "/login"`, `(` + is + `"/api/hook" or ` + is + `"/login") and not (` + is + `"/api/hook")`},
		{"/api/hook", `"/api.hook"`, `(` + is + `"/api.hook")`},
	} {
		for _, name := range plans {
			plan := mustPlan(t, name, `environments = { staging = { hosts = { "example.com" = {
  webhook_paths = ["`+c.webhook+`"], throttles = [{ name = "a", requests = 60, seconds = 60, paths = [`+c.paths+`] }]
} } } }`)
			var got string
			for _, r := range phases(t, plan)["http_ratelimit"] {
				got = strings.TrimPrefix(r.Expression, `(http.host eq "example.com") and `)
			}
			if got != c.want || strings.Contains(leftToOrigin(t, plan), "Stripe's signed events") != (got == "") {
				t.Errorf("%s, %+v: got %s\n%s", name, c, got, leftToOrigin(t, plan))
			}
		}
	}

	plan := mustPlan(t, "free", `environments = { staging = { hosts = {
  "a.example.com" = { throttles = [{ name = "a", requests = 60, seconds = 60, paths = ["/api/*"] }] }
  "b.example.com" = { webhook_paths = ["/api/hook"] }
} } }`)
	if got := phases(t, plan)["http_ratelimit"][0].Expression; !strings.HasSuffix(got, `not (`+is+`"/api/hook")`) {
		t.Errorf("Free's rule covers the zone, and counts another host's webhook: %s", got)
	}
}

func TestFreeSkipsTheBrowserCheckInOneRule(t *testing.T) {
	skip := phases(t, mustPlan(t, "free"))["http_request_firewall_custom"][1]
	for _, paid := range phases(t, mustPlan(t, "pro"))["http_request_firewall_custom"][1:] {
		if !strings.Contains(skip.Expression, "("+paid.Expression+")") {
			t.Errorf("%s is not in %s", paid.Ref, skip.Expression)
		}
	}

	own := strings.Repeat(`{ action = "block", expression = "false" },`, 4)
	plan := mustPlan(t, "free", `extra_rules = { http_request_firewall_custom = [`+own+`] }`)
	if rules := phases(t, plan)["http_request_firewall_custom"]; len(rules) != 5 || !strings.Contains(leftToOrigin(t, plan), "Browser Integrity Check") {
		t.Errorf("%d rules, where Free has five:\n%s", len(rules), leftToOrigin(t, plan))
	}
}

func TestAShortPeriodIsScaledUp(t *testing.T) {
	plan := mustPlan(t, "free", `environments = { staging = { hosts = { "example.com" = {
  throttles = [{ name = "a", requests = 3, seconds = 4, paths = ["/a"] }]
} } } }`)
	if limit := phases(t, plan)["http_ratelimit"][0].Ratelimit; limit.Requests != 8 || limit.Period != 10 {
		t.Errorf("3 in 4 s became %+v", limit)
	}
}

func TestEachSecretGoesOnlyToItsOwnHosts(t *testing.T) {
	var got []string
	for _, r := range phases(t, mustPlan(t, "free"))["http_request_late_transform"] {
		header := r.Parameters.Headers["X-Origin-Secret"]
		got = append(got, header.Operation+" "+header.Value+" "+r.Expression)
	}
	want := []string{
		"set " + productionSecret + ` ssl and (http.host eq "app.example.com" or http.host eq "ops.example.com")`,
		"set " + stagingSecret + ` ssl and (http.host eq "staging.example.com")`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestExtraRulesShareThePhase(t *testing.T) {
	rules := phases(t, mustPlan(t, "pro", `extra_rules = {
  http_ratelimit = [{ ref = "mine", action = "block", expression = "true" }]
  http_request_firewall_managed = [
    { ref = "last", action = "execute", expression = "true", action_parameters = { id = "x" } },
    { ref = "exception", action = "skip", expression = "ip.src eq 192.0.2.1", action_parameters = { ruleset = "current" } },
  ]
}`))
	if limits := rules["http_ratelimit"]; len(limits) != 2 || limits[1].Ref != "mine" {
		t.Errorf("an extra rate limit must take one of the plan's two: %+v", limits)
	}
	if managed := rules["http_request_firewall_managed"]; len(managed) != 4 || managed[0].Ref != "exception" || managed[3].Ref != "last" {
		t.Errorf("an exception must come first: %+v", managed)
	}
}
