package patch

import (
	"sync/atomic"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
)

// RequestsInFlight returns the reverse proxy's count for one of its addresses.
//
// The admin API shows that count, and a deploy script may wait for it to fall to zero, so
// requests that go around the reverse proxy belong in it too. If this stopped working, they
// would only be missing there.
func RequestsInFlight(host *reverseproxy.Host) *atomic.Int64 {
	if count, err := private[atomic.Int64](host, "numRequests"); err == nil {
		return count
	}
	return new(atomic.Int64)
}
