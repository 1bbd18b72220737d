package privacy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// table describes one table of the database.
type table struct {
	name string
	// customer and operator are the columns that say whose a row is.
	customer, operator string
	// match finds the rows of the customer $1, if their column is not simply the id.
	match string

	// Every other column is in one of these lists, with spaces between the names.
	exported      string
	exportedBytes string // exported as base64url
	withheld      string // personal, and left out of the export
	hashes        string // a hash or MAC, which means nothing outside this database
	impersonal    string

	export   export
	erasure  erasure
	expiries []expiry
	// kept says how long a row stays if no period ends it, in the words of the docs.
	kept string
}

// export says where a table's rows appear in an export.
type export struct {
	// key is the member of a customer's export. It is a list in the order of the column
	// listBy, or without that, one object.
	key, listBy string
	// none says why a customer's export leaves the table out.
	none string
	// operatorKey is the member of an operator's export, which is a typed reply of package operator.
	operatorKey string
}

// These members of a customer's export are not derived from the columns.
const (
	auditKey   = "audit_events"
	billingKey = "billing"
)

// erasure says when a person's rows go, and what removes them.
type erasure int

const (
	atOnce        erasure = iota + 1 // deleted when the customer asks for erasure
	atPurge                          // deleted erasure_delay later
	byBilling                        // removed at the purge by billing.Purge
	byPurgeItself                    // kept, and rewritten by the purge so that they name nobody
	withOperator                     // deleted with the operator's row, by a foreign key
)

// expiry is a retention period. A row is deleted once it has passed since the time in the column after.
type expiry struct {
	// name is for the log.
	name        string
	years, days int
	after       string
	// only is a further condition on the rows to delete.
	only string
	// byChain and custom replace the plain DELETE. Custom deletes up to limit rows, and returns how many.
	byChain bool
	custom  func(ctx context.Context, env *api.Env, limit int32) (int64, error)
}

// The statements take the customer's id as $1.
var (
	exportSQL      = exportStatement()
	eraseAtOnceSQL = deleteStatement(atOnce)
	purgeSQL       = deleteStatement(atOnce, atPurge)
)

func (t table) rowsOfCustomer() string {
	return t.name + " WHERE " + cmp.Or(t.match, t.customer+" = $1::uuid")
}

// exportStatement reads all the tables in one statement, so that they agree with each other.
func exportStatement() string {
	var members []string
	for _, t := range tables {
		if key := t.export.key; key == "" || key == auditKey || key == billingKey {
			continue
		}
		var fields []string
		for column := range strings.FieldsSeq(t.exported) {
			fields = append(fields, fmt.Sprintf("'%s', %[1]s", column))
		}
		for column := range strings.FieldsSeq(t.exportedBytes) {
			fields = append(fields, fmt.Sprintf(`'%s', translate(encode(%[1]s, 'base64'), E'+/=\n', '-_')`, column))
		}
		value := "jsonb_build_object(" + strings.Join(fields, ", ") + ")"
		if t.export.listBy != "" {
			value = fmt.Sprintf("coalesce(jsonb_agg(%s ORDER BY %s), '[]')", value, t.export.listBy)
		}
		members = append(members, fmt.Sprintf("'%s', (SELECT %s FROM %s)", t.export.key, value, t.rowsOfCustomer()))
	}
	return "SELECT jsonb_build_object(" + strings.Join(members, ", ") + ")::text"
}

// deleteStatement deletes the customer's rows from every table with one of these erasures.
func deleteStatement(erasures ...erasure) string {
	var deletes []string
	for i, t := range tables {
		if slices.Contains(erasures, t.erasure) {
			deletes = append(deletes, fmt.Sprintf("d%d AS (DELETE FROM %s)", i, t.rowsOfCustomer()))
		}
	}
	return "WITH " + strings.Join(deletes, ", ") + " SELECT"
}

// statement deletes up to $2 rows from before the time $1. It passes over rows that are in use.
func (e expiry) statement(table string) string {
	return fmt.Sprintf("DELETE FROM %s WHERE ctid = ANY(ARRAY(SELECT ctid FROM %[1]s WHERE %s < $1::timestamptz AND %s LIMIT $2::int FOR UPDATE SKIP LOCKED))",
		table, e.after, cmp.Or(e.only, "true"))
}
