package stripe

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

const (
	maxReply = 4 << 20
	// maxItemPages is far more than Stripe allows a subscription, and ends a list that never does.
	maxItemPages = 20
)

// ErrRefused marks an answer that asking again would not change.
var ErrRefused = errors.New("refused by Stripe's API")

// Client reads objects from Stripe's API.
type Client struct {
	key, url string
	http     http.Client
}

// NewClient makes a client for the API at a URL with no final slash.
func NewClient(key, apiURL string) *Client {
	return &Client{key: key, url: apiURL, http: http.Client{
		Timeout: 10 * time.Second,
		// A redirect could carry the key elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// Fetch returns an object as it is now. Its errors are logged, so they hold neither
// the id nor Stripe's own message, which may quote the key.
func (c *Client) Fetch(ctx context.Context, kind Kind, id string) (Version, error) {
	body, err := c.get(ctx, kind, "/v1/"+string(kind)+"s/"+url.PathEscape(id))
	if err != nil {
		return Version{}, err
	}
	w, err := read(body)
	if err != nil || string(w.ID) != id {
		return Version{}, fmt.Errorf("the answer of Stripe's API is not the %s that was asked for", kind)
	}
	if kind == KindSubscription && w.Items.HasMore {
		if w.Items, err = c.items(ctx, id); err != nil {
			return Version{}, err
		}
	}
	return w.version(kind)
}

// items returns all of a subscription's items.
func (c *Client) items(ctx context.Context, subscription string) (all itemList, err error) {
	query := url.Values{"subscription": {subscription}, "limit": {"100"}}
	for range maxItemPages {
		body, err := c.get(ctx, KindSubscription, "/v1/subscription_items?"+query.Encode())
		if err != nil {
			return all, err
		}
		var page itemList
		if json.Unmarshal(body, &page) != nil || len(page.Data) == 0 {
			break
		}
		if all.Data = append(all.Data, page.Data...); !page.HasMore {
			return all, nil
		}
		query.Set("starting_after", string(page.Data[len(page.Data)-1].ItemID))
	}
	return all, errors.New("the answer of Stripe's API is not a whole list of the subscription's items")
}

func (c *Client) get(ctx context.Context, kind Kind, path string) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url+path, nil)
	if err != nil {
		return nil, err
	}
	req.Header.Set("Authorization", "Bearer "+c.key)
	resp, err := c.http.Do(req)
	if err != nil {
		return nil, fmt.Errorf("no answer from Stripe's API: %w", errors.Unwrap(err))
	}
	defer func() { _ = resp.Body.Close() }()
	switch status := resp.StatusCode; {
	case status >= 500, status == http.StatusTooManyRequests:
		return nil, fmt.Errorf("status %d from Stripe's API", status)
	case status != http.StatusOK:
		return nil, fmt.Errorf("%w with status %d; check that stripe_api_key is of this mode and may read %ss", ErrRefused, status, kind)
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxReply))
	if err != nil {
		return nil, fmt.Errorf("reading from Stripe's API: %w", err)
	}
	return body, nil
}
