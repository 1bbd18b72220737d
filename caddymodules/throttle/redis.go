package throttle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

const (
	// callTimeout is the most that a frozen Redis can add to a request.
	callTimeout = 500 * time.Millisecond
	// While Redis is down, one request in each retryEvery tries it.
	retryEvery = time.Second
)

// takeScript runs in microseconds on the server's clock, so nodes' clocks need not agree.
var takeScript = redis.NewScript(`
local time = redis.call('TIME')
local now = time[1] * 1000000 + time[2]
local paid_at = math.max(tonumber(redis.call('GET', KEYS[1])) or 0, now) + ARGV[1]
local wait = paid_at - ARGV[2] - now
if wait > 0 then return wait end
redis.call('SET', KEYS[1], string.format('%.0f', paid_at), 'PX', string.format('%.0f', math.ceil((paid_at - now) / 1000)))
return 0`)

// silenceRedisLog stops go-redis from printing each failed dial to standard error.
var silenceRedisLog = sync.OnceFunc(logging.Disable)

// redisCounts holds counts that several nodes share, in Redis or Valkey.
type redisCounts struct {
	client  *redis.Client
	changed func(error)
	retryAt atomic.Pointer[time.Time] // nil while it is up
}

// newRedisCounts connects at first use. It calls changed with the cause when the
// server goes down, and with nil when it is back.
func newRedisCounts(url string, changed func(error)) (*redisCounts, error) {
	options, err := redis.ParseURL(url)
	if err != nil {
		// Its error may quote the URL, password and all.
		return nil, errors.New("not a URL such as redis://host:6379/0, rediss://user:password@host or unix:///path")
	}
	silenceRedisLog()
	options.ContextTimeoutEnabled = true
	options.MaxRetries = -1 // A repeated call could charge twice.
	options.DialerRetries = 1
	options.DisableIdentity = true
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return &redisCounts{client: redis.NewClient(options), changed: changed}, nil
}

// Take is [table.Take] on the shared counts of the named bucket. ok is false
// while the server is down.
func (r *redisCounts) Take(ctx context.Context, bucket string, key []byte, limit allowance) (wait time.Duration, ok bool) {
	if at := r.retryAt.Load(); at != nil {
		if time.Now().Before(*at) || !r.retryAt.CompareAndSwap(at, new(time.Now().Add(retryEvery))) {
			return 0, false
		}
	}
	// A visitor who hangs up must not make Redis look down.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), callTimeout)
	defer cancel()
	// Hashed, since a key may be long or be a credential.
	digest := sha256.Sum256(append([]byte(bucket+"\x00"), key...))
	interval := max(limit.interval().Microseconds(), 1)
	micros, err := takeScript.Run(ctx, r.client, []string{"queue_origin:throttle:" + hex.EncodeToString(digest[:16])},
		interval, interval*int64(limit.Count)).Int64()
	if err != nil {
		if r.retryAt.Swap(new(time.Now().Add(retryEvery))) == nil {
			r.changed(err)
		}
		return 0, false
	}
	if r.retryAt.Load() != nil && r.retryAt.Swap(nil) != nil {
		r.changed(nil)
	}
	return time.Duration(micros) * time.Microsecond, true
}

// Close drops the connections.
func (r *redisCounts) Close() error { return r.client.Close() }
