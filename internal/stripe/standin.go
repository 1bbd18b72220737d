package stripe

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"sync"
	"time"
)

// StandIn plays Stripe for dev and for the tests: the part of its API that Client calls,
// Checkout, the portal and the events. It has Stripe's awkward habits. Checkout makes a new
// customer unless given one and does not stop a second subscription, an idempotency key
// replays a failure, and events come after the redirect.
type StandIn struct {
	// Fault, if set before any request, may delay a call to the API, and fail it with a status other than 0.
	Fault func(*http.Request) int

	key, file string
	mux       *http.ServeMux

	mu      sync.Mutex
	account standInAccount
	replays map[string]*replay
}

// standInAccount is what outlasts a restart.
type standInAccount struct {
	Customers     []*standInCustomer
	Subscriptions []*standInSubscription
	Checkouts     []*standInSession
	Portals       []*standInSession
	Outbox        []*standInEvent
}

type standInCustomer struct {
	ID       string            `json:"id"`
	Email    string            `json:"email"`
	Metadata map[string]string `json:"metadata"`
}

type standInSubscription struct {
	ID                string                   `json:"id"`
	Customer          string                   `json:"customer"`
	Status            string                   `json:"status"`
	Created           int64                    `json:"created,omitempty"`
	CancelAt          int64                    `json:"cancel_at,omitempty"`
	CancelAtPeriodEnd bool                     `json:"cancel_at_period_end"`
	Metadata          map[string]string        `json:"metadata"`
	Items             standInList[standInItem] `json:"items"`
}

type standInItem struct {
	ID    string `json:"id"`
	Price struct {
		ID string `json:"id"`
	} `json:"price"`
	CurrentPeriodStart int64 `json:"current_period_start"`
	CurrentPeriodEnd   int64 `json:"current_period_end"`
}

// standInSession is a session of Checkout or of the portal.
type standInSession struct {
	ID           string `json:"id"`
	Customer     string `json:"customer"`
	URL          string `json:"url,omitempty"`
	Status       string `json:"status,omitempty"`
	Reference    string `json:"client_reference_id,omitempty"`
	Subscription string `json:"subscription,omitempty"`
	ExpiresAt    int64  `json:"expires_at,omitempty"`
	SuccessURL   string `json:"success_url,omitempty"`
	CancelURL    string `json:"cancel_url,omitempty"`
	ReturnURL    string `json:"return_url,omitempty"`

	// Stripe does not show these two.
	Price                string            `json:"stand_in_price,omitempty"`
	SubscriptionMetadata map[string]string `json:"stand_in_metadata,omitempty"`
}

type standInEvent struct {
	Due  time.Time
	Body json.RawMessage
}

// NewStandIn makes a stand-in that accepts an API key. It keeps its objects in a file, unless that is "".
func NewStandIn(key, file string) (*StandIn, error) {
	s := &StandIn{key: key, file: file, mux: http.NewServeMux(), replays: map[string]*replay{}}
	s.mountAPI()
	s.mountPages()
	saved, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(saved, &s.account)
	}
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return s, nil
}

func (s *StandIn) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.mux.ServeHTTP(w, r) }

// change runs fn on the account, and saves it.
func (s *StandIn) change(fn func(*standInAccount)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if fn(&s.account); s.file == "" {
		return nil
	}
	if err := os.WriteFile(s.file+".new", mustJSON(s.account), 0o600); err != nil {
		return err
	}
	return os.Rename(s.file+".new", s.file)
}

// AddCustomer makes a customer known, with no event.
func (s *StandIn) AddCustomer(id string) error {
	return s.change(func(a *standInAccount) {
		if a.customer(id) == nil {
			a.Customers = append(a.Customers, &standInCustomer{ID: id})
		}
	})
}

// AddSubscription makes a subscription and its customer known, with no event. It takes Stripe's JSON.
func (s *StandIn) AddSubscription(object []byte) error {
	subscription := new(standInSubscription)
	if err := json.Unmarshal(object, subscription); err != nil {
		return err
	}
	return errors.Join(s.AddCustomer(subscription.Customer), s.change(func(a *standInAccount) { a.Subscriptions = append(a.Subscriptions, subscription) }))
}

// Counts returns how many customers there are, and how many subscriptions that have not ended.
func (s *StandIn) Counts() (customers, subscriptions int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, subscription := range s.account.Subscriptions {
		if subscription.Status != "canceled" {
			subscriptions++
		}
	}
	return len(s.account.Customers), subscriptions
}

