package identity_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestOnlyLivenessIsServedBeforeStart(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	cookie := s.SignUp(t).Cookie()
	unstarted, err := identity.New(s.Config, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	// This spares the test the wait for Start.
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	for path, want := range map[string]int{"/health": 200, "/health/ready": 503, "/auth/login": 503, visitor.Me + "/export": 503} {
		r, w := httptest.NewRequestWithContext(impatient, http.MethodGet, s.Origin+path, nil), httptest.NewRecorder()
		r.Header.Set("Cookie", cookie)
		if !unstarted.Serve(w, r, new(identity.Caller), ^identity.Bundles(0)) || w.Code != want {
			t.Errorf("%s: got %d, want %d", path, w.Code, want)
		}
	}
}

func TestClosingANodeEndsItsStreamsAndNoOtherRequest(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	cookie := s.SignUp(t).Cookie()
	node, err := identity.OpenNode(s.DB, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	service, err := identity.New(s.Config, zap.NewNop())
	if err == nil {
		err = service.Start(node)
	}
	if err != nil {
		t.Fatal(err)
	}
	inFlight := func(accept string) context.Context {
		r := httptest.NewRequestWithContext(t.Context(), http.MethodGet, s.Origin, nil)
		r.Header = http.Header{"Cookie": {cookie}, "Accept": {accept}}
		admission := service.Require(httptest.NewRecorder(), r, new(identity.Caller), new(identity.Requirement))
		if admission == nil {
			t.Fatal("refused")
		}
		t.Cleanup(admission.Done)
		return admission.Request.Context()
	}
	events, download := inFlight("text/event-stream"), inFlight("*/*")
	service.Stop()
	node.Close()
	if events.Err() == nil || download.Err() != nil {
		t.Errorf("the stream ended with %v, and the download with %v", events.Err(), download.Err())
	}
}

func TestAnExportDoesNotWaitOnASilentDatabase(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	pgtest.Hold(t, s.DB, "LOCK queue_customers, queue_changes")
	v.Get(visitor.Me+"/export").Refused(503, "unavailable")
}

func TestALongTokenStaysRevokedWhileTheDatabaseIsAway(t *testing.T) {
	t.Parallel()
	a := identitytest.Start(t, func(c *identity.Config) { c.TokenTTL, c.SessionIdle = 6*time.Hour, 6*time.Hour })
	revoked, kept := a.SignUp(t), a.SignUp(t)
	revoked.Copy().Delete(visitor.Sessions + "/current").Want(204)
	pgtest.Exec(t, a.DB, "UPDATE queue_changes SET at = at - interval '3 hours'")
	b := a.Another()
	pgtest.Exec(t, a.DB, "ALTER TABLE queue_sessions RENAME TO out_of_reach")
	revoked.Bearer().At(b.URL).Get("/app").Want(401)
	kept.Bearer().At(b.URL).Get("/app").OK()
}
