package stripe

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

const maxReply = 4 << 20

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
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url+"/v1/"+string(kind)+"s/"+url.PathEscape(id), nil)
	if err != nil {
		return Version{}, err
	}
	req.Header.Set("Authorization", "Bearer "+c.key)
	resp, err := c.http.Do(req)
	if err != nil {
		return Version{}, fmt.Errorf("no answer from Stripe's API: %w", errors.Unwrap(err))
	}
	defer func() { _ = resp.Body.Close() }()
	switch status := resp.StatusCode; {
	case status >= 500, status == http.StatusTooManyRequests:
		return Version{}, fmt.Errorf("status %d from Stripe's API", status)
	case status != http.StatusOK:
		return Version{}, fmt.Errorf("%w with status %d; check that stripe_api_key is of this mode and may read %ss", ErrRefused, status, kind)
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxReply))
	if err != nil {
		return Version{}, fmt.Errorf("reading from Stripe's API: %w", err)
	}
	w, err := read(body)
	if err != nil || string(w.ID) != id {
		return Version{}, fmt.Errorf("the answer of Stripe's API is not the %s that was asked for", kind)
	}
	return w.version(kind)
}
