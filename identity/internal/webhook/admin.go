package webhook

import (
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// maxTaken is how many of an endpoint's failures one call replays or dismisses.
const maxTaken = 10000

func (s *Sender) mountAdmin(r *api.Router) {
	const path = "/api/v1/admin/webhooks"
	read := func(what, summary string, query ...string) api.Route {
		return api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path + what, Access: api.OperatorSession,
			Permission: "webhook_events.read", Query: query, Summary: summary}
	}
	change := func(what, summary string) api.Route {
		return api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + what, Access: api.OperatorSession,
			Permission: "webhook_events.replay", Timeout: 2 * sendTimeout, Summary: summary}
	}
	api.Handle(r, read("", "List the webhook endpoints"), s.listEndpoints)
	api.Handle(r, read("/failures", "List the deliveries that have failed, newest first", api.PageQuery...), s.listFailures)
	api.Handle(r, change("/replay", "Queue failed deliveries afresh. A removed endpoint's go to the present ones"), s.replay)
	api.Handle(r, change("/dismiss", "Delete failed deliveries"), s.dismiss)
	api.Handle(r, change("/test", "Send an endpoint a webhook.test event, once, and wait for its answer"), s.test)
}

type endpointView struct {
	ID      string   `json:"id"`
	Origin  string   `json:"origin,omitempty" jsonschema:"The URL's scheme and host. Absent if the endpoint is no longer configured."`
	Types   []string `json:"types"`
	Waiting int64    `json:"waiting"`
	Failed  int64    `json:"failed"`
}

type endpointList struct {
	Endpoints []endpointView `json:"endpoints" jsonschema:"In the configuration's order, and then the removed ones that left deliveries behind."`
}

func (s *Sender) listEndpoints(c *api.Call, _ api.Nothing) (endpointList, error) {
	views := []endpointView{}
	for _, e := range s.endpoints {
		views = append(views, endpointView{ID: e.id, Origin: e.origin, Types: e.types})
	}
	tallies, err := s.lanes.Tallies(c)
	for _, tally := range tallies {
		if i := slices.IndexFunc(views, func(v endpointView) bool { return v.ID == tally.Lane }); i >= 0 {
			views[i].Waiting, views[i].Failed = tally.Waiting, tally.Failed
		} else {
			views = append(views, endpointView{ID: tally.Lane, Types: []string{}, Failed: tally.Failed})
		}
	}
	return endpointList{views}, err
}

type failureView struct {
	ID         int64      `json:"id"`
	Endpoint   string     `json:"endpoint"`
	WebhookID  string     `json:"webhook_id"`
	Type       string     `json:"type"`
	Timestamp  time.Time  `json:"timestamp,omitzero"`
	CustomerID *uuid.UUID `json:"customer_id,omitempty" jsonschema:"Absent for customer.erased."`
	Attempts   int        `json:"attempts"`
	LastError  string     `json:"last_error"`
	NextTry    *time.Time `json:"next_try,omitempty" jsonschema:"Absent if only a replay will send it."`
}

type failureList struct {
	Failures []failureView `json:"failures"`
	Cursor   string        `json:"cursor,omitempty"`
}

func (s *Sender) listFailures(c *api.Call, _ api.Nothing) (failureList, error) {
	out := failureList{Failures: []failureView{}}
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return out, err
	}
	rows, err := s.lanes.Failures(c, before, size+1)
	rows, out.Cursor = api.Cut(rows, size, func(row jobs.Failure) string { return strconv.FormatInt(row.ID, 10) })
	for _, row := range rows {
		var (
			d delivery
			e event
		)
		if err := json.Unmarshal(row.Args, &d); err != nil {
			return out, err
		}
		// One that was sealed under a lost hmac_key is listed with no time, and its error says why.
		if body, err := s.env.Keyring.Open(sealPurpose, d.Sealed); err == nil {
			_ = json.Unmarshal(body, &e) // we wrote it
		}
		out.Failures = append(out.Failures, failureView{
			ID: row.ID, Endpoint: row.Lane, WebhookID: d.ID, Type: d.Type, Timestamp: e.Timestamp, CustomerID: store.OrNull(d.CustomerID),
			Attempts: row.Attempts, LastError: strings.TrimPrefix(row.LastError, "JobCancelError: "), NextTry: row.NextTry,
		})
	}
	return out, err
}

