package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

func webhookStack(t testing.TB, app *standin.WebhookEndpoint) (*origin.Stack, origin.StackOptions) {
	t.Helper()
	made := origin.Run(t, origin.Options{}, "keygen", "--webhook").Stdout
	opts := origin.StackOptions{
		Identity: "webhook {env.HOOK_URL} {env.NEW_SECRET}, {env.OLD_SECRET} customer.created,customer.erased",
		Env: map[string]string{
			"HOOK_URL": app.URL + "/hooks?token=hush", "OLD_SECRET": standin.WebhookSecret, "NEW_SECRET": strings.TrimPrefix(made, "QUEUE_WEBHOOK_SECRET="),
		},
	}
	s := origin.StartStack(t, opts)
	opts.Env = s.Shared
	return s, opts
}

func TestAWebhookOutlivesAReloadAndAKilledNode(t *testing.T) {
	t.Parallel()
	app := standin.StartWebhookEndpoint(t)
	app.Status.Store(standin.Hang)
	s, second := webhookStack(t, app)
	v := s.Site.SignUp(t)
	first := app.Await("customer.created", v.ID, standin.Hang)
	if metrics := s.Admin("/metrics"); !strings.Contains(metrics, "queue_origin_webhook_backlog 1\n") {
		t.Errorf("the backlog is not 1:\n%s", metrics)
	}
	s.Reload(nil)
	testkit.Eventually(t, "the new configuration to try", func() bool { return len(app.Tries()) > 1 })
	if all := s.Admin("/config/") + s.Logs(); strings.Contains(all, "hush") || strings.Contains(all, "whsec_") {
		t.Errorf("the config or the log holds a secret:\n%s", all)
	}
	s.Kill()

	// This spares the test the wait until River takes the node for dead.
	pgtest.Exec(t, s.DB, `DELETE FROM queue_jobs.river_leader; UPDATE queue_jobs.river_job SET attempted_at = now() - interval '1 minute' WHERE state = 'running'`)
	app.Status.Store(http.StatusOK)
	origin.StartStack(t, second)
	if again := app.Await("customer.created", v.ID, http.StatusOK); again.ID != first.ID {
		t.Errorf("its id was %s, and is now %s", first.ID, again.ID)
	}
}

// BenchmarkWebhooks queues 10,000 copies of a real event, each with an id of its own, and
// times their arrival. Then it does so again, and kills the node a third of the way through.
func BenchmarkWebhooks(b *testing.B) {
	const events = 10000
	app := standin.StartWebhookEndpoint(b)
	s, next := webhookStack(b, app)
	app.Await("customer.created", s.Site.SignUp(b).ID, http.StatusNoContent)
	read, arrived := len(app.Tries()), map[string]bool{}
	queue := func() time.Time {
		clear(arrived)
		pgtest.Exec(b, s.DB, `INSERT INTO queue_jobs.river_job (kind, queue, max_attempts, args)
			SELECT kind, queue, max_attempts, args || jsonb_build_object('id', 'msg_' || gen_random_uuid())
			FROM (SELECT * FROM queue_jobs.river_job WHERE kind = 'webhook' LIMIT 1) AS j, generate_series(1, $1)`, events)
		return time.Now()
	}
	await := func(n int) {
		for deadline := time.Now().Add(3 * time.Minute); len(arrived) < n; time.Sleep(5 * time.Millisecond) {
			if time.Now().After(deadline) {
				b.Fatalf("only %d of %d events arrived", len(arrived), n)
			}
			for _, try := range app.Tries()[read:] {
				arrived[try.ID], read = true, read+1
			}
		}
	}
	for b.Loop() {
		began := queue()
		await(events)
		b.ReportMetric(events/time.Since(began).Seconds(), "events/s")

		before := read
		queue()
		await(events / 3)
		s.Kill()
		killed := time.Now()
		s = origin.StartStack(b, next)
		await(events)
		b.ReportMetric(time.Since(killed).Seconds(), "s-from-kill-to-last")
		b.ReportMetric(float64(read-before-events), "repeats")
	}
}
