package operator

import (
	"context"
	"maps"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
)

// longestUnsealed is the sealer's lag at which deploy/alerts.yml calls for someone too.
const longestUnsealed = 5 * time.Minute

func mountOverview(r *api.Router) {
	api.Handle(r, operatorRoute(http.MethodGet, "overview", "Read what needs attention and the last 30 days' figures, as far as your permissions go"), readOverview)
	jobs.Every(r.Env.Jobs, countJob{}, jobs.Schedule{Interval: countEvery, Timeout: time.Hour}, func(ctx context.Context) error {
		return countAndSave(ctx, r.Env)
	})
}

type overview struct {
	Attention []attention `json:"attention"`
	CountedAt time.Time   `json:"counted_at,omitzero" jsonschema:"Absent, with no days or tiers, without customers.read or until a large site is first counted. Above 10,000 customers the figures are up to five minutes old."`
	Days      []dayView   `json:"days" jsonschema:"Oldest first, in UTC."`
	Tiers     []tierView  `json:"tiers"`
}

type attention struct {
	Kind  string `json:"kind" jsonschema:"parked_events, failed_webhooks, stuck_mail, chain_faults or unsealed_minutes."`
	Count int64  `json:"count" jsonschema:"0 if all is well."`
}

type dayView struct {
	Day                    string `json:"day"`
	SignUpsBegun           int64  `json:"sign_ups_begun" jsonschema:"A first passkey was made."`
	SignUpsFinished        int64  `json:"sign_ups_finished"`
	SignIns                int64  `json:"sign_ins" jsonschema:"Customers' full sessions, including the one that ends a sign-up."`
	Suspensions            int64  `json:"suspensions"`
	Erasures               int64  `json:"erasures"`
	StoppedAtFirstPasskey  int64  `json:"stopped_at_first_passkey" jsonschema:"Prompts that expired unanswered. One person may leave several."`
	StoppedAtEmail         int64  `json:"stopped_at_email" jsonschema:"Of the sign-ups begun that day, those that have come no further."`
	StoppedAtSecondPasskey int64  `json:"stopped_at_second_passkey"`
	StoppedAtBackupCodes   int64  `json:"stopped_at_backup_codes"`
}

type tierView struct {
	Name      string `json:"name"`
	Customers int64  `json:"customers"`
}

func readOverview(c *api.Call, _ api.Nothing) (out overview, err error) {
	out = overview{Days: []dayView{}, Tiers: []tierView{}}
	if out.Attention, err = needsAttention(c); err != nil || !c.Session.Allows(canReadCustomers, uuid.Nil, c.Now()) {
		return out, err
	}
	now := c.Now()
	f, err := latestFigures(c, now)
	if err != nil || f.countedAt.IsZero() {
		return out, err
	}
	out.CountedAt = f.countedAt
	for d := firstDay(now); !d.After(now); d = d.Add(day) {
		of := func(name audit.Action) int64 { return f.counts[figure{dateOf(d), string(name)}] }
		out.Days = append(out.Days, dayView{
			dateOf(d), of(audit.CustomerRegistered), of(audit.CustomerEnrolled), of(audit.SessionIssued), of(audit.CustomerSuspended), of(audit.CustomerErased),
			of("stopped_at_first_passkey"), of("stopped_at_email"), of("stopped_at_second_passkey"), of("stopped_at_backup_codes"),
		})
	}
	addTier := func(name string) {
		out.Tiers = append(out.Tiers, tierView{name, f.counts[figure{dateOf(f.countedAt), tierPrefix + name}]})
	}
	addTier(freeTier)
	for _, tier := range c.Config.Tiers {
		if tier.Name != freeTier {
			addTier(tier.Name)
		}
	}
	return out, nil
}

func latestFigures(c *api.Call, now time.Time) (figures, error) {
	f, err := savedFigures(c, c.DB.Queries, now)
	if err != nil {
		return f, err
	}
	if quick, err := c.DB.QuickToCount(c, f.openSince(now)); err != nil || !quick {
		return f, err
	}
	counts, err := f.recount(c, c.DB.Queries, c.Config, now)
	maps.Copy(f.counts, counts)
	f.countedAt = now
	return f, err
}

// needsAttention is always current. It reads the gauges that the alerts watch.
func needsAttention(c *api.Call) ([]attention, error) {
	found := []attention{}
	for _, check := range []struct {
		kind, permission string
		read             func() (float64, error)
	}{
		{"parked_events", "billing.read", func() (float64, error) { return c.ReadGauge(c, "queue_origin_billing_events_parked") }},
		{"failed_webhooks", "webhook_events.read", func() (float64, error) { return c.ReadGauge(c, "queue_origin_webhook_failures") }},
		{"stuck_mail", canReadCustomers, func() (float64, error) { return c.Mail.Failing(c) }},
		{"chain_faults", "audit.read", func() (float64, error) { return c.DB.CountChainFaults(c, firstDay(c.Now())) }},
		{"unsealed_minutes", "audit.read", func() (float64, error) {
			seconds, err := c.DB.SealerLag(c)
			if seconds < longestUnsealed.Seconds() {
				return 0, err
			}
			return seconds / 60, err
		}},
	} {
		if !c.Session.Allows(check.permission, uuid.Nil, c.Now()) {
			continue
		}
		count, err := check.read()
		if err != nil {
			return nil, err
		}
		found = append(found, attention{check.kind, int64(count)})
	}
	return found, nil
}
