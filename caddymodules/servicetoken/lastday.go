package servicetoken

import (
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

const warnAhead = 14 * 24 * time.Hour

// lastDays knows the tokens of every service_token line of one config. It is also the
// gauge of their ends, since the config's registry is where the lines find each other.
type lastDays struct {
	*prometheus.GaugeVec
	keys []*key
}

// shareLastDays ends each token, on every line, on the earliest day that any line
// gives it, and warns of those that are about to end.
func shareLastDays(ctx caddy.Context, ring keyring) error {
	all, err := directive.RegisterMetric(ctx, &lastDays{GaugeVec: prometheus.NewGaugeVec(prometheus.GaugeOpts{
		Name: "queue_origin_service_token_expiry_timestamp_seconds",
		Help: "When the latest of a service's dated tokens stops working.",
	}, []string{"service"})})
	if err != nil {
		return err
	}
	for service, end := range lastEnds(ring.pointers()) {
		if time.Until(end) < warnAhead {
			ctx.Logger().Warn("a service token has ended or ends soon", zap.String("service", service), zap.String("ends", end.Format(time.RFC3339)))
		}
	}
	for _, k := range ring.pointers() {
		for _, twin := range all.keys {
			if twin.digest == k.digest {
				k.end = earlier(k.end, twin.end)
				twin.end = k.end
			}
		}
		all.keys = append(all.keys, k)
	}
	for service, end := range lastEnds(all.keys) {
		all.WithLabelValues(service).Set(float64(end.Unix()))
	}
	return nil
}

func (ring *keyring) pointers() (keys []*key) {
	for i := range *ring {
		keys = append(keys, &(*ring)[i])
	}
	return keys
}

// earlier takes the zero time for never.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// lastEnds is, for each service with dated tokens, when the latest of them ends.
func lastEnds(keys []*key) map[string]time.Time {
	ends := map[string]time.Time{}
	for _, k := range keys {
		if k.end.After(ends[k.service]) {
			ends[k.service] = k.end
		}
	}
	return ends
}
