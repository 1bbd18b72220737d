package stripe_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	acacia "github.com/stripe/stripe-go/v81"
	latest "github.com/stripe/stripe-go/v85"

	"github.com/queue-origin/queue-origin/internal/stripe"
)

// These tests write payloads with Stripe's own types, so that every name we read is
// checked against theirs. v81 is the last release before basil.

func parse[T any](t *testing.T, eventType latest.EventType, object T) stripe.Event {
	t.Helper()
	raw, err := json.Marshal(object)
	if err != nil {
		t.Fatal(err)
	}
	body, err := json.Marshal(latest.Event{ID: "evt_1", Type: eventType, Created: 60, Livemode: true, Data: &latest.EventData{Raw: raw}})
	if err != nil {
		t.Fatal(err)
	}
	event, err := stripe.ParseEvent(body, time.Now())
	if err != nil || event.ID != "evt_1" || event.Connect || !event.Live || event.Created.Unix() != 60 || event.Customer != "cus_1" {
		t.Fatalf("read %+v, %v", event, err)
	}
	return event
}

func wantData(t *testing.T, want string, events ...stripe.Event) {
	t.Helper()
	for i, event := range events {
		if v, err := event.Version(); err != nil || string(v.Data) != want {
			t.Errorf("payload %d: %v\n got %s\nwant %s", i, err, v.Data, want)
		}
	}
}

func TestSubscriptionShapes(t *testing.T) {
	wantData(t, `{"id":"sub_1","stripe_customer_id":"cus_1","status":"past_due","prices":["price_a","price_b"],`+
		`"current_period_start":"1970-01-01T00:00:01Z","current_period_end":"1970-01-01T00:00:02Z","cancel_at_period_end":true,`+
		`"cancel_at":"1970-01-01T00:00:03Z","canceled_at":"1970-01-01T00:00:04Z","trial_end":"1970-01-01T00:00:05Z","created":"1970-01-01T00:00:06Z"}`,
		parse(t, latest.EventTypeCustomerSubscriptionUpdated, acacia.Subscription{
			ID: "sub_1", Customer: &acacia.Customer{ID: "cus_1"}, Status: acacia.SubscriptionStatusPastDue,
			CurrentPeriodStart: 1, CurrentPeriodEnd: 2, CancelAtPeriodEnd: true, CancelAt: 3, CanceledAt: 4, TrialEnd: 5, Created: 6,
			Items: &acacia.SubscriptionItemList{Data: []*acacia.SubscriptionItem{{Price: &acacia.Price{ID: "price_b"}}, {Plan: &acacia.Plan{ID: "price_a"}}}},
		}),
		parse(t, latest.EventTypeCustomerSubscriptionUpdated, latest.Subscription{
			ID: "sub_1", Customer: &latest.Customer{ID: "cus_1"}, Status: latest.SubscriptionStatusPastDue,
			CancelAtPeriodEnd: true, CancelAt: 3, CanceledAt: 4, TrialEnd: 5, Created: 6,
			Items: &latest.SubscriptionItemList{Data: []*latest.SubscriptionItem{
				{Price: &latest.Price{ID: "price_b"}, CurrentPeriodStart: 1, CurrentPeriodEnd: 9},
				{Price: &latest.Price{ID: "price_a"}, CurrentPeriodStart: 1, CurrentPeriodEnd: 2},
			}},
		}))
}

func TestInvoiceShapes(t *testing.T) {
	wantData(t, `{"id":"in_1","stripe_customer_id":"cus_1","subscription_id":"sub_1","status":"paid","number":"A-1","currency":"usd",`+
		`"total":30,"amount_due":20,"amount_paid":10,"hosted_invoice_url":"https://example.com/i","hosted_invoice_url_expires_at":"1970-01-31T00:00:03Z",`+
		`"period_start":"1970-01-01T00:00:01Z","period_end":"1970-01-01T00:00:02Z","created":"1970-01-01T00:00:03Z"}`,
		parse(t, latest.EventTypeInvoicePaid, acacia.Invoice{
			ID: "in_1", Customer: &acacia.Customer{ID: "cus_1"}, Status: acacia.InvoiceStatusPaid, Number: "A-1", Currency: acacia.CurrencyUSD,
			Total: 30, AmountDue: 20, AmountPaid: 10, HostedInvoiceURL: "https://example.com/i", PeriodStart: 1, PeriodEnd: 2, Created: 3,
			Subscription: &acacia.Subscription{ID: "sub_1"},
		}),
		parse(t, latest.EventTypeInvoicePaid, latest.Invoice{
			ID: "in_1", Customer: &latest.Customer{ID: "cus_1"}, Status: latest.InvoiceStatusPaid, Number: "A-1", Currency: latest.CurrencyUSD,
			Total: 30, AmountDue: 20, AmountPaid: 10, HostedInvoiceURL: "https://example.com/i", PeriodStart: 1, PeriodEnd: 2, Created: 3,
			Parent: &latest.InvoiceParent{SubscriptionDetails: &latest.InvoiceParentSubscriptionDetails{Subscription: &latest.Subscription{ID: "sub_1"}}},
		}))
}

