package identity_test

import (
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestRevokeAllHoldsBeforeItsAuditRowsAreWritten(t *testing.T) {
	t.Parallel()
	const many = 1700
	a := identitytest.Start(t)
	b := a.Another()
	cached, uncached := a.SignUp(t), a.SignUp(t)
	cached.Get("/app").OK()
	cached.At(b.URL).Get("/app").OK()
	pgtest.Exec(t, a.DB, `INSERT INTO queue_sessions (id, token_hash, customer_id, scope, user_agent, created_at, last_seen_at, fresh_until, expires_at)
		SELECT gen_random_uuid(), sha256(n::text::bytea), $1, 'full', '', now(), now(), now(), now() + interval '1 hour' FROM generate_series(1, $2::int) n`, cached.ID, many)
	open := a.Count("queue_sessions WHERE revoked_at IS NULL")

	// No batch can mark these sessions, so only the switch itself can end them.
	release := pgtest.Hold(t, a.DB, "SELECT FROM queue_sessions FOR NO KEY UPDATE")
	a.Reload(func(c *identity.Config) { c.RevokeAll = true })
	cached.Get("/app").Want(401)
	cached.Bearer().Get("/app").Want(401)
	uncached.At(b.URL).Get("/app").Want(401)
	testkit.Eventually(t, "the other node to learn of it", func() bool { return cached.At(b.URL).Get("/app").Status == 401 })
	again := cached.Elsewhere()
	again.SignIn().OK()
	again.Get(visitor.Sessions).Has("sessions.#", "1")
	if n := a.Count("customer_audit_events WHERE action = 'session.all_revoked' AND (metadata->>'sessions')::int = $1", open); n != 1 {
		t.Errorf("the switch has %d audit rows, want 1", n)
	}

	release()
	const audited = "customer_audit_events WHERE action = 'session.revoked' AND metadata->>'reason' = 'revoke_all'"
	testkit.Eventually(t, "an audit row for each session", func() bool { return a.Count(audited) == open })
	if n := a.Count("(SELECT DISTINCT at FROM " + audited + ") AS batches"); n < 3 {
		t.Errorf("the rows were written in %d transactions", n)
	}
	again.Get("/app").OK()
	again.At(a.Another().URL).Get("/app").OK()
}
