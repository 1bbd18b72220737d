package stripe

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/google/uuid"
	sdk "github.com/stripe/stripe-go/v85"
)

// The statuses of a Checkout session.
const (
	SessionOpen     = "open"
	SessionComplete = "complete"
	SessionExpired  = "expired"
)

// Session is a visit to Checkout or to the portal.
type Session struct {
	ID, Status string
	// URL is where the customer goes. Checkout has one only while it is open.
	URL string
	// Subscription is what a complete checkout made.
	Subscription string
	ExpiresAt    *time.Time
}

// Order is what a customer is about to subscribe to.
type Order struct {
	Customer              uuid.UUID
	StripeCustomer, Price string
	SuccessURL, CancelURL string
}

var errUnreadable = errors.New("the answer of Stripe's API lacks an id, a status or a URL")

// naming is the metadata by which events name our customer.
func naming(customer uuid.UUID) map[string]string {
	return map[string]string{"customer_id": customer.String()}
}

// CreateCustomer makes a Stripe customer for one of ours, and returns its id.
func (c *Client) CreateCustomer(ctx context.Context, idempotencyKey string, customer uuid.UUID, email string) (string, error) {
	body, err := c.call(ctx, request{method: http.MethodPost, path: "/v1/customers", needs: "write customers",
		idempotencyKey: &idempotencyKey, params: &sdk.CustomerCreateParams{Email: &email, Metadata: naming(customer)}})
	if err != nil {
		return "", err
	}
	w, err := read(body)
	if err != nil || w.ID == "" {
		return "", errUnreadable
	}
	return string(w.ID), nil
}

// CreateCheckout opens a Checkout session.
func (c *Client) CreateCheckout(ctx context.Context, order Order) (Session, error) {
	return c.open(ctx, "/v1/checkout/sessions", "write Checkout sessions, and that the price is recurring and active", &sdk.CheckoutSessionCreateParams{
		Mode: new(string(sdk.CheckoutSessionModeSubscription)), Customer: &order.StripeCustomer, ClientReferenceID: new(order.Customer.String()),
		LineItems:        []*sdk.CheckoutSessionCreateLineItemParams{{Price: &order.Price, Quantity: new(int64(1))}},
		SubscriptionData: &sdk.CheckoutSessionCreateSubscriptionDataParams{Metadata: naming(order.Customer)},
		SuccessURL:       &order.SuccessURL, CancelURL: &order.CancelURL,
	})
}

// CreatePortal opens a session of the customer portal.
func (c *Client) CreatePortal(ctx context.Context, stripeCustomer, returnURL string) (Session, error) {
	return c.open(ctx, "/v1/billing_portal/sessions", "write the customer portal, and that the portal's settings are saved in Stripe's Dashboard",
		&sdk.BillingPortalSessionCreateParams{Customer: &stripeCustomer, ReturnURL: &returnURL})
}

func (c *Client) open(ctx context.Context, path, needs string, params sdk.ParamsContainer) (Session, error) {
	session, err := c.session(ctx, request{method: http.MethodPost, path: path, params: params, needs: needs})
	if err == nil && session.URL == "" {
		err = errUnreadable
	}
	return session, err
}

// Checkout returns a Checkout session as it is now. One that Stripe does not know cannot be
// paid, and counts as expired.
func (c *Client) Checkout(ctx context.Context, id string) (Session, error) {
	session, err := c.session(ctx, request{method: http.MethodGet, path: checkoutPath(id), needs: "read Checkout sessions"})
	if errors.Is(err, ErrMissing) {
		return Session{ID: id, Status: SessionExpired}, nil
	} else if err == nil && session.Status == "" {
		err = errUnreadable
	}
	return session, err
}

// CloseCheckout makes sure that a Checkout session can no longer be paid. It returns the
// session, which is complete if the customer was quicker.
func (c *Client) CloseCheckout(ctx context.Context, id string) (Session, error) {
	_, err := c.call(ctx, request{method: http.MethodPost, path: checkoutPath(id) + "/expire", needs: "write Checkout sessions"})
	if !errors.Is(err, ErrRefused) {
		return Session{ID: id, Status: SessionExpired}, err
	}
	// Stripe refuses to expire one that is not open.
	session, unread := c.Checkout(ctx, id)
	if unread == nil && session.Status == SessionOpen {
		return session, err
	}
	return session, unread
}

func checkoutPath(id string) string { return "/v1/checkout/sessions/" + url.PathEscape(id) }

func (c *Client) session(ctx context.Context, r request) (Session, error) {
	body, err := c.call(ctx, r)
	if err != nil {
		return Session{}, err
	}
	var w struct {
		ID           ref    `json:"id"`
		Status       text   `json:"status"`
		URL          text   `json:"url"`
		Subscription ref    `json:"subscription"`
		ExpiresAt    number `json:"expires_at"`
	}
	if json.Unmarshal(body, &w) != nil || w.ID == "" {
		return Session{}, errUnreadable
	}
	// A browser is sent there by a script, which would run a javascript: URL.
	if u, err := url.Parse(string(w.URL)); err != nil || u.Scheme != "https" && u.Scheme != "http" {
		w.URL = ""
	}
	return Session{string(w.ID), string(w.Status), string(w.URL), string(w.Subscription), w.ExpiresAt.time()}, nil
}

// Cancel ends a subscription now, with no refund.
func (c *Client) Cancel(ctx context.Context, subscription string) error {
	_, err := c.call(ctx, request{method: http.MethodDelete, path: "/v1/subscriptions/" + url.PathEscape(subscription), needs: "write subscriptions"})
	return err
}
