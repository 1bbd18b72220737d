package dev

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

const (
	// consolePath is behind Access and not behind a customer's session, so that you can restore yourself.
	consolePath = "/demo/console"
	hooksPath   = "/demo/hooks"
	// demoService is the name in demoToken.
	demoService = "demo"
	eventsShown = 20
)

// console is the demo app's back office. It calls service_admin, and takes webhooks.
type console struct {
	// url is the edge's.
	url, serviceToken, webhookSecret string

	mu     sync.Mutex
	events []heardEvent
}

// heardEvent is a webhook's body.
type heardEvent struct {
	Type      string
	Timestamp time.Time
	Data      json.RawMessage

	id string
}

type consoleView struct {
	Customers []struct{ ID, Email, Status string }
	Events    []heardEvent
}

func (c *console) hear(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(http.MaxBytesReader(w, r.Body, 1<<20)) // a part fails the signature
	event := heardEvent{id: r.Header.Get("Webhook-Id")}
	verifier, err := standardwebhooks.NewWebhook(c.webhookSecret)
	if err != nil || verifier.Verify(body, r.Header) != nil || json.Unmarshal(body, &event) != nil {
		http.Error(w, "This is not a signed webhook.", http.StatusBadRequest)
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.ContainsFunc(c.events, func(heard heardEvent) bool { return heard.id == event.id }) {
		c.events = append([]heardEvent{event}, c.events[:min(len(c.events), eventsShown-1)]...)
	}
}

// heard lists the latest events, newest first.
func (c *console) heard() []heardEvent {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.events
}

// forStaff refuses a request that did not come through Access, or that another site made.
func (c *console) forStaff(handle func(w http.ResponseWriter, r *http.Request, staff string) error) http.Handler {
	return http.NewCrossOriginProtection().Handler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if staff := r.Header.Get("X-Queue-Access-Email"); staff == "" || "http://"+r.Host != c.url {
			http.Error(w, "Open "+c.url+consolePath, http.StatusForbidden)
		} else if err := handle(w, r, staff); err != nil {
			http.Error(w, err.Error(), http.StatusBadGateway)
		}
	}))
}

func (c *console) show(w http.ResponseWriter, r *http.Request, staff string) error {
	body, err := c.call(r.Context(), http.MethodGet, "/customers", staff)
	view := consoleView{Events: c.heard()}
	if err == nil {
		err = json.Unmarshal(body, &view)
	}
	if err == nil {
		render(w, "console.html", view)
	}
	return err
}

func (c *console) act(w http.ResponseWriter, r *http.Request, staff string) error {
	action := "/suspend"
	if r.PostFormValue("action") == "restore" {
		action = "/unsuspend"
	}
	_, err := c.call(r.Context(), http.MethodPost, "/customers/"+url.PathEscape(r.PostFormValue("customer"))+action, staff)
	if err == nil {
		http.Redirect(w, r, consolePath, http.StatusSeeOther)
	}
	return err
}

func (c *console) call(ctx context.Context, method, path, staff string) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, method, c.url+"/api/internal/v1/admin"+path, nil)
	if err != nil {
		return nil, err
	}
	req.Header.Set("Authorization", "Bearer "+c.serviceToken)
	req.Header.Set("On-Behalf-Of", staff)
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err == nil && resp.StatusCode/100 != 2 {
		err = fmt.Errorf("service_admin answered %d %s", resp.StatusCode, body)
	}
	return body, err
}
