package billing

import (
	"cmp"
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const maxChanges = 500

func mountSync(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Billing, Method: http.MethodPost, Path: "/api/internal/billing/mirror-sync", Access: api.ServiceToken,
		Summary: "Follow the mirror, to keep a copy of it"}, syncMirror)
}

type syncRequest struct {
	Cursor string `json:"cursor,omitempty" jsonschema:"Leave it out to get everything, as you must after restoring a backup. It does not expire, and never skips a change."`
	Limit  int32  `json:"limit,omitempty" jsonschema:"500 by default and at most."`
}

type mirrorChange struct {
	Key              string          `json:"key" jsonschema:"Names the object in every change to it. Store your copy under it."`
	Type             string          `json:"type" jsonschema:"customer, subscription or invoice."`
	Removed          bool            `json:"removed" jsonschema:"The object was erased or has expired: delete your copy."`
	ID               *string         `json:"id,omitempty"`
	StripeCustomerID *string         `json:"stripe_customer_id,omitempty"`
	CustomerID       *uuid.UUID      `json:"customer_id,omitempty" jsonschema:"Absent while the Stripe customer is not linked. Its objects are sent again when that changes."`
	Data             json.RawMessage `json:"data,omitempty" jsonschema:"The whole object as it is now, so states between two calls are not shown. A customer has id, email, name, delinquent and deleted. The others are as in their lists."`
}

type syncReply struct {
	Changes []mirrorChange `json:"changes"`
	Cursor  string         `json:"cursor" jsonschema:"Send it back for what came after, now or later."`
	More    bool           `json:"more" jsonschema:"Call again at once."`
}

func syncMirror(c *api.Call, in syncRequest) (syncReply, error) {
	after, err := api.RowID(cmp.Or(in.Cursor, "0"))
	if err != nil {
		return syncReply{}, api.ErrCursor
	}
	if in.Limit < 0 {
		return syncReply{}, api.Invalid("limit", "must be a whole number, 1 or more.")
	}
	size := min(cmp.Or(in.Limit, maxChanges), maxChanges)
	// A cursor from another database, or from before a restore, would skip changes.
	if latest, err := c.DB.LatestMirrorRevision(c); err != nil {
		return syncReply{}, err
	} else if after > latest {
		return syncReply{}, api.ErrCursor
	}
	rows, err := c.DB.MirrorChangesAfter(c, store.MirrorChangesAfterParams{After: after, PageSize: size, Now: c.Now()})
	out := syncReply{Changes: []mirrorChange{}, More: len(rows) == int(size)}
	for _, row := range rows {
		out.Changes = append(out.Changes, mirrorChange{
			Key: strconv.FormatInt(row.Key, 10), Type: row.Kind, Removed: row.StripeID == nil,
			ID: row.StripeID, StripeCustomerID: row.StripeCustomerID, CustomerID: row.CustomerID, Data: row.Data,
		})
		after = row.Revision
	}
	out.Cursor = strconv.FormatInt(after, 10)
	return out, err
}
