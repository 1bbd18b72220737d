package caddymodules_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"
	_ "github.com/caddyserver/caddy/v2/modules/standard"

	_ "github.com/queue-origin/queue-origin/caddymodules"
)

var update = flag.Bool("update", false, "rewrite testdata/adapt/*.json")

func adapt(caddyfile string) ([]byte, error) {
	config, _, err := caddyconfig.GetAdapter("caddyfile").Adapt([]byte(caddyfile), nil)
	return config, err
}

func TestCaddyfilesAdaptToTheirGoldenJSON(t *testing.T) {
	files, err := filepath.Glob("testdata/adapt/*.Caddyfile")
	if err != nil || len(files) == 0 {
		t.Fatalf("no Caddyfiles: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			config, err := adapt(string(text))
			if err != nil {
				t.Fatal(err)
			}
			var got bytes.Buffer
			if err := json.Indent(&got, append(config, '\n'), "", "\t"); err != nil {
				t.Fatal(err)
			}
			golden := strings.TrimSuffix(file, "Caddyfile") + "json"
			if *update {
				if err := os.WriteFile(golden, got.Bytes(), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			if want, err := os.ReadFile(golden); err != nil || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("differs from %s (%v); if that is meant, run with -update:\n%s", golden, err, &got)
			}
		})
	}
}

// provision adapts a Caddyfile, in which ";" stands for a line break, and
// provisions it as `validate` does.
func provision(caddyfile string) error {
	raw, err := adapt(strings.ReplaceAll(caddyfile, ";", "\n"))
	if err != nil {
		return err
	}
	var config caddy.Config
	if err := json.Unmarshal(raw, &config); err != nil {
		return err
	}
	return caddy.Validate(&config)
}

func TestMistakesRefuseToStartAndNameTheCause(t *testing.T) {
	t.Setenv("SHORT", "hunter2")
	t.Setenv("LONG", strings.Repeat("hunter2", 5))
	t.Setenv("COMMA", ",")
	check := func(caddyfile, want string) {
		if err := provision(caddyfile); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s\n got: %v\nwant: %s", caddyfile, err, want)
		}
	}
	for option, want := range map[string]string{
		"ranges 10.0.0.0/33": `"10.0.0.0/33" is neither`,
		"router":             "router needs at least one value",
		"interval 0s":        "not a positive duration",
		"url example.com":    "not an http or https URL",
		"file absent.txt":    "absent.txt",
		"rangse 10.0.0.0/8":  `unknown option "rangse"`,
	} {
		check("{;servers {;trusted_proxies cloudflare {;"+option+";};};};:1 {;}", want)
	}
	for option, want := range map[string]string{
		"databse x":                 `unknown option "databse"`,
		"database embedded":         "database embedded DIR",
		"database {env.NOT_SET}":    "NOT_SET is unset or empty",
		"rp_id example.com":         "database: give either",
		"signing_key hunter2 a b":   "takes one value",
		"mail pigeon":               "write mail postmark",
		"min_passkeys 0":            "1 or more",
		"session_idle 30":           "not a positive duration",
		"disabled maybe":            "not a boolean",
		"tier pro":                  "write tier NAME ROLE",
		"database postgres:///name": "signing_key: required",
	} {
		check("{;identity {;"+option+";};};:1 {;}", want)
	}
	for directive, want := range map[string]string{
		"identity":                       "needs an identity block",
		"identity acount":                `unknown bundle "acount"`,
		"require_session fresh":          "in a block",
		"require_session {;role a;}":     `unknown option "role"`,
		"require_session {;roles;}":      "at least one value",
		"require_session {;fresh yess;}": "not a boolean",

		"origin_guard {;enforce maybe;}":                 `"maybe" is not a boolean`,
		"origin_guard {;enforce {$NOT_SET};}":            "check that it is set",
		"origin_guard false":                             "in a block",
		"origin_guard {;secret X-Secret;}":               "at least one value",
		"origin_guard {;secret X-Secret {env.NOT_SET};}": "NOT_SET is unset or empty",
		"origin_guard {;secret hunter2_ X-Secret;}":      "name comes first",
		"origin_guard {;secret CF-Secret {env.LONG};}":   "a zone rule cannot set",
		"origin_guard {;origin_pull adapt_test.go;}":     "holds no PEM certificate",
		"origin_guard {;allow /health/*;}":               "not an exact path",

		"upstream":                                         "needs your app's address",
		"upstream {$NOT_SET}":                              "check that it is set",
		"upstream {env.NOT_SET}":                           "check that it is set",
		"upstream 70000":                                   "invalid",
		"upstream http://app/path":                         "only support scheme, host, and port",
		"upstream app:80 {;timeout 0s;}":                   "not a positive duration",
		"upstream app:80 {;timeout;}":                      "takes one value",
		"upstream app:80 {;timout 5s;}":                    "timout",
		"upstream app:80 {;transport fastcgi;}":            "use reverse_proxy",
		"upstream app:80 {;health_uri /up;health_body (;}": "regular expression",

		"throttle":        "one limit",
		"throttle 10":     "not a limit such as",
		"throttle 0/1m":   "must both be positive",
		"throttle 1/-1m":  "must both be positive",
		"throttle 1/999d": "366d at most",
		"throttle 1/1m {;store redis redis://:hunter2@[;}": "not a URL such as",
		"throttle 1/1m {;store memcached x;}":              "store takes",

		"service_token":                                           "no token is configured",
		"service_token {;token a {env.SHORT};}":                   "7 characters and needs 32",
		"service_token {;token a {env.COMMA};}":                   "is empty",
		"service_token {;token a {env.LONG} 31/01/2030;}":         "YYYY-MM-DD",
		"service_token {;token a {env.LONG};token b {env.LONG};}": "repeats a token of a",
		"stripe_signature /hook":                                  "needs the endpoint's signing secret",
		"stripe_signature {env.NOT_SET}":                          "NOT_SET is unset or empty",
		"stripe_signature {STRIPE_SECRET}":                        "cannot hold a secret",
		"stripe_signature {env.LONG} {;max_body lots;}":           "not a size",
		"cf_access {;team acme;}":                                 "at least one audience",
		"cf_access {;team acme.example;audience a;}":              "neither a team's name nor a URL",
		"cf_access {;team acme;audience a;emails {$NOT_SET};}":    "emails needs at least one value",
		"cf_access {;team acme;audience a;emails {env.COMMA};}":   "holds no value",
		"cf_access {;team acme;audience a;emails example.com;}":   "neither an address nor a domain",
		"surface":                             "needs a class",
		"surface private":                     `unknown class "private"`,
		"surface third_party transitional":    "only an operator surface",
		"surface operator prelaunch":          "only a customer surface",
		"surface customer {;except pricing;}": "not a path",
	} {
		check(":1 {;"+directive+";}", want)
	}
	for value, want := range map[string]string{"": "QUEUE_SERVICE_TOKEN_A is empty", "hunter2": "QUEUE_SERVICE_TOKEN_A: a token has 7"} {
		t.Setenv("QUEUE_SERVICE_TOKEN_A", value)
		check(":1 {;service_token;}", want)
	}
}
