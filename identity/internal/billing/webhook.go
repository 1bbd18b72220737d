package billing

import (
	"math"
	"net/http"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/billing/internal/stripe"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// maxWebhook is no limit in effect: stripe_signature has held the body to its max_body.
const maxWebhook = math.MaxInt32

func (b *Billing) mountWebhook(r *api.Router) {
	r.Raw(api.Route{Bundle: api.Billing, Method: http.MethodPost, Path: "/api/v1/billing/webhook", Access: api.StripeSignature,
		Summary: "Store an event from Stripe", Produces: "application/json"}, b.receive)
}

func (b *Billing) receive(c *api.Call) error {
	body, err := c.Body(maxWebhook)
	if err != nil {
		return err
	}
	now := c.Now()
	event, err := stripe.ParseEvent(body, now)
	if err != nil {
		return api.Fail(http.StatusBadRequest, "invalid_event", "The webhook is refused: "+err.Error()+".")
	}
	if mode := c.Config.Stripe.Mode; mode != "any" && event.Live != (mode == "live") {
		c.Log.Warn("billing_wrong_mode", zap.String("event_id", event.ID), zap.String("stripe_mode", mode))
		return api.Fail(http.StatusBadRequest, "wrong_mode", "This endpoint takes events of Stripe's "+mode+" mode only.")
	}
	// What will not be read is not kept, since it may be personal.
	row := store.InsertBillingEventParams{ID: event.ID, Type: event.Type, State: ignored, ReceivedAt: now}
	if event.Kind != "" {
		if erased, err := c.DB.BillingErased(c, event.Customer); err != nil {
			return err
		} else if !erased {
			row.State, row.Payload = pending, body
			if event.Customer != "" {
				row.StripeCustomerID = &event.Customer
			}
			if event.Named != uuid.Nil {
				row.NamedCustomer = &event.Named
			}
		}
	}
	if err := c.DB.InsertBillingEvent(c, row); err != nil {
		return err
	}
	b.wake()
	c.Writer.Header().Set("Content-Type", "application/json")
	_, _ = c.Writer.Write([]byte(`{"received":true}`))
	return nil
}