type selection struct {
	ID       int64  `json:"id,omitempty" jsonschema:"One failure. Give this or endpoint."`
	Endpoint string `json:"endpoint,omitempty" jsonschema:"The endpoint's failures, up to 10,000 a call."`
}

type countReply struct {
	Count int `json:"count"`
}

// take deletes the chosen failures, and audits how many of them act has dealt with.
func (s *Sender) take(c *api.Call, in selection, action audit.Action, act func(*store.Tx, []jobs.Failure) (int, error)) (out countReply, err error) {
	if in.Endpoint, err = api.Text("endpoint", in.Endpoint, 64); err != nil {
		return out, err
	} else if (in.ID == 0) == (in.Endpoint == "") {
		return out, api.Invalid("id", "or endpoint is required, and not both.")
	}
	err = c.DB.Tx(c, func(tx *store.Tx) error {
		taken, err := s.lanes.Take(c, tx, in.ID, in.Endpoint, maxTaken)
		if err != nil {
			return err
		} else if len(taken) == 0 {
			return api.Fail(http.StatusNotFound, "not_found", "There is no such failure. It may have been delivered since.")
		}
		if out.Count, err = act(tx, taken); err != nil {
			return err
		}
		return audit.Record(c, tx, audit.Event{Action: action, Actor: c.Actor(), Details: audit.Details{"endpoint": taken[0].Lane, "count": strconv.Itoa(out.Count)}})
	})
	return out, err
}

func (s *Sender) dismiss(c *api.Call, in selection) (countReply, error) {
	return s.take(c, in, "webhook.dismissed", func(_ *store.Tx, taken []jobs.Failure) (int, error) { return len(taken), nil })
}

func (s *Sender) replay(c *api.Call, in selection) (countReply, error) {
	return s.take(c, in, "webhook.replayed", func(tx *store.Tx, taken []jobs.Failure) (replayed int, err error) {
		var queued []river.InsertManyParams
		for _, failure := range taken {
			var d delivery
			if err := json.Unmarshal(failure.Args, &d); err != nil {
				return 0, err
			}
			// One that no present endpoint wants goes back where it was, and stays listed.
			again := []river.InsertManyParams{d.to(failure.Lane)}
			if s.endpoint(failure.Lane) != nil {
				replayed++
			} else if heirs := s.fanOut(d); len(heirs) > 0 {
				again, replayed = heirs, replayed+1
			}
			queued = append(queued, again...)
		}
		if replayed == 0 {
			return 0, api.Fail(http.StatusConflict, "no_endpoint", "That endpoint was removed, and no other takes this type of event.")
		}
		return replayed, s.lanes.Insert(c, tx, queued)
	})
}

type testRequest struct {
	Endpoint string `json:"endpoint"`
}

type testReply struct {
	Delivered bool   `json:"delivered"`
	Problem   string `json:"problem,omitempty"`
}

func (s *Sender) test(c *api.Call, in testRequest) (testReply, error) {
	e := s.endpoint(in.Endpoint)
	if e == nil {
		return testReply{}, api.Invalid("endpoint", "is not the id of a configured endpoint.")
	}
	body, err := json.Marshal(event{Type: tested, Timestamp: c.Now().Truncate(time.Microsecond)})
	if err != nil {
		return testReply{}, err
	}
	if err := c.RecordAlone(c, audit.Event{Action: "webhook.tested", Actor: c.Actor(), Details: audit.Details{"endpoint": e.id}}); err != nil {
		return testReply{}, err
	}
	out := testReply{Delivered: true}
	if err := e.send(c, newID(), body); err != nil {
		out = testReply{Problem: err.Error()}
	}
	return out, nil
}
