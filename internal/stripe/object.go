package stripe

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Customer is what is mirrored of a Stripe customer.
type Customer struct {
	ID         string `json:"id"`
	Email      string `json:"email"`
	Name       string `json:"name"`
	Delinquent bool   `json:"delinquent"`
	Deleted    bool   `json:"deleted"`
}

// Subscription is what is mirrored of a subscription.
type Subscription struct {
	ID                 string     `json:"id"`
	Customer           string     `json:"stripe_customer_id"`
	Status             string     `json:"status"`
	Prices             []string   `json:"prices"`
	CurrentPeriodStart *time.Time `json:"current_period_start"`
	CurrentPeriodEnd   *time.Time `json:"current_period_end" jsonschema:"If the items renew at different times, the period is the one that ends first."`
	CancelAtPeriodEnd  bool       `json:"cancel_at_period_end"`
	CancelAt           *time.Time `json:"cancel_at"`
	CanceledAt         *time.Time `json:"canceled_at"`
	TrialEnd           *time.Time `json:"trial_end"`
	Created            *time.Time `json:"created"`
}

// Invoice is what is mirrored of an invoice.
type Invoice struct {
	ID           string     `json:"id"`
	Customer     string     `json:"stripe_customer_id"`
	Subscription string     `json:"subscription_id"`
	Status       string     `json:"status" jsonschema:"As Stripe names it. A draft that was deleted has the status deleted."`
	Number       string     `json:"number"`
	Currency     string     `json:"currency"`
	Total        int64      `json:"total" jsonschema:"Amounts are in the currency's smallest unit."`
	AmountDue    int64      `json:"amount_due"`
	AmountPaid   int64      `json:"amount_paid"`
	HostedURL    string     `json:"hosted_invoice_url" jsonschema:"Empty once it has expired. For a new link, read the invoice from Stripe."`
	URLExpiresAt *time.Time `json:"hosted_invoice_url_expires_at,omitempty" jsonschema:"30 days after the due date or else the finalisation, and 120 days at most. If it is absent, the link lasts 30 days from created."`
	PeriodStart  *time.Time `json:"period_start"`
	PeriodEnd    *time.Time `json:"period_end"`
	Created      *time.Time `json:"created"`
}

// wire holds the fields that are read, of all three kinds.
type wire struct {
	ID       ref    `json:"id"`
	Customer ref    `json:"customer"`
	Status   ref    `json:"status"`
	Created  number `json:"created"`
	Deleted  flag   `json:"deleted"`

	Email      text `json:"email"`
	Name       text `json:"name"`
	Delinquent flag `json:"delinquent"`

	item
	Items             itemList `json:"items"`
	CancelAtPeriodEnd flag     `json:"cancel_at_period_end"`
	CancelAt          number   `json:"cancel_at"`
	CanceledAt        number   `json:"canceled_at"`
	TrialEnd          number   `json:"trial_end"`

	Subscription ref `json:"subscription"` // until basil
	Parent       struct {
		Details struct {
			Subscription ref `json:"subscription"`
		} `json:"subscription_details"`
	} `json:"parent"`
	Number      text   `json:"number"`
	Currency    text   `json:"currency"`
	Total       number `json:"total"`
	AmountDue   number `json:"amount_due"`
	AmountPaid  number `json:"amount_paid"`
	HostedURL   text   `json:"hosted_invoice_url"`
	PeriodStart number `json:"period_start"`
	PeriodEnd   number `json:"period_end"`
	DueDate     number `json:"due_date"`
	Transitions struct {
		FinalizedAt number `json:"finalized_at"`
	} `json:"status_transitions"`
}

// itemList is a page of a subscription's items.
type itemList struct {
	Data    []item `json:"data"`
	HasMore flag   `json:"has_more"`
}

// item is a subscription's item. Until basil the period, and the plan of a lone
// item, were on the subscription itself.
type item struct {
	ItemID             ref    `json:"id"`
	Price              ref    `json:"price"`
	Plan               ref    `json:"plan"`
	CurrentPeriodStart number `json:"current_period_start"`
	CurrentPeriodEnd   number `json:"current_period_end"`
}

// read lays JSON objects over one another.
func read(layers ...json.RawMessage) (w wire, err error) {
	for _, layer := range layers {
		err := json.Unmarshal(layer, &w)
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
			return w, fmt.Errorf("the object's %s cannot be a JSON %s", mismatch.Field, mismatch.Value)
		} else if err != nil {
			return w, errors.New("the object is missing, or is not a JSON object")
		}
	}
	return w, nil
}

func (w *wire) mirrored(kind Kind) (json.RawMessage, error) {
	switch {
	case kind == KindSubscription:
		return json.Marshal(w.subscription())
	case kind == KindInvoice:
		return json.Marshal(w.invoice())
	case bool(w.Deleted):
		return json.Marshal(Customer{ID: string(w.ID), Deleted: true})
	}
	return json.Marshal(Customer{ID: string(w.ID), Email: string(w.Email), Name: string(w.Name), Delinquent: bool(w.Delinquent)})
}

func (w *wire) subscription() Subscription {
	items := w.Items.Data
	if len(items) == 0 {
		items = []item{w.item}
	}
	prices, period := []string{}, w.item
	for _, it := range items {
		if price := cmp.Or(it.Price, it.Plan); price != "" {
			prices = append(prices, string(price))
		}
		// Items may renew at different times. The subscription's period is the one that ends first.
		if it.CurrentPeriodEnd != 0 && (period.CurrentPeriodEnd == 0 || it.CurrentPeriodEnd < period.CurrentPeriodEnd) {
			period = it
		}
	}
	slices.Sort(prices)
	return Subscription{
		ID: string(w.ID), Customer: string(w.Customer), Status: string(w.Status), Prices: slices.Compact(prices),
		CurrentPeriodStart: period.CurrentPeriodStart.time(), CurrentPeriodEnd: period.CurrentPeriodEnd.time(),
		CancelAtPeriodEnd: bool(w.CancelAtPeriodEnd), CancelAt: w.CancelAt.time(), CanceledAt: w.CanceledAt.time(),
		TrialEnd: w.TrialEnd.time(), Created: w.Created.time(),
	}
}

func (w *wire) invoice() Invoice {
	return Invoice{
		ID: string(w.ID), Customer: string(w.Customer), Subscription: string(cmp.Or(w.Parent.Details.Subscription, w.Subscription)),
		Status: string(w.Status), Number: string(w.Number), Currency: string(w.Currency),
		Total: int64(w.Total), AmountDue: int64(w.AmountDue), AmountPaid: int64(w.AmountPaid), HostedURL: string(w.HostedURL),
		PeriodStart: w.PeriodStart.time(), PeriodEnd: w.PeriodEnd.time(), Created: w.Created.time(), URLExpiresAt: w.urlExpiry(),
	}
}

// urlExpiry follows Stripe's rule: an invoice's link lasts until 30 days after the due
// date or, with none, after the invoice was finalized, and never longer than 120 days.
func (w *wire) urlExpiry() *time.Time {
	const day = 24 * 60 * 60
	issued := cmp.Or(w.Transitions.FinalizedAt, w.Created, w.DueDate)
	if w.HostedURL == "" || issued == 0 {
		return nil
	}
	return min(cmp.Or(w.DueDate, issued)+30*day, issued+120*day).time()
}
