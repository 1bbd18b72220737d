package billing_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func (s shop) waitForCancellations() {
	s.t.Helper()
	s.exec("UPDATE queue_jobs.river_job SET scheduled_at = now(), state = 'available' WHERE kind = 'billing_cancel' AND state IN ('retryable', 'scheduled')")
	testkit.Eventually(s.t, "no cancellation waits", func() bool { return s.Count("queue_billing_cancellations") == 0 })
}

func TestErasureCancelsSubscriptionsAndTheOpenCheckout(t *testing.T) {
	t.Parallel()
	s := startShop(t, standin.Subscription("sub_b", "cus_bystander", "active", "price_pro"))
	s.linked("cus_bystander")
	s.SignUp(t).Delete(visitor.Me).Want(http.StatusAccepted).Has("cancelling", "false")

	paid, undecided := s.SignUp(t), s.SignUp(t)
	s.api.Pay(checkoutURL(paid, "price_pro")) // its events are held back
	open := checkoutURL(undecided, "price_pro")
	for _, v := range []*visitor.Visitor{paid, undecided} {
		v.Delete(visitor.Me).Want(http.StatusAccepted).Has("cancelling", "true").Has("subscribed", "false")
		if letter := s.Mail.Take(t, v.Email, "being erased"); !strings.Contains(letter.Text, "We are cancelling") || strings.Contains(letter.Text, "go on being charged") {
			t.Errorf("the mail says %q", letter.Text)
		}
	}
	s.waitForCancellations()
	if s.api.Pay(open) != "" {
		t.Error("the checkout could still be paid")
	}
	s.wantAtStripe(3, 1)
	s.wantAudited(paid.ID, "billing.subscription.cancelled", 1)
}

func TestACancellationOutlastsAnOutageAndThePurge(t *testing.T) {
	t.Parallel()
	s := startShop(t, proSubscription("active"))
	v := s.SignUp(t)
	s.send(standin.SubscriptionUpdated(0, proSubscription("active").For(v.ID)))
	s.api.Fail(failing("", 500))
	v.Delete(visitor.Me).Want(http.StatusAccepted)
	s.after(31*day, "queue_customers WHERE id = $1", v.ID)

	// Its quick tries are used up, and it is still not given up.
	testkit.Eventually(t, "the job to pause", func() bool {
		s.exec("UPDATE queue_jobs.river_job SET attempt = 10 WHERE kind = 'billing_cancel' AND state <> 'running'")
		return s.Count("queue_jobs.river_job WHERE kind = 'billing_cancel' AND state = 'scheduled' AND scheduled_at > now() + '4m'") == 1
	})
	testkit.Eventually(t, "the operator to be told", func() bool { return s.gauge("queue_origin_billing_subscriptions_to_cancel") == 1 })
	s.wantAtStripe(1, 1)
	s.api.Fail(nil)
	s.waitForCancellations()
	s.wantAtStripe(1, 0)
	if found := s.traces(v.ID, "cus_1", "sub_1"); len(found) > 0 {
		t.Errorf("the database still holds %q", found)
	}
}

func TestWhatIsPaidAfterErasureIsCancelled(t *testing.T) {
	t.Parallel()
	s := startShop(t)
	v := s.SignUp(t)
	s.put(v.ID, "cus_mistaken").OK()
	s.put(v.ID, "cus_own").OK()
	v.Delete(visitor.Me).Want(http.StatusAccepted)
	s.waitForCancellations()
	pay := func(name, stripeCustomer string, event func(subscription standin.StripeObject) standin.StripeObject, cancelled bool) {
		t.Helper()
		subscription := standin.Subscription("sub_"+name, stripeCustomer, "active", "price_pro")
		if err := s.api.AddSubscription([]byte(subscription.String())); err != nil {
			t.Fatal(err)
		}
		s.send(event(subscription))
		s.waitForCancellations()
		if got := s.api.Calls("DELETE /v1/subscriptions/sub_"+name) > 0; got != cancelled {
			t.Errorf("%s: cancelled is %t", name, got)
		}
	}
	naming := func(customer string) func(standin.StripeObject) standin.StripeObject {
		return func(o standin.StripeObject) standin.StripeObject {
			return standin.SubscriptionUpdated(0, o.For(customer))
		}
	}
	paymentLink := func(o standin.StripeObject) standin.StripeObject {
		return standin.Checkout(0, o["customer"].(string), v.ID)
	}
	s.linked("cus_bystander")

	pay("before_purge", "cus_own", naming(""), true)
	pay("link_before_purge", "cus_new_1", paymentLink, true)
	pay("bystander_1", "cus_bystander", naming(v.ID), false)
	s.after(31*day, "queue_customers WHERE id = $1", v.ID)
	pay("after_purge", "cus_own", naming(""), true)
	pay("link_after_purge", "cus_new_2", paymentLink, true)
	pay("bystander_2", "cus_bystander", naming(v.ID), false)
	pay("mistaken", "cus_mistaken", naming(v.ID), false)
	pay("new_account", "cus_own", naming(s.customer()), false)
	if found := s.traces(v.ID, "cus_own", "cus_new", "sub_after_purge"); len(found) > 0 {
		t.Errorf("the database still holds %q", found)
	}
}

func TestACancellationSparesAStripeCustomerThatHasANewAccount(t *testing.T) {
	t.Parallel()
	s := startShop(t, proSubscription("active"))
	v := s.SignUp(t)
	s.put(v.ID, "cus_1").OK()
	s.api.Fail(failing("", 500))
	v.Delete(visitor.Me).Want(http.StatusAccepted)
	s.app.Delete(customers + v.ID).Want(http.StatusNoContent)
	s.linked("cus_1")
	s.waitForCancellations()
	s.wantAtStripe(1, 1)
}