func TestCustomerShapes(t *testing.T) {
	wantData(t, `{"id":"cus_1","email":"a@example.com","name":"A","delinquent":true,"deleted":false}`,
		parse(t, latest.EventTypeCustomerUpdated, acacia.Customer{ID: "cus_1", Email: "a@example.com", Name: "A", Delinquent: true}),
		parse(t, latest.EventTypeCustomerCreated, latest.Customer{ID: "cus_1", Email: "a@example.com", Name: "A", Delinquent: true}))
	wantData(t, `{"id":"cus_1","email":"","name":"","delinquent":false,"deleted":true}`,
		parse(t, latest.EventTypeCustomerDeleted, latest.Customer{ID: "cus_1", Email: "a@example.com"}))
}

func TestShapesThatNameACustomer(t *testing.T) {
	id := uuid.New()
	metadata := map[string]string{"customer_id": id.String()}
	for i, event := range []stripe.Event{
		parse(t, latest.EventTypeCheckoutSessionCompleted, acacia.CheckoutSession{Customer: &acacia.Customer{ID: "cus_1"}, ClientReferenceID: id.String()}),
		parse(t, latest.EventTypeCheckoutSessionAsyncPaymentSucceeded, latest.CheckoutSession{Customer: &latest.Customer{ID: "cus_1"}, ClientReferenceID: id.String()}),
		parse(t, latest.EventTypeCheckoutSessionCompleted, latest.CheckoutSession{Customer: &latest.Customer{ID: "cus_1"}, ClientReferenceID: "cart-7", Metadata: metadata}),
		parse(t, latest.EventTypeCustomerCreated, latest.Customer{ID: "cus_1", Metadata: metadata}),
		parse(t, latest.EventTypeCustomerSubscriptionCreated, latest.Subscription{Customer: &latest.Customer{ID: "cus_1"}, Metadata: metadata}),
	} {
		if event.Named != id || event.Kind == "" {
			t.Errorf("payload %d is a %q that names %s", i, event.Kind, event.Named)
		}
	}
}

func TestShapesThatDateAnInvoiceURL(t *testing.T) {
	const day = 24 * 60 * 60
	for due, want := range map[int64]string{0: "1970-02-01T00:00:00Z", 10 * day: "1970-02-10T00:00:00Z", 365 * day: "1970-05-02T00:00:00Z"} {
		v, err := parse(t, latest.EventTypeInvoiceFinalized, latest.Invoice{
			ID: "in_1", Customer: &latest.Customer{ID: "cus_1"}, HostedInvoiceURL: "https://example.com/i",
			Created: 1, DueDate: due, StatusTransitions: &latest.InvoiceStatusTransitions{FinalizedAt: day},
		}).Version()
		if err != nil || !strings.Contains(string(v.Data), `"hosted_invoice_url_expires_at":"`+want) {
			t.Errorf("due at %d: %v, %s, want %s", due, err, v.Data, want)
		}
	}
}

func TestShapesOfMissingItemsAndOfConnect(t *testing.T) {
	v, err := parse(t, latest.EventTypeCustomerSubscriptionUpdated, latest.Subscription{
		ID: "sub_1", Customer: &latest.Customer{ID: "cus_1"}, Status: latest.SubscriptionStatusActive,
		Items: &latest.SubscriptionItemList{ListMeta: latest.ListMeta{HasMore: true}},
	}).Version()
	if err != nil || !v.LacksItems() {
		t.Errorf("read %+v, %v", v, err)
	}
	body, err := json.Marshal(latest.Event{ID: "evt_1", Account: "acct_1"})
	if err != nil {
		t.Fatal(err)
	}
	if event, err := stripe.ParseEvent(body, time.Now()); err != nil || !event.Connect || event.Account != "acct_1" {
		t.Errorf("read %+v, %v", event, err)
	}
}
