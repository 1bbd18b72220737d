package api

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
)

// Gauge is a metric that is read from the database at each scrape. It is left out
// while the database cannot answer.
type Gauge struct {
	Desc *prometheus.Desc
	Read func(context.Context) (float64, error)
}

// AddGauge adds a gauge while a subject is being mounted.
func (env *Env) AddGauge(name, help string, read func(context.Context) (float64, error)) {
	env.Gauges = append(env.Gauges, Gauge{prometheus.NewDesc(name, help, nil, nil), read})
}
