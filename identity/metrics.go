package identity

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

const scrapeTimeout = time.Second

var (
	cacheEntries = prometheus.NewDesc("queue_origin_session_cache_entries", "Sessions in this node's cache.", nil, nil)
	cacheLookups = prometheus.NewDesc("queue_origin_session_cache_lookups_total", "Session look-ups, by whether memory answered.", []string{"result"}, nil)
	feedLag      = prometheus.NewDesc("queue_origin_feed_lag_seconds", "Time since this node last read all changes. Cookies are refused past 5.", nil, nil)
	readOnly     = prometheus.NewDesc("queue_origin_database_read_only", "1 while this node finds no database host that takes writes.", nil, nil)
	wrongKey     = prometheus.NewDesc("queue_origin_hmac_key_differs", "1 while this node stands aside, because an earlier one has another hmac_key.", nil, nil)
)

func flag(desc *prometheus.Desc, on bool) prometheus.Metric {
	var value float64
	if on {
		value = 1
	}
	return prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value)
}

// Collector returns the Service's Prometheus metrics.
func (s *Service) Collector() prometheus.Collector { return collector{s} }

type collector struct{ *Service }

// Describe sends nothing, since which metrics there are depends on the database.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	select {
	case <-c.started:
	default:
		return
	}
	c.node.metrics.SignIns.Collect(out)
	c.node.metrics.ConnectEvents.Collect(out)
	stats := c.node.cache.Stats()
	out <- prometheus.MustNewConstMetric(cacheEntries, prometheus.GaugeValue, float64(stats.Entries))
	out <- prometheus.MustNewConstMetric(cacheLookups, prometheus.CounterValue, float64(stats.Hits), "hit")
	out <- prometheus.MustNewConstMetric(cacheLookups, prometheus.CounterValue, float64(stats.Misses), "miss")
	out <- prometheus.MustNewConstMetric(feedLag, prometheus.GaugeValue, stats.Silence.Seconds())
	out <- flag(readOnly, c.node.db.Pool.ReadOnly())
	out <- flag(wrongKey, c.node.wrongKey.Load())
	if !c.ready.Load() || !c.node.cache.Current() {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	for _, g := range c.env.Gauges {
		if value, err := g.Read(ctx); err == nil {
			out <- prometheus.MustNewConstMetric(g.Desc, prometheus.GaugeValue, value)
		}
	}
}
