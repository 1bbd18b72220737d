package privacy

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

func migrated(t *testing.T) string {
	t.Helper()
	database := pgtest.URL(t)
	db, err := store.Open(database)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Pool.Close()
	if _, err := db.Migrate(t.Context(), func(string) {}); err != nil {
		t.Fatal(err)
	}
	return database
}

func (t table) personal() bool {
	return t.customer+t.operator+t.exported+t.exportedBytes+t.withheld != ""
}

// OperatorExportKeys lets the tests that run a server compare the table with an operator's export.
func OperatorExportKeys() (keys []string) {
	for _, t := range tables {
		if t.operator != "" {
			keys = append(keys, t.export.operatorKey)
		}
	}
	return keys
}

// schemaFaults lists where the database and the table disagree.
func schemaFaults(t *testing.T, database string) (faults []string) {
	t.Helper()
	// River and goose choose the columns of their own tables.
	types := pgtest.Value[map[string]string](t, database, `
		SELECT jsonb_object_agg(table_name || '.' || column_name, data_type)
		FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
		WHERE table_schema = current_schema() AND table_type = 'BASE TABLE' AND table_name <> 'queue_schema_migrations'`)
	// These are the foreign keys to a person, with whether they cascade.
	references := pgtest.Value[map[string]bool](t, database, `
		SELECT jsonb_object_agg(conrelid::regclass || '.' || attname || '>' || confrelid::regclass, confdeltype = 'c')
		FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
		WHERE confrelid IN ('queue_customers'::regclass, 'queue_operators'::regclass)`)
	classed := map[string]bool{}
	for _, entry := range tables {
		if strings.HasPrefix(entry.name, store.JobSchema+".") {
			continue
		}
		columns := strings.Fields(strings.Join([]string{entry.exported, entry.exportedBytes, entry.withheld, entry.hashes, entry.impersonal}, " "))
		for _, owner := range strings.Fields(entry.customer + " " + entry.operator) {
			if !slices.Contains(columns, owner) {
				columns = append(columns, owner)
			}
		}
		for _, column := range columns {
			name := entry.name + "." + column
			_, refers := references[name+">queue_customers"]
			switch {
			case types[name] == "":
				faults = append(faults, name+" is classed, but is not in the schema")
			case classed[name]:
				faults = append(faults, name+" is classed twice")
			case refers && column != entry.customer:
				faults = append(faults, name+" refers to a customer, but is not the entry's customer")
			case column == entry.operator && entry.name != "queue_operators" && !references[name+">queue_operators"]:
				faults = append(faults, name+" is not deleted with the operator: it needs ON DELETE CASCADE")
			case types[name] == "bytea" && entry.export.key != billingKey && slices.Contains(strings.Fields(entry.exported), column):
				faults = append(faults, name+" is bytes: class it under exportedBytes or hashes")
			}
			classed[name] = true
		}
	}
	for name := range types {
		if !classed[name] {
			faults = append(faults, name+" is not classed")
		}
	}
	slices.Sort(faults)
	return faults
}

func TestEveryColumnIsClassed(t *testing.T) {
	t.Parallel()
	database := migrated(t)
	for _, fault := range schemaFaults(t, database) {
		t.Errorf("%s. See tables.go", fault)
	}
	if t.Failed() {
		return
	}
	pgtest.Exec(t, database, `ALTER TABLE queue_customers ADD phone text; CREATE TABLE notes (body text); DROP TABLE queue_quotas;
		ALTER TABLE queue_sessions DROP user_agent, DROP CONSTRAINT queue_sessions_operator_id_fkey;
		ALTER TABLE queue_nodes ADD FOREIGN KEY (id) REFERENCES queue_customers`)
	found := strings.Join(schemaFaults(t, database), "\n")
	for _, want := range []string{"queue_customers.phone is not classed", "notes.body is not classed", "queue_quotas.used is classed, but",
		"queue_sessions.user_agent is classed, but", "queue_sessions.operator_id is not deleted", "queue_nodes.id refers to a customer"} {
		if !strings.Contains(found, want) {
			t.Errorf("the check missed %q, and found:\n%s", want, found)
		}
	}
}

func TestPersonalTablesHaveRetentionExportAndErasure(t *testing.T) {
	t.Parallel()
	for _, entry := range tables {
		ofCustomers := entry.customer != "" || entry.operator == ""
		for what, lacks := range map[string]bool{
			"a retention period":                      entry.kept == "" && len(entry.expiries) == 0,
			"an export, or the reason for none":       ofCustomers && entry.export.key == "" && entry.export.none == "",
			"a place in an operator's export":         entry.operator != "" && entry.export.operatorKey == "",
			"an erasure":                              entry.erasure == 0 || ofCustomers && entry.erasure == withOperator,
			"a column that says whose each row is":    entry.customer+entry.operator == "" && entry.erasure != byBilling,
			"a customer column for its erasure's SQL": entry.customer == "" && (entry.erasure == atOnce || entry.erasure == atPurge),
		} {
			if lacks && entry.personal() {
				t.Errorf("%s is personal, and lacks %s", entry.name, what)
			}
		}
	}
}

// sqlc cannot check these statements, so the database does.
func TestDerivedStatementsRun(t *testing.T) {
	t.Parallel()
	database := migrated(t)
	for _, statement := range []string{exportSQL, eraseAtOnceSQL, purgeSQL} {
		pgtest.Exec(t, database, statement, uuid.New())
	}
	for _, entry := range tables {
		for _, e := range entry.expiries {
			if e.custom == nil && !e.byChain {
				pgtest.Exec(t, database, e.statement(entry.name), time.Now(), 1)
			}
		}
	}
}

func TestTheDocsAgreeWithTheTable(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../docs/personal-data.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string][]string{} // kept, exported as and erased, by table
	for line := range strings.Lines(string(page)) {
		if cells := strings.Split(line, "|"); len(cells) == 7 && strings.HasPrefix(cells[2], " `") {
			rows[strings.Trim(cells[2], " `")] = cells[3:6]
		}
	}
	for _, entry := range tables {
		row, listed := rows[entry.name]
		delete(rows, entry.name)
		if !listed {
			if entry.personal() || entry.hashes != "" {
				t.Errorf("docs/personal-data.md has no row for %s", entry.name)
			}
			continue
		}
		want := func(cell int, text string) {
			if !strings.Contains(strings.ToLower(row[cell]), strings.ToLower(text)) {
				t.Errorf("docs/personal-data.md says %q of %s, and should say %q", row[cell], entry.name, text)
			}
		}
		want(0, entry.kept)
		for _, e := range entry.expiries {
			switch {
			case e.years > 0:
				want(0, fmt.Sprintf(" %d years", e.years))
			case e.days > 0:
				want(0, fmt.Sprintf(" %d days", e.days))
			case e.custom == nil:
				want(0, "until they expire")
			}
		}
		if key := cmp.Or(entry.export.key, entry.export.operatorKey); key == "" || entry.export.none != "" {
			want(1, "not exported")
		} else {
			want(1, "`"+key+"`")
		}
		want(2, map[erasure]string{atOnce: "at once", atPurge: "purge", byBilling: "purge", byPurgeItself: "purge", withOperator: "with the operator"}[entry.erasure])
	}
	for name := range rows {
		t.Errorf("docs/personal-data.md lists %s, which tables.go does not", name)
	}
}
