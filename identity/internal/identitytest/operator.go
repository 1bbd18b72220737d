package identitytest

import (
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// Operator returns a new operator, past Access and freshly signed in, who holds a
// role: admin, support, auditor, one that the test made, or "" for none.
func (s *Server) Operator(t testing.TB, role string) *visitor.Operator {
	t.Helper()
	roles := []string{role}
	if role == "" {
		// Otherwise they could be the first operator, who is an admin by default.
		s.Invite(t, visitor.NewAddress(), "admin")
		roles = nil
	}
	o := s.PastAccess(t, visitor.NewAddress())
	o.Enrol(s.Invite(t, o.Email, roles...).Link, visitor.NewPasskey()).OK()
	return o
}

// Invite does what `operator invite` does.
func (s *Server) Invite(t testing.TB, email string, roles ...string) identity.Invited {
	t.Helper()
	invited, err := s.Service().InviteOperator(t.Context(), identity.Invitation{Email: email, Roles: roles, Origin: s.Origin})
	if err != nil {
		t.Fatal(err)
	}
	return invited
}

// PastAccess returns a browser that cf_access has passed, with no session.
func (s *Server) PastAccess(t testing.TB, email string) *visitor.Operator {
	v := s.New(t)
	v.Email = email
	v.Header.Set(AccessHeader, email)
	return &visitor.Operator{Visitor: v}
}

// Granted returns the client of a service that has been granted a role.
func (s *Server) Granted(t testing.TB, service, role string) *visitor.Visitor {
	t.Helper()
	if _, err := s.Service().Commands().GrantToService(t.Context(), service, role, false); err != nil {
		t.Fatal(err)
	}
	return s.AsService(t, service)
}
