package auditchain

import (
	"context"
	"errors"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var errRestoring = errors.New("the audit tables lack their primary keys, as while a backup is being restored")

// incarnation tells a database from one that has taken its place. A failover leads to
// another server, and a restore makes every table anew. INSERT, UPDATE, DELETE and
// TRUNCATE do neither, so a chain that they rewind is still reported as damaged.
type incarnation struct {
	ServerStarted time.Time
	Database      int64
	// Head, Links, Events and Customers are tables' OIDs.
	Head, Links, Events, Customers int64
	// Complete is false until a restore has loaded the audit tables, which get their keys last.
	Complete bool
}

// The query is not sqlc's, which does not know the catalogs well enough. It reads the
// head's table so as to lock it: a transaction then finds the head in this incarnation.
const incarnationQuery = `
	SELECT pg_postmaster_start_time(), (SELECT oid FROM pg_database WHERE datname = current_database())::bigint,
	       head::bigint, links::bigint, events::bigint, customers::bigint,
	       (SELECT count(*) = 3 FROM pg_index WHERE indrelid IN (head, links, events) AND indisprimary)
	FROM (SELECT count(*) FROM queue_audit_head) AS locked,
	     (SELECT 'queue_audit_head'::regclass::oid AS head, 'queue_audit_links'::regclass::oid AS links,
	             'customer_audit_events'::regclass::oid AS events, 'queue_customers'::regclass::oid AS customers) AS tables`

func readIncarnation(ctx context.Context, db store.DBTX) (i incarnation, err error) {
	err = db.QueryRow(ctx, incarnationQuery).Scan(&i.ServerStarted, &i.Database, &i.Head, &i.Links, &i.Events, &i.Customers, &i.Complete)
	return i, err
}

// replaces reports whether the whole database is another than it was before. To put back
// the audit tables alone is no restore: it would hide changes and keep their effects.
func (i incarnation) replaces(before incarnation) bool {
	return !before.ServerStarted.IsZero() && (!i.ServerStarted.Equal(before.ServerStarted) || i.Database != before.Database ||
		i.Head != before.Head && i.Links != before.Links && i.Events != before.Events && i.Customers != before.Customers)
}
