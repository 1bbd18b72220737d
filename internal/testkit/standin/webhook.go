package standin

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// WebhookSecret is the secret with which a WebhookEndpoint checks signatures.
const WebhookSecret = "whsec_c3RhbmQtaW4tc2VjcmV0LTAxMjM0NTY3ODktYWJjZGU=" //nolint:gosec // a test's

// Hang is the status of a WebhookEndpoint that never answers.
const Hang = -1

// WebhookEndpoint is an app's route for our webhooks. A bad signature fails the test.
type WebhookEndpoint struct {
	URL string
	// Status is what it answers: 204 at first.
	Status atomic.Int32

	t     testing.TB
	mu    sync.Mutex
	tries []WebhookTry
}

// WebhookTry is one request to a WebhookEndpoint.
type WebhookTry struct {
	ID, Body string
	Header   http.Header
	Status   int
	Type     string
	Data     struct {
		CustomerID string `json:"customer_id"`
	}
}

// StartWebhookEndpoint starts one.
func StartWebhookEndpoint(t testing.TB) *WebhookEndpoint {
	t.Helper()
	verifier, err := standardwebhooks.NewWebhook(WebhookSecret)
	if err != nil {
		t.Fatal(err)
	}
	e := &WebhookEndpoint{t: t}
	e.Status.Store(http.StatusNoContent)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return // the sender was killed
		}
		try := WebhookTry{ID: r.Header.Get("Webhook-Id"), Body: string(body), Header: r.Header, Status: int(e.Status.Load())}
		if err := verifier.Verify(body, r.Header); err != nil || json.Unmarshal(body, &try) != nil {
			t.Errorf("%s %s is no good webhook: %v: %s", r.Method, r.URL, err, body)
		}
		e.mu.Lock()
		e.tries = append(e.tries, try)
		e.mu.Unlock()
		if try.Status == Hang {
			select {
			case <-r.Context().Done():
			case <-t.Context().Done():
			}
			panic(http.ErrAbortHandler)
		}
		w.Header().Set("Location", "/moved")
		w.WriteHeader(try.Status)
	}))
	t.Cleanup(server.Close)
	e.URL = server.URL
	return e
}

// Tries lists the requests so far.
func (e *WebhookEndpoint) Tries() []WebhookTry {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clip(e.tries)
}

// Await waits for an event about a customer to be answered with a status, and returns the latest.
func (e *WebhookEndpoint) Await(eventType, customer string, status int) (found WebhookTry) {
	e.t.Helper()
	testkit.Eventually(e.t, "the webhook "+eventType, func() bool {
		for _, try := range e.Tries() {
			if try.Type == eventType && try.Data.CustomerID == customer && try.Status == status {
				found = try
			}
		}
		return found.ID != ""
	})
	return found
}
