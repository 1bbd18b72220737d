package rbac_test

import (
	"bufio"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	rbac      = visitor.Admin + "/rbac/"
	grants    = rbac + "grants"
	operators = visitor.Admin + "/operators"
	customers = visitor.Admin + "/customers"
	check     = "/api/internal/v1/rbac/check"
)

type object = visitor.Object

// grant makes a grant and returns its path.
func grant(by *visitor.Operator, body object) string {
	return grants + "/" + by.Post(grants, body).Want(201).Field("id")
}

// grantOf is the path of an operator's first grant.
func grantOf(by, holder *visitor.Operator) string {
	return grants + "/" + by.Get(grants+"?operator_id="+holder.ID).OK().Field("grants.0.id")
}

func addRole(by *visitor.Operator, name string, permissions ...string) {
	by.Post(rbac+"roles", object{"name": name, "permissions": permissions}).Want(201)
}

func in(s *identitytest.Server, d time.Duration) string {
	return s.Config.Clock().Add(d).Format(time.RFC3339)
}

// openStream holds a request open behind require_session. The channel closes with it.
func openStream(t *testing.T, o *visitor.Operator, query string) <-chan struct{} {
	t.Helper()
	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, o.URL+"/app?stream&operator&"+query, nil)
	if err != nil {
		t.Fatal(err)
	}
	req.Header = http.Header{"Cookie": {o.Cookie()}, "Accept": {"text/event-stream"}, identitytest.AccessHeader: {o.Email}}
	resp, err := http.DefaultClient.Do(req) //nolint:bodyclose // the goroutine does
	if err != nil {
		t.Fatal(err)
	}
	if line, _ := bufio.NewReader(resp.Body).ReadString('\n'); line != "open\n" {
		t.Fatalf("the stream began with %q", line)
	}
	closed := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, resp.Body)
		_ = resp.Body.Close()
		close(closed)
	}()
	return closed
}

func awaitClose(t *testing.T, closed <-chan struct{}) {
	t.Helper()
	select {
	case <-closed:
	case <-time.After(testkit.Patience):
		t.Fatal("the stream stayed open")
	}
}

func TestChangesHoldAtOnceAndCloseStreams(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	second := s.Another()
	admin, o := s.Operator(t, "admin"), s.Operator(t, "")
	far := &visitor.Operator{Visitor: o.At(second.URL)}
	const tool = "/app?operator&permission=deploys.run"

	admin.Get(tool).Refused(403, "forbidden")
	admin.Post(rbac+"permissions", object{"name": " Deploys.Run "}).Want(201).Has("name", "deploys.run")
	admin.Get(tool).OK()
	addRole(admin, "deployer")
	admin.Post(rbac+"groups", object{"name": "on-call"}).Want(201)
	member := rbac + "groups/on-call/members/" + o.ID

	var granted string
	for _, takeAway := range []func(){
		func() { admin.Delete(member).Want(204) },
		func() { admin.Do("PATCH", rbac+"roles/deployer", object{"permissions": []string{}}).OK() },
		func() { admin.Delete(granted).Want(204); granted = "" },
		func() { admin.Delete(rbac + "groups/on-call").Want(204) },
	} {
		o.Get(tool).Refused(403, "forbidden")
		if granted == "" {
			granted = grant(admin, object{"role": "deployer", "group": "on-call"})
		}
		admin.Do("PUT", member, nil).Want(204)
		admin.Do("PATCH", rbac+"roles/deployer", object{"permissions": []string{"deploys.run"}}).OK()
		o.Get(tool).OK().Has("X-Queue-Roles.0", "deployer")
		testkit.Eventually(t, "the other node to allow", func() bool { return far.Get(tool).Status == 200 })
		near, distant := openStream(t, o, "permission=deploys.run"), openStream(t, far, "permission=deploys.run")

		takeAway()
		o.Get(tool).Refused(403, "forbidden")
		awaitClose(t, near)
		awaitClose(t, distant)
		far.Get(tool).Refused(403, "forbidden")
	}

	admin.Delete(rbac+"permissions/deploys.run").Refused(409, "in_use")
	admin.Delete(rbac + "roles/deployer").Want(204)
	admin.Delete(rbac + "permissions/deploys.run").Want(204)
	admin.Get(tool).Refused(403, "forbidden")
	for _, action := range strings.Fields(`permission.created permission.deleted role.created role.updated role.deleted
		group.created group.deleted group.member_added group.member_removed grant.created grant.revoked`) {
		if s.Count("customer_audit_events WHERE action = $1 AND actor = $2", "rbac."+action, "operator:"+admin.ID) == 0 {
			t.Errorf("no rbac.%s was audited", action)
		}
	}
}

