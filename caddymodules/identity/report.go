package identity

import (
	"net/http"

	"github.com/caddyserver/caddy/v2"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
)

var (
	sessionsMissing = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_session_missing_seen_total", Help: "Requests that a session gate in report mode would have refused.",
	}, []string{"reason"})
	sessionsPresent = prometheus.NewCounter(prometheus.CounterOpts{
		Name: "queue_origin_session_present_seen_total", Help: "Requests that a session gate in report mode would have admitted.",
	})
)

// A report logs and counts what a gate with `enforce false` would have done.
type report struct{ refusals *request.Refusals }

func newReport(ctx caddy.Context) (*report, error) {
	sessionsMissing.WithLabelValues("unauthenticated") // so that it shows from the start, as 0
	if _, err := directive.RegisterMetric(ctx, sessionsMissing); err != nil {
		return nil, err
	}
	_, err := directive.RegisterMetric(ctx, sessionsPresent)
	return &report{request.NewRefusals(ctx.Logger())}, err
}

func (rp *report) note(r *http.Request, refusal string) {
	if refusal == "" {
		sessionsPresent.Inc()
		return
	}
	sessionsMissing.WithLabelValues(refusal).Inc()
	rp.refusals.Log(r, "session_missing_seen", refusal)
}
