package rbac_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const forServices = "/api/internal/v1/admin/"

func TestAServiceCannotWidenItsRights(t *testing.T) {
	t.Parallel()
	s, admin, manager := withManager(t)
	addRole(admin, "spare", "rbac.read")
	admin.Post(rbac+"groups", object{"name": "auditors"}).Want(201)
	grant(admin, object{"role": "auditor", "group": "auditors"})
	loan := grant(admin, object{"role": "spare", "service": "my-console", "expires_at": in(s, time.Hour)})
	console, root := s.Granted(t, "my_console", "manager"), s.Granted(t, "root", "admin")

	before := s.Count("customer_audit_events")
	for name, try := range map[string]struct {
		by           *visitor.Visitor
		method, path string
		body         object
	}{
		"grant to itself":              {console, "POST", "grants", object{"role": "admin", "service": "my_console"}},
		"grant to another spelling":    {console, "POST", "grants", object{"role": "manager", "service": " My-Console"}},
		"keep what admin lets it hold": {root, "POST", "grants", object{"role": "support", "service": "root"}},
		"extend its own grant":         {console, "PATCH", strings.TrimPrefix(loan, rbac), object{"expires_at": in(s, 2*time.Hour)}},
		"edit a role that it holds":    {console, "PATCH", "roles/spare", object{"permissions": []string{"rbac.manage"}}},
		"make a wider role":            {console, "POST", "roles", object{"name": "wide", "permissions": []string{"customers.erase"}}},
		"grant a service more":         {console, "POST", "grants", object{"role": "auditor", "service": "friend"}},
		"grant an operator more":       {console, "POST", "grants", object{"role": "auditor", "operator_id": manager.ID}},
		"fill a stronger group":        {console, "PUT", "groups/auditors/members/" + manager.ID, nil},
	} {
		if reply := try.by.Do(try.method, forServices+"rbac/"+try.path, try.body); reply.Field("error") != "exceeds_own_rights" || reply.Status != 403 {
			t.Errorf("%s: %d %s", name, reply.Status, reply.Body)
		}
	}
	if after := s.Count("customer_audit_events"); after != before {
		t.Errorf("the refusals wrote %d audit rows", after-before)
	}
	console.Post(forServices+"rbac/grants", object{"role": "manager", "service": "friend"}).Want(201)
	root.Delete(forServices+"rbac/"+strings.TrimPrefix(grantOf(admin, admin), rbac)).Refused(409, "last_admin")
}

func TestAServiceActsOnSomeonesBehalf(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer, other, admin := s.SignUp(t), s.SignUp(t), s.Operator(t, "admin")
	console, path := s.Granted(t, "console", "admin"), forServices+"customers/"+customer.ID

	for _, bad := range []string{strings.Repeat("x", 257), "a\tb"} {
		console.Post(path+"/suspend", nil, "On-Behalf-Of", bad).Refused(422, "invalid_on_behalf_of")
	}
	console.Do(http.MethodHead, path+"/export", nil).Want(200)
	customer.Get("/app").OK()
	console.Post(path+"/suspend", nil, "On-Behalf-Of", "Jos\xe9 \"<b>\"").Want(204)
	customer.Get("/app").Want(401)
	console.Post(path+"/unsuspend", nil).Want(204)
	console.Post(forServices+"breaches", object{"summary": "A laptop was lost"}, "On-Behalf-Of", `José "<b>"`).Want(201)
	const named = `actor = 'service:console' AND dimension = 'operator_interaction' AND metadata ->> 'on_behalf_of' = 'José "<b>"'`
	for condition, want := range map[string]int{
		"action = 'customer.suspended' AND " + named: 1, "action = 'session.revoked' AND " + named: 1, "action = 'breach.reported' AND " + named: 1,
		"action = 'customer.unsuspended' AND actor = 'service:console' AND metadata = '{}'": 1, "action = 'customer.exported'": 0,
	} {
		if got := s.Count("customer_audit_events WHERE " + condition); got != want {
			t.Errorf("%d rows have %s", got, condition)
		}
	}
	customer.SignIn().OK()
	for _, own := range []string{"/activity", "/export"} {
		if body := customer.Get(visitor.Me + own).OK().Body; !strings.Contains(body, "customer.suspended") || strings.Contains(body, "José") {
			t.Errorf("%s names the member of staff, or lacks the suspension: %s", own, body)
		}
	}

	// A ticket opens one customer, for a while.
	grant(admin, object{"role": "support", "service": "desk", "customer_id": customer.ID, "ticket": "T-1"})
	desk := s.AsService(t, "desk")
	desk.Get(path).OK().Has("email", customer.Email)
	desk.Get(forServices+"customers/"+other.ID).Refused(403, "forbidden")
	desk.Get(forServices+"customers").Refused(403, "forbidden")
	s.Advance(5 * time.Hour)
	desk.Get(path).Refused(403, "forbidden")
}

