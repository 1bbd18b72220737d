package e2e

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestOpenAPIGivesAClientThatCompiles(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "node")
	tools := filepath.Join(testkit.Root(t), "tools")
	modules := filepath.Join(tools, "apiclient/node_modules")
	generator, compiler := filepath.Join(modules, ".bin/openapi-typescript"), filepath.Join(tools, "node_modules/.bin/tsc")
	for _, program := range []string{generator, compiler} {
		if _, err := os.Stat(program); err != nil {
			testkit.Missing(t, "run npm ci --prefix tools && npm ci --prefix tools/apiclient")
		}
	}
	document := origin.StartStack(t, origin.StackOptions{}).Site.New(t).Get("/api/v1/openapi.json").OK().Body
	dir := t.TempDir()
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "openapi.json"), []byte(document), 0o600),
		os.WriteFile(filepath.Join(dir, "client.ts"), []byte(projectFile(t, "tools/apiclient/client.ts")), 0o600),
		os.Symlink(modules, filepath.Join(dir, "node_modules")),
	); err != nil {
		t.Fatal(err)
	}
	for _, command := range [][]string{
		{generator, "openapi.json", "--output", "schema.ts"},
		{compiler, "--strict", "--noEmit", "--target", "es2022", "--module", "es2022", "--moduleResolution", "bundler", "client.ts"},
	} {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", filepath.Base(command[0]), err, out)
		}
	}
}
