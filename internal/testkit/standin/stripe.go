package standin

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
)

// StripeKey is the key that an API accepts.
const StripeKey = "rk_test_0123456789"

// itemsShown is small, so that a few items need several pages.
const itemsShown = 2

// Stripe stands in for the part of Stripe's API that reads subscriptions.
type Stripe struct {
	URL string

	mu            sync.Mutex
	subscriptions map[string]StripeObject
	asked         map[string]int
}

// StartStripe starts an API that knows the subscriptions, and answers 404 for others.
func StartStripe(t testing.TB, subscriptions ...StripeObject) *Stripe {
	api := &Stripe{subscriptions: map[string]StripeObject{}, asked: map[string]int{}}
	for _, subscription := range subscriptions {
		api.subscriptions[fmt.Sprint(subscription["id"])] = subscription
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /v1/subscriptions/{id}", func(w http.ResponseWriter, r *http.Request) {
		api.mu.Lock()
		api.asked[r.PathValue("id")]++
		api.mu.Unlock()
		api.answer(w, r, r.PathValue("id"), func(subscription StripeObject) StripeObject { return subscription.FirstItems(itemsShown) })
	})
	mux.HandleFunc("GET /v1/subscription_items", func(w http.ResponseWriter, r *http.Request) {
		api.answer(w, r, r.FormValue("subscription"), func(subscription StripeObject) StripeObject {
			items := subscription.items()
			items = items[1+slices.IndexFunc(items, func(item StripeObject) bool { return item["id"] == r.FormValue("starting_after") }):]
			return StripeObject{"object": "list", "data": items[:min(itemsShown, len(items))], "has_more": len(items) > itemsShown}
		})
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	api.URL = server.URL
	return api
}

func (api *Stripe) answer(w http.ResponseWriter, r *http.Request, id string, show func(subscription StripeObject) StripeObject) {
	w.Header().Set("Content-Type", "application/json")
	status, body := http.StatusNotFound, StripeObject{"error": StripeObject{"type": "invalid_request_error", "code": "resource_missing"}}
	if r.Header.Get("Authorization") != "Bearer "+StripeKey {
		status, body = http.StatusUnauthorized, StripeObject{"error": StripeObject{"type": "invalid_request_error"}}
	} else if subscription, ok := api.subscriptions[id]; ok {
		status, body = http.StatusOK, show(subscription)
	}
	w.WriteHeader(status)
	_, _ = fmt.Fprint(w, body)
}

// Asked counts the requests for a subscription.
func (api *Stripe) Asked(id string) int {
	api.mu.Lock()
	defer api.mu.Unlock()
	return api.asked[id]
}
