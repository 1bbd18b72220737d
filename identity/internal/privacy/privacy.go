// Package privacy exports a customer's data, erases it, deletes whatever has outlived its
// retention period, and raises the alarm at a breach. tables.go says what personal data there is.
package privacy

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// upkeep runs the purges and applies the retention periods.
type upkeep struct {
	env   *api.Env
	chain *auditchain.Chain
}

// Mount adds the export and erasure routes, and the jobs that purge and expire.
func Mount(router *api.Router, chain *auditchain.Chain) {
	const (
		me    = "/api/v1/customers/me"
		admin = "/api/v1/admin/customers/{customer_id}"
	)
	router.Raw(api.Route{Bundle: api.Account, Method: http.MethodGet, Path: me + "/export", Access: api.FullSession, Fresh: true,
		Produces: "application/json", Timeout: exportTimeout, Summary: "Download all that is held on the account, up to ten times an hour"}, exportOwn)
	api.Handle(router, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: me, Access: api.FullSession, Fresh: true,
		Status: http.StatusAccepted, Summary: "Erase the account. This cannot be undone"}, eraseOwn)
	router.Raw(api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: admin + "/export", Access: api.OperatorSession, Fresh: true,
		Permission: "customers.export", Produces: "application/json", Timeout: exportTimeout, Summary: "Download all that is held on a customer"}, exportForOperator)
	api.Handle(router, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: admin + "/erase", Access: api.OperatorSession, Fresh: true,
		Permission: "customers.erase", Status: http.StatusAccepted, Summary: "Erase a customer. This cannot be undone"}, eraseForOperator)
	(&upkeep{router.Env, chain}).mountJobs()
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
