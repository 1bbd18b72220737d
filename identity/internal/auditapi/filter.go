package auditapi

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// nearbyPages is how far below the cursor, in pages, rows of a period count as near.
	nearbyPages = 5
	// A pattern is turned into the actors that match it, unless the trail has more actors
	// than maxActors or more than maxMatches match. Such a pattern fills a page quickly.
	maxActors  = 2000
	maxMatches = 100
)

// likePattern makes * the only wildcard.
var likePattern = strings.NewReplacer(`\`, `\\`, "%", `\%`, "_", `\_`, "*", "%")

// filter is a search of the trail, whose results come by falling id.
//
// Left to itself, PostgreSQL would often answer one by walking the primary key down from
// the newest row. It assumes that matches are spread evenly, but last year's rows, or those
// of an operator who has left, lie at the far end. So the statements are written here, to
// leave it no such plan.
type filter struct {
	customer, action, actor, dimension string
	since, until                       *time.Time
	// before is the cursor, or nil on the first page.
	before *int64

	// Once known, ids holds the lowest and highest id of the period, and actors those who match.
	ids    *[2]int64
	actors []string
}

// page returns the newest rows that match, below the cursor.
func (f *filter) page(ctx context.Context, db *store.DB, size int) ([]event, error) {
	args := pgx.NamedArgs{
		"customer": f.customer, "action": likePattern.Replace(f.action), "actor": likePattern.Replace(f.actor), "dimension": f.dimension,
		"since": f.since, "until": f.until, "size": size, "low": int64(math.MinInt64),
	}
	high := int64(math.MaxInt64)
	if f.before != nil {
		high = *f.before - 1
	}
	args["high"] = high
	// One customer's rows are few, and have an index of their own.
	if f.customer == "" {
		if err := f.findPeriod(ctx, db, args, size); err != nil {
			return nil, err
		}
		if err := f.findActors(ctx, db, args); err != nil {
			return nil, err
		}
	}
	if f.ids != nil {
		args["low"], args["high"] = f.ids[0], min(high, f.ids[1])
	}
	rows, err := db.Pool.Query(ctx, f.statement(args), args)
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowToStructByPos[event])
}

func (f *filter) statement(args pgx.NamedArgs) string {
	where := f.period()
	for _, condition := range []struct{ value, sql string }{
		{f.customer, "customer_id = @customer"}, {f.action, "action LIKE @action"},
	} {
		if condition.value != "" {
			where += " AND " + condition.sql
		}
	}
	var leader string
	if f.actors != nil {
		leader, args["values"] = "actor", f.actors
	} else if f.actor != "" {
		where += " AND actor LIKE @actor"
	}
	if f.dimension != "" && leader == "" && f.customer == "" {
		leader, args["values"] = "dimension", []string{f.dimension}
	} else if f.dimension != "" {
		where += " AND dimension = @dimension"
	}
	where += " AND id BETWEEN @low AND @high"
	from := "(SELECT * FROM customer_audit_events WHERE " + where + " ORDER BY id DESC LIMIT @size) AS e"
	if leader != "" {
		// A range of pairs, in their order, is what only the leader's index can give.
		from = fmt.Sprintf(`(SELECT e.* FROM unnest(@values::text[]) AS v (value), LATERAL (
			SELECT * FROM customer_audit_events WHERE (%[1]s, id) >= (v.value, @low) AND (%[1]s, id) <= (v.value, @high) AND %[2]s
			ORDER BY %[1]s DESC, id DESC LIMIT @size) AS e ORDER BY e.id DESC LIMIT @size) AS e`, leader, where)
	}
	return `SELECT id, at, action, dimension, customer_id, actor, metadata,
		(SELECT l.seq FROM queue_audit_links l WHERE l.event_id = e.id) IS NOT NULL FROM ` + from + " ORDER BY id DESC"
}

func (f *filter) period() string {
	period := "true"
	if f.since != nil {
		period += " AND at >= @since"
	}
	if f.until != nil {
		period += " AND at < @until"
	}
	return period
}

// findPeriod finds the ids between which the period's rows lie. That reads the period's
// whole part of an index, so it is put off while a page of them lies near the cursor.
func (f *filter) findPeriod(ctx context.Context, db *store.DB, args pgx.NamedArgs, size int) error {
	if f.ids != nil || f.since == nil && f.until == nil {
		return nil
	}
	args["nearby"] = nearbyPages * size
	var near int
	err := db.Pool.QueryRow(ctx, `SELECT count(*) FROM (SELECT at FROM customer_audit_events WHERE id <= @high ORDER BY id DESC LIMIT @nearby) AS e
		WHERE `+f.period(), args).Scan(&near)
	if err != nil || near >= size {
		return err
	}
	f.ids = new([2]int64)
	return db.Tx(ctx, func(tx *store.Tx) error {
		if _, err := tx.Conn.Exec(ctx, "SET LOCAL enable_seqscan = off; SET LOCAL jit = off"); err != nil {
			return err
		}
		// With a bare id, min and max would walk the primary key from either end.
		return tx.Conn.QueryRow(ctx, "SELECT coalesce(min(id + 0), 1), coalesce(max(id + 0), 0) FROM customer_audit_events WHERE "+f.period(), args).
			Scan(&f.ids[0], &f.ids[1])
	})
}

// findActors lists the actors that match, by stepping through the index from each to the next.
func (f *filter) findActors(ctx context.Context, db *store.DB, args pgx.NamedArgs) error {
	if f.actor == "" || f.actors != nil {
		return nil
	} else if !strings.Contains(f.actor, "*") {
		f.actors = []string{f.actor}
		return nil
	}
	args["most"] = maxActors + 1
	var (
		all     int
		matches []string
	)
	// Until the index is built, each step would read the whole table.
	err := db.Pool.QueryRow(ctx, `
		WITH RECURSIVE actors AS (
			SELECT min(actor) AS actor FROM customer_audit_events
			WHERE EXISTS (SELECT FROM pg_index WHERE indexrelid = to_regclass('customer_audit_events_actor') AND indisvalid)
			UNION ALL
			SELECT (SELECT min(e.actor) FROM customer_audit_events e WHERE e.actor > a.actor) FROM actors a WHERE a.actor IS NOT NULL)
		SELECT count(actor), coalesce(array_agg(actor) FILTER (WHERE actor LIKE @actor), '{}') FROM (TABLE actors LIMIT @most) AS a`, args).Scan(&all, &matches)
	if err == nil && all > 0 && all <= maxActors && len(matches) <= maxMatches {
		f.actors = append([]string{}, matches...)
	}
	return err
}
