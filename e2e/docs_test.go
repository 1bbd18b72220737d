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

// manual returns the text of every Markdown file, by its path from the root.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	err := fs.WalkDir(os.DirFS(testkit.Root(t)), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", ".terraform", "dist", "node_modules"}, entry.Name()):
			return fs.SkipDir
		case path.Ext(name) == ".md":
			pages[name] = projectFile(t, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

// A codeBlock is a fenced example, less the indentation of the list that it may be in.
type codeBlock struct{ language, text string }

var fenced = regexp.MustCompile("(?ms)^( *)```(\\w*)\n(.*?)^ *```$")

func codeBlocks(page string) (blocks []codeBlock) {
	for _, found := range fenced.FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, codeBlock{found[2], strings.ReplaceAll("\n"+found[3], "\n"+found[1], "\n")[1:]})
	}
	return blocks
}

// examples returns the text of a page's blocks in one language.
func examples(page, language string) (texts []string) {
	for _, block := range codeBlocks(page) {
		if block.language == language {
			texts = append(texts, block.text)
		}
	}
	return texts
}

var (
	siteBlock   = regexp.MustCompile(`(?m)^(\S*[.:]\S*|\(\w+\)) \{$`)
	exampleHost = regexp.MustCompile(`\w+\.example\.com`)
	envSecret   = regexp.MustCompile(`\{env\.(\w+)\}`)
	fileSecret  = regexp.MustCompile(`\{file\.[^}]+\}`)
	// caddyfileLine is found in a real example, and not in a directive's synopsis.
	caddyfileLine = regexp.MustCompile(`(?m)^[ \t]*((\S*example\.com\S*|identity|servers) \{$|(upstream|reverse_proxy) .*:\d+)`)
)

// An example may leave out what surrounds it, which is then that of docs/protecting-an-app.md.
func TestEveryCaddyfileInTheManualValidates(t *testing.T) {
	t.Parallel()
	pages, keys := manual(t), keygen(t)
	global, _, _ := strings.Cut(examples(pages["docs/protecting-an-app.md"], "caddyfile")[0], "\n\n")
	for name, page := range pages {
		caddyfiles := examples(page, "caddyfile")
		if len(caddyfileLine.FindAllString(page, -1)) != len(caddyfileLine.FindAllString(strings.Join(caddyfiles, ""), -1)) {
			t.Errorf("%s has a Caddyfile that is not in a ```caddyfile block, and so is not validated", name)
		}
		for _, example := range caddyfiles {
			text := strings.ReplaceAll(fileSecret.ReplaceAllString(example, "{env.FROM_A_FILE}"), "/etc/queue-origin/", "")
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
				t.Errorf("%s:\n%s\n%s", name, example, result.Output())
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
	case strings.HasSuffix(variable, "_WEBHOOK_SECRET"):
		return "whsec_" + strings.Repeat("0", 32)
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
		for _, link := range relativeLink.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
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

// Words are counted as by wc -w, so code and the bars of tables count too.
func TestTheManualStaysShort(t *testing.T) {
	t.Parallel()
	const limit = 30_000
	total, words := 0, map[string]int{}
	for name, page := range manual(t) {
		words[name] = len(strings.Fields(page))
		total += words[name]
	}
	if total >= limit {
		t.Errorf("the manual has %d words, and must stay under %d: %v", total, limit, words)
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
