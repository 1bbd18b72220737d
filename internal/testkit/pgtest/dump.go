package pgtest

import "testing"

// Dump returns every row of every table as text, for tests of what is stored.
func Dump(t testing.TB, database string) string {
	t.Helper()
	return Value[string](t, database, `
		SELECT string_agg(query_to_xml(format('SELECT t::text FROM %I.%I t', schemaname, tablename), false, true, '')::text, '')
		FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`)
}
