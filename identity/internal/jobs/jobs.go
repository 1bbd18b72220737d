// Package jobs runs all background work. Nearly all of it is a job in River, a durable queue
// in PostgreSQL: see Handle and Every. OnEachNode is for the rest.
package jobs

import (
	"context"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// Outbound is the queue for jobs that call a provider, so that one which
	// hangs holds up no other work.
	Outbound = "outbound"
	// upkeep is the queue for periodic jobs, which may be slow. Nodes of the first
	// release do not read it.
	upkeep = "upkeep"

	jobTimeout = 30 * time.Second
	// With the longest wait below, this many attempts last about two days.
	maxAttempts = 600
	longestWait = 5 * time.Minute
	// keepGivenUp is how long a job is kept that will not be tried again.
	keepGivenUp = 7 * 24 * time.Hour
	stopGrace   = 2 * time.Second
)

// Queue inserts jobs and, once started, works them.
type Queue struct {
	log      *zap.Logger
	workers  *river.Workers
	queues   map[string]river.QueueConfig
	periodic []*river.PeriodicJob
	perNode  []func(context.Context)
	db       *store.DB
	// client inserts jobs. Run makes another to work them.
	client *river.Client[pgx.Tx]
}

// New makes a queue with no workers.
func New(log *zap.Logger) *Queue {
	return &Queue{log: log, workers: river.NewWorkers(), queues: map[string]river.QueueConfig{
		river.QueueDefault: {MaxWorkers: 4}, Outbound: {MaxWorkers: 8}, upkeep: {MaxWorkers: 4},
	}}
}

// Handle sets the function that works jobs of one kind. Call it before Connect.
func Handle[T river.JobArgs](q *Queue, work func(context.Context, *river.Job[T]) error) {
	river.AddWorker(q.workers, river.WorkFunc(work))
}

// HandlePatiently is Handle for jobs whose waits between tries may grow to longest.
func HandlePatiently[T river.JobArgs](q *Queue, longest time.Duration, work func(context.Context, *river.Job[T]) error) {
	river.AddWorker(q.workers, patientWorker[T]{river.WorkFunc(work), doubling{longest}})
}

type patientWorker[T river.JobArgs] struct {
	river.Worker[T]
	waits doubling
}

func (w patientWorker[T]) NextRetry(job *river.Job[T]) time.Time {
	return w.waits.NextRetry(job.JobRow)
}

// OnEachNode has every node call task when it starts to work jobs, with a context that ends
// when it stops. It is for work that River cannot do, and the task's comment says why.
func (q *Queue) OnEachNode(task func(context.Context)) {
	q.perNode = append(q.perNode, task)
}

// Connect gives the queue its database. Jobs can be inserted from then on.
func (q *Queue) Connect(db *store.DB) (err error) {
	q.db = db
	q.client, err = q.newClient(context.Background(), false)
	return err
}

func (q *Queue) newClient(run context.Context, pollOnly bool) (*river.Client[pgx.Tx], error) {
	return river.NewClient(riverpgxv5.New(q.db.Pool.Pool), &river.Config{
		PollOnly:     pollOnly,
		Schema:       q.db.JobSchema(),
		Workers:      q.workers,
		PeriodicJobs: q.periodic,
		Queues:       q.queues,
		Logger:       riverLog(run, q.log),
		// Polling is all there is behind PgBouncer.
		FetchPollInterval:           500 * time.Millisecond,
		FetchCooldown:               20 * time.Millisecond,
		FetchOnlyKnownKinds:         true,
		JobTimeout:                  jobTimeout,
		RescueStuckJobsAfter:        jobTimeout + 10*time.Second,
		SoftStopTimeout:             stopGrace,
		MaxAttempts:                 maxAttempts,
		RetryPolicy:                 doubling{longestWait},
		CancelledJobRetentionPeriod: keepGivenUp,
		DiscardedJobRetentionPeriod: keepGivenUp,
		// Despite its name, this is River's only way to set its clock.
		Test: river.TestConfig{Time: nodeClock{}},
	})
}

// nodeClock has the node's clock decide when a job is due. River would otherwise schedule
// and rescue jobs by that clock, and fetch them by the database's.
type nodeClock struct{}

func (nodeClock) Now() time.Time       { return time.Now() }
func (nodeClock) NowOrNil() *time.Time { return new(time.Now()) }

// Insert adds a job that exists only if the transaction commits.
func (q *Queue) Insert(ctx context.Context, tx *store.Tx, args river.JobArgs, opts *river.InsertOpts) error {
	_, err := q.client.InsertTx(ctx, tx.Conn, args, opts)
	return err
}

// Run runs the node's tasks and works jobs until ctx ends. It then gives running jobs a
// moment to finish, and hands the rest back to the queue.
func (q *Queue) Run(ctx context.Context) {
	var tasks sync.WaitGroup
	defer tasks.Wait()
	for _, task := range q.perNode {
		tasks.Go(func() { task(ctx) })
	}
	client, err := q.start(ctx)
	for ; err != nil; client, err = q.start(ctx) {
		if !store.Pause(ctx, time.Second) {
			return
		}
		q.log.Warn("the job queue has not started yet", zap.Error(err))
	}
	<-ctx.Done()
	select {
	case <-client.Stopped():
	case <-time.After(2 * stopGrace):
		q.log.Warn("the job queue is slow to stop; its jobs will be run again")
	}
}

func (q *Queue) start(ctx context.Context) (*river.Client[pgx.Tx], error) {
	limit, err := q.db.Pool.ConnectionLimit(ctx)
	if err != nil {
		return nil, err
	}
	// Listening for new jobs takes a connection for good, which requests need more.
	client, err := q.newClient(ctx, limit > 0 && limit <= q.db.Pool.Config().MaxConns+1)
	if err != nil {
		return nil, err
	}
	return client, client.Start(ctx)
}

// doubling waits 1, 2, 4... seconds. River's own policy reaches 20 minutes by the
// sixth attempt, longer than an email code lives.
type doubling struct{ longest time.Duration }

func (d doubling) NextRetry(job *rivertype.JobRow) time.Time {
	return time.Now().Add(min(time.Second<<min(max(job.Attempt-1, 0), 16), d.longest))
}

// Backlog counts the jobs that are due or waiting for a retry, other than in Lanes.
func (q *Queue) Backlog(ctx context.Context) (float64, error) {
	return q.Count(ctx, "state IN ('available', 'retryable') AND queue IN ('"+river.QueueDefault+"', '"+Outbound+"', '"+upkeep+"')")
}

// Count counts the jobs that meet an SQL condition. The query is not sqlc's, as River's
// tables are not in our migrations.
func (q *Queue) Count(ctx context.Context, condition string) (count float64, err error) {
	err = q.db.Pool.QueryRow(ctx, "SELECT count(*)::float8 FROM "+q.table()+" WHERE "+condition).Scan(&count)
	return count, err
}

func (q *Queue) table() string { return q.db.WithJobSchema(store.JobSchema + ".river_job") }
