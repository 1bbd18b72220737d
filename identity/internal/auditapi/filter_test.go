package auditapi

import (
	"context"
	"encoding/json"
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

var trailRows = flag.Int("rows", 40_000, "the length of the trail that is searched")

// fill spreads rows over 100 days. The rarer actors and dimensions lie in the oldest
// fifth, where a walk down from the newest row finds them last. One row in a thousand is
// a day older than its neighbours.
const fill = `INSERT INTO customer_audit_events (at, action, dimension, actor)
	SELECT '2030-01-01Z'::timestamptz + n * interval '100 days' / $1::int - (n % 1000 = 0)::int * interval '1 day', 'a.' || n % 7,
	       CASE WHEN n > $1 / 5 THEN 'customer_self' WHEN n % 2 = 0 THEN 'operator_interaction' ELSE 'system_automated' END,
	       CASE WHEN n > $1 / 5 THEN 'customer' WHEN n % 2 = 0 THEN 'operator:' || n % 10 ELSE 'service:app' END
	FROM generate_series(1, $1::int) n`

// statements records what is sent to the database.
type statements []pgx.TraceQueryStartData

func (s *statements) TraceQueryStart(ctx context.Context, _ *pgx.Conn, data pgx.TraceQueryStartData) context.Context {
	if len(data.Args) == 1 {
		data.Args = slices.Clone(data.Args)
		data.Args[0] = maps.Clone(data.Args[0].(pgx.NamedArgs))
	}
	*s = append(*s, data)
	return ctx
}

func (*statements) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

type plan struct {
	Type     string  `json:"Node Type"`
	Table    string  `json:"Relation Name"`
	Rows     float64 `json:"Actual Rows"`
	Filtered float64 `json:"Rows Removed by Filter"`
	Loops    float64 `json:"Actual Loops"`
	Plans    []plan
}

func (p plan) rowsRead(t *testing.T) (n int) {
	if p.Table == "customer_audit_events" {
		if n = int((p.Rows + p.Filtered) * p.Loops); p.Type == "Seq Scan" {
			t.Error("the table is scanned")
		}
	}
	for _, child := range p.Plans {
		n += child.rowsRead(t)
	}
	return n
}

// explain runs the statements again, and counts the rows of the trail that they read.
func (s statements) explain(t *testing.T, pool *pgxpool.Pool) (read int) {
	for _, statement := range s {
		if !strings.Contains(statement.SQL, "customer_audit_events") {
			if _, err := pool.Exec(t.Context(), statement.SQL); err != nil {
				t.Fatal(err)
			}
			continue
		}
		var (
			text []byte
			out  []struct{ Plan plan }
		)
		err := pool.QueryRow(t.Context(), "EXPLAIN (ANALYZE, TIMING off, FORMAT json) "+statement.SQL, statement.Args...).Scan(&text)
		if err != nil || json.Unmarshal(text, &out) != nil {
			t.Fatalf("%s: %v", statement.SQL, err)
		}
		read += out[0].Plan.rowsRead(t)
	}
	return read
}

func TestSearchesUseAnIndex(t *testing.T) {
	const size = 51
	database := pgtest.URL(t)
	db, err := store.Open(database)
	if err == nil {
		_, err = db.Migrate(t.Context(), func(string) {})
	}
	if err != nil {
		t.Fatal(err)
	}
	plain := db.Pool.Pool
	defer plain.Close()
	sent, config := new(statements), plain.Config()
	config.ConnConfig.Tracer = sent
	if db.Pool.Pool, err = pgxpool.NewWithConfig(t.Context(), config); err != nil {
		t.Fatal(err)
	}
	defer db.Pool.Close()
	pgtest.Exec(t, database, fill, *trailRows)
	pgtest.Exec(t, database, "VACUUM ANALYZE customer_audit_events")

	day := func(n int) *time.Time { return new(time.Date(2030, 1, 1+n, 0, 0, 0, 0, time.UTC)) }
	for _, c := range []struct {
		name   string
		filter filter
		where  string
		// days is the length of a period whose entries in the index may all be read.
		days int
	}{
		{"an early day", filter{since: day(3), until: day(4)}, "at >= '2030-01-04Z' AND at < '2030-01-05Z'", 2},
		{"until an early day", filter{until: day(20)}, "at < '2030-01-21Z'", 20},
		{"since an early day", filter{since: day(3)}, "at >= '2030-01-04Z'", 0},
		{"the end of a period", filter{since: day(90), before: new(int64(*trailRows*9/10 + 20))}, "at >= '2030-04-01Z' AND id < $1 * 9 / 10 + 20", 10},
		{"no day", filter{since: day(200)}, "false", 0},
		{"an early actor", filter{actor: "service:app"}, "actor = 'service:app'", 0},
		{"the commonest actor", filter{actor: "customer"}, "actor = 'customer'", 0},
		{"its last page", filter{actor: "customer", before: new(int64(*trailRows/5 + 20))}, "actor = 'customer' AND id < $1 / 5 + 20", 0},
		{"no actor", filter{actor: "operator:_"}, "false", 0},
		{"every operator", filter{actor: "operator:*"}, "actor LIKE 'operator:%'", 0},
		{"an actor's ending", filter{actor: "*:app"}, "actor = 'service:app'", 0},
		{"no such ending", filter{actor: "*:none"}, "false", 0},
		{"an early dimension", filter{dimension: "system_automated"}, "dimension = 'system_automated'", 0},
		// The day's entries may be read once for each of the five operators.
		{"all three", filter{actor: "operator:*", dimension: "operator_interaction", since: day(5), until: day(6), action: "a.*"},
			"actor LIKE 'operator:%' AND at >= '2030-01-06Z' AND at < '2030-01-07Z'", 6},
	} {
		t.Run(c.name, func(t *testing.T) {
			*sent = nil
			began := time.Now()
			events, err := c.filter.page(t.Context(), db, size)
			if err != nil {
				t.Fatal(err)
			}
			took, read := time.Since(began), sent.explain(t, plain)
			t.Logf("%d rows read in %s", read, took)
			if most := 1000 + c.days**trailRows/90; read > most {
				t.Errorf("%d rows were read, want %d at most", read, most)
			}
			want := pgtest.Value[[]int64](t, database, "SELECT ARRAY(SELECT id FROM customer_audit_events WHERE $1::int > 0 AND "+c.where+" ORDER BY id DESC LIMIT $2)", *trailRows, size)
			if !slices.EqualFunc(events, want, func(e event, id int64) bool { return e.ID == id }) {
				t.Errorf("got %d rows, want %v", len(events), want)
			}
		})
	}
}
