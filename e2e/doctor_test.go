package e2e

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const doctorSecret = "0123456789abcdef0123456789abcdef"

// Each host is the sound one with a single thing changed.
const doctorCaddyfile = `{
	auto_https disable_redirects
	default_bind 127.0.0.1
	https_port {$PORT}
	servers {
		protocols h1 h2
		trusted_proxies cloudflare {
			ranges 127.0.0.1/32
		}
		client_ip_headers CF-Connecting-IP
	}
}
(guard) {
	origin_guard {
		secret X-Origin-Secret {env.SECRET}
	}
}
(app) {
	@services path /api/internal/* /api/v1/billing/customers/*
	service_token @services
	stripe_signature /api/v1/billing/webhook {env.SECRET}
	respond "app"
}
(certified) {
	{args[0]}.zone.test {
		tls {args[0]}.pem {args[0]}.pem
		import guard
		import app
	}
}
import certified sound
import certified ending
import certified expired
import certified untrusted
import certified origin-ca
pulls.zone.test {
	tls pulls.pem pulls.pem {
		client_auth {
			trust_pool file ca.pem
		}
	}
	import guard
	import app
}
reporting.zone.test {
	tls others.pem others.pem
	origin_guard {
		enforce false
	}
	import app
}
trusting.zone.test {
	tls others.pem others.pem
	origin_guard
	import app
}
sick.zone.test {
	tls others.pem others.pem
	import guard
	import app
	respond /health 500
}
unset.zone.test {
	tls others.pem others.pem
	import guard
	service_token /api/* {
		if_configured
	}
	stripe_signature /hook {env.UNSET} {
		if_configured
	}
	respond "app"
}
open.zone.test {
	tls others.pem others.pem
	import guard
	respond "app"
}
`

type doctorRule = func(http.ResponseWriter, *http.Request) bool

// doctorAnswer is an edge rule that answers every path under prefix.
func doctorAnswer(prefix string, status int, header, value string) doctorRule {
	return func(w http.ResponseWriter, r *http.Request) bool {
		if !strings.HasPrefix(r.URL.Path, prefix) {
			return false
		}
		w.Header().Set(header, value)
		w.WriteHeader(status)
		return true
	}
}

