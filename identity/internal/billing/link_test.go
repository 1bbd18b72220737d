package billing_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func TestEventsBeforeTheLinkApplyAfterIt(t *testing.T) {
	t.Parallel()
	r := start(t)
	for name, link := range map[string]func(id, cus string){
		"put":      func(id, cus string) { r.put(id, cus).OK().Has("tier", "pro") },
		"checkout": func(id, cus string) { r.send(standin.Checkout(0, cus, " "+strings.ToUpper(id))) },
		"customer": func(id, cus string) {
			r.send(standin.StripeEvent("customer.created", 0, standin.StripeObject{"id": cus}.For(id)))
		},
		"subscription": func(id, cus string) {
			r.send(standin.SubscriptionUpdated(0, standin.Subscription("sub_other", cus, "canceled").For(id)))
		},
	} {
		id, cus := r.customer(), "cus_"+name
		r.send(standin.SubscriptionUpdated(0, standin.Subscription("sub_"+name, cus, "active", "price_pro")), standin.StripeEvent("invoice.paid", 0, standin.Invoice("in_"+name, cus, "paid")))
		r.app.Get(customers+id).Refused(404, "not_linked")
		r.app.Get(customers+id+"/invoices").OK().Has("invoices", "[]")
		link(id, cus)
		r.wantRoles(id, pro)
		r.app.Get(customers+id).OK().Has("stripe_customer_id", cus)
		r.app.Get(customers+id+"/invoices").OK().Has("invoices.0.id", "in_"+name).Has("invoices.0.amount_due", "2900")
		r.wantAudited(id, "billing.customer.linked", 1)
	}
}

func TestALinkCannotBeTakenOver(t *testing.T) {
	t.Parallel()
	r := start(t)
	payer, other := r.customer(), r.customer()
	r.send(standin.Checkout(1, "cus_1", payer), standin.SubscriptionUpdated(2, proSubscription("active").For(other)), standin.Checkout(3, "cus_1", other))
	r.put(other, "cus_1").Refused(409, "already_linked")
	r.wantRoles(other)

	// Anybody can put another's id in a payment link.
	r.send(standin.Checkout(4, "cus_2", payer))
	r.wantRoles(payer, pro)
	r.app.Get(customers+payer).OK().Has("stripe_customer_ids", `["cus_2","cus_1"]`)

	r.put(payer, "cus_1").OK().Has("stripe_customer_ids", `["cus_1"]`)
	r.send(standin.Checkout(0, "cus_1", other))
	r.wantRoles(payer, pro)
}

func TestARemovedLinkStaysRemovedUntilANewCheckout(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	r.send(standin.SubscriptionUpdated(0, proSubscription("active")))
	for range 2 {
		r.app.Delete(customers + id).Want(http.StatusNoContent)
	}
	r.wantAudited(id, "billing.customer.unlinked", 1)
	later := time.Now().Unix() - standin.StripeEpoch + 60
	r.send(standin.Checkout(0, "cus_1", id), standin.SubscriptionUpdated(later, proSubscription("active").For(id)))
	r.wantRoles(id)
	r.app.Get(customers+id+"/subscriptions").OK().Has("subscriptions", "[]")
	r.send(standin.Checkout(later, "cus_1", id))
	r.wantRoles(id, pro)
}

func TestRoutesRefuseBadInput(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	for _, bad := range []string{"", "sub_1", "cus_", "cus_\x00", "cus_" + strings.Repeat("x", 300)} {
		r.put(id, bad).Refused(422, "invalid_stripe_customer_id")
	}
	r.app.Get(customers+id).OK().Has("stripe_customer_id", "cus_1")
	for _, nobody := range []string{uuid.NewString(), "nobody"} {
		r.put(nobody, "cus_2").Refused(404, "not_found")
		r.app.Delete(customers+nobody).Refused(404, "not_found")
		r.app.Get(customers+nobody+"/subscriptions").Refused(404, "not_found")
	}
	for _, cursor := range []string{"x", "-1", "999999"} {
		r.app.Post(mirrorSync, standin.StripeObject{"cursor": cursor}).Refused(400, "invalid_cursor")
	}
	r.stripe.Get(customers+id).Refused(401, "invalid_service_token")
	r.stripe.Post(mirrorSync, nil).Refused(401, "invalid_service_token")
	r.app.Post(webhook, standin.Checkout(0, "cus_2", id)).Refused(401, "invalid_signature")
}

func TestListsPage(t *testing.T) {
	t.Parallel()
	r := start(t)
	path := customers + r.linked("cus_1") + "/invoices?limit=2"
	for _, id := range []string{"in_1", "in_2", "in_3"} {
		r.send(standin.StripeEvent("invoice.paid", 0, standin.Invoice(id, "cus_1", "paid")))
	}
	first := r.app.Get(path).OK().Has("invoices.#", "2").Has("invoices.0.id", "in_3")
	r.app.Get(path+"&cursor="+first.Field("cursor")).OK().Has("invoices.#", "1").Has("invoices.0.id", "in_1").Has("cursor", "")
}

func TestAStripeCustomerThatWasDeletedComesLast(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.customer()
	r.send(standin.Checkout(0, "cus_1", id), standin.Checkout(1, "cus_2", id), standin.Checkout(2, "cus_3", id), standin.StripeEvent("customer.deleted", 3, standin.StripeObject{"id": "cus_3"}))
	r.app.Get(customers+id).OK().Has("stripe_customer_id", "cus_2").Has("stripe_customer_ids.1", "cus_1").Has("stripe_customer_ids.2", "cus_3")
}
