package stripe

import (
	"net/http"
	"slices"
	"strings"
	"time"
)

// standInPageSize is small, so that a few objects need several pages.
const standInPageSize = 2

type standInList[T any] struct {
	Data    []T  `json:"data"`
	HasMore bool `json:"has_more"`
}

// pageOf returns the objects that follow the one with an id, or the first ones.
func pageOf[T any](objects []T, after string, idOf func(T) string) standInList[T] {
	objects = objects[1+slices.IndexFunc(objects, func(object T) bool { return idOf(object) == after }):]
	return standInList[T]{append([]T{}, objects[:min(standInPageSize, len(objects))]...), len(objects) > standInPageSize}
}

func (s *standInSubscription) itemsAfter(id string) standInList[standInItem] {
	return pageOf(s.Items.Data, id, func(item standInItem) string { return item.ID })
}

// shown is the subscription with its first items only.
func (s *standInSubscription) shown() standInSubscription {
	shown := *s
	shown.Items = s.itemsAfter("")
	return shown
}

type standInAnswer struct {
	status int
	body   []byte
}

func answerWith[T any](object T) standInAnswer { return standInAnswer{http.StatusOK, mustJSON(object)} }

func refusal(status int, code, param string) standInAnswer {
	kind := "invalid_request_error"
	if status >= http.StatusInternalServerError {
		kind = "api_error"
	}
	return standInAnswer{status, mustJSON(map[string]map[string]string{"error": {"type": kind, "code": code, "param": param}})}
}

var (
	noSuchObject   = refusal(http.StatusNotFound, "resource_missing", "id")
	noSuchCustomer = refusal(http.StatusBadRequest, "resource_missing", "customer")
)

// replay is the first request with an idempotency key. It has no answer while it runs.
type replay struct {
	request string
	answer  *standInAnswer
}

func (s *StandIn) mountAPI() {
	for pattern, handle := range map[string]func(*standInAccount, *http.Request) standInAnswer{
		"POST /v1/customers":                     (*standInAccount).createCustomer,
		"GET /v1/customers/{id}":                 (*standInAccount).readCustomer,
		"GET /v1/subscriptions":                  (*standInAccount).listSubscriptions,
		"GET /v1/subscriptions/{id}":             (*standInAccount).readOrCancelSubscription,
		"DELETE /v1/subscriptions/{id}":          (*standInAccount).readOrCancelSubscription,
		"GET /v1/subscription_items":             (*standInAccount).listItems,
		"POST /v1/checkout/sessions":             (*standInAccount).createCheckout,
		"GET /v1/checkout/sessions/{id}":         (*standInAccount).readOrExpireCheckout,
		"POST /v1/checkout/sessions/{id}/expire": (*standInAccount).readOrExpireCheckout,
		"POST /v1/billing_portal/sessions":       (*standInAccount).createPortal,
	} {
		s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			answer := refusal(http.StatusUnauthorized, "", "")
			if r.Header.Get("Authorization") == "Bearer "+s.key && r.ParseForm() == nil {
				answer = s.once(r, func() standInAnswer { return s.execute(r, handle) })
			}
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(answer.status)
			_, _ = w.Write(answer.body)
		})
	}
}

func (s *StandIn) execute(r *http.Request, handle func(*standInAccount, *http.Request) standInAnswer) (answer standInAnswer) {
	if s.Fault != nil {
		if status := s.Fault(r); status != 0 {
			return refusal(status, "", "")
		}
	}
	if s.change(func(a *standInAccount) { answer = handle(a, r) }) != nil {
		return refusal(http.StatusInternalServerError, "", "")
	}
	return answer
}

