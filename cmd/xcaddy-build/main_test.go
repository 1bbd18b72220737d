package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

func TestProjectFileBuildsThisCheckoutOnItsCaddy(t *testing.T) {
	root := testkit.Root(t)
	builder, err := read(filepath.Join(root, "xcaddy.json"))
	if err != nil {
		t.Fatal(err)
	}
	if got := string(builder.Replacements[0].New); got != root {
		t.Errorf("the module is taken from %s, not %s", got, root)
	}
	goMod, err := os.ReadFile(filepath.Join(root, "go.mod"))
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(goMod), "github.com/caddyserver/caddy/v2 "+builder.CaddyVersion+"\n") {
		t.Errorf("xcaddy.json has Caddy %s, and go.mod has another", builder.CaddyVersion)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		`{"plugin": []}`:              `unknown field "plugin"`,
		"{\n\"plugins\": [\n{}\n{}]}": "line 4",
	} {
		path := filepath.Join(t.TempDir(), "xcaddy.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
