package e2e

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// manual returns the text of every page, by its path from the root.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, pattern := range []string{"*.md", "docs/*.md", "terraform/*.md"} {
		names, _ := fs.Glob(os.DirFS(testkit.Root(t)), pattern)
		for _, name := range names {
			pages[name] = projectFile(t, name)
		}
	}
	return pages
}

var (
	caddyfileBlock = regexp.MustCompile("(?s)```caddyfile\n(.*?)```")
	siteBlock      = regexp.MustCompile(`(?m)^(\S*[.:]\S*|\(\w+\)) \{$`)
	exampleHost    = regexp.MustCompile(`\w+\.example\.com`)
	envSecret      = regexp.MustCompile(`\{env\.(\w+)\}`)
	fileSecret     = regexp.MustCompile(`\{file\.[^}]+\}`)
)

// An example may leave out what surrounds it, which is then the README's.
func TestEveryCaddyfileInTheManualValidates(t *testing.T) {
	t.Parallel()
	pages, keys := manual(t), keygen(t)
	global, _, _ := strings.Cut(caddyfileBlock.FindStringSubmatch(pages["README.md"])[1], "\n\n")
	for name, page := range pages {
		for _, found := range caddyfileBlock.FindAllStringSubmatch(page, -1) {
			text := strings.ReplaceAll(fileSecret.ReplaceAllString(found[1], "{env.FROM_A_FILE}"), "/etc/queue-origin/", "")
			options, isOptions := strings.CutPrefix(text, "identity {\n")
			switch {
			case isOptions:
				text = strings.Replace(global, "\t}\n}", options+"}", 1)
			case strings.HasPrefix(text, "{"):
			case siteBlock.MatchString(text):
				// The pages tell the reader to list each further host that signs people in.
				origins := strings.Join(exampleHost.FindAllString(text, -1), " https://")
				text = strings.Replace(global, "origins ", "origins https://"+cmp.Or(origins, "app.example.com")+" ", 1) + "\n" + text
			default:
				text = global + "\napp.example.com {\nidentity account admin\n" + text + "}"
			}
			env := map[string]string{"QUEUE_SERVICE_TOKEN_REPORTS": keys["QUEUE_SERVICE_TOKEN_APP"]}
			for _, variable := range envSecret.FindAllStringSubmatch(text, -1) {
				env[variable[1]] = docsValue(variable[1], keys)
			}
			if result := origin.Run(t, origin.Options{Caddyfile: text, Env: env, Files: docsFiles}, "validate"); result.Code != 0 || len(warnedOf(result.Stderr)) > 0 {
				t.Errorf("%s:\n%s\n%s", name, found[1], result.Output())
			}
		}
	}
}

var docsFiles = map[string]string{"logo.svg": `<svg xmlns="http://www.w3.org/2000/svg"/>`, "pages/footer.html": "<p>{{.Name}}</p>"}

func docsValue(variable string, keys map[string]string) string {
	switch {
	case keys[variable] != "":
		return keys[variable]
	case variable == "DATABASE_URL":
		return "postgres://localhost/app"
	case strings.HasSuffix(variable, "_URL"), strings.HasSuffix(variable, "_WEBHOOK"):
		return "https://localhost/"
	}
	return "sk_test_" + variable + strings.Repeat("0", 32)
}

var (
	relativeLink = regexp.MustCompile(`(?:\]\(|src=")([^):"#]*)(?:#([^)]*))?[)"]`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\w -]`)
)

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := manual(t)
	for name, page := range pages {
		if strings.HasPrefix(name, "docs/") && !strings.Contains(pages["README.md"], "("+name+")") {
			t.Errorf("the README does not list %s", name)
		}
		for _, link := range relativeLink.FindAllStringSubmatch(regexp.MustCompile("(?s)```.*?```").ReplaceAllString(page, ""), -1) {
			target := name
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			_, err := fs.Stat(os.DirFS(testkit.Root(t)), target)
			if err != nil || link[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(pages[target], -1), func(h []string) bool {
				return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == link[2]
			}) {
				t.Errorf("%s links to %s#%s", name, target, link[2])
			}
		}
	}
}

func TestAlertsDashboardAndManualNameRealMetrics(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATED": strings.Repeat("d", 32)}, Site: `
		origin_guard
		throttle 10/1m {
			store redis redis://127.0.0.1:{$PORT}
		}
		service_token {
			token dated {env.DATED} 2099-01-01
		}
		require_session {
			enforce false
		}`})
	dashboard, name := projectFile(t, "deploy/dashboard.json"), regexp.MustCompile(`queue_origin_\w+`)
	if !json.Valid([]byte(dashboard)) {
		t.Error("the dashboard is not JSON")
	}
	names := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(name.FindAllString(text, -1))))
	}
	documented := names(projectFile(t, "docs/operations.md") + projectFile(t, "docs/directives.md"))
	testkit.Eventually(t, "the metrics to be those documented", func() bool { return slices.Equal(names(s.Admin("/metrics")), documented) })
	for _, used := range names(dashboard + projectFile(t, "deploy/alerts.yml")) {
		if !slices.Contains(documented, used) {
			t.Errorf("there is no metric %s", used)
		}
	}
}
