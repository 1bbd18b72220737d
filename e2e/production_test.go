package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// production is the shipped Caddyfile with the variables that its header asks for.
func production(t *testing.T) origin.Options {
	t.Helper()
	env, port := keygen(t), strconv.Itoa(testkit.FreePort(t))
	maps.Copy(env, map[string]string{
		"PORT": port, "WEBAUTHN_ORIGIN": "http://localhost:" + port, "WEBAUTHN_RP_ID": "localhost", "DATABASE_URL": pgtest.URL(t),
		"POSTMARK_SERVER_TOKEN": "postmark-token-0123456789", "STRIPE_WEBHOOK_SECRET": origin.StripeSecret,
	})
	return origin.Options{Caddyfile: projectFile(t, "Caddyfile"), Env: env}
}

// shippedSite runs the shipped Caddyfile. Loopback stands in for Cloudflare, and a local server for Postmark.
type shippedSite struct {
	*origin.Origin
	t        *testing.T
	env      map[string]string
	site     visitor.Site
	subjects chan string
	visitors int
}

func startShipped(t *testing.T, app string) *shippedSite {
	t.Helper()
	opts := production(t)
	s := &shippedSite{t: t, env: opts.Env, subjects: make(chan string, 100)}
	postmark := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var mail struct{ Subject string }
		_ = json.NewDecoder(r.Body).Decode(&mail)
		w.Header().Set("Connection", "close")
		s.subjects <- mail.Subject
	}))
	t.Cleanup(postmark.Close)
	opts.Env["QUEUE_UPSTREAM"] = app
	opts.Caddyfile = strings.NewReplacer(
		"trusted_proxies cloudflare\n", "trusted_proxies cloudflare {\nranges 127.0.0.1/32 ::1/128\n}\n",
		"{env.POSTMARK_SERVER_TOKEN}", "{env.POSTMARK_SERVER_TOKEN} "+postmark.URL,
	).Replace(opts.Caddyfile)
	s.Origin = origin.Start(t, opts)
	s.site = visitor.Site{URL: opts.Env["WEBAUTHN_ORIGIN"], Origin: opts.Env["WEBAUTHN_ORIGIN"], RPID: "localhost"}
	return s
}

// newVisitor comes through our zone, from an address of their own.
func (s *shippedSite) newVisitor() *visitor.Visitor {
	s.visitors++
	v := s.site.New(s.t)
	v.Header.Set("CF-Connecting-IP", fmt.Sprint("198.51.100.", s.visitors))
	v.Header.Set("X-Origin-Secret", s.env["QUEUE_ORIGIN_SECRET"])
	return v
}

func (s *shippedSite) signUp() *visitor.Visitor {
	v := s.newVisitor()
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Post(visitor.VerifyEmail, visitor.Object{"code": visitor.Mail{Subject: <-s.subjects}.Code()}).OK()
	v.SaveCodes().OK()
	return v
}

