package privacy

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"regexp"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Every breach.* row of the audit trail raises the alarm, and starts the clock for notifying
// the authority. A trigger notes such rows, so it does not matter who wrote them, or how.

const (
	// notifyWithin is the time to notify the authority, as in Article 33 of the GDPR.
	notifyWithin  = 72 * time.Hour
	maxBreachText = 2000

	// noticeRecorded does not start with "breach.", or it would open another.
	noticeRecorded = "breach_notice.recorded"
)

var breachAction = regexp.MustCompile(`^breach\.[a-z0-9_.-]{1,100}$`)

// MountBreaches adds the routes, the gauge and the alarm.
func MountBreaches(r *api.Router) error {
	const path = "/api/v1/admin/breaches"
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path, Access: api.OperatorSession, Permission: "breaches.read",
		Query: api.PageQuery, Summary: "List breaches and their clocks, newest first"}, listBreaches)
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path, Access: api.OperatorSession, Permission: "breaches.manage",
		Status: http.StatusCreated, Summary: "Open a breach: raise the alarm and start its 72 hours"}, openBreach)
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path + "/{id}", Access: api.OperatorSession, Permission: "breaches.read",
		Summary: "Read a breach"}, func(c *api.Call, _ api.Nothing) (breach, error) { return findBreach(c, c.DB.Queries, breachID(c)) })
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + "/{id}/notified", Access: api.OperatorSession, Permission: "breaches.manage",
		Summary: "Record that the authority was notified, which stops the clock"}, markNotified)
	r.Env.AddGauge("queue_origin_breaches_open", "Breaches that are not yet marked as notified.", func(ctx context.Context) (float64, error) {
		return r.Env.DB.CountOpenBreaches(ctx)
	})
	return mountAlarm(r.Env)
}

type breach struct {
	ID          int64           `json:"id" jsonschema:"The id of its audit row."`
	Action      string          `json:"action"`
	Actor       string          `json:"actor"`
	CustomerID  *string         `json:"customer_id"`
	Metadata    json.RawMessage `json:"metadata"`
	Status      string          `json:"status" jsonschema:"open, overdue or notified."`
	DetectedAt  time.Time       `json:"detected_at"`
	Deadline    time.Time       `json:"deadline" jsonschema:"72 hours after detected_at."`
	SecondsLeft int64           `json:"seconds_left" jsonschema:"Negative past the deadline. It stops at notified_at."`
	NotifiedAt  *time.Time      `json:"notified_at,omitempty"`
	NotifiedBy  *string         `json:"notified_by,omitempty"`
}

func breachOf(row store.ListBreachesRow, now time.Time) breach {
	b := row.QueueBreach
	out := breach{ID: b.EventID, Action: b.Action, Actor: b.Actor, CustomerID: row.CustomerID, Metadata: row.Metadata, Status: "open",
		DetectedAt: b.DetectedAt, Deadline: b.DetectedAt.Add(notifyWithin), NotifiedAt: b.NotifiedAt, NotifiedBy: b.NotifiedBy}
	if b.NotifiedAt != nil {
		out.Status, now = "notified", *b.NotifiedAt
	} else if now.After(out.Deadline) {
		out.Status = "overdue"
	}
	out.SecondsLeft = int64(out.Deadline.Sub(now).Seconds())
	return out
}

type breachList struct {
	Breaches []breach `json:"breaches"`
	Cursor   string   `json:"cursor,omitempty"`
}

func listBreaches(c *api.Call, _ api.Nothing) (breachList, error) {
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return breachList{}, err
	}
	rows, err := c.DB.ListBreaches(c, store.ListBreachesParams{Before: before, PageSize: size + 1})
	out := breachList{Breaches: []breach{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListBreachesRow) string { return strconv.FormatInt(row.QueueBreach.EventID, 10) })
	for _, row := range rows {
		out.Breaches = append(out.Breaches, breachOf(row, c.Now()))
	}
	return out, err
}

// breachID is 0, which names nothing, unless the path holds a number.
func breachID(c *api.Call) int64 {
	id, _ := api.RowID(c.PathValue("id"))
	return id
}

func findBreach(c *api.Call, q *store.Queries, id int64) (breach, error) {
	rows, err := q.ListBreaches(c, store.ListBreachesParams{ID: &id, PageSize: 1})
	if err != nil {
		return breach{}, err
	} else if len(rows) == 0 {
		return breach{}, api.ErrNotFound
	}
	return breachOf(rows[0], c.Now()), nil
}

type breachRequest struct {
	Summary string `json:"summary" jsonschema:"What is known, in one line."`
	Action  string `json:"action,omitempty" jsonschema:"Default: breach.reported."`
}

func openBreach(c *api.Call, in breachRequest) (breach, error) {
	summary, err := api.Text("summary", in.Summary, maxBreachText)
	if err != nil {
		return breach{}, err
	} else if summary == "" {
		return breach{}, api.Invalid("summary", "is required.")
	}
	action := cmp.Or(in.Action, "breach.reported")
	if !breachAction.MatchString(action) {
		return breach{}, api.Invalid("action", "must be breach. and a name in lower case, such as breach.key_leaked.")
	}
	var out breach
	err = BetweenPurges(c, c.DB, func(tx *store.Tx) error {
		id, err := recordTyped(c, tx, action, audit.Details{"summary": summary})
		if err == nil {
			out, err = findBreach(c, tx.Queries, id)
		}
		return err
	})
	return out, err
}

type notifiedRequest struct {
	Note string `json:"note,omitempty" jsonschema:"Who was told, and their reference."`
}

func markNotified(c *api.Call, in notifiedRequest) (breach, error) {
	note, err := api.Text("note", in.Note, maxBreachText)
	if err != nil {
		return breach{}, err
	}
	id := breachID(c)
	var out breach
	err = BetweenPurges(c, c.DB, func(tx *store.Tx) error {
		n, err := tx.MarkBreachNotified(c, store.MarkBreachNotifiedParams{ID: id, Now: c.Now(), Actor: c.Actor().Name})
		if err == nil && n > 0 {
			_, err = recordTyped(c, tx, noticeRecorded, audit.Details{"breach": strconv.FormatInt(id, 10), "note": note})
		}
		if err == nil {
			out, err = findBreach(c, tx.Queries, id)
		}
		return err
	})
	return out, err
}

// recordTyped writes a row with an operator's own words, which may name a purged customer.
func recordTyped(c *api.Call, tx *store.Tx, action string, details audit.Details) (int64, error) {
	actor := c.Actor()
	metadata, err := json.Marshal(details.By(actor))
	if err != nil {
		return 0, err
	}
	content, err := RedactErased(c, c.Env, tx, action, uuid.Nil, string(metadata))
	if err != nil {
		return 0, err
	}
	return tx.InsertAuditEvent(c, store.InsertAuditEventParams{
		Action: action, Dimension: string(actor.Dimension), Actor: actor.Name, Metadata: []byte(content.Metadata),
	})
}
