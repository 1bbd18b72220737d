package jobs

import (
	"context"
	"time"

	"github.com/riverqueue/river"
)

// Schedule says how often a periodic job runs, and for how long.
type Schedule struct {
	Interval time.Duration
	// Timeout ends a run. Zero means 30 seconds.
	Timeout time.Duration
	// AtEachStart runs the job whenever a node takes a configuration, in place of at each election.
	AtEachStart bool
}

// Every runs work on one node at each interval, and whenever River has elected a leader,
// which takes some seconds after the last one stopped. A run that fails is tried twice more.
// Runs may overlap, so work must be right if it runs twice at once. Call it before Connect.
func Every[T river.JobArgs](q *Queue, job T, schedule Schedule, work func(context.Context) error) {
	river.AddWorker(q.workers, &periodicWorker[T]{timeout: schedule.Timeout, work: work})
	opts := &river.InsertOpts{Queue: upkeep, MaxAttempts: 3}
	q.periodic = append(q.periodic, river.NewPeriodicJob(river.PeriodicInterval(schedule.Interval),
		func() (river.JobArgs, *river.InsertOpts) { return job, opts },
		&river.PeriodicJobOpts{RunOnStart: !schedule.AtEachStart}))
	if schedule.AtEachStart {
		// If the insert fails, the job still runs at the next interval.
		q.OnEachNode(func(ctx context.Context) { _, _ = q.client.Insert(ctx, job, opts) })
	}
}

type periodicWorker[T river.JobArgs] struct {
	river.WorkerDefaults[T]
	timeout time.Duration
	work    func(context.Context) error
}

func (w *periodicWorker[T]) Timeout(*river.Job[T]) time.Duration { return w.timeout }

func (w *periodicWorker[T]) Work(ctx context.Context, _ *river.Job[T]) error { return w.work(ctx) }
