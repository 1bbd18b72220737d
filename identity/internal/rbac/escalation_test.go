package rbac_test

import (
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// withManager returns an admin, and an operator who may manage but holds little.
func withManager(t *testing.T) (s *identitytest.Server, admin, manager *visitor.Operator) {
	t.Helper()
	s = identitytest.Start(t)
	admin = s.Operator(t, "admin")
	addRole(admin, "manager", "rbac.manage", "rbac.read", "operators.manage", "operators.read")
	return s, admin, s.Operator(t, "manager")
}

func TestNobodyGivesOrTakesMoreThanTheyHold(t *testing.T) {
	t.Parallel()
	s, admin, manager := withManager(t)
	customer, other, stronger := s.SignUp(t), s.SignUp(t), s.Operator(t, "auditor")
	addRole(admin, "eraser", "customers.erase")
	addRole(admin, "named-only")
	admin.Post(rbac+"permissions", object{"name": "vault.open"}).Want(201)
	for _, group := range []string{"auditors", "empty"} {
		admin.Post(rbac+"groups", object{"name": group}).Want(201)
	}
	grant(admin, object{"role": "auditor", "group": "auditors"})
	admin.Do("PUT", rbac+"groups/auditors/members/"+stronger.ID, nil).Want(204)
	manager.Do("PUT", rbac+"groups/empty/members/"+manager.ID, nil).Want(204)
	ticket := grant(admin, object{"role": "support", "operator_id": manager.ID, "customer_id": customer.ID, "ticket": "T-1", "expires_at": in(s, time.Hour)})
	loan := grant(admin, object{"role": "eraser", "operator_id": manager.ID, "expires_at": in(s, time.Hour)})
	shutOut := s.Operator(t, "auditor")
	admin.Post(operators+"/"+shutOut.ID+"/disable", nil).Want(204)
	soon, later := in(s, 30*time.Minute), in(s, 2*time.Hour)

	before := s.Count("customer_audit_events")
	for name, try := range map[string]struct {
		method, path string
		body         object
	}{
		"grant to self":             {"POST", grants, object{"role": "admin", "operator_id": manager.ID}},
		"grant for a while":         {"POST", grants, object{"role": "auditor", "operator_id": manager.ID, "expires_at": soon}},
		"grant to own group":        {"POST", grants, object{"role": "auditor", "group": "empty"}},
		"grant to a service":        {"POST", grants, object{"role": "auditor", "service": "app"}},
		"a role's name alone":       {"POST", grants, object{"role": "named-only", "operator_id": manager.ID}},
		"widen a ticket":            {"POST", grants, object{"role": "support", "operator_id": manager.ID, "expires_at": soon}},
		"ticket for another":        {"POST", grants, object{"role": "support", "operator_id": manager.ID, "customer_id": other.ID, "ticket": "T-2", "expires_at": soon}},
		"a longer ticket":           {"POST", grants, object{"role": "support", "operator_id": manager.ID, "customer_id": customer.ID, "ticket": "T-2", "expires_at": later}},
		"keep a loan":               {"POST", grants, object{"role": "eraser", "operator_id": manager.ID}},
		"extend a ticket":           {"PATCH", ticket, object{"expires_at": later}},
		"extend a loan":             {"PATCH", loan, object{"expires_at": later}},
		"join a group":              {"PUT", rbac + "groups/auditors/members/" + manager.ID, nil},
		"edit own role":             {"PATCH", rbac + "roles/manager", object{"permissions": []string{"rbac.manage", "vault.open"}}},
		"put a loan in own role":    {"PATCH", rbac + "roles/manager", object{"permissions": []string{"rbac.manage", "customers.erase"}}},
		"put a ticket in a role":    {"POST", rbac + "roles", object{"name": "new", "permissions": []string{"customers.read"}}},
		"invite with a role":        {"POST", operators, object{"email": "friend@example.com", "roles": []string{"manager", "auditor"}}},
		"invite self with a role":   {"POST", operators, object{"email": manager.Email, "roles": []string{"admin"}}},
		"re-invite an admin":        {"POST", operators, object{"email": admin.Email}},
		"enable the stronger":       {"POST", operators + "/" + shutOut.ID + "/enable", nil},
		"disable the stronger":      {"POST", operators + "/" + stronger.ID + "/disable", nil},
		"erase the stronger":        {"DELETE", operators + "/" + stronger.ID, nil},
		"sign the stronger out":     {"DELETE", operators + "/" + stronger.ID + "/sessions", nil},
		"revoke from the stronger":  {"DELETE", grantOf(admin, stronger), nil},
		"shorten another's grant":   {"PATCH", grantOf(admin, stronger), object{"expires_at": soon}},
		"take out of a group":       {"DELETE", rbac + "groups/auditors/members/" + stronger.ID, nil},
		"delete a stronger group":   {"DELETE", rbac + "groups/auditors", nil},
		"empty a stronger role":     {"PATCH", rbac + "roles/eraser", object{"permissions": []string{}}},
		"delete another permission": {"DELETE", rbac + "permissions/vault.open", nil},
	} {
		if reply := manager.Do(try.method, try.path, try.body); reply.Status != 403 || reply.Field("error") != "exceeds_own_rights" {
			t.Errorf("%s: got %d %s", name, reply.Status, reply.Body)
		}
	}
	if after := s.Count("customer_audit_events"); after != before || s.Count("queue_operators WHERE email = 'friend@example.com'") != 0 {
		t.Errorf("refused changes left %d audit rows, or an operator", after-before)
	}

	// What they do hold, they may pass on.
	grant(manager, object{"role": "manager", "service": "app"})
	grant(manager, object{"role": "support", "service": "app", "customer_id": customer.ID, "ticket": "T-1", "expires_at": soon})
	manager.Do("PATCH", loan, object{"expires_at": soon}).OK()
	manager.Post(operators, object{"email": "friend@example.com", "roles": []string{"manager"}}).Want(201)
	// A permission that they add is the admins' to give.
	manager.Post(rbac+"permissions", object{"name": "tool.use"}).Want(201)
	manager.Get("/app?operator&permission=tool.use").Refused(403, "forbidden")

	addRole(admin, "recruiter", "operators.manage")
	s.Operator(t, "recruiter").Post(operators, object{"email": "next@example.com", "roles": []string{"recruiter"}}).Refused(403, "forbidden")
}

func TestALinkIsWorthNoMoreThanItsMakerIsNow(t *testing.T) {
	t.Parallel()
	s, admin, manager := withManager(t)
	invite := func(email string) (link, id string) {
		reply := manager.Post(operators, object{"email": email}).Want(201)
		return reply.Field("link"), reply.Field("operator_id")
	}
	use := func(email, link string) *visitor.Reply {
		return s.PastAccess(t, email).Enrol(link, visitor.NewPasskey())
	}
	link, _ := invite("plain@example.com")
	use("plain@example.com", link).OK()

	link, id := invite("promoted@example.com")
	grant(admin, object{"role": "admin", "operator_id": id})
	use("promoted@example.com", link).Refused(401, "invalid_invite")

	link, _ = invite("orphan@example.com")
	admin.Post(operators+"/"+manager.ID+"/disable", nil).Want(204)
	use("orphan@example.com", link).Refused(401, "invalid_invite")
	admin.Post(operators+"/"+manager.ID+"/enable", nil).Want(204)
	admin.Delete(grantOf(admin, manager)).Want(204)
	use("orphan@example.com", link).Refused(401, "invalid_invite")
}

func TestARequestThatWaitedLosesToItsRevocation(t *testing.T) {
	t.Parallel()
	s, _, manager := withManager(t)
	conn, err := pgx.Connect(t.Context(), s.DB)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(t.Context()) }()
	run := func(sql string) {
		if _, err := conn.Exec(t.Context(), sql); err != nil {
			t.Fatal(err)
		}
	}
	run("BEGIN; SELECT FROM rbac_roles WHERE name = 'admin' FOR UPDATE; DELETE FROM rbac_grants WHERE role = 'manager'")
	answered := make(chan *visitor.Reply, 1)
	go func() { answered <- manager.Post(grants, object{"role": "manager", "service": "app"}) }()
	testkit.Eventually(t, "the request to wait", func() bool {
		return s.Count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") > 0
	})
	run("COMMIT")
	(<-answered).Refused(403, "forbidden")
}

