package api

import (
	"context"
	"fmt"

	"github.com/prometheus/client_golang/prometheus"
)

// Gauge is a metric that is read from the database at each scrape. It is left out
// while the database cannot answer.
type Gauge struct {
	name string
	Desc *prometheus.Desc
	Read func(context.Context) (float64, error)
}

// AddGauge adds a gauge while a subject is being mounted.
func (env *Env) AddGauge(name, help string, read func(context.Context) (float64, error)) {
	env.Gauges = append(env.Gauges, Gauge{name, prometheus.NewDesc(name, help, nil, nil), read})
}

// ReadGauge reads a gauge that some subject has added.
func (env *Env) ReadGauge(ctx context.Context, name string) (float64, error) {
	for _, g := range env.Gauges {
		if g.name == name {
			return g.Read(ctx)
		}
	}
	return 0, fmt.Errorf("there is no gauge %s", name)
}
