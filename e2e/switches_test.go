package e2e

import (
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestRevokeAllWithManySessionsKeepsSignInOpen(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v, arriving := s.Site.SignUp(t), s.Site.SignUp(t)
	v.Get("/").OK()
	pgtest.Exec(t, s.DB, `INSERT INTO queue_sessions (id, token_hash, customer_id, scope, user_agent, created_at, last_seen_at, fresh_until, expires_at)
		SELECT gen_random_uuid(), sha256(n::text::bytea), $1, 'full', '', now(), now(), now(), now() + interval '1 hour' FROM generate_series(1, 200000) n`, v.ID)

	stop := traffic(func() *visitor.Reply { return arriving.Elsewhere().SignIn() }, visitAnew(v.Copy()))
	defer stop()
	s.Reload(map[string]string{"QUEUE_REVOKE_ALL": "true"})
	v.Get("/").Want(401)
	v.Bearer().Get("/").Want(401)
	v.SignIn().OK()
	testkit.Eventually(t, "the audit rows to follow", func() bool {
		v.Get("/").OK()
		return pgtest.Value[int](t, s.DB, "SELECT count(*) FROM customer_audit_events WHERE action = 'session.revoked'") > 5000
	})
	seen := stop()
	onlyStatuses(t, "signing in", seen[0], 200)
	onlyStatuses(t, "an old session", seen[1], 200, 401)
	if largest := pgtest.Value[int](t, s.DB, "SELECT count(*) FROM customer_audit_events GROUP BY xmin::text ORDER BY 1 DESC LIMIT 1"); largest > 1000 {
		t.Errorf("one transaction wrote %d audit rows", largest)
	}
}

func TestWhatGoesOnWhileDisabled(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	s.Reload(map[string]string{"AUTH_DISABLED": "true"})
	v.Refresh()
	v.StepUp().OK()
	v.SaveCodes().OK()
	v.Get("/").OK()

	s.Reload(map[string]string{"AUTH_DISABLED": "true", "QUEUE_REVOKE_ALL": "true"})
	v.Get(visitor.Me).Want(401)
	v.Bearer().Get("/").Want(401)
	v.SignIn().Refused(503, "auth_disabled")
}
