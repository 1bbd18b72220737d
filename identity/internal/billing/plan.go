package billing

import (
	"slices"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

type plan struct {
	Tier         string            `json:"tier" jsonschema:"The highest tier held, or free."`
	Subscription *planSubscription `json:"subscription,omitempty" jsonschema:"Absent unless a subscription is known that has not ended."`
	Tiers        []planTier        `json:"tiers" jsonschema:"From lowest to highest, without those that have no price."`
}

type planSubscription struct {
	Status    string     `json:"status" jsonschema:"As Stripe names it."`
	Renews    bool       `json:"renews" jsonschema:"False if it is set to end with its period."`
	PeriodEnd *time.Time `json:"period_end,omitempty"`
}

type planTier struct {
	Name   string   `json:"name"`
	Prices []string `json:"prices"`
	Held   bool     `json:"held" jsonschema:"The session has the tier's role."`
}

// readPlan takes roles from the session, as a gate does, so that a page which waits for
// one does not go on before the gate would let it.
func readPlan(c *api.Call, _ api.Nothing) (plan, error) {
	out := plan{Tier: c.Config.TierOf(c.Session.Roles), Tiers: []planTier{}}
	for _, tier := range c.Config.Tiers {
		if len(tier.Prices) > 0 {
			out.Tiers = append(out.Tiers, planTier{tier.Name, tier.Prices, slices.Contains(c.Session.Roles, tier.Role)})
		}
	}
	open, err := c.DB.OpenSubscriptionsOf(c, c.Session.Subject)
	if len(open) > 0 {
		out.Subscription = &planSubscription{Status: open[0].Status, Renews: open[0].Charges}
		if open[0].PeriodEnd > 0 {
			out.Subscription.PeriodEnd = new(time.Unix(open[0].PeriodEnd, 0).UTC())
		}
	}
	return out, err
}
