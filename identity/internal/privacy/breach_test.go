package privacy_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const breachesPath = "/api/v1/admin/breaches"

func TestEveryBreachIsToldOnceWhateverFails(t *testing.T) {
	t.Parallel()
	var (
		up     atomic.Bool
		mu     sync.Mutex
		bodies []string
	)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if !up.Load() {
			panic(http.ErrAbortHandler)
		}
		body, _ := io.ReadAll(r.Body)
		mu.Lock()
		defer mu.Unlock()
		bodies = append(bodies, string(body))
	}))
	defer hook.Close()
	s := identitytest.Start(t, func(c *identity.Config) {
		c.BreachWebhook, c.BreachMail = hook.URL+"/hooks/very-secret", "security@example.com"
	})
	v := s.SignUp(t)
	app := s.AsService(t, "app")
	for _, action := range []string{"breach.by_service", "breached.not", "no.breach.here"} {
		app.Post("/api/internal/v1/audit/event", visitor.Object{"action": action, "dimension": "system_automated", "customer_id": v.ID}).Want(201)
	}
	s.Operator(t, "admin").Post(breachesPath, visitor.Object{"summary": "A laptop was lost", "action": "breach.by_operator"}).Want(201)
	testkit.Eventually(t, "a failed delivery", func() bool { return s.Logs.FilterMessage("breach_webhook_failed").Len() > 0 })

	s.Service().Stop()
	pgtest.Exec(t, s.DB, "INSERT INTO customer_audit_events (action, dimension, actor) VALUES ('breach.by_sql', 'system_automated', 'system')")
	up.Store(true)
	s.Another()
	s.Reload()
	testkit.Eventually(t, "three deliveries", func() bool {
		return s.Count("queue_jobs.river_job WHERE kind = 'breach_webhook' AND state = 'completed'") == 3
	})
	mu.Lock()
	defer mu.Unlock()
	told := strings.Join(bodies, "\n")
	for _, action := range []string{"breach.by_service", "breach.by_operator", "breach.by_sql"} {
		if n := strings.Count(told, `"action":"`+action+`"`); n != 1 {
			t.Errorf("%s was posted %d times", action, n)
		}
		if mail := s.Mail.Take(t, "security@example.com", action); !strings.Contains(mail.Text, "72 hours") {
			t.Errorf("the mail gives no deadline: %s", mail.Text)
		}
	}
	if strings.Contains(told, v.ID) || s.Count("queue_breaches") != 3 {
		t.Errorf("the webhook got %s", told)
	}
	kept := pgtest.Dump(t, s.DB)
	for _, entry := range s.Logs.All() {
		kept += fmt.Sprint(entry.Message, entry.ContextMap())
	}
	if strings.Contains(kept, "very-secret") {
		t.Error("the webhook's URL is in the log or the database")
	}
}

func TestTheClockRunsUntilNotified(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	admin, auditor := s.Operator(t, "admin"), s.Operator(t, "auditor")
	admin.Post(breachesPath, nil).Refused(422, "invalid_summary")
	admin.Post(breachesPath, visitor.Object{"summary": "x", "action": "session.issued"}).Refused(422, "invalid_action")
	auditor.Post(breachesPath, visitor.Object{"summary": "x"}).Refused(403, "forbidden")
	var opened struct {
		ID         int64
		Deadline   time.Time
		DetectedAt time.Time `json:"detected_at"`
	}
	admin.Post(breachesPath, visitor.Object{"summary": "A key leaked"}).Want(201).Has("status", "open").Decode(&opened)
	if left := opened.Deadline.Sub(opened.DetectedAt); left != 72*time.Hour {
		t.Errorf("the clock runs for %s", left)
	}
	auditor.Get(breachesPath).OK().Has("breaches.0.metadata.summary", "A key leaked")

	s.Advance(73 * time.Hour)
	admin.SignIn().OK()
	one := fmt.Sprint(breachesPath, "/", opened.ID)
	admin.Get(one).OK().Has("status", "overdue")
	at := admin.Post(one+"/notified", visitor.Object{"note": "case 12"}).OK().Has("status", "notified").Field("notified_at")
	admin.Post(one+"/notified", nil).OK().Has("notified_at", at)
	admin.Post(breachesPath+"/99999/notified", nil).Refused(404, "not_found")
	admin.Get(breachesPath+"/x").Refused(404, "not_found")
	admin.Get(breachesPath).Has("breaches.#", "1")
	if n := s.Count("customer_audit_events WHERE action = 'breach_notice.recorded'"); n != 1 {
		t.Errorf("%d rows record the notice", n)
	}
}