func TestAChangeFailsWithItsAuditRow(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	pgtest.Exec(t, s.DB, "ALTER TABLE customer_audit_events ADD CHECK (action NOT LIKE 'rbac.%') NOT VALID")
	admin.Post(grants, object{"role": "support", "service": "app"}).Refused(503, "unavailable")
	if s.Count("rbac_grants WHERE service = 'app'") != 0 {
		t.Error("a grant was made with no audit row")
	}
}

func TestATicketCoversOneCustomerUntilItExpires(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, o, customer, other := s.Operator(t, "admin"), s.Operator(t, ""), s.SignUp(t), s.SignUp(t)
	ticket := grant(admin, object{"role": "admin", "operator_id": o.ID, "customer_id": customer.ID, "ticket": "SUP-7", "expires_at": in(s, time.Hour)})

	o.Get(customers + "/" + customer.ID).OK()
	o.Do("PUT", customers+"/"+customer.ID+"/roles/antlers-pro", nil).Want(204)
	for _, path := range []string{customers + "/" + other.ID, customers, customers + "?q=" + customer.ID, grants, operators,
		visitor.Admin + "/audit", "/app?operator&permission=customers.read", "/app?operator&roles=admin"} {
		o.Get(path).Refused(403, "forbidden")
	}
	o.Do("PATCH", ticket, object{"expires_at": in(s, 2*time.Hour)}).Refused(403, "forbidden")
	if s.Count("customer_audit_events WHERE customer_id = $1 AND actor = $2 AND metadata ->> 'ticket' = 'SUP-7'", customer.ID, "operator:"+o.ID) != 2 {
		t.Error("the look and the change do not name the ticket")
	}

	admin.Do("PATCH", ticket, object{"expires_at": in(s, 31*24*time.Hour)}).Refused(422, "invalid_expires_at")
	admin.Do("PATCH", ticket, object{"expires_at": in(s, 2*time.Hour)}).OK()
	loan := grant(admin, object{"role": "auditor", "operator_id": o.ID, "expires_at": in(s, 5*time.Hour)})
	stream := openStream(t, o, "permission=audit.read")
	admin.Do("PATCH", loan, object{"expires_at": in(s, 2*time.Hour)}).OK()
	awaitClose(t, stream)
	s.Advance(90 * time.Minute)
	o.Get(customers + "/" + customer.ID).OK()
	stream = openStream(t, o, "permission=audit.read")

	s.Advance(31 * time.Minute)
	o.Get(customers+"/"+customer.ID).Refused(403, "forbidden")
	awaitClose(t, stream)
	admin.StepUp().OK()
	admin.Do("PATCH", ticket, object{"expires_at": in(s, time.Hour)}).Refused(404, "not_found")
	s.Reload() // runs the job now
	testkit.Eventually(t, "the expiry to be audited", func() bool { return s.Audited(customer.ID, "rbac.grant.expired") == 1 })
}

func TestCheck(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, support, customer := s.Operator(t, "admin"), s.Operator(t, "support"), s.SignUp(t)
	app := s.AsService(t, "app")
	grant(admin, object{"role": "auditor", "service": "REPORTS"})
	grant(admin, object{"role": "support", "service": "reports", "customer_id": customer.ID, "ticket": "#12"})
	expect := func(allowed bool, questions ...object) {
		t.Helper()
		for _, question := range questions {
			if got := app.Post(check, question).OK().Field("allowed"); got != strconv.FormatBool(allowed) {
				t.Errorf("%v: allowed is %s", question, got)
			}
		}
	}
	byOperator, byCustomer := object{"operator_id": support.ID, "permission": "customers.read"}, object{"customer_id": customer.ID, "role": "antlers-user"}
	byTicket := object{"service": "reports", "permission": "customers.read", "customer_id": customer.ID}
	expect(true, byOperator, byCustomer, byTicket, object{"operator_id": support.ID, "role": "support"}, object{"service": "reports", "permission": "audit.read"})
	expect(false,
		object{"operator_id": support.ID, "permission": "customers.roles"}, object{"operator_id": admin.ID, "permission": "never.defined\x00"},
		object{"operator_id": customer.ID, "role": "antlers-user"}, object{"customer_id": admin.ID, "role": "admin"},
		object{"service": "app", "permission": "audit.read"}, object{"service": "reports", "permission": "customers.read"},
		object{"service": "reports", "role": "support"}, object{"service": "reports", "permission": "customers.read", "customer_id": admin.ID},
		object{"customer_id": customer.ID, "role": "antlers-pro"}, object{"customer_id": customer.ID, "permission": "customers.read"})

	admin.Post(operators+"/"+support.ID+"/disable", nil).Want(204)
	admin.Post(customers+"/"+customer.ID+"/suspend", nil).Want(204)
	s.Advance(4 * time.Hour)
	expect(false, byOperator, byCustomer, byTicket)

	app.Post(check, object{"permission": "audit.read"}).Refused(422, "invalid_subject")
	app.Post(check, object{"operator_id": admin.ID, "service": "app", "role": "admin"}).Refused(422, "invalid_subject")
	app.Post(check, object{"operator_id": admin.ID}).Refused(422, "invalid_permission")
	app.Post(check, object{"operator_id": "", "customer_id": customer.ID, "role": "antlers-user"}).Refused(422, "invalid_operator_id")
	admin.Post(check, byOperator).Refused(401, "invalid_service_token")
}

