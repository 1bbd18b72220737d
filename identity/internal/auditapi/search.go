package auditapi

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func filterNames() []string {
	return []string{"customer_id", "action", "actor", "dimension", "since", "until"}
}

type event struct {
	ID         int64           `json:"id"`
	At         time.Time       `json:"at"`
	Action     string          `json:"action"`
	Dimension  string          `json:"dimension" jsonschema:"customer_self, system_automated or operator_interaction."`
	CustomerID *string         `json:"customer_id" jsonschema:"An id, or after erasure a pseudonym."`
	Actor      string          `json:"actor" jsonschema:"customer, system, operator:<id> or service:<name>."`
	Metadata   json.RawMessage `json:"metadata"`
	Sealed     bool            `json:"sealed" jsonschema:"The row has a link in the chain. Only verify says whether that is good."`
}

func readFilter(c *api.Call) (f *filter, err error) {
	query, values := c.Request.URL.Query(), map[string]string{}
	for _, name := range filterNames() {
		if values[name], err = api.Text(name, query.Get(name), 200); err != nil {
			return nil, err
		}
	}
	f = &filter{customer: values["customer_id"], action: values["action"], actor: values["actor"], dimension: values["dimension"]}
	if f.dimension != "" && !slices.Contains(dimensions, audit.Dimension(f.dimension)) {
		return nil, errDimension
	}
	if f.since, err = readTime("since", values["since"], 0); err != nil {
		return nil, err
	}
	if f.until, err = readTime("until", values["until"], 1); err != nil {
		return nil, err
	}
	if id, err := uuid.Parse(f.customer); err == nil {
		f.customer = id.String()
	} else if f.customer != "" && !strings.HasPrefix(f.customer, privacy.PseudonymPrefix) {
		return nil, api.Invalid("customer_id", "must be a customer's UUID or a pseudonym.")
	}
	return f, nil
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

// recordViewing records that an operator read the trail of one customer, who can see that.
func recordViewing(c *api.Call, f *filter) error {
	id, err := uuid.Parse(f.customer)
	if err != nil || f.before != nil {
		return nil //nolint:nilerr // not one customer's rows, or not their first page
	}
	if _, err := c.DB.Customer(c, id); store.NoRows(err) {
		return nil
	} else if err != nil {
		return err
	}
	return c.RecordAlone(c, audit.Event{Action: "customer.activity.viewed", Actor: c.Actor(), Customer: id})
}

type searchReply struct {
	Events []event `json:"events"`
	Cursor string  `json:"cursor,omitempty"`
}

func search(c *api.Call, _ api.Nothing) (out searchReply, err error) {
	f, err := readFilter(c)
	if err != nil {
		return out, err
	}
	var size int32
	if f.before, size, err = api.Page(c, api.RowID); err != nil {
		return out, err
	}
	events, err := f.page(c, c.DB, int(size)+1)
	if err != nil {
		return out, err
	}
	out.Events, out.Cursor = api.Cut(events, size, func(e event) string { return strconv.FormatInt(e.ID, 10) })
	return out, recordViewing(c, f)
}
