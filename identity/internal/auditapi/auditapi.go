// Package auditapi serves the audit trail's routes: services write to it, and operators
// search, export and verify it.
package auditapi

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
)

const (
	exported audit.Action = "audit.exported"
	verified audit.Action = "audit.verified"

	// longTimeout is for the routes that read the whole trail.
	longTimeout = 15 * time.Minute
)

// Mount adds the routes.
func Mount(r *api.Router, chain *auditchain.Chain) {
	const path = "/api/v1/admin/audit"
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodPost, Path: "/api/internal/v1/audit/event", Access: api.ServiceToken,
		Status: http.StatusCreated, Summary: "Write an event to the audit trail"}, writeEvent)
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path, Access: api.OperatorSession, Permission: "audit.read",
		Query: append(filterNames(), api.PageQuery...), Timeout: 30 * time.Second,
		Summary: "Search the audit trail, newest first. customer_id may be a pseudonym. In action and actor, * matches anything. " +
			"since and until are RFC 3339 times, or dates that are included whole"}, search)
	r.Raw(api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path + "/export", Access: api.OperatorSession, Permission: "audit.export",
		Query: append(filterNames(), "format"), Produces: "text/csv", Timeout: longTimeout,
		Summary: "Download the rows that match, as CSV or, with format=jsonl, as JSON lines. A CSV cell that would start a formula gets a leading '. " +
			"An export that fails, or takes over 15 minutes, breaks the connection"}, export)
	mountIndexJob(r.Env)
	v := verifier{chain, make(chan struct{}, 1)}
	api.Handle(r, api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + "/verify", Access: api.OperatorSession, Permission: "audit.verify",
		Timeout: longTimeout, Summary: "Check the audit chain. While another check runs: 409 verify_running"}, v.verify)
}

type verifier struct {
	chain *auditchain.Chain
	// turn keeps checks, each of which holds a connection, from filling the pool.
	turn chan struct{}
}

type verifyRequest struct {
	Checkpoints []string `json:"checkpoints,omitempty" jsonschema:"From audit_checkpoint lines of the log, or from an earlier report."`
}

func (v verifier) verify(c *api.Call, in verifyRequest) (auditchain.Report, error) {
	select {
	case v.turn <- struct{}{}:
		defer func() { <-v.turn }()
	default:
		return auditchain.Report{}, api.Fail(http.StatusConflict, "verify_running", "The chain is being checked already. Try again when that is done.")
	}
	ctx, cancel := context.WithCancel(c)
	defer cancel()
	defer context.AfterFunc(c.Request.Context(), cancel)()
	report, err := v.chain.Verify(ctx, in.Checkpoints, nil)
	if errors.Is(err, auditchain.ErrCheckpoint) {
		return report, api.Fail(http.StatusUnprocessableEntity, "invalid_checkpoint", err.Error()+".")
	} else if err != nil {
		return report, err
	}
	return report, c.RecordAlone(c, audit.Event{Action: verified, Actor: c.Actor(), Details: audit.Details{"ok": strconv.FormatBool(report.OK)}})
}
