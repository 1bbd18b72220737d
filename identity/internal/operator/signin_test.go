package operator_test

import (
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	me        = visitor.Admin + "/me"
	operators = visitor.Admin + "/operators"
	grants    = visitor.Admin + "/rbac/grants"
)

func TestInviteEnrolAndSignIn(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	replaced := s.Invite(t, " First@Example.com ")
	invited := s.Invite(t, "first@example.com")
	token, ok := strings.CutPrefix(invited.Link, "https://app.example.com/auth/admin/enrol#")
	if !ok || invited.OperatorID != replaced.OperatorID || strings.Join(invited.Roles, " ") != "admin" {
		t.Fatalf("got %+v after %+v", invited, replaced)
	}
	if strings.Contains(pgtest.Dump(t, s.DB), token) || s.Count("queue_operator_invites WHERE token_hash = sha256($1)", []byte(token)) != 1 {
		t.Error("the token is not stored as its SHA-256 alone")
	}
	if second := s.Invite(t, "second@example.com"); len(second.Roles) != 0 {
		t.Errorf("the second operator got %v", second.Roles)
	}

	o := s.PastAccess(t, "first@example.com")
	o.SignInWith(visitor.NewPasskey()).Refused(403, "not_an_operator")
	o.Enrol(replaced.Link, visitor.NewPasskey()).Refused(401, "invalid_invite")
	s.PastAccess(t, "").Enrol(invited.Link, visitor.NewPasskey()).Refused(403, "access_denied")
	s.PastAccess(t, "second@example.com").Enrol(invited.Link, visitor.NewPasskey()).Refused(403, "access_denied")
	// Nor can someone else finish what the invitee began.
	options := o.Post(visitor.Admin+"/auth/enrol/begin", visitor.Object{"token": token}).OK()
	s.PastAccess(t, "second@example.com").Post(visitor.Admin+"/auth/enrol/complete", visitor.NewPasskey().Create(o.Site, options)).Refused(403, "access_denied")

	cookie := o.Enrol(invited.Link, visitor.NewPasskey()).OK().Header.Get("Set-Cookie")
	for _, want := range []string{"__Host-queue_operator=", "HttpOnly", "Secure", "Max-Age=28800"} {
		if !strings.Contains(cookie, want) {
			t.Errorf("the cookie lacks %s", want)
		}
	}
	o.Enrol(invited.Link, visitor.NewPasskey()).Refused(401, "invalid_invite")
	o.Get(me).OK().Has("email", "first@example.com").Has("roles", `["admin"]`).Has("status", "active")
	o.Get("/app?operator&roles=admin&permission=audit.read").OK().Has("X-Queue-Subject.0", o.ID).Has("X-Queue-Roles.0", "admin")

	before := o.Copy()
	o.Delete(me + "/session").Want(204)
	before.Get(me).Refused(401, "unauthenticated")
	o.SignIn().OK().Has("jwt", "")
	o.Get(me).OK()
}

func TestALinkIsUsedOnceAndExpires(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	link := s.Invite(t, "racer@example.com").Link
	var racing sync.WaitGroup
	for range 6 {
		racing.Go(func() { s.PastAccess(t, "racer@example.com").Enrol(link, visitor.NewPasskey()) })
	}
	racing.Wait()
	if n := s.Count("customer_audit_events WHERE action = 'operator.enrolled'"); n != 1 {
		t.Errorf("the link was used %d times", n)
	}
	link = s.Invite(t, "late@example.com").Link
	s.Advance(24*time.Hour + time.Second)
	s.PastAccess(t, "late@example.com").Enrol(link, visitor.NewPasskey()).Refused(401, "invalid_invite")
}

func TestAReInviteEndsOldPasskeysAndSessionsWhenUsed(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	lost := s.Operator(t, "admin")
	if again, err := s.Service().InviteOperator(t.Context(), identity.Invitation{Email: lost.Email, Origin: s.Origin, UnlessEnrolled: true}); err != nil || again.Link != "" {
		t.Fatalf("UnlessEnrolled gave %+v, %v", again, err)
	}
	link := s.Invite(t, lost.Email).Link
	lost.Get(me).OK()

	back := s.PastAccess(t, lost.Email)
	_, token, _ := strings.Cut(link, "#")
	back.Post(visitor.Admin+"/auth/enrol/begin", visitor.Object{"token": token}).OK().Has("publicKey.excludeCredentials", "")
	back.Enrol(link, visitor.NewPasskey()).OK().Has("operator_id", lost.ID)
	lost.Get(me).Refused(401, "unauthenticated")
	lost.SignIn().Refused(401, "unknown_passkey")
	back.Get(me).OK().Has("passkeys.#", "1").Has("roles", `["admin"]`)
}

