package e2e

import (
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// restoreInPlace tries again if it lost a deadlock to a node, as an operator would.
func restoreInPlace(t *testing.T, database, dump string) {
	testkit.Eventually(t, "a restore with no deadlock", func() bool {
		out, err := exec.CommandContext(t.Context(), pgtest.Client(t, "pg_restore"), "--no-owner", "--clean", "--single-transaction", "--dbname", database, dump).CombinedOutput()
		if err != nil && !strings.Contains(string(out), "deadlock") {
			t.Fatalf("%v: %s", err, out)
		}
		return err == nil
	})
}

// restoreAndRename loads a new database, and gives it the old one's name.
func restoreAndRename(t *testing.T, database, dump string) {
	parsed, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	name := parsed.Path[1:]
	named := func(other string) string { return strings.Replace(database, "/"+name+"?", "/"+other+"?", 1) }
	pgtest.Exec(t, named("postgres"), "CREATE DATABASE restored_"+name)
	postgresTool(t, "pg_restore", "--no-owner", "--dbname", named("restored_"+name), dump)
	pgtest.Exec(t, named("postgres"), "DROP DATABASE "+name+" WITH (FORCE)")
	pgtest.Exec(t, named("postgres"), "ALTER DATABASE restored_"+name+" RENAME TO "+name)
}

func TestAuditPassesAfterARestoreUnderARunningNode(t *testing.T) {
	t.Parallel()
	for name, restore := range map[string]func(t *testing.T, database, dump string){"in place": restoreInPlace, "by renaming": restoreAndRename} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, dump := origin.StartStack(t, origin.StackOptions{}), filepath.Join(t.TempDir(), "queue.dump")
			v := s.Site.SignUp(t)
			auditAwaitSealed(t, s.DB)
			postgresTool(t, "pg_dump", "--format=custom", "--file", dump, s.DB)
			v.SignIn().OK()
			v.SignIn().OK()
			auditAwaitSealed(t, s.DB)

			restore(t, s.DB, dump)
			testkit.Eventually(t, "the node to notice", func() bool {
				return pgtest.Value[bool](t, s.DB, "SELECT EXISTS (SELECT FROM customer_audit_events WHERE action LIKE 'audit.%')")
			})
			testkit.Eventually(t, "a sign-in", func() bool { return v.Elsewhere().SignIn().Status == http.StatusOK })
			auditAwaitSealed(t, s.DB)
			auditVerify(t, s, 0, "lost to a restore")
			auditVerify(t, s, 1, "--strict allows no restore", "--strict")
			s.WaitLog("audit_database_restored")
		})
	}
}
