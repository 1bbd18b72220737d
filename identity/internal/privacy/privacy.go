// Package privacy exports a customer's data, erases it, and deletes whatever has
// outlived its retention period. Other subjects add their data through a Registry.
package privacy

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Holder is a subject that keeps data about customers. Each function is optional.
type Holder struct {
	// Name is the key of the subject's part of the export.
	Name string
	// Export returns what is held on the customer, to be written as JSON.
	Export func(ctx context.Context, q *store.Queries, customer uuid.UUID) (any, error)
	// Aliases returns other names for the customer, such as their id at a
	// provider. The purge takes them out of audit rows, as it does the address.
	Aliases func(ctx context.Context, q *store.Queries, customer uuid.UUID) ([]string, error)
	// Purge deletes what is held. It runs in the purge's transaction, with the
	// customer's row locked and about to be deleted, so rows that reference it ON
	// DELETE CASCADE need nothing here. Nor do jobs with args.customer_id.
	Purge func(ctx context.Context, tx *store.Tx, customer uuid.UUID) error
}

// Expiry deletes up to limit rows that are past their retention period at now, and
// returns how many. It is called until that is fewer than limit.
type Expiry func(ctx context.Context, q *store.Queries, now time.Time, limit int32) (int64, error)

// Registry knows every Holder and Expiry. Add to it while routes are being mounted.
type Registry struct {
	env      *api.Env
	holders  []Holder
	expiries map[string]Expiry
}

// Mount adds the export and erasure routes, and the retention job.
func Mount(r *api.Router) *Registry {
	return &Registry{env: r.Env, expiries: map[string]Expiry{}}
}

// Hold adds a subject's data to export and erasure.
func (r *Registry) Hold(holder Holder) { r.holders = append(r.holders, holder) }

// Expire adds to the retention job. The name is for the log.
func (r *Registry) Expire(name string, expiry Expiry) { r.expiries[name] = expiry }
