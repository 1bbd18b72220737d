package session

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// pollCounter counts the reads of the feed.
type pollCounter struct{ atomic.Int64 }

func (n *pollCounter) TraceQueryStart(ctx context.Context, _ *pgx.Conn, query pgx.TraceQueryStartData) context.Context {
	if strings.Contains(query.SQL, "ChangesFrom") {
		n.Add(1)
	}
	return ctx
}

func (*pollCounter) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

func TestABurstOfNotificationsCostsFewPolls(t *testing.T) {
	const burst = 2000
	url, polls := pgtest.URL(t), new(pollCounter)
	settings, err := store.ParseURL(url)
	if err != nil {
		t.Fatal(err)
	}
	settings.ConnConfig.Tracer = polls
	db, err := store.OpenWith(settings, "")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Pool.Close()
	c := NewCache(db, zap.NewNop())
	c.limits.Store(&limits{idle: time.Hour, clock: time.Now})
	defer c.Close()
	if _, err = c.db.Migrate(t.Context(), func(warning string) { t.Error(warning) }); err == nil {
		err = c.Follow(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	testkit.Eventually(t, "the feed to listen", func() bool { return polls.Load() > 1 })

	pgtest.Exec(t, url, "SELECT pg_notify('queue_changes', n::text) FROM generate_series(1, $1::int) n", burst)
	var before int64
	testkit.Eventually(t, "the polls to pause", func() bool {
		now := polls.Load()
		paused := now == before
		before = now
		return paused
	})
	if before > burst/10 {
		t.Errorf("%d notifications cost %d polls", burst, before)
	}
}
