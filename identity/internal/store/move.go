package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// listMovable leaves out what moves with a table: its indexes, its sequences and its row type.
const listMovable = `
	SELECT name::text, kind, pins FROM (
	    SELECT relname, CASE relkind WHEN 'v' THEN 'VIEW' WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, false, relnamespace FROM pg_class c
	    WHERE relkind IN ('r', 'v') OR relkind = 'S' AND NOT EXISTS (
	        SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype IN ('a', 'i'))
	    UNION ALL SELECT typname, 'TYPE', false, typnamespace FROM pg_type WHERE typrelid = 0 AND typelem = 0
	    UNION ALL SELECT proname, 'FUNCTION', proconfig IS NOT NULL, pronamespace FROM pg_proc
	) AS objects (name, kind, pins, schema)
	WHERE schema = (SELECT oid FROM pg_namespace WHERE nspname = $1)`

type movable struct {
	Name, Kind string
	// Pins says that a function has a search_path of its own.
	Pins bool
}

// MoveFrom moves the installation in another schema, and its jobs, to where this DB looks
// for one. It is one transaction, and touches nothing of anyone else's.
func (db *DB) MoveFrom(ctx context.Context, from string) error {
	return pgx.BeginTxFunc(ctx, db.Pool, pgx.TxOptions{}, func(tx pgx.Tx) error {
		to := db.Pool.schema
		var found, ownJobs bool
		if err := tx.QueryRow(ctx, "SELECT coalesce(nullif($1, ''), current_schema(), ''), to_regclass($2) IS NOT NULL, to_regclass($3) IS NOT NULL",
			to, quote(from)+"."+versionTable, quote(from)+"."+ownJobsMark).Scan(&to, &found, &ownJobs); err != nil {
			return err
		}
		if !found {
			return unfit("schema %s holds no installation of Queue Origin", from)
		}
		jobsFrom := JobSchema
		if ownJobs {
			jobsFrom = from
		}
		if to == from && jobsFrom == db.JobSchema() {
			return unfit("the installation is in schema %s already; to move it, name another with `schema` in the identity block", from)
		}
		var version int64
		if err := tx.QueryRow(ctx, "SELECT max(version_id) FROM "+quote(from)+"."+versionTable).Scan(&version); err != nil {
			return err
		}
		names, _, err := objectsOf(version)
		if err != nil {
			return err
		}
		// Waiting for a node that still runs would block it, and all that queues behind it.
		if _, err := tx.Exec(ctx, "SET LOCAL lock_timeout = '10s'; DROP TABLE IF EXISTS "+quote(from)+"."+ownJobsMark); err != nil {
			return err
		}
		if err := move(ctx, tx, from, to, func(name string) bool { return name == versionTable || slices.Contains(names, name) }); err != nil {
			return err
		}
		if err := move(ctx, tx, jobsFrom, db.JobSchema(), isRivers); err != nil {
			return err
		}
		return db.makeJobSchema(ctx, tx)
	})
}

func isRivers(name string) bool { return strings.HasPrefix(name, "river_") }

func move(ctx context.Context, tx pgx.Tx, from, to string, wanted func(name string) bool) error {
	if from == to {
		return nil
	}
	rows, _ := tx.Query(ctx, listMovable, from) // CollectRows returns the error
	objects, err := pgx.CollectRows(rows, pgx.RowToStructByPos[movable])
	if err = cmp.Or(err, makeSchema(ctx, tx, to)); err != nil {
		return err
	}
	for _, object := range objects {
		if !wanted(object.Name) {
			continue
		}
		alter := fmt.Sprintf("ALTER %s %s.%s SET ", object.Kind, quote(from), quote(object.Name))
		sql := alter + "SCHEMA " + quote(to)
		if object.Pins {
			sql = alter + "search_path = " + quote(to) + "; " + sql
		}
		if _, err := tx.Exec(ctx, sql); err != nil {
			return unfit("moving %s from schema %s to %s: %v", object.Name, from, to, err)
		}
	}
	return nil
}
