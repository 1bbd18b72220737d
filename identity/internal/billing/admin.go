package billing

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var errNotParked = api.Fail(http.StatusConflict, "not_parked", "This event is not parked.")

func (b *billing) mountAdmin(r *api.Router) {
	const path = "/api/v1/admin/billing/events"
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path, Access: api.OperatorSession, Permission: "billing.read",
		Query: append([]string{"state"}, api.PageQuery...), Summary: "List Stripe's events in one state, by default the parked ones"}, listEvents)
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + "/{id}/replay", Access: api.OperatorSession,
		Permission: "billing.replay", Summary: "Try a parked event again"}, b.unpark(pending, actionReplayed))
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + "/{id}/dismiss", Access: api.OperatorSession,
		Permission: "billing.replay", Summary: "Give up on a parked event"}, b.unpark(dismissed, actionDismissed))
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: "/api/v1/admin/billing/review", Access: api.OperatorSession,
		Permission: "billing.read", Query: api.PageQuery, Summary: "List the subscriptions that somebody must look at in Stripe"}, listForReview)
}

type listedEvent struct {
	ID               string    `json:"id"`
	Type             string    `json:"type"`
	State            string    `json:"state" jsonschema:"pending, applied, ignored, parked or dismissed."`
	ReceivedAt       time.Time `json:"received_at"`
	StripeCustomerID *string   `json:"stripe_customer_id,omitempty"`
	Attempts         int32     `json:"attempts"`
	LastError        string    `json:"last_error"`
}

type eventList struct {
	Events []listedEvent `json:"events"`
	Parked int64         `json:"parked" jsonschema:"How many events are parked in all."`
	Cursor string        `json:"cursor,omitempty"`
}

func listEvents(c *api.Call, _ api.Nothing) (out eventList, err error) {
	states := []string{parked, pending, applied, ignored, dismissed, "all"}
	state := cmp.Or(c.Request.URL.Query().Get("state"), parked)
	if !slices.Contains(states, state) {
		return out, api.Invalid("state", "must be one of "+strings.Join(states, ", ")+".")
	}
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return out, err
	}
	rows, err := c.DB.BillingEventsIn(c, store.BillingEventsInParams{State: state, Before: before, PageSize: size + 1})
	if err != nil {
		return out, err
	}
	rows, out.Cursor = api.Cut(rows, size, func(row store.BillingEventsInRow) string { return strconv.FormatInt(row.Arrival, 10) })
	out.Events = make([]listedEvent, len(rows))
	for i, row := range rows {
		out.Events[i] = listedEvent{row.ID, row.Type, row.State, row.ReceivedAt, row.StripeCustomerID, row.Attempts, row.LastError}
	}
	out.Parked, err = c.DB.CountParkedBillingEvents(c)
	return out, err
}

type eventState struct {
	ID    string `json:"id"`
	State string `json:"state" jsonschema:"pending, applied, ignored, parked or dismissed."`
}

// unpark makes the handler that moves a parked event to a state.
func (b *billing) unpark(state string, action audit.Action) func(*api.Call, api.Nothing) (eventState, error) {
	return func(c *api.Call, _ api.Nothing) (eventState, error) {
		id := c.PathValue("id")
		if !utf8.ValidString(id) || strings.ContainsRune(id, 0) {
			return eventState{}, api.ErrNotFound
		}
		defer b.wake()
		return eventState{id, state}, c.DB.Tx(c, func(tx *store.Tx) error {
			switch row, err := tx.LockBillingEvent(c, id); {
			case store.NoRows(err):
				return api.ErrNotFound
			case err != nil:
				return err
			case row.State != parked:
				return errNotParked
			}
			if err := tx.SetBillingEventState(c, store.SetBillingEventStateParams{ID: id, State: state}); err != nil {
				return err
			}
			return audit.Record(c, tx, audit.Event{Action: action, Actor: c.Actor(), Details: audit.Details{"event_id": id}})
		})
	}
}

type subscriptionToReview struct {
	ID               string    `json:"id"`
	StripeCustomerID string    `json:"stripe_customer_id"`
	CustomerID       uuid.UUID `json:"customer_id"`
	Status           string    `json:"status"`
	Reason           string    `json:"reason" jsonschema:"erasure or lapsed."`
}

type reviewList struct {
	Subscriptions []subscriptionToReview `json:"subscriptions"`
	Cursor        string                 `json:"cursor,omitempty"`
}

func listForReview(c *api.Call, _ api.Nothing) (out reviewList, err error) {
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return out, err
	}
	rows, err := c.DB.SubscriptionsToReview(c, store.SubscriptionsToReviewParams{LapsedBefore: c.Now().Add(-lapsedGrace), Before: before, PageSize: size + 1})
	rows, out.Cursor = api.Cut(rows, size, func(row store.SubscriptionsToReviewRow) string { return strconv.FormatInt(row.Key, 10) })
	out.Subscriptions = make([]subscriptionToReview, len(rows))
	for i, row := range rows {
		out.Subscriptions[i] = subscriptionToReview{row.StripeID, row.StripeCustomerID, row.CustomerID, row.Status, "lapsed"}
		if row.ToCancel {
			out.Subscriptions[i].Reason = "erasure"
		}
	}
	return out, err
}
