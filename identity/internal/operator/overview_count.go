package operator

import (
	"context"
	"slices"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// No request writes a counter. A job counts the latest audit rows and the accounts, and saves
// the figures by day. On a small site the overview also counts them afresh each time.

const (
	day          = 24 * time.Hour
	overviewDays = 30
	countEvery   = 5 * time.Minute
	// tierPrefix and a tier's name make the name of its figure.
	tierPrefix = "tier:"
	freeTier   = "free"
)

var (
	countedActions = []audit.Action{audit.CustomerRegistered, audit.CustomerEnrolled, audit.SessionIssued, audit.CustomerSuspended, audit.CustomerErased}
	// Retention counts those who stop at the first passkey, as it deletes their challenges.
	countedStops = []string{"stopped_at_email", "stopped_at_second_passkey", "stopped_at_backup_codes"}
)

// figure names one count on one day.
type figure struct{ day, name string }

type figures struct {
	counts map[figure]int64
	// countedAt is zero before the first count.
	countedAt time.Time
}

func dateOf(t time.Time) string { return t.UTC().Format(time.DateOnly) }

func firstDay(now time.Time) time.Time { return now.Truncate(day).Add(-(overviewDays - 1) * day) }

func savedFigures(ctx context.Context, q *store.Queries, now time.Time) (figures, error) {
	rows, err := q.DailyCounts(ctx, dateOf(firstDay(now)))
	f := figures{counts: map[figure]int64{}}
	for _, row := range rows {
		f.counts[figure{row.Day, row.Name}] = row.Count
		if row.Name == tierPrefix+freeTier && row.CountedAt.After(f.countedAt) {
			f.countedAt = row.CountedAt
		}
	}
	return f, err
}

// openSince is the first day whose audit rows may have changed since the count. A row bears the
// time at which its transaction began, so it can appear a little later.
func (f figures) openSince(now time.Time) time.Time {
	return slices.MaxFunc([]time.Time{firstDay(now), f.countedAt.Add(-countEvery).Truncate(day)}, time.Time.Compare)
}

// recount returns the figures that may have changed since f was counted, zeros included.
func (f figures) recount(ctx context.Context, q *store.Queries, cfg *config.Config, now time.Time) (map[figure]int64, error) {
	counts := map[figure]int64{}
	zero := func(name string, since time.Time) {
		for d := since; !d.After(now); d = d.Add(day) {
			counts[figure{dateOf(d), name}] = 0
		}
	}
	since := f.openSince(now)
	for _, action := range countedActions {
		zero(string(action), since)
	}
	events, err := q.CountDailyEvents(ctx, since)
	if err != nil {
		return nil, err
	}
	for _, row := range events {
		counts[figure{row.Day, row.Action}] = row.Count
	}

	// A sign-up may be finished days later. After seven it may be purged, so its day's figure then stands.
	if since = now.Truncate(day).Add(-6 * day); f.countedAt.IsZero() {
		since = firstDay(now)
	}
	for _, name := range countedStops {
		zero(name, since)
	}
	stops, err := q.CountUnfinishedSignUps(ctx, int64(cfg.MinPasskeys), since)
	if err != nil {
		return nil, err
	}
	for _, row := range stops {
		counts[figure{row.Day, row.Name}] = row.Count
	}

	names, roles := []string{freeTier}, []string{}
	for _, tier := range slices.Backward(cfg.Tiers) {
		names, roles = append(names, tier.Name), append(roles, tier.Role)
	}
	for _, name := range names {
		zero(tierPrefix+name, now)
	}
	holders, err := q.CountByFirstRole(ctx, roles)
	for _, row := range holders {
		counts[figure{dateOf(now), tierPrefix + names[row.Position]}] += row.Count
	}
	return counts, err
}

type countJob struct{}

func (countJob) Kind() string { return "overview_count" }

func countAndSave(ctx context.Context, env *api.Env) error {
	now := env.Now()
	saved, err := savedFigures(ctx, env.DB.Queries, now)
	if err != nil {
		return err
	}
	counts, err := saved.recount(ctx, env.DB.Queries, env.Config, now)
	if err != nil {
		return err
	}
	rows := store.SaveDailyCountsParams{CountedAt: now}
	for key, count := range counts {
		rows.Days, rows.Names, rows.Counts = append(rows.Days, key.day), append(rows.Names, key.name), append(rows.Counts, count)
	}
	return env.DB.SaveDailyCounts(ctx, rows)
}
