package caddymodules_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/posture"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// warningsOf returns the rules that a Caddyfile is warned of. A ; ends a line.
func warningsOf(t *testing.T, identity, sites string) string {
	t.Helper()
	text := strings.NewReplacer(";", "\n", "ACCESS", "{\nteam acme\naudience a\n}", "PROXY", "reverse_proxy app:80", "PHP", "php_fastcgi php:9000").
		Replace("{;identity {;origins https://app.example.com;" + identity + ";};};" + sites)
	path := filepath.Join(t.TempDir(), "Caddyfile")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	adapted, err := adapt(text)
	if err != nil {
		t.Errorf("%s: %v", sites, err)
		return ""
	}
	config, err := siteconfig.Parse(adapted)
	if err != nil {
		t.Fatal(err)
	}
	var rules []string
	for _, f := range append(posture.Warnings(config), posture.FileWarnings(path)...) {
		if rules = append(rules, f.Rule); f.Level != posture.Warning || strings.Contains(f.Message, "%!") {
			t.Errorf("%s: %+v", sites, f)
		}
	}
	return strings.Join(slices.Compact(rules), " ")
}

func TestWarningsOfASite(t *testing.T) {
	t.Setenv("EMPTY", "")
	t.Setenv("SET", "reports")
	t.Setenv("LINES", "a\nb\nc")
	const staff = " {;roles staff;};"
	for want, sites := range map[string][]string{
		"hidden_proxy": {"upstream /api/* other:80;reverse_proxy app:80"},
		"": {
			"upstream /ws/* other:80;upstream app:80",
			"reverse_proxy /ws/* other:80;upstream app:80",
			"handle /api/* {;upstream other:80;};PROXY",
			"require_session;PROXY",
			"require_session;PHP",
			"require_session /admin*;PROXY",
			"require_session /api/*;PROXY",
			"@a path /admin /admin/*;require_session @a;PROXY",
			"require_session /admin;require_session /admin/*" + staff + "PROXY",
			"require_session /secret.txt;file_server",
			"require_session /stats;reverse_proxy /stats other:80;PROXY",
			"require_session /admin.php*;PHP",
			"stripe_signature /hook* {env.S};PROXY",
			"surface customer {;except / /assets/* /img/*.png /users/*/avatar;};PHP",
			"surface customer {;except *.css;};@css path *.css;handle @css {;file_server;};handle {;PROXY;}",
			`@p not path_regexp ^/assets/.*\.css$;require_session @p;PROXY`,
			"@r path /reports* /index.php*;require_session @r;PHP",
			"require_session /reports*;respond /index.php/* 404;PHP",
			"require_session /api/*;handle /api/* {;PROXY;};handle {;try_files {path} /index.html;file_server;}",
			"handle_path /app/* {;require_session /admin*;PROXY;}",
			"handle_path /app/* {;require_session /apple*;PROXY;}",
			"surface customer {;except /_next/static/* /favicon.ico;};PROXY",
			"@p not {;method GET HEAD;path / /_next/static/*;};require_session @p;PROXY",
			"service_token {$SET};PROXY",
			"service_token {$UNSET:reports};PROXY",
			"service_token reports {$UNSET};PROXY",
			"service_token # {$UNSET};PROXY",
			"@far not remote_ip {$UNSET};require_session @far;PROXY",
			"require_session;redir /old /new;respond /a 1;PROXY",
			"respond /robots.txt 1;require_session /admin*;PROXY",
			"respond /robots.txt 1;surface customer {;except /robots.txt;};PROXY",
			"@p not path /old;redir /old /new;require_session @p;PROXY",
			"route {;respond /robots.txt 1;require_session;};PROXY",
			"redir /old /new;surface public;PROXY",
			"rewrite /old /new;require_session;PROXY",
		},
		"exact_path": {
			"require_session /admin.php;PHP",
			"require_session /admin;PROXY",
			"stripe_signature /hook {env.S};PROXY",
			"require_session /orgs/*/billing;PROXY",
			"@php path *.php;require_session @php;PROXY",
			"require_session;require_session /admin" + staff + "PROXY",
			"handle /admin {;require_session;PROXY;};handle {;PROXY;}",
			"handle_path /app/* {;cf_access /admin ACCESS;PROXY;}",
			"@w {;method DELETE;path /things;};service_token @w;PROXY",
		},
		"suffix_exemption": {
			"surface customer {;except *.css;};PROXY",
			"surface customer {;except /*.css;};PROXY",
			"surface customer {;except *.woff2;};PHP",
			"surface customer {;except */public/*;};PROXY",
			"@p {;path /admin/*;not path */health;};require_session @p;PROXY",
			`@p not path_regexp \.(png|gif)$;require_session @p;PROXY`,
			"@js path *.js;handle @js {;PROXY;};handle {;require_session;PROXY;}",
			"handle_path /app/* {;@p not path *.css;require_session @p;PROXY;}",
		},
		"front_controller": {
			"require_session /reports*;PHP",
			"require_session;require_session /reports/*" + staff + "PHP",
			"require_session /reports*;PHP {;index app.php;}",
			"require_session /reports*;try_files {path} /index.php?{query};PROXY",
			"require_session /reports*;rewrite * /index.php{uri};PROXY",
			"service_token /blog/api/*;handle_path /blog/* {;PHP;}",
		},
		"stripped_prefix": {
			"handle_path /app/* {;require_session /app/admin*;PROXY;}",
			"handle_path /admin* {;service_token /admin*;file_server;}",
			"handle_path /a/* {;handle_path /b/* {;require_session /b/c*;PROXY;};}",
			"route {;uri strip_prefix /app;require_session /app/*;PROXY;}",
		},
		"framework_route": {
			"surface customer {;except /_next/*;};PROXY",
			"surface customer {;except /_next/static/* /_next/image;};PROXY",
			"surface customer {;except /pricing /_next/static/*;};PROXY",
			"require_session /dashboard*;header /_next/static/* A b;PROXY",
		},
		"empty_list": {
			"service_token {$UNSET};PROXY",
			"service_token /api/* {$EMPTY} {$UNSET};PROXY",
			"service_token {$EMPTY:reports};PROXY",
			`service_token "{$UNSET}";PROXY`,
			"handle {;service_token {$UNSET} {;token a {env.A};};PROXY;}",
			"header A `{$LINES}`;service_token {$UNSET};PROXY",
			"@near remote_ip {$UNSET};require_session @near;PROXY",
			"identity {$UNSET};PROXY",
		},
		"written_order": {
			"redir /old /new;require_session;PROXY",
			"respond /robots.txt 1;surface customer;PROXY",
			"basic_auth /admin/* {;a b;};service_token /admin*;PROXY",
			"@bot header A b;respond @bot 403;cf_access ACCESS;PROXY",
			"handle /a/* {;respond /a/ping 1;require_session;PROXY;}",
			"handle /ping {;respond 1;};require_session;PROXY",
			"rewrite /old /admin;require_session /admin*;PROXY",
		},
	} {
		for _, site := range sites {
			if got := warningsOf(t, "", "app.example.com {;identity;"+site+";}"); got != want {
				t.Errorf("%s\n got: %s\nwant: %s", site, got, want)
			}
		}
	}
}

