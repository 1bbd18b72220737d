package directive

import (
	"errors"
	"fmt"

	"github.com/caddyserver/caddy/v2"
	"github.com/prometheus/client_golang/prometheus"
)

// RegisterMetric returns the collector that the config's registry holds under c's
// name: c itself, unless another handler came first. Caddy makes a registry
// for each config, so a counter survives a reload by being a package variable.
func RegisterMetric[C prometheus.Collector](ctx caddy.Context, c C) (C, error) {
	err := ctx.GetMetricsRegistry().Register(c)
	if again, ok := errors.AsType[prometheus.AlreadyRegisteredError](err); ok {
		if existing, ok := again.ExistingCollector.(C); ok {
			return existing, nil
		}
	}
	if err != nil {
		return c, fmt.Errorf("registering metrics: %w", err)
	}
	return c, nil
}