func TestDoctor(t *testing.T) {
	t.Parallel()
	ca := standin.NewAuthority(t, "Test")
	o := origin.Start(t, origin.Options{
		Caddyfile: doctorCaddyfile,
		Env:       map[string]string{"SECRET": doctorSecret, "QUEUE_SERVICE_TOKEN_JOBS": doctorSecret},
		Files: map[string]string{
			"ca.pem":        ca.PEM,
			"sound.pem":     ca.Issue(90, "sound.zone.test"),
			"pulls.pem":     ca.Issue(90, "pulls.zone.test"),
			"ending.pem":    ca.Issue(3, "ending.zone.test"),
			"expired.pem":   ca.Issue(-3, "expired.zone.test"),
			"others.pem":    ca.Issue(90, "reporting.zone.test", "trusting.zone.test", "sick.zone.test", "open.zone.test", "unset.zone.test"),
			"untrusted.pem": standin.NewAuthority(t, "Other").Issue(90, "untrusted.zone.test"),
			"origin-ca.pem": standin.NewAuthority(t, "CloudFlare Origin SSL Certificate Authority").Issue(900, "origin-ca.zone.test"),
		},
	})
	address := fmt.Sprintf("127.0.0.1:%d", o.Port)
	resolver := standin.DNS(t, ".zone.test")
	edge := func(t *testing.T, secret string, rule doctorRule) int {
		return standin.Cloudflare{Origin: address, Certificates: ca.KeyPair(90, "*.zone.test"), Secret: secret, Rule: rule}.Start(t)
	}
	access := edge(t, "", doctorAnswer("/", 302, "Location", "https://team.zone.test/cdn-cgi/access/login/ops.zone.test"))
	noAccess := edge(t, doctorSecret, nil)
	challenge := func(prefix string) doctorRule { return doctorAnswer(prefix, 403, "Cf-Mitigated", "challenge") }
	noRay := func(w http.ResponseWriter, _ *http.Request) bool { w.Header().Del("CF-RAY"); return false }

	for _, c := range []struct {
		name, host, secret string
		rule               doctorRule
		args               []string
		// want lists every check that does not pass.
		want, says string
	}{
		{name: "sound", says: "good for 90 days"},
		{name: "origin pulls", host: "pulls.zone.test", says: "client certificate"},
		{name: "firewalled", args: []string{"--origin", fmt.Sprintf("127.0.0.1:%d", testkit.FreePort(t))}, want: "warn certificate, warn direct, warn direct-forged"},
		{name: "no origin given", args: []string{"--origin", ""}, want: "skip certificate, skip direct, skip direct-forged"},
		{name: "Origin CA", host: "origin-ca.zone.test", want: "warn certificate", says: "--ca"},
		{name: "not proxied", args: []string{"--ranges", "elsewhere.txt"}, want: "fail dns", says: "dns_only"},
		{name: "no record", host: "gone.test", want: "fail dns, fail edge, fail health, fail certificate, warn direct, warn direct-forged, fail service, fail webhook, skip cache", says: "terraform apply"},
		{name: "no CF-RAY", rule: noRay, want: "fail edge", says: "no CF-RAY"},
		{name: "secret drift", secret: "stale", want: "fail edge, fail service, fail webhook, skip cache", says: "QUEUE_ORIGIN_SECRET"},
		{name: "all challenged", rule: challenge("/"), want: "warn edge, fail health, fail service, fail webhook, skip cache", says: "guard was not tried"},
		{name: "strict refuses", rule: doctorAnswer("/", 526, "Server", "cloudflare"), want: "fail edge, fail health, fail service, fail webhook, skip cache", says: "Full (strict)"},
		{name: "certificate ending", host: "ending.zone.test", want: "fail certificate", says: "expires in 3 days"},
		{name: "certificate expired", host: "expired.zone.test", want: "fail certificate", says: "expired at"},
		{name: "certificate untrusted", host: "untrusted.zone.test", want: "fail certificate", says: "unknown authority"},
		{name: "report mode", host: "reporting.zone.test", want: "fail direct, fail direct-forged", says: "FLAG_ENFORCE_QUEUE_CF_ORIGIN=true"},
		{name: "headers believed", host: "trusting.zone.test", want: "fail direct-forged", says: "trusts too much"},
		{name: "origin is the edge", args: []string{"--origin", fmt.Sprintf("127.0.0.1:%d", noAccess)}, want: "fail direct, fail direct-forged", says: "own address"},
		{name: "origin misspelt", args: []string{"--origin", "gone.test"}, want: "fail certificate, fail direct, fail direct-forged"},
		{name: "health down", host: "sick.zone.test", want: "fail health", says: "answered 500"},
		{name: "health challenged", rule: challenge("/health"), want: "fail health", says: "Bot Fight Mode"},
		{name: "services challenged", rule: challenge("/api/internal"), want: "fail service", says: "Bot Fight Mode"},
		{name: "Stripe blocked", rule: doctorAnswer("/api/v1/billing/webhook", 403, "Content-Type", "text/html"), want: "fail webhook", says: "blocked before the origin"},
		{name: "no Stripe secret yet", host: "unset.zone.test", args: []string{"--webhook-path", "/hook"}, want: "warn webhook", says: "refuses Stripe's own events"},
		{name: "rate limited", rule: doctorAnswer("/api/v1/billing/webhook", 429, "Retry-After", "60"), want: "warn webhook", says: "Wait a minute"},
		{name: "no verifiers", host: "open.zone.test", want: "fail service, fail webhook, skip cache", says: "made-up credential"},
		{name: "no Access", args: []string{"--operator", fmt.Sprintf("sound.zone.test:%d", noAccess)}, want: "fail access", says: "no Access sign-in"},
		{name: "no Access where the config wants it", args: []string{"--config", "Caddyfile"}, want: "skip cache, fail access", says: "/admin/ answered 200"},
	} {
		t.Run(c.name, func(t *testing.T) {
			site := fmt.Sprintf("%s:%d", cmp.Or(c.host, "sound.zone.test"), edge(t, cmp.Or(c.secret, doctorSecret), c.rule))
			args := []string{
				"doctor", site, "--json", "--timeout", "1m", "--resolver", resolver, "--ranges", "ranges.txt", "--ca", "ca.pem",
				"--origin", address, "--operator", fmt.Sprintf("ops.zone.test:%d", access),
			}
			files := map[string]string{"ca.pem": ca.PEM, "ranges.txt": "127.0.0.0/8", "elsewhere.txt": "192.0.2.0/24"}
			files["Caddyfile"] = "sound.zone.test {\n\tsurface /admin/* static\n}\n"
			result := origin.Run(t, origin.Options{Files: files}, append(args, c.args...)...)

			var report struct {
				OK     bool
				Checks []struct{ Check, Status, Fix string }
			}
			if err := json.Unmarshal([]byte(result.Stdout), &report); err != nil {
				t.Fatal(err)
			}
			var got []string
			for _, check := range report.Checks {
				if check.Status != "pass" {
					got = append(got, check.Status+" "+check.Check)
					if check.Fix == "" {
						t.Errorf("%s says no fix", check.Check)
					}
				}
			}
			if got := strings.Join(slices.Compact(got), ", "); got != c.want || !strings.Contains(result.Stdout, c.says) {
				t.Errorf("got %q, want %q saying %q", got, c.want, c.says)
			}
			if sound := !strings.Contains(c.want, "fail"); report.OK != sound || (result.Code == 0) != sound {
				t.Errorf("ok is %v and the exit status %d", report.OK, result.Code)
			}
		})
	}
}

func TestDoctorRefusesBadArguments(t *testing.T) {
	t.Parallel()
	resolver := standin.DNS(t, ".zone.test")
	for want, args := range map[string][]string{
		"http or https URL":        {"ftp://gone.test"},
		"--origin":                 {"gone.test", "--origin", "https://"},
		"must start with /":        {"gone.test", "--health-path", "health"},
		"holds no PEM certificate": {"gone.test", "--ca", "junk"},
		"neither a CIDR":           {"gone.test", "--ranges", "junk"},
	} {
		result := origin.Run(t, origin.Options{Files: map[string]string{"junk": "junk"}}, append([]string{"doctor", "--resolver", resolver}, args...)...)
		if result.Code == 0 || !strings.Contains(result.Stderr, want) {
			t.Errorf("%v: exit %d, %s", args, result.Code, result.Output())
		}
	}
}
