package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// projectFile reads a file of the repository, by its path from the root.
func projectFile(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(os.DirFS(testkit.Root(t)), name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// keygen returns fresh secrets, with a token for the service app.
func keygen(t *testing.T) map[string]string {
	t.Helper()
	env, err := textfile.ParseEnv(origin.Run(t, origin.Options{}, "keygen", "--service", "app").Stdout)
	if err != nil {
		t.Fatal(err)
	}
	return env
}

func awaitStatus(t *testing.T, v *visitor.Visitor, path string, status int) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprint(path, " to answer ", status), func() bool { return v.Get(path).Status == status })
}
