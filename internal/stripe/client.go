package stripe

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	sdk "github.com/stripe/stripe-go/v85"
	"github.com/stripe/stripe-go/v85/form"
)

const (
	maxReply = 4 << 20
	// maxPages holds more than Stripe allows a customer or a subscription, and ends a list that never does.
	maxPages = 20
	pageSize = 100
)

var (
	// ErrRefused marks an answer that asking again would not change.
	ErrRefused = errors.New("refused by Stripe's API")
	// ErrMissing is the refusal of a customer, or of the path's object, that Stripe does not
	// know. A key of another mode or account gets it for everything.
	ErrMissing = fmt.Errorf("%w as unknown", ErrRefused)
)

// Client calls Stripe's API. Its errors are logged, so they hold neither an object's id nor
// Stripe's own message, which may quote the key.
type Client struct {
	key     string
	backend sdk.Backend
}

// NewClient makes a client for the API at a URL with no final slash.
func NewClient(key, apiURL string) *Client {
	return &Client{key, sdk.GetBackendWithConfig(sdk.APIBackend, &sdk.BackendConfig{
		URL: &apiURL, EnableTelemetry: new(false), LeveledLogger: &sdk.LeveledLogger{Level: sdk.LevelNull},
		// A job or a person tries again. The library's pauses would outlast a request's deadline.
		MaxNetworkRetries: new(int64(0)),
		HTTPClient: &http.Client{
			Timeout: 10 * time.Second, Transport: transport{},
			// A redirect could carry the key elsewhere.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	})}
}

// transport caps a reply, and reports its status, which stripe-go drops unless the body is Stripe's JSON.
type transport struct{}

type statusKey struct{}

func (transport) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := http.DefaultTransport.RoundTrip(req)
	if status, ok := req.Context().Value(statusKey{}).(*int); ok && err == nil {
		*status, resp.Body = resp.StatusCode, http.MaxBytesReader(nil, resp.Body, maxReply)
	}
	return resp, err
}

// request is one call to the API.
type request struct {
	method, path string
	params       sdk.ParamsContainer
	// idempotencyKey is nil for a new one.
	idempotencyKey *string
	// needs says what the API key must be allowed, for the error.
	needs string
}

// call returns the answer's JSON, so that it is read as an event's object is.
func (c *Client) call(ctx context.Context, r request) (json.RawMessage, error) {
	var (
		status int
		values form.Values
		answer sdk.APIResource
	)
	if r.params != nil {
		form.AppendTo(&values, r.params)
	}
	common := &sdk.Params{Context: context.WithValue(ctx, statusKey{}, &status), IdempotencyKey: r.idempotencyKey}
	err := c.backend.CallRaw(r.method, r.path, c.key, []byte(values.Encode()), common, &answer)
	if lost, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("no answer from Stripe's API: %w", lost.Err)
	}
	if status != http.StatusOK {
		return nil, r.failure(status, err)
	}
	if err != nil {
		return nil, errors.New("the answer of Stripe's API is cut short, too long or not a JSON object")
	}
	return answer.LastResponse.RawJSON, nil
}

func (r request) failure(status int, cause error) (err error) {
	said, fromStripe := errors.AsType[*sdk.Error](cause)
	detail := fmt.Sprintf("status %d", status)
	if fromStripe {
		// The Dashboard's log shows the message under the request's id.
		detail += fmt.Sprintf(" (code %q, parameter %q, request %q)", said.Code, said.Param, said.RequestID)
	}
	switch {
	case status == http.StatusTooManyRequests, status == http.StatusConflict:
		return fmt.Errorf("%s from Stripe's API", detail)
	case status >= http.StatusInternalServerError:
		err = fmt.Errorf("%s from Stripe's API", detail)
	case fromStripe && said.Code == sdk.ErrorCodeResourceMissing && (said.Param == "customer" || status == http.StatusNotFound && r.params == nil):
		err = fmt.Errorf("%w with %s; check that stripe_api_key is of this mode", ErrMissing, detail)
	default:
		err = fmt.Errorf("%w with %s; check that stripe_api_key is of this mode and may %s", ErrRefused, detail, r.needs)
	}
	if fromStripe {
		return FinalError{err}
	}
	return err
}

// FinalError is a failure that Stripe may repeat for a day to a request with the same
// idempotency key. After any other, the request may have been carried out or still be
// running, and only the same key is safe.
type FinalError struct{ error }

func (e FinalError) Unwrap() error { return e.error }

// Fetch returns an object as it is now.
func (c *Client) Fetch(ctx context.Context, kind Kind, id string) (Version, error) {
	body, err := c.call(ctx, request{method: http.MethodGet, path: "/v1/" + string(kind) + "s/" + url.PathEscape(id), needs: "read " + string(kind) + "s"})
	if err != nil {
		return Version{}, err
	}
	w, err := read(body)
	if err != nil || string(w.ID) != id {
		return Version{}, fmt.Errorf("the answer of Stripe's API is not the %s that was asked for", kind)
	}
	return c.whole(ctx, kind, w)
}

// Subscriptions returns all of a Stripe customer's subscriptions, those that have ended too.
func (c *Client) Subscriptions(ctx context.Context, customer string) ([]Version, error) {
	params := &sdk.SubscriptionListParams{Customer: &customer, Status: new("all")}
	listed, err := list(ctx, c, "/v1/subscriptions", params, func(w wire) ref { return w.ID })
	if err != nil {
		return nil, err
	}
	versions := make([]Version, len(listed))
	for i, w := range listed {
		if string(w.Customer) != customer {
			return nil, errors.New("the answer of Stripe's API lists a subscription of another customer")
		}
		if versions[i], err = c.whole(ctx, KindSubscription, w); err != nil {
			return nil, err
		}
	}
	return versions, nil
}

// whole reads an object, and first fetches the items that a subscription left out.
func (c *Client) whole(ctx context.Context, kind Kind, w wire) (Version, error) {
	if kind == KindSubscription && w.Items.HasMore {
		params := &sdk.SubscriptionItemListParams{Subscription: new(string(w.ID))}
		items, err := list(ctx, c, "/v1/subscription_items", params, func(it item) ref { return it.ItemID })
		if err != nil {
			return Version{}, err
		}
		if len(items) == 0 {
			return Version{}, errNotAList
		}
		w.Items = itemList{Data: items}
	}
	return w.version(kind)
}

var errNotAList = errors.New("the answer of Stripe's API is not a whole list")

type listParams interface {
	sdk.ParamsContainer
	sdk.ListParamsContainer
}

// list reads every page of a list.
func list[T any](ctx context.Context, c *Client, path string, params listParams, idOf func(T) ref) (all []T, err error) {
	paging := params.GetListParams()
	paging.Limit = new(int64(pageSize))
	for range maxPages {
		body, err := c.call(ctx, request{method: http.MethodGet, path: path, params: params, needs: "read subscriptions"})
		if err != nil {
			return nil, err
		}
		var page struct {
			Data    []T  `json:"data"`
			HasMore flag `json:"has_more"`
		}
		if json.Unmarshal(body, &page) != nil || page.Data == nil || len(page.Data) == 0 && page.HasMore {
			break
		}
		if all = append(all, page.Data...); !page.HasMore {
			return all, nil
		}
		paging.StartingAfter = new(string(idOf(all[len(all)-1])))
	}
	return nil, errNotAList
}
