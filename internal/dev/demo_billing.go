package dev

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/internal/stripe"
)

// demoBilling lets the app play Stripe's part, and send the origin sample events.
type demoBilling struct {
	// URL is the edge's.
	URL           string
	WebhookSecret string
	ServiceToken  string
}

// action is what a button does for the customer who is signed in.
type action func(ctx context.Context, customer string) error

func (do action) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	customer := r.Header.Get("X-Queue-Subject")
	if customer == "" {
		http.Error(w, "Sign in first.", http.StatusUnauthorized)
		return
	}
	if err := do(r.Context(), customer); err != nil {
		http.Error(w, "The sample event failed: "+err.Error(), http.StatusBadGateway)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

// subscribe makes a new subscription each time, as a cancelled one never returns.
func (b demoBilling) subscribe(ctx context.Context, customer string) error {
	return b.send(ctx, "created", "sub_dev_"+rand.Text(), "active", customer)
}

func (b demoBilling) cancel(ctx context.Context, customer string) error {
	body, err := b.call(ctx, http.MethodGet, "/api/v1/billing/customers/"+customer+"/subscriptions", nil, "X-Queue-Service-Token", b.ServiceToken)
	if err != nil {
		return err
	}
	var list struct{ Subscriptions []struct{ ID, Status string } }
	if err := json.Unmarshal(body, &list); err != nil {
		return err
	}
	for _, subscription := range list.Subscriptions {
		if subscription.Status != "canceled" {
			if err := b.send(ctx, "deleted", subscription.ID, "canceled", customer); err != nil {
				return err
			}
		}
	}
	return nil
}

// sampleEvent has the price that Caddyfile.tmpl gives the tier pro.
const sampleEvent = `{"id":%q,"object":"event","type":%q,"created":%d,"livemode":false,"data":{"object":{
"id":%q,"object":"subscription","status":%q,"customer":%q,"metadata":{"customer_id":%q},
"items":{"data":[{"price":{"id":"price_dev_pro"},"current_period_start":%[3]d,"current_period_end":%[8]d}]}}}}`

func (b demoBilling) send(ctx context.Context, change, subscription, status, customer string) error {
	now := time.Now()
	event := fmt.Appendf(nil, sampleEvent, "evt_dev_"+rand.Text(), "customer.subscription."+change, now.Unix(),
		subscription, status, "cus_dev_"+strings.ReplaceAll(customer, "-", ""), customer, now.AddDate(0, 1, 0).Unix())
	_, err := b.call(ctx, http.MethodPost, "/api/v1/billing/webhook", event, "Stripe-Signature", stripe.Sign(b.WebhookSecret, event, now))
	return err
}

func (b demoBilling) call(ctx context.Context, method, path string, body []byte, header, credential string) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, method, b.URL+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header.Set(header, credential)
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	if err == nil && resp.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s answered %d %s", path, resp.StatusCode, reply)
	}
	return reply, err
}