// The handlers were written for operators, so each must be seen to succeed with no session.
func TestAServiceCanUseEveryRoute(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer, admin, console := s.SignUp(t), s.Operator(t, "admin"), s.Granted(t, "console", "admin")
	pgtest.Exec(t, s.DB, "INSERT INTO queue_billing_events (id, type, state, received_at) SELECT 'evt_' || n, 'invoice.paid', 'parked', now() FROM generate_series(1, 2) n")
	used, id := map[string]bool{}, customer.Get(visitor.Status).Field("session_id")
	use := func(route, name string, body object) *visitor.Reply {
		t.Helper()
		method, path, _ := strings.Cut(route, " ")
		used[method+" "+forServices+path] = true
		path = strings.NewReplacer("{customer_id}", customer.ID, "{operator_id}", admin.ID, "{id}", id, "{name}", name, "{role}", name).Replace(path)
		reply := console.Do(method, forServices+path, body)
		if reply.Status/100 != 2 {
			t.Fatalf("%s: %d %s", route, reply.Status, reply.Body)
		}
		return reply
	}
	useAll := func(name, routes string) {
		t.Helper()
		for route := range strings.SplitSeq(routes, ",") {
			use(strings.TrimSpace(route), name, nil)
		}
	}
	use("GET customers/{customer_id}/sessions", "", nil).Has("sessions.0.current", "false")
	useAll("antlers-pro", `GET customers, GET customers/{customer_id}, GET customers/{customer_id}/export, PUT customers/{customer_id}/roles/{role},
		DELETE customers/{customer_id}/roles/{role}, DELETE customers/{customer_id}/sessions/{id}, DELETE customers/{customer_id}/sessions,
		POST customers/{customer_id}/suspend, POST customers/{customer_id}/unsuspend, POST customers/{customer_id}/erase,
		GET audit, GET audit/export, POST audit/verify, GET breaches, GET billing/events, GET billing/review,
		GET rbac/permissions, GET rbac/roles, GET rbac/groups, GET rbac/grants`)
	console.Get(forServices + "audit?customer_id=" + customer.ID).OK()
	id = use("POST breaches", "", object{"summary": "A laptop was lost"}).Field("id")
	useAll("", "GET breaches/{id}, POST breaches/{id}/notified")
	use("POST invitations", "", object{"email": "new@example.com"})
	id = use("GET invitations", "", nil).Field("invitations.0.id")
	useAll("", "DELETE invitations/{id}")
	id = "evt_1"
	useAll("", "POST billing/events/{id}/replay")
	id = "evt_2"
	useAll("", "POST billing/events/{id}/dismiss")
	use("POST rbac/permissions", "", object{"name": "new"})
	use("POST rbac/groups", "", object{"name": "new"})
	use("POST rbac/roles", "", object{"name": "new", "permissions": []string{}})
	use("PATCH rbac/roles/{name}", "new", object{"permissions": []string{"new"}})
	id = use("POST rbac/grants", "", object{"role": "new", "group": "new"}).Field("id")
	use("PATCH rbac/grants/{id}", "", object{"expires_at": in(s, time.Hour)})
	useAll("new", `PUT rbac/groups/{name}/members/{operator_id}, DELETE rbac/groups/{name}/members/{operator_id}, DELETE rbac/grants/{id},
		DELETE rbac/groups/{name}, DELETE rbac/roles/{name}, DELETE rbac/permissions/{name}`)

	var document struct {
		Paths map[string]map[string]struct{}
	}
	console.Get("/api/v1/openapi.json").OK().Decode(&document)
	for path, methods := range document.Paths {
		for method := range methods {
			if strings.HasPrefix(path, forServices) && !used[strings.ToUpper(method)+" "+path] {
				t.Errorf("this test does not use %s %s", method, path)
			}
		}
	}
}
