package billing_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	webhook    = "/api/v1/billing/webhook"
	customers  = "/api/v1/billing/customers/"
	mirrorSync = "/api/internal/billing/mirror-sync"
	pro        = "antlers-pro"
)

// rig is a server with two tiers, and the callers of its billing routes.
type rig struct {
	*identitytest.Server
	t           *testing.T
	pool        *pgxpool.Pool
	stripe, app *visitor.Visitor
}

func start(t *testing.T, change ...func(*identity.Config)) *rig {
	t.Helper()
	return startOn(t, pgtest.URL(t), change...)
}

func startOn(t *testing.T, database string, change ...func(*identity.Config)) *rig {
	t.Helper()
	s := identitytest.StartOn(t, database, append(change, func(c *identity.Config) {
		c.Tiers = []identity.Tier{
			{Name: "founders", Role: "antlers-founders", Prices: []string{"price_founders"}},
			{Name: "pro", Role: pro, Prices: []string{"price_pro", "price_pro_yearly"}},
		}
	})...)
	pool, err := pgxpool.New(t.Context(), database)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	r := &rig{Server: s, t: t, pool: pool, stripe: s.New(t), app: s.AsService(t, "app")}
	r.stripe.Header.Set(identitytest.StripeHeader, "signed")
	return r
}

// text runs a query for one value.
func (r *rig) text(sql string, args ...any) (value string) {
	r.t.Helper()
	if err := r.pool.QueryRow(r.t.Context(), "SELECT coalesce(("+sql+")::text, '')", args...).Scan(&value); err != nil {
		r.t.Fatal(err)
	}
	return value
}

func (r *rig) exec(sql string, args ...any) {
	r.t.Helper()
	if _, err := r.pool.Exec(r.t.Context(), sql, args...); err != nil {
		r.t.Fatal(err)
	}
}

// customer makes an account without the cost of signing up.
func (r *rig) customer() string {
	id := uuid.NewString()
	r.exec(`INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
		VALUES ($1, $2, 'US', now(), now(), now())`, id, visitor.NewAddress())
	return id
}

// linked makes an account that is linked to a Stripe customer.
func (r *rig) linked(stripeCustomer string) string {
	r.t.Helper()
	id := r.customer()
	r.put(id, stripeCustomer).OK()
	return id
}

func (r *rig) put(customer, stripeCustomer string) *visitor.Reply {
	return r.app.Do(http.MethodPut, customers+customer, standin.StripeObject{"stripe_customer_id": stripeCustomer})
}

// send delivers events, and waits until none is pending.
func (r *rig) send(events ...standin.StripeObject) {
	r.t.Helper()
	for _, event := range events {
		r.stripe.Post(webhook, event).OK()
	}
	r.settle()
}

func (r *rig) settle() {
	r.t.Helper()
	testkit.Eventually(r.t, "no event is pending", func() bool {
		return r.text("SELECT count(*) FROM queue_billing_events WHERE state = 'pending'") == "0"
	})
}

func (r *rig) state(event standin.StripeObject) string {
	return r.text("SELECT state FROM queue_billing_events WHERE id = $1", event["id"])
}

// roles lists what billing has granted.
func (r *rig) roles(customer string) string {
	return r.text("SELECT string_agg(role, ' ' ORDER BY role) FROM queue_customer_roles WHERE customer_id = $1 AND source = 'billing'", customer)
}

func (r *rig) wantRoles(customer string, want ...string) {
	r.t.Helper()
	if got := r.roles(customer); got != strings.Join(want, " ") {
		r.t.Fatalf("billing's roles are %q, want %q", got, want)
	}
}

func (r *rig) wantAudited(customer, action string, want int) {
	r.t.Helper()
	if got := r.Audited(customer, action); got != want {
		r.t.Errorf("%d rows of %s, want %d", got, action, want)
	}
}

// proSubscription is Stripe customer cus_1's.
func proSubscription(status string) standin.StripeObject {
	return standin.Subscription("sub_1", "cus_1", status, "price_pro")
}
