package e2e

import (
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/coder/websocket"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// refusedInOneSentence checks that a command fails, and says what to type instead.
func refusedInOneSentence(t *testing.T, want string, args ...string) {
	t.Helper()
	result := origin.Run(t, origin.Options{}, args...)
	if said := strings.TrimSpace(result.Output()); result.Code != 1 || !strings.Contains(said, want) || strings.Contains(said, "\n") || strings.Contains(said, "hunter2") {
		t.Errorf("%q: exit %d, and no one line with %q:\n%s", args, result.Code, want, said)
	}
}

func TestDevBeforeAnApp(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	dev := origin.Dev(t, "--upstream", "http://"+app.Addr+"/", "--public", "/", "--public", "/docs/*", "--prefix", "/sso/")
	welcome := dev.Logs()
	stranger := visitor.Site{URL: dev.URL}.New(t)
	ada := dev.User("Ada@example.com", "--role", "editor", "--role", "a:b")
	member := stranger.Elsewhere()
	member.Header.Set("Cookie", ada.Cookie)

	t.Run("it says what differs from production, and logs nothing", func(t *testing.T) {
		if !strings.Contains(welcome, "1 here, while production asks for 2") || regexp.MustCompile(`(?i)\b(info|warn|error)\b|nothing answers`).MatchString(welcome) {
			t.Error(welcome)
		}
	})
	t.Run("a public path names whoever is signed in", func(t *testing.T) {
		stranger.Get("/docs/a", "X-Queue-Subject", "forged").OK().Has("Header.X-Queue-Subject", "")
		member.Get("/docs/a").OK().Has("Header.X-Queue-Subject.0", ada.ID)
		if to := stranger.Get("/a?b=c", "Sec-Fetch-Mode", "navigate").Want(302).Header.Get("Location"); !strings.HasPrefix(to, "/sso/login?") {
			t.Errorf("sent to %s", to)
		}
	})
	t.Run("every path outside the prefix is the app's", func(t *testing.T) {
		for _, path := range []string{
			"/api/v1/customers/me", "/api/v1/admin/customers", "/api/v1/billing/webhook", "/api/internal/v1/revocations",
			"/health", "/health/ready", "/admin", "/auth/login", "/auth/admin", "/demo/app.js", "/search?q=a;b&c=100%",
		} {
			member.Get(path).OK().Has("URI", path).Has("Header.Cf-Access-Jwt-Assertion", "")
		}
		member.Get("/sso/api/customers/me").OK().Has("email", "ada@example.com")
		// Without a session the app's own could not be reached, and a script can wait on ours.
		stranger.Get("/health/ready").OK().Has("URI", "")
	})
	t.Run("only Vite gets Vite's paths opened", func(t *testing.T) {
		for _, path := range []string{"/src/main.js", "/@vite/client", "/private"} {
			stranger.Get(path, "X-Dev-Kind", "vite").Refused(401, "unauthenticated")
		}
	})
	t.Run("the terminal says how to open a refused asset", func(t *testing.T) {
		stranger.Get("/api/me", "Sec-Fetch-Dest", "empty").Want(401)
		stranger.Get("/static/a.js", "Sec-Fetch-Dest", "script").Want(401)
		stranger.Get("/static/css/b.css", "Sec-Fetch-Dest", "style").Want(401)
		stranger.Get("/logo.png", "Sec-Fetch-Dest", "image").Want(401)
		dev.WaitLog("--public '/logo.png'")
		if log := dev.Logs(); strings.Count(log, "--public '/static/*'") != 1 || strings.Contains(log, "/api/me") {
			t.Error(log)
		}
	})
	t.Run("the admin pages and service routes have a port of their own", func(t *testing.T) {
		link := regexp.MustCompile(`(http://localhost:\d+)/sso/admin/enrol#`).FindStringSubmatch(welcome)
		if link == nil || link[1] == dev.URL {
			t.Fatal(welcome)
		}
		backOffice := stranger.At(link[1])
		backOffice.Get("/sso/admin/enrol").OK()
		backOffice.Get("/api/v1/admin/customers").Refused(401, "unauthenticated")
		backOffice.Get("/api/internal/v1/customers/"+ada.ID, "X-Queue-Service-Token", dev.Secret("QUEUE_SERVICE_TOKEN_DEV")).OK().Has("email", "ada@example.com")
		member.At(link[1]).Get("/private").Want(404)
	})
	t.Run("dev user finds the same customer, with a new session of 30 days", func(t *testing.T) {
		again := dev.User("ada@example.com")
		if again.ID != ada.ID || again.Cookie == ada.Cookie {
			t.Errorf("first %+v, then %+v", ada, again)
		}
		stranger.Get("/private", "Authorization", "Bearer "+again.JWT).OK().Has("Header.X-Queue-Roles.0", "a:b,editor,user")
		if days := pgtest.Value[int](t, devFile(t, dev, "postgres/url"), "SELECT extract(day FROM min(expires_at - created_at))::int FROM queue_sessions"); days != 30 {
			t.Errorf("a session lasts %d days", days)
		}
	})
	t.Run("parallel tests may ask for one new customer", func(t *testing.T) {
		var wg sync.WaitGroup
		var ids [4]string
		for i := range ids {
			wg.Go(func() { ids[i] = dev.User("new@example.com").ID })
		}
		if wg.Wait(); ids != [4]string{ids[0], ids[0], ids[0], ids[0]} {
			t.Error(ids)
		}
	})
	t.Run("dev user refuses bad input, and changes nothing", func(t *testing.T) {
		db := devFile(t, dev, "postgres/url")
		pgtest.Exec(t, db, "UPDATE queue_customers SET suspended_at = now() WHERE email = 'new@example.com'")
		refusedInOneSentence(t, "is suspended", "dev", "user", "new@example.com", "--role", "late", "--data", dev.Data)
		refusedInOneSentence(t, "like ada@example.com", "dev", "user", "bob", "--data", dev.Data)
		refusedInOneSentence(t, "--role editor", "dev", "user", "bob@example.com", "--role", "late", "--role", "a b", "--data", dev.Data)
		if n := pgtest.Value[int](t, db, "SELECT count(*) FROM queue_customer_roles WHERE role = 'late'"); n != 0 {
			t.Errorf("%d roles were given", n)
		}
	})
	t.Run("dev user needs this run's token", func(t *testing.T) {
		elsewhere := t.TempDir()
		guess := regexp.MustCompile(`"token":"\w+"`).ReplaceAllString(devFile(t, dev, "running.json"), `"token":""`)
		if err := os.WriteFile(filepath.Join(elsewhere, "running.json"), []byte(guess), 0o600); err != nil {
			t.Fatal(err)
		}
		refusedInOneSentence(t, "dev is not running", "dev", "user", "ada@example.com", "--data", elsewhere)
		dev.Kill()
		refusedInOneSentence(t, "dev is not running", "dev", "user", "ada@example.com", "--data", dev.Data)
	})
}

func TestDevWaitsForTheAppOnEitherLoopback(t *testing.T) {
	t.Parallel()
	port := strconv.Itoa(testkit.FreePort(t))
	dev := origin.Dev(t, "--upstream", port, "--passkeys", "2")
	if log := dev.Logs(); !strings.Contains(log, "localhost:"+port+", where nothing answers yet") || strings.Contains(log, "production asks") {
		t.Error(log)
	}
	ada := dev.User("ada@example.com")
	v := visitor.Site{URL: dev.URL, Header: http.Header{"Cookie": {ada.Cookie}}}.New(t)
	for _, language := range []string{"en", "fr"} {
		page := v.Get("/", "Accept", "text/html", "Accept-Language", language).Want(502)
		if !strings.Contains(page.Body, "localhost:"+port) || !strings.Contains(page.Body, `<html lang="`+language) || page.Header.Get("Refresh") == "" {
			t.Errorf("%v\n%s", page.Header, page.Body)
		}
	}
	v.Post("/", "{}").Refused(502, "app_unreachable")

	for _, host := range []string{"127.0.0.1", "::1"} {
		t.Run(host, func(t *testing.T) {
			listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
			if err != nil {
				t.Skipf("SKIPPED: this machine has no %s: %v", host, err)
			}
			app := &httptest.Server{Listener: listener, Config: &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if r.URL.Path != "/socket" {
					http.Error(w, "the app's own", http.StatusBadGateway)
				} else if conn, err := websocket.Accept(w, r, nil); err == nil {
					_, message, _ := conn.Read(t.Context())
					_ = conn.Write(t.Context(), websocket.MessageText, append(message, r.Header.Get("X-Queue-Subject")...))
					_ = conn.CloseNow()
				}
			})}}
			app.Start()
			defer app.Close()
			if body := v.Get("/").Want(502).Body; body != "the app's own\n" {
				t.Error(body)
			}
			conn, _, err := websocket.Dial(t.Context(), dev.URL+"/socket", &websocket.DialOptions{HTTPHeader: v.Header}) //nolint:bodyclose // Dial's own
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = conn.CloseNow() }()
			_ = conn.Write(t.Context(), websocket.MessageText, []byte("hello "))
			if _, echo, err := conn.Read(t.Context()); string(echo) != "hello "+ada.ID {
				t.Errorf("%q, %v", echo, err)
			}
		})
	}
}

func TestDevSaysWhatToTypeInstead(t *testing.T) {
	t.Parallel()
	data := filepath.Join(t.TempDir(), "data")
	for want, args := range map[string][]string{
		"such as 3000":                {"--upstream", ""},
		"write http://localhost:3000": {"--upstream", "localhost:3000/app"},
		"--port 8081":                 {"--upstream", "8080"},
		"write '/pricing'":            {"--upstream", "3000", "--public", "pricing"},
		"its own --public":            {"--upstream", "3000", "--public", "/", "/about"},
		"write /sso":                  {"--upstream", "3000", "--prefix", "sso"},
		"from 1 to 20":                {"--upstream", "3000", "--passkeys", "0"},
		"as in --upstream 3000":       {"--public", "/"},
		"dev --upstream 3000":         {"3000"},
		"no backtick":                 {"--data", data + "/`"},
	} {
		refusedInOneSentence(t, want, append([]string{"dev", "--data", data}, args...)...)
	}
	if _, err := os.Stat(data); err == nil {
		t.Error("a refused command made the data directory")
	}
}
