// Package throttle provides the throttle directive.
package throttle

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() { caddy.RegisterModule(new(Handler)) }

const longestWindow = 366 * 24 * time.Hour

var (
	refusedTotal = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_throttle_refused_total",
		Help: "Requests that a throttle answered with 429, by its name or else its limit.",
	}, []string{"name"})
	fallbackTotal = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_throttle_redis_fallback_total",
		Help: "Requests that a node admitted on its own count because Redis was down.",
	}, []string{"name"})

	limited = reply.NewRefusal(http.StatusTooManyRequests, "rate_limited", "Too many requests. Wait a little and try again.")

	// epoch puts the tables on the monotonic clock.
	epoch = time.Now()

	withoutClientIP = strings.NewReplacer("{http.vars.client_ip}", "", "{client_ip}", "")
)

// Handler limits each client to a number of requests per window, which may all
// come at once. The allowance returns evenly over the window.
type Handler struct {
	// How many requests.
	Limit int `json:"limit"`

	// In how long.
	Window caddy.Duration `json:"window"`

	// Placeholders that tell clients apart. Default, and wherever they come out
	// empty: the client IP, or for IPv6 its /64.
	Key string `json:"key,omitempty"`

	// Labels metrics and logs. Throttles with one name and limit share their counts.
	Name string `json:"name,omitempty"`

	// The URL of a Redis or Valkey through which nodes share counts. While it
	// is down, each node limits alone.
	Redis string `json:"redis,omitempty"`

	limit    allowance
	label    string
	template string // Key less the client IP
	byIP     bool
	bucket   string
	table    *table
	shared   *redisCounts
	held     []poolKey

	refused, fallback prometheus.Counter
	refusals          *request.Refusals
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.throttle", New: func() caddy.Module { return new(Handler) }}
}

// Provision finds the counts that this throttle had before a reload, or starts them.
func (h *Handler) Provision(ctx caddy.Context) error {
	if err := h.check(); err != nil {
		return err
	}
	h.limit = allowance{Count: h.Limit, Window: time.Duration(h.Window)}
	h.label = cmp.Or(h.Name, fmt.Sprintf("%d/%s", h.Limit, h.limit.Window))
	h.template = withoutClientIP.Replace(h.Key)
	h.byIP = h.template != h.Key
	h.refusals = request.NewRefusals(ctx.Logger())
	if err := h.openStores(ctx); err != nil {
		return err
	}
	h.refused = refusedTotal.WithLabelValues(h.label)
	if h.shared != nil {
		h.fallback = fallbackTotal.WithLabelValues(h.label)
	}
	for _, counter := range []*prometheus.CounterVec{refusedTotal, fallbackTotal} {
		if _, err := directive.RegisterMetric(ctx, counter); err != nil {
			return err
		}
	}
	return request.Install(ctx)
}

func (h *Handler) check() error {
	window := time.Duration(h.Window)
	switch {
	case h.Limit < 1 || window <= 0:
		return errors.New("the limit and its window must both be positive, as in 10/1m")
	case window > longestWindow:
		return errors.New("the window must be 366d at most")
	case time.Duration(h.Limit) > window:
		return errors.New("the limit must be one request a nanosecond at most")
	}
	return nil
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	var onStack [96]byte
	key := h.appendKey(onStack[:0], r)
	// The node's own count is asked first, and always kept: a flood then costs
	// Redis nothing, and an outage hands nobody a new allowance.
	wait := h.table.Take(key, time.Since(epoch))
	if wait == 0 && h.shared != nil {
		var up bool
		if wait, up = h.shared.Take(r.Context(), h.bucket, key, h.limit); !up {
			h.fallback.Inc()
		} else if wait > 0 {
			h.table.Refund(key)
		}
	}
	if wait == 0 {
		return next.ServeHTTP(w, r)
	}
	h.refused.Inc()
	h.refusals.Log(r, "rate_limited", h.label)
	w.Header()["Retry-After"] = []string{strconv.FormatInt(int64((wait+time.Second-1)/time.Second), 10)}
	return request.Of(r).Refuse(w, r, limited)
}

// appendKey tags each part, so that no header can spell another client's address.
func (h *Handler) appendKey(key []byte, r *http.Request) []byte {
	var custom string
	if h.template != "" {
		if repl, ok := r.Context().Value(caddy.ReplacerCtxKey).(*caddy.Replacer); ok {
			custom = repl.ReplaceAll(h.template, "")
		}
	}
	if h.byIP || custom == "" {
		addr := request.Of(r).ClientIP(r)
		if bytes := addr.As16(); addr.Is4() {
			key = append(append(key, '4'), bytes[12:]...)
		} else {
			key = append(append(key, '6'), bytes[:8]...)
		}
	}
	return append(append(key, 'k'), custom...)
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddy.CleanerUpper          = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
