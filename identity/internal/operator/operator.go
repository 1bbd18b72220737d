// Package operator is the people who run the site: how they are invited, enrol and
// sign in, and how they are managed and forgotten. They are apart from customers,
// and reach every route here through Cloudflare Access, under their own address.
package operator

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	path      = "/api/v1/admin/"
	canRead   = "operators.read"
	canManage = "operators.manage"
)

type handlers struct{ ceremonies *passkey.Ceremonies }

// Mount adds the routes, and the job that purges former operators.
func Mount(r *api.Router, ceremonies *passkey.Ceremonies) {
	h := handlers{ceremonies}
	h.mountEnrolment(r)
	h.mountSignIn(r)
	h.mountOwn(r)
	mountManagement(r)
	mountPrivacy(r)
}

// entry is a step that comes before there is a session.
func entry(step, summary string) api.Route {
	return api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: path + "auth/" + step, Access: api.AccessPerson, Entry: true, Summary: summary}
}

// signedIn is a route for any operator, whatever they hold.
func signedIn(method, what, summary string) api.Route {
	return api.Route{Bundle: api.Admin, Method: method, Path: path + what, Access: api.OperatorSession, Summary: summary}
}

func fresh(route api.Route) api.Route {
	route.Fresh = true
	return route
}

// about is the details of an audit row that concerns an operator.
func about(operator uuid.UUID) audit.Details { return audit.Details{"operator_id": operator.String()} }

// recordPasskey audits a change to an operator's passkey.
func recordPasskey(ctx context.Context, tx *store.Tx, action audit.Action, actor audit.Actor, operator, id uuid.UUID) error {
	details := about(operator)
	details["passkey_id"] = id.String()
	return audit.Record(ctx, tx, audit.Event{Action: action, Actor: actor, Details: details})
}

// dropPasskeys deletes all of an operator's passkeys. Their row is locked.
func dropPasskeys(ctx context.Context, tx *store.Tx, actor audit.Actor, operator uuid.UUID) error {
	dropped, err := tx.DeleteOperatorPasskeys(ctx, operator)
	for _, id := range dropped {
		if err := recordPasskey(ctx, tx, "operator.passkey.revoked", actor, operator, id); err != nil {
			return err
		}
	}
	return err
}

// end ends sessions of an operator, on the caller's word.
func end(c *api.Call, tx *store.Tx, ending session.Ending) error {
	if ending.Actor == (audit.Actor{}) {
		ending.Actor = audit.Operator(c.Session.Subject)
	}
	_, err := c.Sessions.End(c, tx, ending)
	return err
}