func TestTheLastAdminStays(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, customer := s.Operator(t, "admin"), s.SignUp(t)
	// None of these is an admin who can sign in, now and later.
	s.Invite(t, "never-enrolled@example.com", "admin")
	borrower := s.Operator(t, "support")
	grant(admin, object{"role": "admin", "operator_id": borrower.ID, "expires_at": in(s, time.Hour)})
	grant(admin, object{"role": "admin", "operator_id": borrower.ID, "customer_id": customer.ID, "ticket": "T-1"})
	grant(admin, object{"role": "admin", "service": "app"})
	admin.Post(operators+"/"+s.Operator(t, "admin").ID+"/disable", nil).Want(204)

	own := grantOf(admin, admin)
	admin.Delete(own).Refused(409, "last_admin")
	admin.Do("PATCH", own, object{"expires_at": in(s, time.Hour)}).Refused(409, "last_admin")
	admin.Post(operators+"/"+admin.ID+"/disable", nil).Refused(409, "last_admin")
	admin.Delete(operators+"/"+admin.ID).Refused(409, "last_admin")

	admin.Post(rbac+"groups", object{"name": "admins"}).Want(201)
	ofGroup, member := grant(admin, object{"role": "admin", "group": "admins"}), rbac+"groups/admins/members/"+admin.ID
	admin.Do("PUT", member, nil).Want(204)
	admin.Delete(own).Want(204)
	for _, path := range []string{ofGroup, member, rbac + "groups/admins"} {
		admin.Delete(path).Refused(409, "last_admin")
	}
	admin.Get(visitor.Admin+"/me").OK().Has("roles", `["admin"]`)
}

func TestAdminsWhoStepDownTogetherLeaveOne(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	nodes := []*identitytest.Server{s, s.Another()}
	// Each change lingers before its commit, so that all would overlap if they could.
	pgtest.Exec(t, s.DB, `CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.1); RETURN NULL; END';
		CREATE CONSTRAINT TRIGGER a_linger AFTER DELETE ON rbac_grants INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION linger();
		CREATE CONSTRAINT TRIGGER a_linger AFTER UPDATE OF disabled_at ON queue_operators INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION linger()`)
	var steps []func() *visitor.Reply
	for i := range 4 {
		o := s.Operator(t, "admin")
		own, at := grantOf(o, o), o.At(nodes[i%2].URL)
		steps = append(steps, func() *visitor.Reply {
			if i < 2 {
				return at.Delete(own)
			}
			return at.Post(operators+"/"+o.ID+"/disable", nil)
		})
	}
	var racing sync.WaitGroup
	outcomes := make([]string, len(steps))
	for i, step := range steps {
		racing.Go(func() { outcomes[i] = strconv.Itoa(step().Status) })
	}
	racing.Wait()
	if left := s.Count("rbac_grants g JOIN queue_operators o ON o.id = g.operator_id WHERE o.disabled_at IS NULL"); left != 1 {
		t.Errorf("%d admins are left after %v", left, outcomes)
	}
}
