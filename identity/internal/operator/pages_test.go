package operator_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const home = "/auth/admin"

func leadsTo(t *testing.T, reply *visitor.Reply, want string) {
	t.Helper()
	if got := reply.Want(302).Header.Get("Location"); got != want {
		t.Errorf("led to %s, want %s", got, want)
	}
}

func TestPagesFollowPermissions(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, auditor, nobody, customer := s.Operator(t, "admin"), s.Operator(t, "auditor"), s.Operator(t, ""), s.SignUp(t)
	for _, page := range []*visitor.Reply{admin.Get(home), auditor.Get(home + "/")} {
		if !strings.Contains(page.OK().Body, "admin/overview.js") {
			t.Errorf("the front page is not the overview:\n%s", page.Body)
		}
	}
	leadsTo(t, nobody.Get(home), home+"/account")
	auditor.Get(home + "/customers").Want(403)
	if page := auditor.Get(home + "/audit").OK().Body; strings.Contains(page, home+"/customers") || !strings.Contains(page, home+"/breaches") {
		t.Errorf("an auditor's tabs are wrong in\n%s", page)
	}
	admin.Get(home + "/customers/me").Want(404)

	nobody.Get(home + "/customers/" + customer.ID).Want(403)
	admin.Post(visitor.Admin+"/rbac/grants", visitor.Object{"role": "admin", "operator_id": nobody.ID, "customer_id": customer.ID, "ticket": "T-1"}).Want(201)
	if page := nobody.Get(home + "/customers/" + customer.ID).OK().Body; !strings.Contains(page, "customers.roles") || strings.Contains(page, "rbac.manage") {
		t.Errorf("a ticket must offer its customer's actions alone, in\n%s", page)
	}
	nobody.Get(home + "/customers").Want(403)
}

func TestSignInPage(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin := s.Operator(t, "admin")
	for _, page := range []string{"", "/login", "/enrol", "/audit"} {
		s.New(t).Get(home+page, "Cookie", admin.Cookie()).Refused(403, "access_denied")
	}
	other := s.PastAccess(t, "other@example.com")
	leadsTo(t, other.Get(home+"/audit?action=a", "Cookie", admin.Cookie()), home+"/login?return_to="+url.QueryEscape(home+"/audit?action=a"))
	other.Get(home+"/login", "Cookie", admin.Cookie()).OK()

	for target, want := range map[string]string{"/tool?a=b": "/tool?a=b", "/": "/", "": home, "//elsewhere.example": home, `/\elsewhere.example`: home} {
		leadsTo(t, admin.Get(home+"/login?return_to="+url.QueryEscape(target)), want)
	}
	if page := admin.Get(home + "/login?return_to=/tool&step_up=1").OK().Body; !strings.Contains(page, "Confirm that it is you") {
		t.Errorf("no step-up in\n%s", page)
	}
}
