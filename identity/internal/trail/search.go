package trail

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/pseudonym"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func filterNames() []string {
	return []string{"customer_id", "action", "actor", "dimension", "since", "until"}
}

type event struct {
	ID         int64           `json:"id"`
	At         time.Time       `json:"at"`
	Action     string          `json:"action"`
	Dimension  string          `json:"dimension"`
	CustomerID *string         `json:"customer_id" jsonschema:"An id, or after erasure a pseudonym."`
	Actor      string          `json:"actor" jsonschema:"customer, system, operator:<id> or service:<name>."`
	Metadata   json.RawMessage `json:"metadata"`
	Sealed     bool            `json:"sealed" jsonschema:"The row has a link in the chain. Only verify says whether that is good."`
}

func eventOf(row store.SearchAuditRow) event {
	return event{row.ID, row.At, row.Action, row.Dimension, row.CustomerID, row.Actor, row.Metadata, row.Sealed}
}

// likePattern makes * the only wildcard.
var likePattern = strings.NewReplacer(`\`, `\\`, "%", `\%`, "_", `\_`, "*", "%")

func readFilter(c *api.Call) (filter store.SearchAuditParams, err error) {
	query, values := c.Request.URL.Query(), map[string]string{}
	for _, name := range filterNames() {
		if values[name], err = api.Text(name, query.Get(name), 200); err != nil {
			return filter, err
		}
	}
	filter.Action, filter.Actor = likePattern.Replace(values["action"]), likePattern.Replace(values["actor"])
	if filter.Dimension = values["dimension"]; filter.Dimension != "" && !slices.Contains(dimensions, audit.Dimension(filter.Dimension)) {
		return filter, errDimension
	}
	if filter.Since, err = readTime("since", values["since"], 0); err != nil {
		return filter, err
	}
	if filter.Until, err = readTime("until", values["until"], 1); err != nil {
		return filter, err
	}
	filter.CustomerID = values["customer_id"]
	if id, err := uuid.Parse(filter.CustomerID); err == nil {
		filter.CustomerID = id.String()
	} else if filter.CustomerID != "" && !strings.HasPrefix(filter.CustomerID, pseudonym.Prefix) {
		return filter, api.Invalid("customer_id", "must be a customer's UUID or a pseudonym.")
	}
	return filter, nil
}

// readTime adds days to a bare date, so that until takes in the day that it names.
func readTime(name, value string, days int) (*time.Time, error) {
	if value == "" {
		return nil, nil
	}
	if day, err := time.Parse(time.DateOnly, value); err == nil {
		return new(day.AddDate(0, 0, days)), nil
	}
	// An offset's + arrives as a space unless it was escaped.
	at, err := time.Parse(time.RFC3339, strings.ReplaceAll(value, " ", "+"))
	if err != nil {
		return nil, api.Invalid(name, "must be a date or a time, such as 2027-01-31 or 2027-01-31T09:00:00Z.")
	}
	return &at, nil
}

// noteLook records that an operator read the trail of one customer, who can see that.
func noteLook(c *api.Call, filter store.SearchAuditParams) error {
	id, err := uuid.Parse(filter.CustomerID)
	if err != nil || filter.Before != nil {
		return nil //nolint:nilerr // not one customer's rows, or not their first page
	}
	if _, err := c.DB.Customer(c, id); store.NoRows(err) {
		return nil
	} else if err != nil {
		return err
	}
	return c.DB.Tx(c, func(tx *store.Tx) error {
		return audit.Record(c, tx, audit.Event{Action: "customer.activity.viewed", Actor: audit.Operator(c.Session.Subject), Customer: id})
	})
}

type searchReply struct {
	Events []event `json:"events"`
	Cursor string  `json:"cursor,omitempty"`
}

func search(c *api.Call, _ api.Nothing) (out searchReply, err error) {
	filter, err := readFilter(c)
	if err != nil {
		return out, err
	}
	var size int32
	if filter.Before, size, err = api.Page(c, api.RowID); err != nil {
		return out, err
	}
	filter.PageSize = size + 1
	rows, err := c.DB.SearchAudit(c, filter)
	if err != nil {
		return out, err
	}
	rows, out.Cursor = api.Cut(rows, size, func(row store.SearchAuditRow) string { return strconv.FormatInt(row.ID, 10) })
	out.Events = make([]event, len(rows))
	for i, row := range rows {
		out.Events[i] = eventOf(row)
	}
	return out, noteLook(c, filter)
}
