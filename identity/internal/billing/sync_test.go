package billing_test

import (
	"encoding/json"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

type copied struct {
	Key, Type, ID string
	Customer      string `json:"customer_id"`
	Removed       bool
	Data          json.RawMessage
}

// follower keeps a copy of the mirror as a service would.
type follower struct {
	cursor  string
	objects map[string]copied
}

func (f *follower) follow(r *rig) {
	r.t.Helper()
	if f.objects == nil {
		f.objects = map[string]copied{}
	}
	for more := true; more; {
		var page struct {
			Changes []copied
			Cursor  string
			More    bool
		}
		r.app.Post(mirrorSync, standin.StripeObject{"cursor": f.cursor, "limit": 3}).OK().Decode(&page)
		for _, change := range page.Changes {
			if f.objects[change.Key] = change; change.Removed {
				delete(f.objects, change.Key)
			}
		}
		f.cursor, more = page.Cursor, page.More
	}
}

func TestSyncShowsChangesAndLinksOnce(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.app.Post(mirrorSync, nil).OK().Has("changes", "[]").Has("cursor", "0")
	r.send(standin.SubscriptionUpdated(1, proSubscription("active")))
	reply := r.app.Post(mirrorSync, nil).OK().Has("changes.0.type", "subscription").Has("changes.0.data.status", "active").Has("changes.0.customer_id", "")
	since := standin.StripeObject{"cursor": reply.Field("cursor")}

	r.send(standin.SubscriptionUpdated(0, proSubscription("trialing")), standin.SubscriptionUpdated(2, proSubscription("active")))
	r.app.Post(mirrorSync, since).OK().Has("changes", "[]").Has("cursor", reply.Field("cursor"))

	id := r.linked("cus_1")
	r.app.Post(mirrorSync, since).OK().Has("changes.#", "2").Has("changes.0.customer_id", id).Has("changes.1.customer_id", id)
}

func TestTheCursorNeverPassesALateCommit(t *testing.T) {
	t.Parallel()
	r := start(t)
	other := r.customer()
	// The write of sub_1 stalls after it has drawn its revision, until the gate opens.
	r.exec(`CREATE TABLE gate ();
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
		$$ BEGIN WHILE NOT EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.01); END LOOP; RETURN NULL; END $$;
		CREATE TRIGGER stall AFTER INSERT ON queue_billing_mirror FOR EACH ROW WHEN (NEW.stripe_id = 'sub_1') EXECUTE FUNCTION stall()`)
	waits := func(event string) bool {
		return r.text("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = $1", event) != "0"
	}
	r.stripe.Post(webhook, standin.SubscriptionUpdated(0, proSubscription("active"))).OK()
	testkit.Eventually(t, "the first write stalls", func() bool { return waits("PgSleep") })
	overtaking := make(chan int, 1)
	go func() { overtaking <- r.put(other, "cus_2").Status }()
	testkit.Eventually(t, "the second write waits or ends", func() bool { return waits("advisory") || len(overtaking) > 0 })

	var f follower
	f.follow(r)
	r.exec("INSERT INTO gate DEFAULT VALUES")
	r.settle()
	<-overtaking
	r.put(other, "cus_2").OK() // in case the first try timed out
	if f.follow(r); len(f.objects) != 2 {
		t.Errorf("the follower has %v, want a subscription and a customer", f.objects)
	}
}
