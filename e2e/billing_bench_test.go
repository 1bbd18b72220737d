package e2e

import (
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/stripe"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

// BenchmarkBillingBurst sends 500 events at once, each of which links another customer
// and gives them a role, while one person signs in over and over.
func BenchmarkBillingBurst(b *testing.B) {
	const events = 500
	s := origin.StartStack(b, origin.StackOptions{Identity: "tier pro antlers-pro price_pro"})
	v := s.Site.SignUp(b)
	db, err := pgx.Connect(b.Context(), s.DB)
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = db.Close(b.Context()) }()
	for b.Loop() {
		rows, _ := db.Query(b.Context(), `INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
			SELECT gen_random_uuid(), gen_random_uuid() || '@example.com', 'US', now(), now(), now() FROM generate_series(1, $1) RETURNING id::text`, events)
		ids, err := pgx.CollectRows(rows, pgx.RowTo[string])
		if err != nil {
			b.Fatal(err)
		}
		var burst sync.WaitGroup
		var refused atomic.Int32
		var acknowledged time.Duration
		began := time.Now()
		burst.Go(func() {
			var deliveries sync.WaitGroup
			for _, id := range ids {
				deliveries.Go(func() {
					if !billingDeliver(s, standin.SubscriptionUpdated(0, standin.Subscription("sub_"+id, "cus_"+id, "active", "price_pro").For(id)).String()) {
						refused.Add(1)
					}
				})
			}
			deliveries.Wait()
			acknowledged = time.Since(began)
		})
		var slowest time.Duration
		for granted := 0; granted+int(refused.Load()) < events; time.Sleep(100 * time.Millisecond) {
			signIn := time.Now()
			v.SignIn().OK()
			slowest = max(slowest, time.Since(signIn))
			if err := db.QueryRow(b.Context(), "SELECT count(*) FROM queue_customer_roles WHERE customer_id = ANY ($1::uuid[]) AND source = 'billing'", ids).Scan(&granted); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(time.Since(began).Seconds(), "s-to-apply")
		burst.Wait()
		b.ReportMetric(acknowledged.Seconds(), "s-to-acknowledge")
		b.ReportMetric(float64(refused.Load()), "refused")
		b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest-sign-in")
	}
}

func billingDeliver(s *origin.Stack, event string) bool {
	req, err := http.NewRequest(http.MethodPost, s.URL+billingWebhook, strings.NewReader(event))
	if err != nil {
		return false
	}
	req.Header = s.Site.Header.Clone()
	req.Header.Set("Stripe-Signature", stripe.Sign(origin.StripeSecret, []byte(event), time.Now()))
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return false
	}
	defer func() { _ = resp.Body.Close() }()
	_, _ = io.Copy(io.Discard, resp.Body)
	return resp.StatusCode == http.StatusOK
}
