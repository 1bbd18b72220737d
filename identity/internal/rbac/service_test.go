package rbac_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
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
