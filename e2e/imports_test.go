package e2e

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// Imports point one way: cmd -> caddymodules -> identity -> migrations.
func TestImportsPointOneWay(t *testing.T) {
	t.Parallel()
	origin.Binary(t) // keeps `go test` from reusing a result after the source changes
	const (
		ours  = "github.com/queue-origin/queue-origin/"
		caddy = "github.com/caddyserver/"
	)
	for _, rule := range []struct {
		packages string
		withTest bool
		needs    string // shows that the listing is real
		never    []string
	}{
		{"./identity/...", true, ours + "migrations", []string{caddy, ours + "caddymodules", ours + "cmd/", ours + "internal/command"}},
		{"./migrations", false, ours + "migrations", []string{caddy, ours + "identity", ours + "caddymodules", ours + "cmd/", ours + "internal/"}},
		{"./caddymodules", false, ours + "identity", []string{ours + "cmd/"}},
		{"./cmd/queue-origin", false, ours + "caddymodules", []string{ours + "internal/testkit", "github.com/go-rod/"}},
	} {
		args := []string{"list", "-deps", "-f", `{{.ImportPath}}|{{join .Imports "|"}}`}
		if rule.withTest {
			args = append(args, "-test")
		}
		list := exec.Command("go", append(args, rule.packages)...)
		list.Dir = testkit.Root(t)
		var stderr strings.Builder
		list.Stderr = &stderr
		out, err := list.Output()
		if err != nil || !strings.Contains("\n"+string(out), "\n"+rule.needs+"|") {
			t.Errorf("%s does not build, or does not import %s: %v\n%s", rule.packages, rule.needs, err, &stderr)
		}
		for line := range strings.Lines(string(out)) {
			paths := strings.Split(strings.TrimSpace(line), "|")
			for _, imported := range paths[1:] {
				for _, banned := range rule.never {
					if strings.HasPrefix(imported, banned) && !strings.HasPrefix(paths[0], banned) {
						t.Errorf("%s must not depend on %s, which %s imports", rule.packages, imported, paths[0])
					}
				}
			}
		}
	}
}
