package store

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/google/uuid"
)

// leaseTime is how long work waits after the node that was doing it has died.
const leaseTime = 15 * time.Second

// ErrLeased means that another node is doing the work.
var ErrLeased = errors.New("another node is doing this work")

// WithLease runs work unless another node is running work of the same name. It holds
// no connection meanwhile. A node that stalls loses its lease and works on, so a lease
// only saves effort: work must still be right if it runs twice at once.
func (db *DB) WithLease(ctx context.Context, name string, work func() error) error {
	lease := TakeLeaseParams{Name: name, Holder: uuid.New(), Seconds: leaseTime.Seconds()}
	taking, cancel := context.WithTimeout(ctx, leaseTime)
	defer cancel()
	if taken, err := db.TakeLease(taking, lease); err != nil {
		return err
	} else if taken == 0 {
		return ErrLeased
	}
	held, release := context.WithCancel(ctx)
	var renewal sync.WaitGroup
	renewal.Go(func() {
		for Pause(held, leaseTime/3) {
			_, _ = db.TakeLease(held, lease)
		}
	})
	defer func() {
		release()
		renewal.Wait()
		// Also when ctx has ended, so that the next node need not wait.
		ending, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = db.EndLease(ending, name, lease.Holder)
	}()
	return work()
}
