package operator_test

import (
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestDisableAndEnable(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, o := s.Operator(t, "admin"), s.Operator(t, "support")
	path := operators + "/" + o.ID
	admin.Delete(path + "/sessions").Want(204)
	o.Get(me).Refused(401, "unauthenticated")
	o.SignIn().OK()

	link := s.Invite(t, o.Email).Link
	begun := o.Post(visitor.Admin+"/auth/login/begin", nil).OK()
	admin.Post(path+"/disable", nil).Want(204)
	o.Get("/app?operator").Refused(401, "unauthenticated")
	o.Post(visitor.Admin+"/auth/login/complete", o.Passkeys[0].Assert(o.Site, begun)).Refused(403, "not_an_operator")
	admin.Post(operators, visitor.Object{"email": o.Email}).Refused(409, "operator_disabled")
	admin.Get(path).OK().Has("status", "disabled")

	admin.Post(path+"/enable", nil).Want(204)
	o.Get(me).Refused(401, "unauthenticated")
	o.Enrol(link, visitor.NewPasskey()).Refused(401, "invalid_invite")
	o.SignIn().OK()
	o.Get(me).OK().Has("roles", `["support"]`)
}

func TestExportErasureAndRetention(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, erased, disabled := s.Operator(t, "admin"), s.Operator(t, "support"), s.Operator(t, "support")
	admin.Post(operators, visitor.Object{"email": "no-show@example.com", "display_name": "Noshow Person"}).Want(201)
	erased.Get(me+"/export").OK().Has("email", erased.Email).Has("sessions.0.ip_prefix", "198.51.100.0/24").Has("passkeys.#", "1").Has("holds.0.role", "support")
	erased.Get(operators+"/"+admin.ID+"/export").Refused(403, "forbidden")
	admin.Get(operators+"/"+erased.ID+"/export").OK().Has("audit_actor", "operator:"+erased.ID)

	admin.Post(operators+"/"+disabled.ID+"/disable", nil).Want(204)
	admin.Delete(operators + "/" + erased.ID).Want(204)
	erased.Get(me).Refused(401, "unauthenticated")
	admin.Get(operators+"/"+erased.ID).OK().Has("status", "erasing").Has("passkeys", "[]").Has("holds", "[]")
	admin.Post(grants, visitor.Object{"role": "support", "operator_id": erased.ID}).Refused(422, "unknown_operator")

	purgeAfter := func(wait time.Duration, left int, gone ...string) {
		t.Helper()
		s.Advance(wait)
		s.Reload() // runs the job now
		testkit.Eventually(t, "the purge", func() bool { return s.Count("queue_operators") == left })
		dump := pgtest.Dump(t, s.DB)
		for _, text := range gone {
			if strings.Contains(dump, text) {
				t.Errorf("the database still holds %s", text)
			}
		}
	}
	purgeAfter(32*24*time.Hour, 2, erased.Email, "no-show@example.com", "Noshow Person")
	purgeAfter(700*24*time.Hour, 1, disabled.Email)
	admin.SignIn().OK()
}

func TestWhereALinkLeads(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) {
		c.Origins = []string{"https://app.example.com", "https://admin.example.com", "https://admin.example.com:8443"}
	})
	for _, tc := range []struct{ origin, site, want string }{
		{"", "", "https://app.example.com/"},
		{"", "admin.example.com:443", "https://admin.example.com/"},
		{"", "admin.example.com:8443", "https://admin.example.com:8443/"},
		{"", "admin.example.com:80", "https://admin.example.com/"},
		{"", ":5000", "https://app.example.com/"},
		{"", "ops.example.com:443", "no passkey can be made on ops.example.com"},
		{"HTTPS://Admin.example.com:443/", "app.example.com:443", "https://admin.example.com/"},
		{"https://elsewhere.example", "", "no passkey can be made on https://elsewhere.example"},
	} {
		invited, err := s.Service().InviteOperator(t.Context(), identity.Invitation{Email: "a@example.com", Origin: tc.origin, Sites: strings.Fields(tc.site)})
		got := invited.Link
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, tc.want) {
			t.Errorf("%+v: got %s", tc, got)
		}
	}

	admin := s.Operator(t, "admin")
	for host, want := range map[string]string{"admin.example.com": "https://admin.example.com/", "elsewhere.example": "https://app.example.com/"} {
		admin.Header.Set("Host", host)
		if link := admin.Post(operators, visitor.Object{"email": "b@example.com"}).Want(201).Field("link"); !strings.HasPrefix(link, want) {
			t.Errorf("on %s the link is %s", host, link)
		}
	}
}