func TestOperatorsAndCustomersAreApart(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, other, customer := s.Operator(t, "admin"), s.Operator(t, "admin"), s.SignUp(t)
	_, operatorToken, _ := strings.Cut(o.Cookie(), "=")
	_, customerToken, _ := strings.Cut(customer.Cookie(), "=")

	for _, path := range []string{"/app", visitor.Me} {
		o.Get(path).Refused(401, "unauthenticated")
		s.New(t).Get(path, "Cookie", "__Host-queue_session="+operatorToken).Refused(401, "unauthenticated")
	}
	for _, path := range []string{"/app?operator", me} {
		stranger := s.PastAccess(t, customer.Email)
		stranger.Get(path, "Cookie", "__Host-queue_operator="+customerToken+"; "+customer.Cookie()).Refused(401, "unauthenticated")
		stranger.Get(path, "Authorization", "Bearer "+customer.JWT).Refused(401, "unauthenticated")
		s.PastAccess(t, other.Email).Get(path, "Cookie", o.Cookie()).Refused(403, "access_denied")
	}
	s.New(t).Get(me, "Cookie", o.Cookie()).Refused(403, "access_denied")

	s.New(t).SignInWith(o.Passkeys[0]).Refused(401, "wrong_passkey")
	o.SignInWith(customer.Passkeys[0]).Refused(401, "wrong_passkey")
	o.SignInWith(other.Passkeys[0]).Refused(401, "wrong_passkey")
	options := o.Post(visitor.Admin+"/auth/login/begin", nil).OK()
	other.Post(visitor.Admin+"/auth/login/complete", o.Passkeys[0].Assert(o.Site, options)).Refused(403, "access_denied")
}

func TestASessionLastsEightHoursAndStepsUp(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o := s.Operator(t, "admin")
	s.Advance(8*time.Hour - 10*time.Minute)
	o.Get(me).OK()
	o.Post(operators, visitor.Object{"email": "new@example.com"}).Refused(403, "step_up_required")
	o.StepUp().OK()
	o.Post(operators, visitor.Object{"email": "new@example.com"}).Want(201)
	s.Advance(10 * time.Minute)
	o.Get(me).Refused(401, "unauthenticated")

	link := s.Invite(t, "new@example.com").Link
	s.Reload(func(c *identity.Config) { c.Disabled = true })
	o.SignIn().Refused(503, "auth_disabled")
	s.PastAccess(t, "new@example.com").Enrol(link, visitor.NewPasskey()).Refused(503, "auth_disabled")
}

func TestOwnPasskeys(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, other, customer := s.Operator(t, ""), s.Operator(t, "admin"), s.SignUp(t)
	first := o.Get(me).OK().Field("passkeys.0.id")
	o.Delete(me+"/passkeys/"+first).Refused(409, "last_passkey")

	options := o.Post(me+"/passkeys/begin", nil).OK().Has("publicKey.excludeCredentials.#", "1")
	other.Post(me+"/passkeys/complete", visitor.NewPasskey().Create(o.Site, options)).Refused(403, "invalid_challenge")
	spare := visitor.NewPasskey()
	second := o.Post(me+"/passkeys/complete", spare.Create(o.Site, o.Post(me+"/passkeys/begin", nil).OK())).OK().Field("passkey_id")
	other.Delete(me+"/passkeys/"+second).Refused(404, "not_found")
	o.Delete(me+"/passkeys/"+customer.Get(visitor.Me+"/passkeys").OK().Field("passkeys.0.id")).Refused(404, "not_found")

	var racing sync.WaitGroup
	opened := o.Copy()
	o.SignInWith(spare).OK()
	racing.Go(func() { opened.Delete(me + "/passkeys/" + second) })
	racing.Go(func() { o.Delete(me + "/passkeys/" + first) })
	racing.Wait()
	if n := s.Count("queue_webauthn_credentials WHERE operator_id = $1", o.ID); n != 1 {
		t.Errorf("%d passkeys are left, want 1", n)
	}
	if n := s.Count("queue_sessions WHERE operator_id = $1 AND revoked_at IS NULL", o.ID); n != 1 {
		t.Errorf("%d sessions are left, want that of the passkey which stayed", n)
	}
}
