package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/stripe"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// initialised is a directory that init has written.
type initialised struct {
	t            *testing.T
	dir, printed string
}

func runInit(t *testing.T, dir string, args ...string) initialised {
	t.Helper()
	result := origin.Run(t, origin.Options{}, append([]string{"init", "--dir", dir}, args...)...)
	if result.Code != 0 {
		t.Fatalf("init %q:\n%s", args, result.Output())
	}
	return initialised{t, dir, result.Output()}
}

func (in initialised) file(name string) string {
	in.t.Helper()
	text, err := os.ReadFile(filepath.Join(in.dir, name))
	if err != nil {
		in.t.Fatal(err)
	}
	return string(text)
}

func (in initialised) flags() []string {
	return []string{"--config", filepath.Join(in.dir, "Caddyfile"), "--envfile", filepath.Join(in.dir, "secrets.env")}
}

// must runs a command on the two files, and fails the test if that fails.
func (in initialised) must(args ...string) origin.Result {
	in.t.Helper()
	result := origin.Run(in.t, origin.Options{}, append(args, in.flags()...)...)
	if result.Code != 0 {
		in.t.Fatalf("%q:\n%s\n%s", args, result.Output(), in.file("Caddyfile"))
	}
	return result
}

var plainInit = []string{"--origin", "HTTPS://App.Example.com:443/", "--upstream", "3000"}

func TestInitPlain(t *testing.T) {
	t.Parallel()
	in := runInit(t, filepath.Join(t.TempDir(), "new dir #1"), plainInit...)
	caddyfile, secrets := in.file("Caddyfile"), in.file("secrets.env")
	if lines := strings.Count(caddyfile, "\n"); lines > 30 {
		t.Errorf("%d lines:\n%s", lines, caddyfile)
	}
	if info, err := os.Stat(filepath.Join(in.dir, "secrets.env")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("secrets.env: %v, %v", info, err)
	}
	for _, want := range []string{"rp_id is app.example.com", "for good", "mail has no provider", "queue-origin run --envfile secrets.env"} {
		if !strings.Contains(in.printed, want) {
			t.Errorf("no %q in:\n%s", want, in.printed)
		}
	}
	for _, secret := range regexp.MustCompile(`=(.{32})`).FindAllStringSubmatch(secrets, -1) {
		if strings.Contains(caddyfile+in.printed, secret[1]) {
			t.Error("a secret is outside secrets.env")
		}
	}
	adapted := in.must("adapt").Stdout
	for _, want := range []string{
		`"api_prefix":"/auth/api"`, `"default_role":"user"`, `"roles":["none"]`, `"blocked_jurisdictions":["none"]`,
		`"session_idle":604800000000000`, `"session_max":2592000000000000`, `"dial":"localhost:3000"`, `new dir #1/database"`,
	} {
		if !strings.Contains(adapted, want) {
			t.Errorf("no %s in %s", want, adapted)
		}
	}

	// Either file stops it, and the other is then not made.
	again := append([]string{"init", "--dir", in.dir}, plainInit...)
	for _, name := range []string{"Caddyfile", "secrets.env"} {
		refusedInOneSentence(t, name+" exists already", again...)
		if err := os.Rename(filepath.Join(in.dir, name), filepath.Join(in.dir, name+".old")); err != nil {
			t.Fatal(err)
		}
	}
	if entries, _ := os.ReadDir(in.dir); len(entries) != 2 || in.file("Caddyfile.old") != caddyfile || in.file("secrets.env.old") != secrets {
		t.Errorf("the directory holds %v", entries)
	}
}

