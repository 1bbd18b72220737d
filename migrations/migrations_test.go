package migrations_test

import (
	"testing"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

func migrate(t *testing.T, database string) (int, error) {
	node, err := identity.OpenNode(database, zap.NewNop())
	if err != nil {
		return 0, err
	}
	defer node.Close()
	return node.Migrate(t.Context())
}

func TestNoForbiddenColumns(t *testing.T) {
	database := pgtest.URL(t)
	if _, err := migrate(t, database); err != nil {
		t.Fatal(err)
	}
	forbidden := func() string {
		return pgtest.Value[string](t, database, `
			SELECT coalesce(string_agg(table_name || '.' || column_name, ', '), '') FROM information_schema.columns
			WHERE table_schema NOT IN ('pg_catalog', 'information_schema') AND column_name ~* 'password|secret|otp_seed|recovery_token'`)
	}
	if found := forbidden(); found != "" {
		t.Errorf("nothing stored may be replayable, but there is %s", found)
	}
	pgtest.Exec(t, database, "ALTER TABLE queue_customers ADD password text")
	if found := forbidden(); found != "queue_customers.password" {
		t.Errorf("the check missed a planted column, and found %q", found)
	}
}

func TestOneOfSeveralNodesMigrates(t *testing.T) {
	database := pgtest.URL(t)
	// An app's own use of goose must be left alone.
	pgtest.Exec(t, database, "CREATE TABLE goose_db_version AS SELECT 99 AS version_id")
	const nodes = 4
	counts := make(chan int)
	for range nodes {
		go func() {
			applied, err := migrate(t, database)
			if err != nil {
				t.Error(err)
			}
			counts <- applied
		}()
	}
	migrators := 0
	for range nodes {
		if <-counts > 0 {
			migrators++
		}
	}
	if migrators != 1 {
		t.Errorf("%d nodes applied migrations, want 1", migrators)
	}
}
