package caddymodules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/posture"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// These tests live here because they start from Caddyfiles, which need our directives.

func sitesOf(t *testing.T, caddyfile string) siteconfig.Config {
	t.Helper()
	config, err := adapt(strings.NewReplacer(
		";", "\n", "ACCESS", "{\nteam acme\naudience a\n}", "PROXY", "reverse_proxy app:80",
	).Replace("{;servers {;trusted_proxies cloudflare;};};" + caddyfile))
	if err != nil {
		t.Fatalf("%s: %v", caddyfile, err)
	}
	parsed, err := siteconfig.Parse(config)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestPostureFindings(t *testing.T) {
	const guarded, access = "origin_guard;", "origin_guard;cf_access ACCESS;"
	for site, want := range map[string]string{
		guarded + "surface public;PROXY":               "",
		guarded + "surface customer;PROXY":             "",
		access + "surface customer prelaunch;PROXY":    "",
		access + "surface operator transitional;PROXY": "",
		access + "surface operator;PROXY":              "",
		access + "surface third_party;PROXY":           "",
		access + "surface static;file_server":          "",

		access + "surface operator {;mfa true;};PROXY":                         "violation mfa_on_passkeys",
		access + "surface customer;PROXY":                                      "violation access_on_customers",
		access + "surface static {;holds_credentials true;};PROXY":             "violation access_alone",
		access + "surface static;PROXY {;header_up Authorization {env.KEY};}":  "violation access_alone",
		access + "surface static;PROXY":                                        "warning access_alone",
		access + "surface static {;holds_credentials false;};PROXY":            "",
		guarded + "surface operator;PROXY":                                     "violation operator_without_access",
		guarded + "cf_access /admin/* ACCESS;surface operator;PROXY":           "violation operator_without_access",
		guarded + "handle /a/* {;cf_access ACCESS;};surface operator;PROXY":    "violation operator_without_access",
		access + "surface third_party {;mfa false;};PROXY":                     "violation third_party_without_mfa",
		guarded + "surface third_party;PROXY":                                  "violation third_party_without_mfa",
		access + "surface operator transitional {;mfa false;};PROXY":           "violation missing_mfa",
		guarded + "surface customer prelaunch;PROXY":                           "violation missing_access",
		guarded + "@x header A b;cf_access @x ACCESS;surface static;respond 1": "violation missing_access",

		"surface public;PROXY":                                   "warning no_guard",
		"origin_guard /api/*;surface public;PROXY":               "warning no_guard",
		"@get method GET;origin_guard @get;surface public;PROXY": "warning no_guard",
		"origin_guard {;enforce off;};surface public;PROXY":      "warning guard_reports_only",
		guarded + "surface customer {;except /pricing;};PROXY":   "note no_gate",
		guarded + "PROXY": "warning no_gate, note unclassified",
		access + "PROXY":  "warning access_alone, note unclassified",

		// Gates that do cover all that reaches the upstream, and some that just miss.
		guarded + "service_token /api/*;reverse_proxy /api/v1/* app:80":                          "note unclassified",
		guarded + "service_token /api/*;reverse_proxy /api* app:80":                              "warning no_gate, note unclassified",
		guarded + "@x header A b;service_token @x;reverse_proxy @x app:80":                       "note unclassified",
		guarded + "service_token /a/b/*;handle_path /a/* {;reverse_proxy /b/* app:80;}":          "note unclassified",
		guarded + "handle_path /a/* {;service_token /a/*;PROXY;}":                                "warning stripped_prefix, warning no_gate, note unclassified",
		guarded + "@rest not path /open;service_token @rest;respond /open 1;PROXY":               "note unclassified",
		guarded + "@api not path /health /health/ready;service_token @api;identity health;PROXY": "note unclassified",
		guarded + "route {;PROXY;service_token;}":                                                "warning no_gate, note unclassified",
		guarded + "stripe_signature /hook {env.S};surface public;PROXY":                          "warning exact_path",
		guarded + "service_token /api/*;php_fastcgi php:9000":                                    "warning front_controller, warning no_gate, note unclassified",
		guarded + "@a path /auth/admin /api/v1/admin/*;cf_access @a ACCESS;identity admin":       "note unclassified",
		guarded + "forward_auth auth:80 {;uri /check;};PROXY":                                    "note unclassified",
		guarded + "invoke gated;PROXY;};&(gated) {;service_token":                                "note unclassified",
	} {
		report, err := posture.Check(sitesOf(t, "example.com {;"+site+";}"))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range report.Hosts[0].Findings {
			got = append(got, fmt.Sprint(f.Level, " ", f.Rule))
		}
		if got := strings.Join(slices.Compact(got), ", "); got != want || report.OK == strings.Contains(want, "violation") {
			t.Errorf("%s\n got: %s (ok: %v)\nwant: %s", site, got, report.OK, want)
		}
	}
}

func TestSitemapScopes(t *testing.T) {
	var got []string
	for _, site := range sitesOf(t, `
		A.example.com {
			@signup {;method POST;path /signup /join;}
			@rest not path /health
			@odd header A b
			throttle @signup 1/1m
			throttle @rest 2/1m
			throttle @odd 3/1m
			handle_path /api/* {;throttle /orders 4/1m;}
			handle {;throttle 5/1m;}
		}
		*.example.org {
			@shop host shop.example.org
			handle @shop {;throttle 6/1m;}
			handle {;throttle 7/1m;}
		}
		:443 {;throttle 8/1m;}`).Sites {
		for _, step := range site.All(siteconfig.Throttle) {
			got = append(got, strings.TrimSpace(fmt.Sprint(site.Name(), " ", step.Limit, " ", step.Scope)))
		}
	}
	want := []string{
		":443 8", "*.example.org 7",
		"a.example.com 1 POST /signup /join", "a.example.com 2 except /health", "a.example.com 3 by header",
		"a.example.com 4 /api/orders", "a.example.com 5 except /api/*",
		"shop.example.org 6",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}