// Flags that shape the routes are tried in every combination. Those that only choose a line of
// the identity block take turns.
func TestEveryCombinationOfInitsFlags(t *testing.T) {
	t.Parallel()
	pair := filepath.Join(t.TempDir(), "origin cert.pem")
	if err := os.WriteFile(pair, []byte(standin.NewAuthority(t, "Test").Issue(90, "*.example.com")), 0o600); err != nil {
		t.Fatal(err)
	}
	combinations := [][]string{nil}
	for _, choices := range [][][]string{
		{nil, {"--tunnel"}, {"--router"}, {"--cert", pair, "--key", pair}},
		{nil, {"--stripe"}},
		{nil, {"--admin-host", "admin.example.com"}},
		{nil, {"--public", "/", "--public", "/assets/*,/users/*/café"}, {"--public", "/", "--public", "/_next/static/*"}},
	} {
		var longer [][]string
		for _, earlier := range combinations {
			for _, choice := range choices {
				longer = append(longer, slices.Concat(earlier, choice))
			}
		}
		combinations = longer
	}
	// The lengths have no common factor with each other, or with the last one above.
	turns := [][][]string{
		{nil, {"--mail", "postmark"}, {"--mail", "smtp"}, {"--mail", "smtps://a:p%40ss$@mail.example.com", "--mail-from", "hi@example.org"}},
		{nil, {"--data", "/var/lib/queue-origin/db"}, {"--database", "embedded"}, {"--database", "postgres"}, {"--database", "postgres://a:b@db/app?sslmode=require&pool_max_conns=5"}},
		{nil, {"--prefix", "/sso"}, {"--rp-id", "Example.com"}, {"--rp-id", "app.example.com"}, {"--upstream", "https://app.internal"}, {"--upstream", "[::1]:8080"}, {"--origin", "https://app.example.com:8443"}},
	}
	for i, args := range combinations {
		for _, turn := range turns {
			args = append(args, turn[i%len(turn)]...)
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			t.Log(args)
			has := func(flag string) bool { return slices.Contains(args, flag) }
			in := runInit(t, t.TempDir(), slices.Concat(plainInit, args)...)
			log := in.must("validate").Stderr
			if warns := strings.Contains(log, "mail goes to the log"); warns == has("--mail") {
				t.Errorf("validate warns of mail: %t", warns)
			}
			for line := range strings.Lines(log) {
				if strings.Contains(line, `"level":"warn"`) && !initsWarnings.MatchString(line) {
					t.Errorf("validate: %s", line)
				}
			}
			if report := in.must("posture", "--json").Stdout; strings.Contains(report, `"warning"`) {
				t.Errorf("posture: %s", report)
			}
			var exported struct {
				Environments map[string]struct {
					Hosts map[string]struct {
						Surface  string
						Secret   string   `json:"secret_header"`
						Webhooks []string `json:"webhook_paths"`
					}
				}
			}
			text := in.must("edge", "export").Stdout
			_ = json.Unmarshal([]byte(text), &exported)
			hosts := exported.Environments["production"].Hosts
			if app := hosts["app.example.com"]; app.Surface != "customer" || app.Secret != "X-Origin-Secret" ||
				(len(app.Webhooks) == 1) != has("--stripe") || (hosts["admin.example.com"].Surface == "operator") != has("--admin-host") {
				t.Errorf("edge export: %s", text)
			}
		})
	}
}

// initsWarnings are meant: each names what init has asked the user to fill in.
var initsWarnings = regexp.MustCompile(`mail goes to the log|no signing secret|has no prices`)

// serve runs the two files as they are, and returns a visitor who brings the zone's secret.
func (in initialised) serve(env map[string]string) (*origin.Origin, *visitor.Visitor) {
	in.t.Helper()
	server := origin.Start(in.t, origin.Options{Env: env, Args: in.flags()})
	header := http.Header{"Cf-Connecting-Ip": {"198.51.100.7"}, "X-Origin-Secret": {in.secret("QUEUE_ORIGIN_SECRET")}}
	return server, visitor.Site{URL: server.URL, Header: header}.New(in.t)
}

func (in initialised) secret(name string) string {
	in.t.Helper()
	secrets, err := textfile.ReadEnv(filepath.Join(in.dir, "secrets.env"))
	if err != nil {
		in.t.Fatal(err)
	}
	return secrets[name]
}

