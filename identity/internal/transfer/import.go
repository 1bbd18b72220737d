// Package transfer imports customers from a file, and exports them to one.
//
// An import reads the file once, into a spool. It then goes over the customers twice, a batch at
// a time: first to find the invalid ones, and then to write. Each batch is judged again in the
// short transaction that writes it, so live nodes go on working, and a run may stop anywhere.
package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// batchTries is how often a batch gives way to a live node that got there first.
const batchTries = 20

var errOvertaken = errors.New("an account was purged meanwhile")

// Options say how to import.
type Options struct {
	// DryRun counts what would happen, and writes nothing.
	DryRun bool
	// SkipInvalid writes the valid rows even if others are not.
	SkipInvalid bool
	// Problem, if set, is called for each invalid row, in the order of the file.
	Problem func(line int, cause string)
	// Progress, if set, is called after each batch of the steps Checking and Importing.
	Progress func(step string, done, total int64)
}

// Problem is why a row is invalid.
type Problem struct {
	Line  int
	Cause string
}

// Report counts a file's customers. Each is created, updated, unchanged or invalid.
type Report struct {
	Created   int `json:"created"`
	Updated   int `json:"updated"`
	Unchanged int `json:"unchanged"`
	Invalid   int `json:"invalid"`
	// Moved and Erased are unchanged whatever the file says. The first have signed in here.
	Moved  int `json:"moved"`
	Erased int `json:"erased"`
	// WithoutPasskey and Unverified count among the other valid ones.
	WithoutPasskey int `json:"without_passkey"`
	Unverified     int `json:"unverified"`
	// Notes are sentences on what stands in the way, and on how the file was read.
	Notes []string `json:"-"`
}

// Importer imports files into one installation. Set its options, and then call Import.
type Importer struct {
	Options
	env *api.Env
}

// NewImporter returns an Importer whose options are all unset.
func NewImporter(env *api.Env) *Importer { return &Importer{env: env} }

// run is one import.
type run struct {
	*Importer
	id    uuid.UUID
	spool *spool

	// The rest begins afresh with each pass.
	tally
	// taken holds, by hash, the line that has each key which the file may repeat.
	taken map[uint64]int
}

// Import reads JSON Lines or CSV. Unless SkipInvalid is set it writes nothing if a row is invalid,
// and the report then counts none as created or updated. After an error, the report counts what was written.
func (i *Importer) Import(ctx context.Context, file io.Reader) (report Report, err error) {
	r := &run{Importer: i, id: uuid.New()}
	if r.spool, err = newSpool(); err != nil {
		return report, err
	}
	defer r.spool.close()
	in := &reader{}
	in.each = func(rec *record) error { return cmp.Or(ctx.Err(), r.spool.add(rec, in.parse(r.env, rec))) }
	if err := cmp.Or(in.read(file), r.spool.finish()); err != nil {
		return report, err
	}
	if r.DryRun || !r.SkipInvalid {
		err = r.pass(ctx, "Checking", false)
	}
	switch {
	case r.DryRun:
	case err != nil, r.Invalid > 0:
		r.Created, r.Updated = 0, 0
	default:
		if err = r.pass(ctx, "Importing", true); err == nil && r.linked > 0 {
			err = billing.FetchImportedSoon(ctx, r.env)
		}
	}
	return r.report(in), err
}

// pass judges every customer, and with write, saves the valid ones.
func (r *run) pass(ctx context.Context, step string, write bool) error {
	r.tally, r.taken = tally{}, map[uint64]int{}
	done, analyzeAt := 0, batchCustomers
	return r.spool.batches(func(batch []*customer) error {
		verdicts, err := r.settle(ctx, batch, write)
		for tries := 1; lostRace(err) && tries < batchTries && store.Pause(ctx, time.Duration(tries)*50*time.Millisecond); tries++ {
			verdicts, err = r.settle(ctx, batch, write)
		}
		if err != nil {
			return fmt.Errorf("at line %d: %w", batch[0].Line, err)
		}
		for i, v := range verdicts {
			if r.count(r.env.Config, batch[i], v); v.problem != nil && r.Problem != nil {
				r.Problem(v.problem.Line, v.problem.Cause)
			}
		}
		if done += len(batch); r.Progress != nil {
			r.Progress(step, int64(done), int64(len(r.spool.firsts)))
		}
		if write && r.linked >= analyzeAt {
			analyzeAt *= 4
			return billing.Analyze(ctx, r.env)
		}
		return nil
	})
}

func lostRace(err error) bool {
	return store.Duplicate(err) || store.LockTimedOut(err) || errors.Is(err, billing.ErrLinkMoved) || errors.Is(err, errOvertaken)
}

// settle is one batch's transaction.
func (r *run) settle(ctx context.Context, batch []*customer, write bool) (verdicts []verdict, err error) {
	err = r.env.DB.Tx(ctx, func(tx *store.Tx) error {
		if write {
			// It gives up on a lock before the server would look for a deadlock, so that it is never a sign-in that loses.
			if err := cmp.Or(tx.Later.BeginImportBatch(ctx), tx.Later.WaitBrieflyForLocks(ctx)); err != nil {
				return err
			}
		}
		// The tables grow faster than their statistics, and a scan for each batch would take time with the square of the file.
		if err := tx.Later.AvoidScans(ctx); err != nil {
			return err
		}
		k, err := r.look(ctx, tx.Queries, batch, write)
		if err != nil {
			return err
		}
		now := r.env.Now().UTC().Truncate(time.Microsecond) // as it is stored
		for _, c := range batch {
			verdicts = append(verdicts, r.judge(k, c, now))
		}
		if !write {
			return nil
		}
		return r.write(ctx, tx, verdicts)
	})
	return verdicts, err
}

type outcome int

const (
	invalid outcome = iota
	created
	updated
	unchanged
	moved
	erased
)

// verdict is what becomes of a row. Only one that is created or updated has after, and only the latter has before.
type verdict struct {
	outcome       outcome
	problem       *Problem
	before, after *imported
}

func (r *run) judge(k *known, c *customer, now time.Time) (v verdict) {
	if c.Problem != "" {
		return verdict{problem: &Problem{c.Line, c.Problem}}
	} else if v.problem = r.repeated(c); v.problem != nil {
		return v
	}
	h := k.match(c)
	switch {
	case h == nil:
		gone, problem := k.erased(c)
		if gone {
			return verdict{outcome: erased}
		}
		fresh := blank(c, now)
		v = verdict{outcome: created, problem: cmp.Or(problem, k.conflict(c, fresh.ID)), after: fresh.replaced(c, now)}
	case h.EraseRequestedAt != nil:
		return verdict{outcome: erased}
	case !h.replaceable():
		v.outcome = moved
	default:
		v = verdict{outcome: updated, problem: k.conflict(c, h.ID), before: h.imported(), after: h.replaced(c, now)}
		if v.before.equal(v.after) {
			v = verdict{outcome: unchanged, problem: v.problem}
		}
	}
	if v.problem != nil {
		return verdict{problem: v.problem}
	}
	r.take(c, h)
	return v
}
