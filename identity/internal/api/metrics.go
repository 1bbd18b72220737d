package api

import "github.com/prometheus/client_golang/prometheus"

// Metrics are the counters that handlers raise. They outlive reloads.
type Metrics struct {
	SignIns *prometheus.CounterVec
	// ConnectEvents counts Stripe's events from connected accounts.
	ConnectEvents prometheus.Counter
}

// NewMetrics makes the counters, each label at zero.
func NewMetrics() *Metrics {
	m := &Metrics{SignIns: prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_sign_ins_total", Help: "Passkey sign-ins, by result.",
	}, []string{"result"})}
	m.ConnectEvents = prometheus.NewCounter(prometheus.CounterOpts{
		Name: "queue_origin_billing_connect_events_ignored_total", Help: "Stripe events that were ignored because they came from a connected account.",
	})
	for _, result := range []string{"ok", "refused", "error"} {
		m.SignIns.WithLabelValues(result)
	}
	return m
}

// SignIn counts a sign-in that ended in err.
func (m *Metrics) SignIn(err error) {
	result := "ok"
	if err != nil {
		result = "refused"
		if refusal, _ := Public(err); refusal == ErrUnavailable {
			result = "error"
		}
	}
	m.SignIns.WithLabelValues(result).Inc()
}