func TestShippedCaddyfile(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	o := startShipped(t, app.Addr)
	site, env, next, v := o.site, o.env, o.newVisitor, o.signUp()
	v.Get("/", "X-Forwarded-For", "203.0.113.1", "X-Large", strings.Repeat("x", 120<<10)).OK()
	if got := app.Last().Header; got.Get("X-Forwarded-For") != "198.51.100.1" || got.Get("X-Queue-Subject") != v.ID || got.Get("X-Origin-Secret") != "" {
		t.Errorf("the app got %v", got)
	}
	service := next()
	service.Get("/api/internal/of-the-app").Refused(401, "invalid_service_token")
	service.Header.Set("X-Queue-Service-Token", env["QUEUE_SERVICE_TOKEN_APP"])
	service.Get("/api/internal/v1/customers/"+v.ID).OK().Has("email", v.Email)
	service.Get("/api/internal/of-the-app").OK()

	for path, limit := range map[string]int{
		visitor.LoginBegin: 10, visitor.RegisterBegin: 5, "/api/v1/customers": 5, visitor.RedeemCode: 5, "/api/v1/billing/webhook": 60, "/api/v1/auth/anything": 300,
	} {
		// The allowance refills while the burst is spent, so a few more may pass.
		passed := 0
		for v := next(); passed < 2*limit && v.Post(path, nil).Status != http.StatusTooManyRequests; {
			passed++
		}
		if passed < limit || passed > limit*3/2 {
			t.Errorf("%s: %d requests passed a limit of %d", path, passed, limit)
		}
	}
	for range 400 {
		v.Get("/thumbnail.png").OK()
		service.Get("/health").OK()
		service.Get("/api/internal/of-the-app").OK()
	}

	site.New(t).Get("/").Refused(401, "unauthenticated")
	o.WaitLog("direct_origin_seen")
	o.Reload(map[string]string{"FLAG_ENFORCE_QUEUE_CF_ORIGIN": "true"})
	site.New(t).Get("/", "CF-Connecting-IP", "198.51.100.1").Refused(403, "direct_origin_blocked")
	v.Get("/").OK()

	autosave, err := os.ReadFile(filepath.Join(o.Dir, "config/caddy/autosave.json"))
	if err != nil {
		t.Fatal(err)
	}
	written := o.Logs() + o.Run("adapt").Output() + o.Admin("/config/") + string(autosave) + fmt.Sprint(app.Requests())
	env["the cookie"] = v.Cookie()[len("queue_session="):]
	for name, value := range env {
		if regexp.MustCompile("KEY|SECRET|TOKEN|DATABASE|cookie").MatchString(name) && strings.Contains(written, value) {
			t.Errorf("%s is in a log, a config or a request to the app", name)
		}
	}
}

func TestShippedCaddyfileStartsWithoutStripeOrServices(t *testing.T) {
	t.Parallel()
	opts := production(t)
	delete(opts.Env, "STRIPE_WEBHOOK_SECRET")
	delete(opts.Env, "QUEUE_SERVICE_TOKEN_APP")
	s := &gateSite{Origin: origin.Start(t, opts), t: t}
	s.expect(200, "", "GET /auth/login")
	for _, token := range []string{"", verifierToken("app")} {
		s.expect(401, "invalid_service_token", "GET /api/internal/of-the-app", "X-Queue-Service-Token: "+token)
	}
	for _, secret := range []string{"", "{env.STRIPE_WEBHOOK_SECRET}"} {
		s.expect(400, "invalid_signature", "POST /api/v1/billing/webhook", verifierStripeHeader(secret, "{}", 0), "Content-Length: 2", "", "{}")
	}
}

func TestShippedCaddyfileNamesAMissingSecret(t *testing.T) {
	t.Parallel()
	opts := production(t)
	for _, name := range []string{"DATABASE_URL", "QUEUE_JWT_SIGNING_KEY", "QUEUE_HMAC_KEY", "POSTMARK_SERVER_TOKEN"} {
		without := opts
		without.Env = maps.Clone(opts.Env)
		delete(without.Env, name)
		if result := origin.Run(t, without, "validate"); result.Code == 0 || !strings.Contains(result.Output(), name) {
			t.Errorf("without %s: exit %d\n%s", name, result.Code, result.Output())
		}
	}
}

func TestShippedCaddyfileWithItsOperatorHost(t *testing.T) {
	t.Parallel()
	opts := production(t)
	live, commented, _ := strings.Cut(opts.Caddyfile, "# https://admin.")
	opts.Caddyfile = live + "https://admin." + strings.ReplaceAll(commented, "\n# ", "\n")
	maps.Copy(opts.Env, map[string]string{
		"WEBAUTHN_ORIGIN": "https://app.example.com", "WEBAUTHN_RP_ID": "example.com", "CF_ACCESS_TEAM": "example", "CF_ACCESS_AUDIENCE": "abc",
	})
	if result := origin.Run(t, opts, "validate"); result.Code != 0 || !strings.Contains(result.Output(), "report mode") {
		t.Errorf("validate: exit %d\n%s", result.Code, result.Output())
	}
	if result := origin.Run(t, opts, "posture"); result.Code != 0 || !strings.Contains(result.Stdout, "admin.example.com") {
		t.Errorf("posture: exit %d\n%s", result.Code, result.Output())
	}
}