func TestWarningsOfSignInAndSettings(t *testing.T) {
	t.Setenv("OTHER", "https://other.example.com")
	const app, other, gated = "app.example.com {;", "other.example.com {;", "require_session;PROXY;}"
	for _, c := range []struct{ identity, sites, want string }{
		{"", app + gated, "no_sign_in"},
		{"", app + "require_session /admin*;PROXY;}", "no_sign_in"},
		{"", app + "identity health;" + gated, "no_sign_in"},
		{"", app + "identity /auth/*;" + gated, "no_sign_in"},
		{"", app + "handle {;identity;};" + gated, "no_sign_in"},
		{"", app + "route {;require_session;identity;};PROXY;}", "no_sign_in"},
		{"", app + "identity;require_session {;permission a;};PROXY;}", "no_sign_in"},
		{"cookie_domain example.com", app + gated, "no_sign_in"},
		{"cookie_domain example.com", "example.org {;" + gated, "no_sign_in"},
		{"cookie_domain example.com", other + gated, ""},
		{"", app + "require_session /admin*;reverse_proxy /auth/* other:80;PROXY;}", ""},
		{"", app + "cf_access ACCESS;surface operator;PROXY;}", ""},

		{"", other + "identity;}", "uncovered_host"},
		{"", "app.example.com, www.example.com {;surface customer;}", "uncovered_host"},
		{"", "*.example.org {;identity;}", "uncovered_host"},
		{"cookie_domain example.com", other + "identity admin;}", "uncovered_host"},
		{"operator_origins https://other.example.com", other + "identity admin;}", "uncovered_host"},
		{"cookie_domain example.com", "notexample.com {;identity;}", "uncovered_host"},
		{"cookie_domain .Example.com", other + "identity;}", ""},
		{"related_origins https://Other.example.com:443/", other + "identity;}", ""},
		{"origins {env.OTHER}", other + "identity;}", ""},
		{"origins {env.UNSET}", other + "identity;}", ""},
		{"origins https://bücher.example.com", "xn--bcher-kva.example.com {;identity;}", ""},
		{"", other + "identity /.well-known/* account;identity health internal;}", ""},
		{"", "*.example.com, :8080 {;identity;}", ""},

		{"", "*.example.com {;@a host a.example.com;handle @a {;header /_next/* A b;};@b host b.example.com;handle @b {;service_token /api/*;PROXY;};}", ""},

		{"stripe_checkout", app + "identity;" + gated, "no_stripe_events"},
		{"stripe_checkout", app + "identity;" + gated + ";" + other + "identity billing;}", ""},

		{"session_idle 1d", "", "durations"},
		{"session_max 1h;fresh_for 2h", "", "durations"},
		{"token_ttl 1h", "", "durations"},
		{"session_idle 1m;challenge_ttl 2m", "", "durations"},
		{"key_overlap 1m", "", "durations"},
		{"previous_key {env.K}", "", ""},
		{"session_idle 1m", "", ""},
		{"session_idle 7d;session_max 30d;token_ttl 1h;fresh_for 1h", "", ""},

		{"", "(api) {;service_token {args[:]};};" + app + "import api {$UNSET};}", "empty_list"},
		{"", "(api) {;service_token {args[:]};};" + app + "import api;}", ""},
		{"};order respond before throttle;servers {", app + "identity;respond /a 1;" + gated, ""},
		{"};servers {;trusted_proxies cloudflare tunnel {$UNSET}", "", "empty_list"},
	} {
		if got := warningsOf(t, c.identity, c.sites); got != c.want {
			t.Errorf("%s, %s\n got: %s\nwant: %s", c.identity, c.sites, got, c.want)
		}
	}
}

