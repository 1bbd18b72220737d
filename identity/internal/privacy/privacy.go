// Package privacy exports a customer's data, erases it, and deletes whatever has
// outlived its retention period. Other subjects add their data through a Registry.
package privacy

import (
	"context"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Holder is a subject that keeps data about customers. Each function is optional.
type Holder struct {
	// Name is the key of the subject's part of the export.
	Name string
	// Export returns what is held on the customer, to be written as JSON.
	Export func(ctx context.Context, q *store.Queries, customer uuid.UUID) (any, error)
	// Aliases returns the ids of the customer's Stripe customers. The
	// purge takes them out of audit rows, as it does the address.
	Aliases func(ctx context.Context, q *store.Queries, customer uuid.UUID) ([]string, error)
	// Purge deletes what is held. It runs in the purge's last transaction, with the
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
	links    *auditchain.Chain
	holders  []Holder
	expiries map[string]Expiry
}

// Mount adds the export and erasure routes. The caller runs the Registry's loops.
func Mount(router *api.Router, links *auditchain.Chain) *Registry {
	const (
		me    = "/api/v1/customers/me"
		admin = "/api/v1/admin/customers/{customer_id}"
	)
	r := &Registry{env: router.Env, links: links, expiries: coreExpiries()}
	r.Expire("audit rows", links.Expire)
	r.env.Jobs.OnEachNode(r.RunPurges)
	r.env.Jobs.OnEachNode(r.RunRetention)
	router.Raw(api.Route{Bundle: api.Account, Method: http.MethodGet, Path: me + "/export", Access: api.FullSession, Fresh: true,
		Produces: "application/json", Timeout: exportTimeout, Summary: "Download all that is held on the account"}, r.exportOwn)
	api.Handle(router, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: me, Access: api.FullSession, Fresh: true,
		Status: http.StatusAccepted, Summary: "Erase the account. This cannot be undone"}, eraseOwn)
	router.Raw(api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: admin + "/export", Access: api.OperatorSession, Fresh: true,
		Permission: "customers.export", Produces: "application/json", Timeout: exportTimeout, Summary: "Download all that is held on a customer"}, r.exportForOperator)
	api.Handle(router, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: admin + "/erase", Access: api.OperatorSession, Fresh: true,
		Permission: "customers.erase", Status: http.StatusAccepted, Summary: "Erase a customer. This cannot be undone"}, eraseForOperator)
	return r
}

// changeAsOperator runs a transaction with the row of the path's customer locked.
func changeAsOperator(c *api.Call, fn func(*store.Tx, store.QueueCustomer) error) error {
	id, err := c.PathID("customer_id")
	if err != nil {
		return err
	}
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		row, err := tx.LockCustomer(c, id)
		if store.NoRows(err) {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		return fn(tx, row)
	})
}

// Hold adds a subject's data to export and erasure.
func (r *Registry) Hold(holder Holder) { r.holders = append(r.holders, holder) }

// Expire adds to the retention job. The name is for the log.
func (r *Registry) Expire(name string, expiry Expiry) { r.expiries[name] = expiry }
