package e2e

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestXcaddyBuildsTheSameProgram(t *testing.T) {
	if !testkit.InCI() {
		// With other build flags than CI's, it would compile all of Caddy again.
		t.Skip("SKIPPED: this test needs the network and can take minutes; .ci/run runs it, as does CI=true")
	}
	binary := filepath.Join(t.TempDir(), "queue-origin")
	build := exec.Command("go", "run", "./cmd/xcaddy-build", "-output", binary)
	build.Dir = testkit.Root(t)
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	for command, landmark := range map[string]string{
		"list-modules":  "origin_guard",
		"help":          "keygen",
		"reload --help": "--envfile",
	} {
		want := origin.Run(t, origin.Options{}, strings.Fields(command)...).Stdout
		got := origin.Run(t, origin.Options{Binary: binary}, strings.Fields(command)...).Stdout
		if got != want || !strings.Contains(got, landmark) {
			t.Errorf("%s, which should list %s, printed\n%s\nand with xcaddy\n%s", command, landmark, want, got)
		}
	}
	if version := origin.Run(t, origin.Options{Binary: binary}, "version").Stdout; !commandsVersionLine.MatchString(version) {
		t.Errorf("version printed %q", version)
	}
}
