package standin

import (
	"context"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/internal/stripe"
)

// StripeKey is the key that the stand-in accepts.
const StripeKey = "rk_test_0123456789"

// Stripe runs the stand-in that dev runs, and lets a test watch it and make it fail.
type Stripe struct {
	*stripe.StandIn
	URL string

	t     testing.TB
	mu    sync.Mutex
	calls []string
	fault func(call string) int
}

// StartStripe starts a Stripe that knows the subscriptions and their customers. It sends
// no event until Deliver is called.
func StartStripe(t testing.TB, subscriptions ...StripeObject) *Stripe {
	t.Helper()
	standIn, err := stripe.NewStandIn(StripeKey, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, subscription := range subscriptions {
		if err := standIn.AddSubscription([]byte(subscription.String())); err != nil {
			t.Fatal(err)
		}
	}
	api := &Stripe{StandIn: standIn, t: t}
	standIn.Fault = func(r *http.Request) int {
		call := r.Method + " " + r.URL.Path
		api.mu.Lock()
		api.calls = append(api.calls, call)
		fault := api.fault
		api.mu.Unlock()
		if fault == nil {
			return 0
		}
		return fault(call)
	}
	server := httptest.NewServer(standIn)
	t.Cleanup(server.Close)
	api.URL = server.URL
	return api
}

// Fail has fault see each call, such as "POST /v1/customers", before it is carried out. It
// may wait, and may return a status to fail with. Nil ends that.
func (api *Stripe) Fail(fault func(call string) (status int)) {
	api.mu.Lock()
	defer api.mu.Unlock()
	api.fault = fault
}

// Calls counts the calls that begin with a text, such as "DELETE /v1/subscriptions/".
func (api *Stripe) Calls(start string) int {
	api.mu.Lock()
	defer api.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(api.calls), func(call string) bool { return !strings.HasPrefix(call, start) }))
}

// Asked counts the requests for a subscription.
func (api *Stripe) Asked(id string) int { return api.Calls("GET /v1/subscriptions/" + id) }

// Deliver sends the events so far, and all later ones, to a webhook. The header is added to each.
func (api *Stripe) Deliver(url, secret string, header http.Header) {
	ctx, stop := context.WithCancel(context.Background())
	var sending sync.WaitGroup
	sending.Go(func() { api.SendEvents(ctx, url, secret, header) })
	api.t.Cleanup(func() {
		stop()
		sending.Wait()
	})
}

// Pay presses Pay at a checkout's URL. It returns where the browser is sent, or "" if the
// checkout cannot be paid.
func (api *Stripe) Pay(url string) string {
	recorder := httptest.NewRecorder()
	api.ServeHTTP(recorder, httptest.NewRequest(http.MethodPost, url, nil))
	return recorder.Header().Get("Location")
}