// SendEvents posts each event that is due to a webhook, signed and with any further header,
// until ctx ends. One that is not acknowledged is sent again, after those behind it.
func (s *StandIn) SendEvents(ctx context.Context, url, secret string, header http.Header) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(50 * time.Millisecond):
		}
		s.mu.Lock()
		due := slices.DeleteFunc(slices.Clone(s.account.Outbox), func(e *standInEvent) bool { return e.Due.After(time.Now()) })
		s.mu.Unlock()
		for _, event := range due {
			acknowledged := event.post(ctx, url, secret, header)
			// If this is not saved, the event is repeated after a restart, as Stripe's may be.
			_ = s.change(func(a *standInAccount) {
				event.Due = time.Now().Add(time.Second)
				a.Outbox = slices.DeleteFunc(a.Outbox, func(e *standInEvent) bool { return acknowledged && e == event })
			})
		}
	}
}

func (e *standInEvent) post(ctx context.Context, url, secret string, header http.Header) (acknowledged bool) {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(e.Body))
	if err != nil {
		return false
	}
	maps.Copy(req.Header, header)
	req.Host = cmp.Or(header.Get("Host"), req.Host)
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("Stripe-Signature", Sign(secret, e.Body, time.Now()))
	resp, err := http.DefaultTransport.RoundTrip(req) // a redirect is a failure
	if err != nil {
		return false
	}
	_ = resp.Body.Close()
	return resp.StatusCode/100 == 2
}

// emit queues an event about an object, to be sent after a delay.
func emit[T any](a *standInAccount, delay time.Duration, eventType string, object T) {
	a.Outbox = append(a.Outbox, &standInEvent{time.Now().Add(delay), fmt.Appendf(nil,
		`{"id":%q,"object":"event","type":%q,"created":%d,"livemode":false,"data":{"object":%s}}`, newID("evt"), eventType, time.Now().Unix(), mustJSON(object))})
}

func (a *standInAccount) addCustomer(email string, metadata map[string]string) *standInCustomer {
	customer := &standInCustomer{newID("cus"), email, metadata}
	a.Customers = append(a.Customers, customer)
	emit(a, 0, "customer.created", customer)
	return customer
}

// pay completes a checkout. Its events are sent after a delay.
func (a *standInAccount) pay(checkout *standInSession, delay time.Duration) {
	if checkout.Customer == "" {
		checkout.Customer = a.addCustomer("", nil).ID
	}
	now := time.Now()
	item := standInItem{ID: newID("si"), CurrentPeriodStart: now.Unix(), CurrentPeriodEnd: now.AddDate(1, 0, 0).Unix()}
	item.Price.ID = checkout.Price
	subscription := &standInSubscription{ID: newID("sub"), Customer: checkout.Customer, Status: "active", Created: now.Unix(), Metadata: checkout.SubscriptionMetadata}
	subscription.Items.Data = []standInItem{item}
	a.Subscriptions = append(a.Subscriptions, subscription)
	checkout.Status, checkout.Subscription = SessionComplete, subscription.ID
	emit(a, delay, "checkout.session.completed", checkout)
	emit(a, delay, "customer.subscription.created", subscription)
}

func (a *standInAccount) cancel(subscription *standInSubscription) {
	subscription.Status = "canceled"
	emit(a, 0, "customer.subscription.deleted", subscription)
}

func (a *standInAccount) customer(id string) *standInCustomer {
	return find(a.Customers, func(c *standInCustomer) bool { return c.ID == id })
}

func (a *standInAccount) subscription(id string) *standInSubscription {
	return find(a.Subscriptions, func(s *standInSubscription) bool { return s.ID == id })
}

func (a *standInAccount) checkout(id string) *standInSession {
	checkout := find(a.Checkouts, func(s *standInSession) bool { return s.ID == id })
	if checkout != nil && checkout.Status == SessionOpen && time.Now().Unix() >= checkout.ExpiresAt {
		checkout.Status = SessionExpired
	}
	return checkout
}

func find[T any](objects []*T, wanted func(*T) bool) *T {
	if i := slices.IndexFunc(objects, wanted); i >= 0 {
		return objects[i]
	}
	return nil
}

func newID(prefix string) string { return prefix + "_" + rand.Text() }

func mustJSON[T any](value T) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return encoded
}
