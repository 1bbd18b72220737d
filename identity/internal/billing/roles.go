package billing

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const reconcileEvery = time.Minute

// keptRoles are those of the tiers that have no prices, most likely because a variable
// is unset on this node. It cannot tell who pays for them, so it withdraws none.
func keptRoles(cfg *config.Config) []string {
	roles := []string{}
	for _, tier := range cfg.Tiers {
		if len(tier.Prices) == 0 {
			roles = append(roles, tier.Role)
		}
	}
	return roles
}

// tierTable lists each price beside the role that it earns.
func tierTable(cfg *config.Config) (prices, roles []string) {
	for _, tier := range cfg.Tiers {
		for _, price := range tier.Prices {
			prices, roles = append(prices, price), append(roles, tier.Role)
		}
	}
	return prices, roles
}

// setRoles makes billing's grants to a customer those that their subscriptions earn, and
// those that stand since an import.
func (ch *change) setRoles(ctx context.Context, id uuid.UUID) error {
	prices, err := ch.EntitledPrices(ctx, id)
	if err != nil {
		return err
	}
	held, err := ch.BillingRoles(ctx, id)
	if err != nil {
		return err
	}
	standing, err := ch.StandingRoles(ctx, id)
	if err != nil {
		return err
	}
	kept := keptRoles(ch.billing.Config)
	due := slices.DeleteFunc(slices.Clone(held), func(role string) bool { return !slices.Contains(kept, role) })
	for _, tier := range ch.billing.Config.Tiers {
		if slices.Contains(standing, tier.Role) || slices.ContainsFunc(tier.Prices, func(price string) bool { return slices.Contains(prices, price) }) {
			due = append(due, tier.Role)
		}
	}
	for _, role := range slices.Concat(due, held) {
		act := account.GrantRole
		if !slices.Contains(due, role) {
			act = account.RevokeRole
		} else if slices.Contains(held, role) {
			continue
		}
		if _, err := act(ctx, ch.Tx, account.RoleChange{
			Customer: id, Role: role, Source: account.ByBilling, Actor: ch.actor, Details: ch.details(audit.Details{}),
		}); err != nil {
			return err
		}
	}
	return nil
}

// adoptTiers puts a new tier table into effect. Each node runs it once, since a job might
// be taken by a node that still has the old table.
func (b *billing) adoptTiers(ctx context.Context) {
	for _, tier := range b.Config.Tiers {
		if len(tier.Prices) == 0 {
			b.Log.Warn("billing_tier_has_no_prices", zap.String("tier", tier.Name), zap.String("role", tier.Role),
				zap.String("fix", "this node neither grants nor withdraws the role for this tier; list its Stripe prices, or remove the tier line"))
		}
	}
	_ = b.reconcile(ctx) // it logs a failure, and the job tries again
}

// reconcileArgs is the job of keeping roles true to the tier table.
type reconcileArgs struct{}

func (reconcileArgs) Kind() string { return "billing_reconcile" }

func (b *billing) reconcile(ctx context.Context) (err error) {
	defer func() {
		if err != nil && ctx.Err() == nil {
			b.Log.Warn("billing_roles_not_reconciled", zap.Error(err))
		}
	}()
	prices, roles := tierTable(b.Config)
	listing, cancel := context.WithTimeout(ctx, reconcileEvery)
	defer cancel()
	ids, err := b.DB.CustomersWithWrongBillingRoles(listing, store.CustomersWithWrongBillingRolesParams{Prices: prices, Roles: roles, Kept: keptRoles(b.Config)})
	if err != nil || len(ids) == 0 {
		return err
	}
	b.Log.Info("billing_roles_reconciling", zap.Int("customers", len(ids)))
	for _, id := range ids {
		attempt, cancel := context.WithTimeout(ctx, workTimeout)
		// One customer's failure must not keep the rest waiting.
		err = cmp.Or(err, b.change(attempt, audit.System, requestLockWait, []uuid.UUID{id}, func(*change) error { return nil }))
		cancel()
	}
	return err
}
