package request

import (
	"net/http"
	"sync/atomic"

	"go.uber.org/zap"
	"golang.org/x/time/rate"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

// A handler may log a burst of refusals in full, then a trickle: some 50 MB a
// day under an endless flood.
const (
	burstLines     = 1000
	linesPerSecond = 2
	longestPath    = 256
)

// Refusals logs the requests that one handler turns away.
type Refusals struct {
	logger     *zap.Logger
	budget     *rate.Limiter
	suppressed atomic.Uint64
}

// NewRefusals writes to logger.
func NewRefusals(logger *zap.Logger) *Refusals {
	return &Refusals{logger: logger, budget: rate.NewLimiter(linesPerSecond, burstLines)}
}

// Log writes a warning with no query, body or header but a well-formed CF-RAY.
// A line that follows dropped ones counts them in "suppressed".
func (l *Refusals) Log(r *http.Request, message, reason string) {
	if !l.budget.Allow() {
		l.suppressed.Add(1)
		return
	}
	fields := []zap.Field{
		zap.String("path", r.URL.Path[:min(len(r.URL.Path), longestPath)]),
		zap.String("remote_addr", r.RemoteAddr),
		zap.String("reason", reason),
		cloudflare.RayField(r),
	}
	// Behind a router, remote_addr is the router's and names no caller.
	if route, ok := Of(r).Route(); ok && route.Hop != cloudflare.ParseAddr(r.RemoteAddr) {
		fields = append(fields, zap.Stringer("hop", route.Hop))
	}
	if n := l.suppressed.Swap(0); n > 0 {
		fields = append(fields, zap.Uint64("suppressed", n))
	}
	l.logger.Warn(message, fields...)
}
