package billing

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

const (
	// stripeWait is how long a customer waits for Stripe, and for their other tabs, in all.
	stripeWait = 12 * time.Second
	leasePoll  = 200 * time.Millisecond
	// A Checkout session with less time left than this is replaced.
	timeToPay = 30 * time.Minute
	// maxReturnTo keeps the URLs that carry it well within what Stripe takes.
	maxReturnTo = 4000
)

var (
	errStripeDown = &api.Error{Status: http.StatusServiceUnavailable, Code: "stripe_unavailable", RetryAfter: 5 * time.Second,
		Message: "Stripe, our payment provider, is not answering. This has not charged you. Try again in a moment."}
	errStripeRefused = api.Fail(http.StatusServiceUnavailable, "stripe_refused",
		"Stripe, our payment provider, refused this because of a fault on our side. This has not charged you. Contact us if it goes on.")

	// Stripe's rate limit is the whole account's, so one customer must not use it up.
	visitQuota = api.HourlyQuota{Name: "stripe_checkout", Limit: 120}
)

func (b *billing) mountCheckout(r *api.Router) {
	route := func(name, summary string) api.Route {
		return api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/billing/" + name, Access: api.FullSession,
			Timeout: stripeWait + 5*time.Second, Summary: summary}
	}
	api.Handle(r, route("checkout", "Get the URL of Stripe's Checkout, or of its portal for somebody who subscribes already. After 503 stripe_unavailable it is safe to try again"), b.checkout)
	api.Handle(r, route("portal", "Get the URL of Stripe's customer portal. This route and checkout share a limit of 120 calls an hour"), b.portal)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: "/api/v1/billing/plan", Access: api.FullSession,
		Summary: "Read the customer's plan, and the tiers on offer"}, readPlan)
}

type portalRequest struct {
	ReturnTo string `json:"return_to,omitempty" jsonschema:"Where the customer comes back to: a path, or a URL on one of our origins. Anything else means /."`
}

type checkoutRequest struct {
	Price string `json:"price" jsonschema:"A Stripe price that a tier lists. Any other gets 422 invalid_price."`
	portalRequest
}

type destination struct {
	URL    string `json:"url" jsonschema:"Send the browser here. The same order gets the same URL, and another order expires it."`
	Portal bool   `json:"portal" jsonschema:"The URL is the portal's, not Checkout's."`
}

func (b *billing) checkout(c *api.Call, in checkoutRequest) (destination, error) {
	price := strings.TrimSpace(in.Price)
	if !slices.ContainsFunc(c.Config.Tiers, func(tier config.Tier) bool { return slices.Contains(tier.Prices, price) }) {
		return destination{}, api.Invalid("price", "is not one that we offer.")
	}
	return b.sendToStripe(c, price, in.ReturnTo)
}

func (b *billing) portal(c *api.Call, in portalRequest) (destination, error) {
	return b.sendToStripe(c, "", in.ReturnTo)
}

// visit is one request to go to Stripe. It holds no connection and no lock while it waits for Stripe.
type visit struct {
	*api.Call
	billing *billing
	// waiting is the context for calls to Stripe. It ends before the call's own, so that
	// there is always time to record what Stripe did.
	waiting context.Context
	// price is empty for a visit to the portal.
	price            string
	origin, returnTo string
	latest           store.QueueBillingCheckout
}

// sendToStripe runs one of a customer's visits at a time, across all nodes.
func (b *billing) sendToStripe(c *api.Call, price, returnTo string) (destination, error) {
	if err := visitQuota.Use(c, c.DB.Queries, c.Session.SubjectText); err != nil {
		return destination{}, err
	}
	waiting, cancel := context.WithTimeout(c, stripeWait)
	defer cancel()
	v := &visit{Call: c, billing: b, waiting: waiting, price: price, origin: c.Config.OriginAt(c.Request.Host), returnTo: c.Config.ReturnTo(returnTo)}
	if len(url.QueryEscape(v.returnTo)) > maxReturnTo {
		v.returnTo = "/"
	}
	// The clicks of a double click share one answer.
	out, err, _ := b.visits.Do(c.Session.IDText+v.page(""), func() (any, error) {
		for {
			var out destination
			err := c.DB.WithLease(c, leaseOf(c.Session.Subject), func() (err error) {
				out, err = v.run()
				return err
			})
			if !errors.Is(err, store.ErrLeased) {
				return out, err
			}
			if !store.Pause(waiting, leasePoll) {
				return out, errStripeDown
			}
		}
	})
	return out.(destination), err
}

