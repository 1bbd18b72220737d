// Package operator is the people who run the site: how they are invited, sign in and are
// managed, what they may do about a customer, and their pages. They are apart from
// customers, and reach every route here through Cloudflare Access, under their own address.
package operator

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

const (
	apiPath          = "/api/v1/admin/"
	canReadOperators = "operators.read"
	canManage        = "operators.manage"
)

var operators = passkey.People{
	Operators: true, Noun: "An operator", SignIn: "operator_login", StepUp: "operator_step_up", Add: "operator_add_passkey",
	Added: "operator.passkey.added", Removed: "operator.passkey.revoked", CounterRefused: "operator.passkey.counter_regressed",
	Lock: lockActive, ChangeOwn: changeOwn,
}

// passkeyHandlers are the handlers that run operators' passkey ceremonies.
type passkeyHandlers struct{ ceremonies *passkey.Ceremonies }

// Mount adds the routes and the pages.
func Mount(r *api.Router, party *passkey.RelyingParty, site *web.Site) {
	mountOverview(r)
	mountSupport(r)
	mountInvitations(r)
	mountPages(r, site)
	h := passkeyHandlers{party.For(&operators)}
	h.mountEnrolment(r)
	h.mountSignIn(r)
	h.mountOwn(r)
	mountManagement(r)
	mountPrivacy(r)
}

// entryRoute is a step that comes before there is a session.
func entryRoute(step, summary string) api.Route {
	return api.Route{Bundle: api.Admin, Method: http.MethodPost, Path: apiPath + "auth/" + step, Access: api.AccessPerson, Entry: true, Summary: summary}
}

// operatorRoute is a route for any operator, whatever they hold.
func operatorRoute(method, what, summary string) api.Route {
	return api.Route{Bundle: api.Admin, Method: method, Path: apiPath + what, Access: api.OperatorSession, Summary: summary}
}

func fresh(route api.Route) api.Route {
	route.Fresh = true
	return route
}

// byAddress finds the operator who has an address, in any spelling. If the first release
// stored two spellings, each still leads to its own operator.
func byAddress(ctx context.Context, q *store.Queries, address string) (store.QueueOperator, error) {
	rows, err := q.PossibleOperators(ctx, mail.Canonical(address))
	if err != nil {
		return store.QueueOperator{}, err
	}
	rows = slices.DeleteFunc(rows, func(row store.QueueOperator) bool { return !mail.SameAddress(row.Email, address) })
	if len(rows) == 0 {
		return store.QueueOperator{}, pgx.ErrNoRows
	}
	spelling := strings.ToLower(strings.TrimSpace(address))
	return rows[max(0, slices.IndexFunc(rows, func(row store.QueueOperator) bool { return row.Email == spelling }))], nil
}

// about is the details of an audit row that concerns an operator.
func about(operator uuid.UUID) audit.Details { return audit.Details{"operator_id": operator.String()} }

// endSessions ends an operator's sessions. The actor is the caller, unless ending names one.
func endSessions(c *api.Call, tx *store.Tx, ending session.Ending) error {
	if ending.Actor == (audit.Actor{}) {
		ending.Actor = c.Actor()
	}
	_, err := c.Sessions.End(c, tx, ending)
	return err
}
