package billing

import (
	"errors"
	"math"
	"net/http"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// maxWebhook is no limit in effect: stripe_signature has held the body to its max_body.
const maxWebhook = math.MaxInt32

func (b *billing) mountWebhook(r *api.Router) {
	r.Raw(api.Route{Bundle: api.Billing, Method: http.MethodPost, Path: "/api/v1/billing/webhook", Access: api.StripeSignature,
		Summary: "Store an event from Stripe. 200 means that it is committed, or was seen before. It is refused with 400 wrong_mode, invalid_event or thin_event", Produces: "application/json"}, b.receive)
}

func (b *billing) receive(c *api.Call) error {
	body, err := c.Body(maxWebhook)
	if err != nil {
		return err
	}
	now := c.Now()
	event, err := stripe.ParseEvent(body, now)
	if errors.Is(err, stripe.ErrThinEvent) {
		c.Log.Warn("billing_thin_event", zap.Error(err))
		return api.Fail(http.StatusBadRequest, "thin_event", "The webhook is refused: "+err.Error()+".")
	} else if err != nil {
		return api.Fail(http.StatusBadRequest, "invalid_event", "The webhook is refused: "+err.Error()+".")
	}
	// A live endpoint is also sent the test events of connected accounts, which need no retry.
	if mode := c.Config.Stripe.Mode; mode != "any" && !event.Connect && event.Live != (mode == "live") {
		c.Log.Warn("billing_wrong_mode", zap.String("event_id", event.ID), zap.String("stripe_mode", mode))
		return api.Fail(http.StatusBadRequest, "wrong_mode", "This endpoint takes events of Stripe's "+mode+" mode only.")
	}
	// What will not be read is not kept, since it may be personal.
	if event.Kind == "" || event.Connect {
		body = nil
	}
	if err := b.intake.store(c, c.Env, now, event, body); err != nil {
		return err
	}
	if event.Connect {
		b.reportConnect(event)
	}
	b.wake()
	c.Writer.Header().Set("Content-Type", "application/json")
	_, _ = c.Writer.Write([]byte(`{"received":true}`))
	return nil
}

// reportConnect makes known that an event of a connected account was ignored. The
// account's owner chooses its metadata, and could otherwise link any customer.
func (b *billing) reportConnect(event stripe.Event) {
	b.Metrics.ConnectEvents.Inc()
	b.Log.Warn("billing_connect_event_ignored", zap.String("event_id", event.ID), zap.String("account", event.Account))
}