// leaseOf holds no id, since the row of a node that died may outlast the customer.
func leaseOf(customer uuid.UUID) string {
	return fmt.Sprintf("checkout %x", sha256.Sum256(customer[:]))
}

func (v *visit) run() (_ destination, err error) {
	if err := v.billing.awaitImported(v.waiting, v.Session.Subject); err != nil {
		return destination{}, v.failed(err)
	}
	if v.latest, err = v.DB.BeginCheckout(v, v.Session.Subject); err != nil {
		return destination{}, err
	}
	stripeCustomer, subscribes, err := v.findCustomer()
	if err == nil && stripeCustomer == "" {
		stripeCustomer, err = v.createCustomer()
	}
	if err != nil {
		return destination{}, err
	}
	if subscribes || v.price == "" {
		return v.toPortal(stripeCustomer)
	}
	order := stripe.Order{
		Customer: v.Session.Subject, StripeCustomer: stripeCustomer, Price: v.price, SuccessURL: v.page("paid"), CancelURL: v.page("cancelled"),
	}
	hash := sha256.Sum256([]byte(stripeCustomer + " " + order.SuccessURL))
	switch latest, err := v.closeLatest(bytes.Equal(hash[:], v.latest.OrderHash)); {
	case err != nil:
		return destination{}, err
	case latest.Status == stripe.SessionOpen:
		return destination{URL: latest.URL}, nil
	case latest.Status != stripe.SessionExpired:
		// They may have paid since their subscriptions were listed.
		if stands, err := v.stands(latest.Subscription, stripeCustomer); err != nil {
			return destination{}, err
		} else if stands {
			return v.toPortal(stripeCustomer)
		}
	}
	return v.toCheckout(order, hash[:])
}

// page is where Checkout sends the customer back to.
func (v *visit) page(outcome string) string {
	query := url.Values{"outcome": {outcome}, "price": {v.price}, "return_to": {v.returnTo}}
	return v.origin + v.CarryLanguage(v.Config.Path("/auth/checkout")+"?"+query.Encode())
}

// findCustomer returns the Stripe customer that subscribes, or else the latest that Stripe
// knows, or else "". It asks Stripe because a subscription's event may still be on its way.
func (v *visit) findCustomer() (stripeCustomer string, subscribes bool, err error) {
	if mirrored, err := v.DB.OpenSubscriptionsOf(v, v.Session.Subject); err != nil {
		return "", false, err
	} else if len(mirrored) > 0 {
		return mirrored[0].StripeCustomerID, true, nil
	}
	ids, err := v.DB.LiveStripeCustomersOf(v, v.Session.Subject)
	if err != nil {
		return "", false, err
	}
	for _, id := range ids {
		switch listed, err := v.billing.client.Subscriptions(v.waiting, id); {
		case errors.Is(err, stripe.ErrMissing): // as after a move from test mode to live
		case err != nil:
			return "", false, v.failed(err)
		case slices.ContainsFunc(listed, func(s stripe.Version) bool { return !s.Final }):
			return id, true, nil
		case stripeCustomer == "":
			stripeCustomer = id
		}
	}
	return stripeCustomer, false, nil
}