func TestBadInputAndPaging(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	const nobody = "0b9f1c52-7a55-4d0e-9d0e-3a1f5c6b7d8e"
	for code, body := range map[string]object{
		"invalid_role":        {"role": "a,b", "service": "app"},
		"unknown_role":        {"role": "wizard", "service": "app"},
		"invalid_holder":      {"role": "support", "service": "app", "operator_id": admin.ID},
		"unknown_operator":    {"role": "support", "operator_id": nobody},
		"unknown_group":       {"role": "support", "group": "nobody"},
		"invalid_service":     {"role": "support", "service": "a\x00"},
		"unknown_customer":    {"role": "support", "service": "app", "customer_id": nobody, "ticket": "T-1"},
		"invalid_ticket":      {"role": "support", "service": "app", "customer_id": nobody, "ticket": "ada@example.com"},
		"invalid_customer_id": {"role": "support", "service": "app", "customer_id": ""},
		"invalid_expires_at":  {"role": "support", "service": "app", "expires_at": in(s, -time.Minute)},
	} {
		admin.Post(grants, body).Refused(422, code)
	}
	admin.Post(grants, object{"role": "support", "service": "app", "ticket": "T-1"}).Refused(422, "invalid_customer_id")
	admin.Post(grants, object{"role": "admin", "operator_id": admin.ID}).Refused(409, "already_exists")
	admin.Post(rbac+"roles", object{"name": "Admin"}).Refused(409, "already_exists")
	admin.Post(rbac+"roles", object{"name": "r", "permissions": []string{"no.such"}}).Refused(422, "unknown_permission")
	admin.Post(rbac+"groups", object{"name": "g", "description": "a\r\nb"}).Refused(422, "invalid_description")
	admin.Do("PATCH", rbac+"roles/support", object{"permissions": []string{"rbac.manage"}}).Refused(409, "built_in")
	admin.Delete(rbac+"roles/admin").Refused(409, "built_in")
	admin.Delete(rbac+"permissions/audit.read").Refused(409, "built_in")
	admin.Delete(rbac+"groups/%00").Refused(404, "not_found")

	for i := range 3 {
		name := "n" + strconv.Itoa(i)
		admin.Post(rbac+"groups", object{"name": name}).Want(201)
		grant(admin, object{"role": "support", "group": name})
		s.Invite(t, name+"@example.com")
	}
	for list, table := range map[string]string{
		rbac + "permissions": "rbac_permissions", rbac + "roles": "rbac_roles", rbac + "groups": "rbac_groups", grants: "rbac_grants", operators: "queue_operators",
	} {
		key, seen := list[strings.LastIndex(list, "/")+1:], map[string]bool{}
		for cursor, more := "", true; more; more = cursor != "" {
			page := admin.Get(list+"?limit=1&cursor="+cursor).OK().Has(key+".#", "1")
			seen[page.Field(key+".0")], cursor = true, page.Field("cursor")
		}
		if len(seen) != s.Count(table) {
			t.Errorf("paging %s gave %d of %d", key, len(seen), s.Count(table))
		}
		admin.Get(list+"?cursor=%00").Refused(400, "invalid_cursor")
	}
}

func TestEveryRoutesPermissionExists(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	var document struct {
		Paths map[string]map[string]struct{}
	}
	admin.Get("/api/v1/openapi.json").OK().Decode(&document)
	tried := 0
	for path, methods := range document.Paths {
		for method := range methods {
			if !strings.HasPrefix(path, visitor.Admin) || strings.HasPrefix(path, visitor.Admin+"/me") {
				continue
			}
			tried++
			if reply := admin.Do(strings.ToUpper(method), path, nil); reply.Field("error") == "forbidden" || reply.Status >= 500 {
				t.Errorf("an admin's %s %s got %d %s", method, path, reply.Status, reply.Body)
			}
		}
	}
	if tried < 40 {
		t.Errorf("only %d routes were found", tried)
	}
}
