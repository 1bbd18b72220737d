package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// snippetServers put an example of docs/protecting-an-app.md in an app, by its language. The app
// answers with the customer from the header, and then the verified one or "refused".
var snippetServers = map[string]func(t *testing.T, snippet, port string){
	"js": func(t *testing.T, snippet, port string) {
		origin.StartNode(t, "snippet", map[string]string{"SNIPPET": snippet, "PORT": port})
	},
	"python": func(t *testing.T, snippet, port string) {
		awaitListener(t, origin.Spawn(t, origin.Options{Binary: pythonWithJWT(t)}, "-c", snippet+pythonServer, port), port)
	},
	"go": func(t *testing.T, snippet, port string) {
		dir := t.TempDir()
		build := exec.CommandContext(t.Context(), "go", "build", "-o", filepath.Join(dir, "app"))
		for name, text := range map[string]string{"snippet.go": snippet, "main.go": goServer} {
			build.Args = append(build.Args, filepath.Join(dir, name))
			if err := os.WriteFile(filepath.Join(dir, name), []byte("package main\n"+text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if out, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		awaitListener(t, origin.Spawn(t, origin.Options{Binary: filepath.Join(dir, "app")}, port), port)
	},
}

const pythonServer = `
import http.server, sys

class App(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        try:
            verified = verified_customer(self)
        except jwt.PyJWTError as error:
            print(error, file=sys.stderr)
            verified = "refused"
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f"{customer(self) or ''} {verified}".encode())

http.server.ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), App).serve_forever()
`

const goServer = `
import ("fmt"; "log"; "net/http"; "os")

func main() {
	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Args[1], http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		verified, err := verifiedCustomer(r)
		if err != nil {
			log.Print(err)
			verified = "refused"
		}
		fmt.Fprint(w, customer(r), " ", verified)
	})))
}
`

// pythonWithJWT also tries the system's Python, which is the one that sees Debian's packages.
func pythonWithJWT(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import cryptography; from jwt import PyJWKClient").Run() == nil {
			return python
		}
	}
	testkit.Missing(t, "install Python 3 with PyJWT[crypto], or Debian's python3-jwt and python3-cryptography")
	return ""
}

func TestAppsReadWhoIsSignedInByTheManual(t *testing.T) {
	t.Parallel()
	page := projectFile(t, "docs/protecting-an-app.md")
	for algorithm, option := range map[string]string{"RS256": "", "ES256": "assertion_key {env.QUEUE_ASSERTION_KEY}"} {
		t.Run(algorithm, func(t *testing.T) {
			t.Parallel()
			echo, port := origin.Echo(t), strconv.Itoa(testkit.FreePort(t))
			s := origin.StartStack(t, origin.StackOptions{
				Identity: option, Env: map[string]string{"QUEUE_ASSERTION_KEY": keygen(t)["QUEUE_ASSERTION_KEY"]}, Upstream: "127.0.0.1:" + port,
				Site: `
					origin_guard {
						allow /health /.well-known/jwks.json
					}
					identity
					require_session {
						optional
					}
					reverse_proxy /echo ` + echo.Addr,
			})
			v := s.Site.SignUp(t)
			assertionFor := func(host string) string {
				v.Get("/echo", "Host", host).OK()
				return echo.Last().Header.Get("X-Queue-Assertion")
			}
			good := assertionFor("127.0.0.1")
			if token, _, err := jwt.NewParser().ParseUnverified(good, jwt.MapClaims{}); err != nil || token.Method.Alg() != algorithm {
				t.Fatalf("the assertion is %s: %v", good, err)
			}
			bad := map[string]string{
				"no assertion": "", "a bearer JWT": v.JWT, "another host's assertion": assertionFor("other.test"),
				"a damaged signature": good[:len(good)-8] + "AAAAAAAA",
			}
			here := strings.NewReplacer("https://app.example.com", s.Site.Origin, "app.example.com", "127.0.0.1")

			for language, start := range snippetServers {
				t.Run(language, func(t *testing.T) {
					start(t, here.Replace(examples(page, language)[0]), port)
					if got := s.Site.New(t).Get("/", "Cookie", v.Cookie()).OK().Body; got != v.ID+" "+v.ID {
						t.Errorf("for the customer %s, the app found %q", v.ID, got)
					}
					if got := s.Site.New(t).Get("/", "X-Queue-Subject", v.ID, "X-Queue-Assertion", good).OK().Body; got != " refused" {
						t.Errorf("for a stranger, the app found %q", got)
					}
					direct := visitor.Site{URL: "http://127.0.0.1:" + port}.New(t)
					for name, token := range bad {
						if got := direct.Get("/", "X-Queue-Subject", "forged", "X-Queue-Assertion", token).OK().Body; got != "forged refused" {
							t.Errorf("called directly with %s, the app found %q", name, got)
						}
					}
				})
			}
		})
	}
}
