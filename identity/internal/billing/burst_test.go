package billing_test

import (
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

// stall holds up inserts into a table, in mid-transaction, until open is called.
func (r *rig) stall(table, when string) (open func()) {
	r.exec(`CREATE TABLE gate ();
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
		$$ BEGIN WHILE NOT EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.01); END LOOP; RETURN NULL; END $$;
		CREATE TRIGGER stall AFTER INSERT ON ` + table + ` FOR EACH ROW WHEN (` + when + `) EXECUTE FUNCTION stall()`)
	return func() { r.exec("INSERT INTO gate DEFAULT VALUES") }
}

func (r *rig) stalled() int {
	return r.Count("pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'")
}

// deliver sends an event as Stripe does, again until it is taken. Any goroutine may call it.
func (r *rig) deliver(node *identitytest.Server, event standin.StripeObject) {
	for range 5 {
		if node.New(r.t).Post(webhook, event, identitytest.StripeHeader, "signed").Status == http.StatusOK {
			return
		}
	}
	r.t.Errorf("%s was never taken", event["id"])
}

func subscriptionOf(n int) standin.StripeObject {
	return standin.Subscription(fmt.Sprint("sub_", n), fmt.Sprint("cus_", n), "active", "price_pro")
}

func TestOneCustomersEventsDoNotWaitForAnothers(t *testing.T) {
	t.Parallel()
	r := start(t)
	slow, free := r.linked("cus_1"), r.linked("cus_2")
	open := r.stall("queue_billing_mirror", "NEW.stripe_id = 'sub_1'")
	r.stripe.Post(webhook, standin.SubscriptionUpdated(0, subscriptionOf(1))).OK()
	testkit.Eventually(t, "the first write stalls", func() bool { return r.stalled() > 0 })
	// More than the worker lists at a time are waiting behind it.
	for second := range int64(110) {
		r.stripe.Post(webhook, standin.SubscriptionUpdated(second, subscriptionOf(1))).OK()
	}
	// So are more customers than it has turns, whose rows somebody has locked.
	for n := 3; n < 8; n++ {
		r.linked(fmt.Sprint("cus_", n))
	}
	release := pgtest.Hold(t, r.DB, "SELECT FROM queue_customers WHERE id NOT IN ('"+slow+"', '"+free+"') FOR UPDATE")
	for n := 7; n >= 2; n-- {
		r.stripe.Post(webhook, standin.SubscriptionUpdated(0, subscriptionOf(n))).OK()
	}
	testkit.Eventually(t, "the last customer has the role", func() bool { return r.roles(free) == pro })
	if n := r.Count("queue_customer_roles WHERE source = 'billing'"); n != 1 {
		t.Errorf("%d customers have the role, so the others were not held up", n)
	}
	open()
	release()
	r.settle()
	if n := r.Count("queue_customer_roles WHERE source = 'billing'"); n != 7 {
		t.Errorf("%d customers have the role in the end, want 7", n)
	}
	if n := r.Count("queue_billing_events WHERE attempts > 1 AND stripe_customer_id <> 'cus_1'"); n > 0 {
		t.Errorf("waiting for a lock cost %d events an attempt", n)
	}
}

func TestABurstLeavesConnectionsForSignIns(t *testing.T) {
	t.Parallel()
	for table, mostHeld := range map[string]int{"queue_billing_events": 1, "queue_billing_mirror": 3} {
		t.Run(table, func(t *testing.T) {
			t.Parallel()
			r := start(t)
			v, open := r.SignUp(t), r.stall(table, "true")
			const events = 40
			var burst sync.WaitGroup
			for n := range events {
				burst.Go(func() { r.deliver(r.Server, standin.SubscriptionUpdated(0, subscriptionOf(n))) })
			}
			testkit.Eventually(t, "the burst stalls", func() bool { return r.stalled() >= mostHeld })
			status, held := v.SignIn().Status, r.stalled()
			open()
			burst.Wait()
			if status != http.StatusOK || held > mostHeld {
				t.Errorf("a sign-in got %d while billing held %d connections", status, held)
			}
			r.settle()
			if n := r.Count("queue_billing_mirror"); n != events {
				t.Errorf("%d subscriptions are mirrored, want %d", n, events)
			}
		})
	}
}

func TestAFollowerMissesNothingOfConcurrentWriters(t *testing.T) {
	t.Parallel()
	r := start(t)
	nodes := []*identitytest.Server{r.Server, r.Another()}
	// Writes linger after they have drawn a revision, so they commit in another order.
	r.exec(`CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(NEW.key % 4 * 0.01); RETURN NULL; END $$;
		CREATE TRIGGER linger AFTER INSERT OR UPDATE ON queue_billing_mirror FOR EACH ROW EXECUTE FUNCTION linger()`)
	const customers = 20
	var writers sync.WaitGroup
	var finished atomic.Int32
	for n := range customers {
		id := r.customer()
		writers.Go(func() {
			defer finished.Add(1)
			for i, event := range []standin.StripeObject{
				standin.SubscriptionUpdated(0, subscriptionOf(n).With("status", "trialing")),
				standin.StripeEvent("invoice.paid", 0, standin.Invoice(fmt.Sprint("in_", n), fmt.Sprint("cus_", n), "paid")),
				standin.Checkout(1, fmt.Sprint("cus_", n), id),
				standin.SubscriptionUpdated(2, subscriptionOf(n)),
			} {
				r.deliver(nodes[(n+i)%2], event)
			}
		})
	}
	var live, late follower
	testkit.Eventually(t, "every event is applied", func() bool {
		live.follow(r)
		return finished.Load() == customers && r.text("SELECT count(*) FROM queue_billing_events WHERE state <> 'applied'") == "0"
	})
	writers.Wait()
	live.follow(r)
	late.follow(r)
	if len(late.objects) != 3*customers || r.Count("queue_customer_roles WHERE source = 'billing'") != customers {
		t.Fatalf("the mirror has %d objects, or a role is missing", len(late.objects))
	}
	for key, want := range late.objects {
		if got := live.objects[key]; got.Customer != want.Customer || string(got.Data) != string(want.Data) {
			t.Errorf("the follower has %q %s, and the mirror %q %s", got.Customer, got.Data, want.Customer, want.Data)
		}
	}
}