// createCustomer keeps its idempotency key until Stripe has answered, so that a request
// whose answer was lost makes no second customer. It then spends the key, also on a
// failure, which Stripe would replay for a day.
func (v *visit) createCustomer() (string, error) {
	id := v.Session.Subject
	created, err := v.billing.client.CreateCustomer(v.waiting, fmt.Sprintf("queue-origin-customer-%s-%d", id, v.latest.Attempt), id, v.Session.Email)
	if _, final := errors.AsType[stripe.FinalError](err); final {
		return "", errors.Join(v.failed(err), v.DB.SpendCheckoutAttempt(v, id, v.latest.Attempt))
	} else if err != nil {
		return "", v.failed(err)
	}
	return created, v.billing.change(v, audit.Customer, requestLockWait, []uuid.UUID{id}, func(ch *change) error {
		if len(ch.customers) == 0 || len(ch.erasing) > 0 {
			return api.ErrUnauthenticated
		}
		if err := ch.LockStripeCustomers(v, []string{created}); err != nil {
			return err
		}
		if err := ch.SpendCheckoutAttempt(v, id, v.latest.Attempt); err != nil {
			return err
		}
		return ch.link(v, store.SaveBillingLinkParams{StripeCustomerID: created, CustomerID: id, Source: byCheckout, ClaimedAt: v.Now()})
	})
}

// closeLatest expires the customer's latest checkout, so that a forgotten tab cannot pay a
// second time. It leaves it open only if it is for the same order and can be used again.
func (v *visit) closeLatest(sameOrder bool) (session stripe.Session, err error) {
	if v.latest.SessionID == "" {
		return stripe.Session{Status: stripe.SessionExpired}, nil
	}
	if sameOrder {
		session, err = v.billing.client.Checkout(v.waiting, v.latest.SessionID)
		usable := session.URL != "" && (session.ExpiresAt == nil || time.Until(*session.ExpiresAt) > timeToPay)
		if err != nil || session.Status != stripe.SessionOpen || usable {
			return session, v.failed(err)
		}
	}
	session, err = v.billing.client.CloseCheckout(v.waiting, v.latest.SessionID)
	return session, v.failed(err)
}

// stands reports whether the subscription that a checkout made is still the Stripe
// customer's, and has not ended. In doubt it does.
func (v *visit) stands(subscription, stripeCustomer string) (bool, error) {
	if subscription == "" {
		return true, nil
	}
	found, err := v.billing.client.Fetch(v.waiting, stripe.KindSubscription, subscription)
	if errors.Is(err, stripe.ErrMissing) {
		return true, nil
	}
	return !found.Final && found.Customer == stripeCustomer, v.failed(err)
}

// toCheckout gives out a new session's URL only once the session is recorded. If anything
// fails on the way, nobody has the URL, and the session expires by itself.
func (v *visit) toCheckout(order stripe.Order, hash []byte) (destination, error) {
	session, err := v.billing.client.CreateCheckout(v.waiting, order)
	if err != nil {
		return destination{}, v.failed(err)
	}
	return destination{URL: session.URL}, v.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		replaced, err := tx.ReplaceCheckout(v, store.ReplaceCheckoutParams{
			CustomerID: customer.ID, SessionID: session.ID, OrderHash: hash, Replaces: v.latest.SessionID,
		})
		if err != nil {
			return err
		} else if replaced == 0 { // this node stalled, and another took over its lease
			return api.ErrUnavailable
		}
		return audit.Record(v, tx, audit.Event{Action: actionCheckout, Actor: audit.Customer, Customer: customer.ID, Details: audit.Details{"price": order.Price}})
	})
}

func (v *visit) toPortal(stripeCustomer string) (destination, error) {
	back := v.returnTo
	if strings.HasPrefix(back, "/") {
		back = v.origin + back
	}
	// Stripe refuses a URL with a space or a letter that is not escaped.
	session, err := v.billing.client.CreatePortal(v.waiting, stripeCustomer, escapeURL(back))
	if err != nil {
		return destination{}, v.failed(err)
	}
	return destination{URL: session.URL, Portal: true}, v.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		return audit.Record(v, tx, audit.Event{Action: actionPortal, Actor: audit.Customer, Customer: customer.ID})
	})
}

func escapeURL(written string) string {
	var escaped strings.Builder
	for _, r := range written {
		if r <= ' ' || r > '~' {
			escaped.WriteString(url.PathEscape(string(r)))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// failed logs an error of Stripe's, if there is one, and returns what the customer is told.
func (v *visit) failed(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, stripe.ErrRefused):
		v.Log.Error("billing_checkout_failed", zap.Error(err))
		return errStripeRefused
	}
	v.Log.Warn("billing_checkout_failed", zap.Error(err))
	return errStripeDown
}
