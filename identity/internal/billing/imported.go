package billing

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// ByImport stands in a link's event_id if import made the link. Its source is the API,
// so that no event displaces it.
const ByImport = "import"

// IsStripeCustomerID reports whether an id has the shape of a Stripe customer's.
func IsStripeCustomerID(id string) bool { return stripeCustomerID.MatchString(id) }

// Imported is what a file says of a customer's billing.
type Imported struct {
	Customer uuid.UUID
	// StripeIDs replace those of earlier imports.
	StripeIDs []string
	// Roles stand until the subscriptions of the first Stripe customer are known.
	Roles []string
}

// Analyze renews the statistics on which Import's joins depend. While a large import outgrows
// them, the planner would read every link for each batch.
func Analyze(ctx context.Context, env *api.Env) error {
	_, err := env.DB.Pool.Exec(ctx, "ANALYZE (SKIP_LOCKED) queue_billing_links, queue_billing_mirror")
	return err
}

// Import links many customers, whose rows must be locked, and gives them billing's roles.
// The caller writes the audit rows. All other billing waits from here to the commit.
func Import(ctx context.Context, env *api.Env, tx *store.Tx, all []Imported) error {
	if len(all) == 0 {
		return nil
	}
	now := env.Now()
	links := store.SaveImportedLinksParams{Now: now, EventID: ByImport, Ids: []string{}}
	var customers []uuid.UUID
	for _, one := range all {
		customers = append(customers, one.Customer)
		roles := strings.Join(one.Roles, ",")
		for place, id := range one.StripeIDs {
			links.Ids, links.Customers = append(links.Ids, id), append(links.Customers, one.Customer)
			links.Places, links.Roles = append(links.Places, int32(place)), append(links.Roles, roles) //nolint:gosec // a line holds few
			roles = ""
		}
	}
	if err := tx.Later.LockAllStripeCustomers(ctx); err != nil {
		return err
	}
	ended, err := tx.EndImportedLinks(ctx, store.EndImportedLinksParams{Now: now, Customers: customers, EventID: ByImport, Keep: links.Ids})
	if err != nil {
		return err
	}
	if saved, err := tx.SaveImportedLinks(ctx, links); err != nil {
		return err
	} else if saved < int64(len(links.Ids)) {
		return ErrLinkMoved
	}
	bare, err := json.Marshal(stripe.Customer{})
	if err != nil {
		return err
	}
	if err := tx.PublishImportedLinks(ctx, store.PublishImportedLinksParams{Now: now, Ids: append(ended, links.Ids...), Bare: bare}); err != nil {
		return err
	}
	prices, roles := tierTable(env.Config)
	return tx.SetImportedBillingRoles(ctx, store.SetImportedBillingRolesParams{Customers: customers, Prices: prices, Roles: roles, Kept: keptRoles(env.Config)})
}