func TestInitBehindARouterWithStripeAndAdminPages(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	in := runInit(t, t.TempDir(), "--origin", "https://app.example.com", "--upstream", app.Addr, "--public", "/", "--public", "/_next/static/*",
		"--router", "--stripe", "--admin-host", "admin.example.com", "--prefix", "/sso", "--database", pgtest.URL(t))
	server, v := in.serve(nil)
	v.Get("/", "Host", "app.example.com", "X-Forwarded-For", "203.0.113.1").Refused(403, "direct_origin_blocked")
	visitor.Site{URL: server.URL}.New(t).Get("/health").OK()

	v.Header.Set("X-Forwarded-For", "198.51.100.7, 173.245.48.1")
	v.Get("/").Want(421)
	v.Get("/sso/admin", "Host", "admin.example.com").Refused(403, "access_denied")
	v.Header.Set("Host", "app.example.com")
	v.Get("/").OK().Has("Header.X-Forwarded-For.0", "198.51.100.7").Has("Header.X-Forwarded-Proto.0", "https")
	v.Post("/", nil).Refused(401, "unauthenticated")
	v.Get("/sso/login").OK()
	v.Get("/api/v1/billing/customers/7").Refused(401, "unauthenticated")
	v.Post("/api/v1/billing/webhook", "{}", "Stripe-Signature", stripe.Sign("", []byte("{}"), time.Now())).Refused(400, "invalid_signature")
	if link := in.must("operator", "invite", "ada@example.com").Stdout; !strings.HasPrefix(link, "https://admin.example.com/sso/admin/enrol#") {
		t.Error(link)
	}
}

func TestInitOnLocalhostTrustsAStandIn(t *testing.T) {
	t.Parallel()
	port := strconv.Itoa(testkit.FreePort(t))
	in := runInit(t, t.TempDir(), "--origin", "http://localhost:"+port, "--upstream", origin.Echo(t).Addr, "--public", "/", "--database", pgtest.URL(t))
	_, v := in.serve(map[string]string{"PORT": port})
	v.URL = "http://localhost:" + port
	v.Get("/").OK().Has("Header.X-Forwarded-For.0", "198.51.100.7")
	v.Header.Del("X-Origin-Secret")
	v.Get("/").Refused(403, "direct_origin_blocked")
}

func TestInitSaysWhatToTypeInstead(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "site")
	refusedInOneSentence(t, "--origin https://app.example.com", "init", "--dir", dir)
	refusedInOneSentence(t, "--upstream 3000", "init", "--dir", dir, "--origin", "https://app.example.com")
	for want, args := range map[string][]string{
		"write https://app.example.com": {"--origin", "http://app.example.com"},
		"write example.com":             {"--rp-id", "https://example.com"},
		"write app.example.com":         {"--rp-id", "example.org"},
		"like admin.app.example.com":    {"--admin-host", "app.example.com"},
		"such as localhost:3000":        {"--upstream", "https://app.example.com"},
		"keep one":                      {"--tunnel", "--router"},
		"go together":                   {"--cert", "origin.pem"},
		"both in PEM":                   {"--cert", "none.pem", "--key", "none.key"},
		"postgres://USER":               {"--database", "mysql://root:hunter2@db/app"},
		"smtp://USER":                   {"--mail", "smtp://a:hunter2@mail/\nQUEUE_HMAC_KEY=x"},
		"like no-reply@":                {"--mail-from", "a@b.c\n}"},
		"no backtick":                   {"--dir", dir + "/{$HOME}"},
		"with --dir":                    {"--dir", os.DevNull + "/site"},
	} {
		refusedInOneSentence(t, want, slices.Concat([]string{"init", "--dir", dir}, plainInit, args)...)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused command made the directory")
	}
}

func TestInitAsksOnATerminal(t *testing.T) {
	t.Parallel()
	in := initialised{t: t, dir: t.TempDir()}
	// Python's pty module gives a command a terminal in the same way on every Unix.
	cmd := exec.CommandContext(t.Context(), testkit.Need(t, "python3"), "-c", "import pty, sys; pty.spawn(sys.argv[1:])", origin.Binary(t), "init", "--dir", in.dir)
	cmd.Stdin = strings.NewReader("shop.example.com\nhttps://shop.example.com\n\n4000\n")
	out, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(out), "has no scheme; write https://shop.example.com") {
		t.Fatalf("%v\n%s", err, out)
	}
	if caddyfile := in.file("Caddyfile"); !strings.Contains(caddyfile, "origins https://shop.example.com\n") || !strings.Contains(caddyfile, "localhost:4000") {
		t.Error(caddyfile)
	}
}
