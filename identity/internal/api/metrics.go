package api

import "github.com/prometheus/client_golang/prometheus"

// Metrics are the counters that handlers raise. They outlive reloads.
type Metrics struct {
	SignIns *prometheus.CounterVec
}

// NewMetrics makes the counters, each label at zero.
func NewMetrics() *Metrics {
	m := &Metrics{SignIns: prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_sign_ins_total", Help: "Passkey sign-ins, by result.",
	}, []string{"result"})}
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
