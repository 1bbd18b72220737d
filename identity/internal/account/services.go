package account

import (
	"net/http"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountServices(r *api.Router) {
	const path = "/api/internal/v1/"
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodGet, Path: path + "customers/{id}", Access: api.ServiceToken,
		Summary: "Read a customer"}, readCustomer)
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodPut, Path: path + "customers/{id}/external-id", Access: api.ServiceToken,
		Summary: "Give a customer the app's own id, once. 409 if they have another, or if it is someone else's"}, putExternalID)
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodPost, Path: path + "customers/{id}/paper-cycles", Access: api.ServiceToken,
		Summary: "Record a finished paper cycle, once per cycle_id"}, recordCycle)
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodGet, Path: path + "revocations", Access: api.ServiceToken, Query: api.PageQuery,
		Summary: "Follow revocations, for a service that verifies tokens offline"}, listRevocations)
}

func readCustomer(c *api.Call, _ api.Nothing) (Profile, error) {
	id, err := c.PathID("id")
	if err != nil {
		return Profile{}, err
	}
	profile, err := ProfileOf(c, id)
	if profile.Status == "erasing" {
		return Profile{}, api.ErrNotFound
	}
	return profile, err
}

type cycleRequest struct {
	CycleID string `json:"cycle_id" jsonschema:"One line of 200 characters at most."`
}

type cycleReply struct {
	PaperCycles    int64 `json:"paper_cycles"`
	PaperFirstGate bool  `json:"paper_first_gate"`
}

// CheckCycleID checks the name that a service gave to a paper cycle.
func CheckCycleID(id string) (string, error) { return api.Text("cycle_id", id, 200) }

func recordCycle(c *api.Call, in cycleRequest) (cycleReply, error) {
	if c.Config.PaperCyclesOff {
		return cycleReply{}, api.Fail(http.StatusConflict, "paper_cycles_off", "This site has paper_cycles off, and records none.")
	}
	id, err := c.PathID("id")
	if err != nil {
		return cycleReply{}, err
	}
	cycle, err := CheckCycleID(in.CycleID)
	if err != nil {
		return cycleReply{}, err
	} else if cycle == "" {
		return cycleReply{}, api.Invalid("cycle_id", "is required.")
	}
	var facts store.CustomerFactsRow
	err = c.Sessions.Tx(c, func(tx *store.Tx) error {
		if row, err := tx.LockCustomer(c, id); store.NoRows(err) || row.EraseRequestedAt != nil {
			return api.ErrNotFound
		} else if err != nil {
			return err
		}
		added, err := tx.InsertPaperCycle(c, store.InsertPaperCycleParams{CustomerID: id, CycleID: cycle, RecordedAt: c.Now()})
		if err == nil && added > 0 {
			err = audit.Record(c, tx, audit.Event{Action: audit.PaperCycleRecorded, Actor: audit.Service(c.Caller.Service), Customer: id})
		}
		if err == nil {
			facts, err = tx.CustomerFacts(c, id, c.Now())
		}
		return err
	})
	return cycleReply{facts.PaperCycles, c.Config.MeetsPaperGate(facts.PaperCycles)}, err
}

type revocation struct {
	Subject   uuid.UUID  `json:"subject"`
	SessionID *uuid.UUID `json:"session_id,omitempty" jsonschema:"Refuse tokens with this sid. If absent, the subject lost a right: refuse their tokens issued before revoked_at."`
	RevokedAt time.Time  `json:"revoked_at"`
}

type revocationsReply struct {
	Revocations []revocation `json:"revocations"`
	Cursor      string       `json:"cursor" jsonschema:"Send it back for what came after, now or later."`
	More        bool         `json:"more"`
}

func listRevocations(c *api.Call, _ api.Nothing) (revocationsReply, error) {
	cursor, size, err := api.Page(c, api.RowID)
	if err != nil {
		return revocationsReply{}, err
	}
	var after int64
	if cursor != nil {
		after = *cursor
	}
	// A cursor from another database, or from before a restore, would skip revocations.
	if latest, err := c.DB.LatestChange(c); err != nil {
		return revocationsReply{}, err
	} else if after > latest {
		return revocationsReply{}, api.ErrCursor
	}
	rows, err := c.DB.RevocationsAfter(c, after, size)
	out := revocationsReply{Revocations: []revocation{}, More: len(rows) == int(size)}
	for _, row := range rows {
		out.Revocations, after = append(out.Revocations, revocation{row.SubjectID, row.SessionID, row.At}), row.ID
	}
	out.Cursor = strconv.FormatInt(after, 10)
	return out, err
}