func TestMigrateNeedsOnlyTheDatabase(t *testing.T) {
	t.Parallel()
	opts := production(t)
	delete(opts.Env, "QUEUE_JWT_SIGNING_KEY")
	first, second := origin.Run(t, opts, "migrate"), origin.Run(t, opts, "migrate")
	if first.Code != 0 || strings.Contains(first.Stdout, "Applied 0 ") || !strings.Contains(second.Stdout, "Applied 0 ") {
		t.Errorf("first:\n%s\nsecond:\n%s", first.Output(), second.Output())
	}
	if n := pgtest.Value[int](t, opts.Env["DATABASE_URL"], "SELECT count(*) FROM queue_customers"); n != 0 {
		t.Errorf("a new database has %d customers", n)
	}
}

func TestAWrongDatabaseNameRefusesToStart(t *testing.T) {
	t.Parallel()
	opts := production(t)
	opts.Env["DATABASE_URL"] += "&dbname=mistyped"
	if result := origin.Run(t, opts, "run"); result.Code == 0 || !strings.Contains(result.Output(), "does not exist") {
		t.Errorf("exit %d\n%s", result.Code, result.Output())
	}
}

func TestEmbeddedDatabaseSurvivesReloadAndRestart(t *testing.T) {
	t.Parallel()
	opts := origin.StackOptions{Identity: "database embedded " + filepath.Join(t.TempDir(), "db")}
	first := origin.StartStack(t, opts)
	v := first.Site.SignUp(t)
	first.Reload(nil)
	v.SignIn().OK()
	if result := first.Run("migrate"); result.Code != 0 {
		t.Errorf("migrate beside the server:\n%s", result.Output())
	}
	first.Stop()
	opts.Env = first.Shared
	v.At(origin.StartStack(t, opts).URL).Get("/").OK()
}

func TestOfflineVerificationExample(t *testing.T) {
	t.Parallel()
	example := filepath.Join(t.TempDir(), "verify")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", example, "../docs/examples/verify").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	env := keygen(t)
	delete(env, "QUEUE_SERVICE_TOKEN_APP")
	s := origin.StartStack(t, origin.StackOptions{Env: env, Identity: notesClient, Site: "identity account oauth\nrequire_session"})
	v := s.Site.SignUp(t)
	v.Get("/").OK()
	assertion := s.App.Last().Header.Get("X-Queue-Assertion")
	granted := s.Site.App(t, "notes", "", "https://notes.example.org/cb").Grant(v, "scope", "openid roles offline_access")
	for _, publicKey := range []string{env["QUEUE_JWT_PUBLIC_KEY"], ""} {
		verify := func(audience, token string) ([]byte, error) {
			cmd := exec.CommandContext(t.Context(), example, s.Site.Origin, audience, token)
			cmd.Env = []string{"QUEUE_JWT_PUBLIC_KEY=" + publicKey}
			return cmd.Output()
		}
		verifies := func(audience, token string) bool {
			out, err := verify(audience, token)
			return err == nil && string(out) == v.ID+" free [antlers-user]\n"
		}
		if !verifies("urn:queue-origin:api", v.JWT) || !verifies("127.0.0.1", assertion) {
			t.Errorf("a good token was refused (with the public key: %t)", publicKey != "")
		}
		if verifies("urn:queue-origin:api", assertion) || verifies("urn:queue-origin:api", v.JWT[:len(v.JWT)-8]+"AAAAAAAA") {
			t.Error("a bad token was accepted")
		}
		for _, kind := range []string{"id_token", "access_token", "refresh_token"} {
			for _, audience := range []string{"urn:queue-origin:api", "127.0.0.1", "localhost"} {
				if _, err := verify(audience, granted.Field(kind)); err == nil {
					t.Errorf("OAuth's %s passed for %s", kind, audience)
				}
			}
		}
	}
}