func TestPostureShowsWhatAGateGivesUp(t *testing.T) {
	config, err := siteconfig.Parse([]byte(`{"apps":{"http":{"servers":{"s":{"routes":[{"handle":[
		{"handler":"stripe_signature","if_configured":true,"failure_limit":60,"failure_window":60000000000},
		{"handler":"require_session","shared_cache":true,"preflight":"pass"}]}]}}}}}`))
	if err != nil {
		t.Fatal(err)
	}
	report, err := posture.Check(config)
	var text strings.Builder
	if err != nil || !report.OK || report.Write(&text) != nil {
		t.Fatalf("%v: %+v", err, report)
	}
	for _, want := range []string{"+if_configured +failures 60/1m", "+shared_cache +preflight pass", "NOTE shared_cache", "NOTE preflight_pass"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in:\n%s", want, &text)
		}
	}
}

func BenchmarkWarnings(b *testing.B) {
	const site = "surface customer {\nexcept /pricing /assets/*\n}\nrequire_session /reports* {\nfresh\n}\nreverse_proxy app:80\n"
	for name, shape := range map[string]struct{ before, each, after string }{
		"sites":    {"", "h%d.example.com {\n" + site + "}\n", ""},
		"wildcard": {"*.example.com {\n", "@h%d host h%[1]d.example.com\nhandle @h%[1]d {\n" + site + "}\n", "}"},
		"handles":  {"example.com {\n", "handle /p%d/* {\nrequire_session\nreverse_proxy app:80\n}\n", "}"},
		"gates":    {"example.com {\n", "require_session /p%d/*\n", "reverse_proxy app:80\n}"},
	} {
		text := shape.before
		for i := range 1000 {
			text += fmt.Sprintf(shape.each, i)
		}
		adapted, err := adapt(text + shape.after)
		if err != nil {
			b.Fatal(err)
		}
		b.Run("1000 "+name, func(b *testing.B) {
			for b.Loop() {
				config, err := siteconfig.Parse(adapted)
				if err != nil {
					b.Fatal(err)
				}
				posture.Warnings(config)
			}
		})
	}
}

func TestEverySecretInAReadableFileIsWarnedOf(t *testing.T) {
	path := filepath.Join(t.TempDir(), "secret")
	// WriteFile's mode is subject to the umask.
	if err := errors.Join(os.WriteFile(path, []byte("text"), 0o600), os.Chmod(path, 0o604)); err != nil { //nolint:gosec,nolintlint // that is the fault to warn of
		t.Fatal(err)
	}
	for _, option := range []string{
		"database %s", "signing_key %s", "assertion_key %s", "previous_key %s", "next_key %s", "hmac_key %s", "previous_hmac_key %s",
		"mail postmark %s", "mail smtp %s", "stripe_api_key %s", "breach_webhook %s", "webhook https://example.com %s",
		"oauth_client forum {;secret %s;}", "turnstile site-key %s",
	} {
		if got := warningsOf(t, fmt.Sprintf(option, "{file."+path+"}"), ""); got != "readable_secrets" {
			t.Errorf("%s is warned of %q", option, got)
		}
	}
}