// once gives every POST with the same idempotency key the first one's answer, even a 500.
func (s *StandIn) once(r *http.Request, execute func() standInAnswer) standInAnswer {
	key, request := r.Header.Get("Idempotency-Key"), r.URL.Path+"?"+r.Form.Encode()
	if key == "" || r.Method != http.MethodPost {
		return execute()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch first := s.replays[key]; {
	case first == nil:
	case first.request != request:
		return refusal(http.StatusBadRequest, "", "")
	case first.answer == nil:
		return refusal(http.StatusConflict, "idempotency_key_in_use", "")
	default:
		return *first.answer
	}
	s.replays[key] = &replay{request: request}
	s.mu.Unlock()
	answer := execute()
	s.mu.Lock()
	s.replays[key].answer = &answer
	return answer
}

// hash reads the parameters NAME[KEY].
func hash(r *http.Request, name string) map[string]string {
	pairs := map[string]string{}
	for parameter := range r.Form {
		if key, ok := strings.CutPrefix(parameter, name+"["); ok {
			pairs[strings.TrimSuffix(key, "]")] = r.FormValue(parameter)
		}
	}
	return pairs
}

func (a *standInAccount) createCustomer(r *http.Request) standInAnswer {
	return answerWith(a.addCustomer(r.FormValue("email"), hash(r, "metadata")))
}

func (a *standInAccount) readCustomer(r *http.Request) standInAnswer {
	if customer := a.customer(r.PathValue("id")); customer != nil {
		return answerWith(customer)
	}
	return noSuchObject
}

func (a *standInAccount) listSubscriptions(r *http.Request) standInAnswer {
	if a.customer(r.FormValue("customer")) == nil {
		return noSuchCustomer
	}
	var listed []standInSubscription
	for _, s := range slices.Backward(a.Subscriptions) {
		if s.Customer == r.FormValue("customer") && (s.Status != "canceled" || r.FormValue("status") == "all") {
			listed = append(listed, s.shown())
		}
	}
	return answerWith(pageOf(listed, r.FormValue("starting_after"), func(s standInSubscription) string { return s.ID }))
}

func (a *standInAccount) readOrCancelSubscription(r *http.Request) standInAnswer {
	subscription, cancel := a.subscription(r.PathValue("id")), r.Method == http.MethodDelete
	if subscription == nil || cancel && subscription.Status == "canceled" {
		return noSuchObject
	}
	if cancel {
		a.cancel(subscription)
	}
	return answerWith(subscription.shown())
}

func (a *standInAccount) listItems(r *http.Request) standInAnswer {
	if subscription := a.subscription(r.FormValue("subscription")); subscription != nil {
		return answerWith(subscription.itemsAfter(r.FormValue("starting_after")))
	}
	return noSuchObject
}

func (a *standInAccount) createCheckout(r *http.Request) standInAnswer {
	for _, required := range []string{"mode", "line_items[0][price]", "line_items[0][quantity]", "success_url"} {
		if r.FormValue(required) == "" {
			return refusal(http.StatusBadRequest, "parameter_missing", required)
		}
	}
	if customer := r.FormValue("customer"); customer != "" && a.customer(customer) == nil {
		return noSuchCustomer
	}
	checkout := &standInSession{
		ID: newID("cs_test"), Status: SessionOpen, ExpiresAt: time.Now().Add(24 * time.Hour).Unix(),
		Customer: r.FormValue("customer"), Reference: r.FormValue("client_reference_id"),
		SuccessURL: r.FormValue("success_url"), CancelURL: r.FormValue("cancel_url"),
		Price: r.FormValue("line_items[0][price]"), SubscriptionMetadata: hash(r, "subscription_data[metadata]"),
	}
	a.Checkouts = append(a.Checkouts, checkout)
	return checkout.withURL(r, "/pay/")
}

func (a *standInAccount) readOrExpireCheckout(r *http.Request) standInAnswer {
	checkout := a.checkout(r.PathValue("id"))
	switch {
	case checkout == nil:
		return noSuchObject
	case r.Method != http.MethodPost:
	case checkout.Status != SessionOpen:
		return refusal(http.StatusBadRequest, "", "")
	default:
		checkout.Status = SessionExpired
	}
	if checkout.Status != SessionOpen {
		return answerWith(checkout)
	}
	return checkout.withURL(r, "/pay/")
}

func (a *standInAccount) createPortal(r *http.Request) standInAnswer {
	if a.customer(r.FormValue("customer")) == nil {
		return noSuchCustomer
	}
	portal := &standInSession{ID: newID("bps"), Customer: r.FormValue("customer"), ReturnURL: r.FormValue("return_url")}
	a.Portals = append(a.Portals, portal)
	return portal.withURL(r, "/portal/")
}

// withURL does not store the URL, since the stand-in's port changes when dev restarts.
func (s *standInSession) withURL(r *http.Request, folder string) standInAnswer {
	shown := *s
	shown.URL = "http://" + r.Host + folder + s.ID
	return answerWith(shown)
}
