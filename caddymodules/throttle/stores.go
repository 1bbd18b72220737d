package throttle

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

// pool carries tables and Redis connections over a reload, in which the new
// config starts before the old one stops.
var pool = caddy.NewUsagePool()

type poolKey struct {
	kind, id string
	server   *caddyhttp.Server
}

type connection struct{ *redisCounts }

func (c connection) Destruct() error { return c.Close() }

func (h *Handler) openStores(ctx caddy.Context) error {
	h.bucket = fmt.Sprintf("%q %d/%d", h.Name, h.Limit, h.Window)
	local := h.bucket
	if server, ok := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server); ok && h.Name == "" {
		h.bucket = h.claim(server, fmt.Sprintf("%s %q %s", h.bucket, h.Key, positionInConfig(ctx, server)))
		// Nodes may listen on different addresses, so Redis goes without them.
		local = h.bucket + " " + strings.Join(server.Listen, " ")
	}
	key := poolKey{kind: "table", id: local}
	value, _ := pool.LoadOrStore(key, newTable(h.limit))
	h.held = append(h.held, key)
	h.table, _ = value.(*table)
	if h.Redis == "" {
		return nil
	}

	resolve := directive.Resolve
	if strings.Contains(h.Redis, "@") {
		resolve = directive.Secret
	}
	url, err := resolve("store redis", h.Redis)
	if err != nil {
		return err
	}
	key = poolKey{kind: "redis", id: url}
	value, _, err = pool.LoadOrNew(key, func() (caddy.Destructor, error) {
		client, err := newRedisCounts(url, logRedisChange)
		return connection{client}, err
	})
	if err != nil {
		return fmt.Errorf("store redis: %w", err)
	}
	h.held = append(h.held, key)
	conn, _ := value.(connection)
	h.shared = conn.redisCounts
	return nil
}

// logRedisChange uses the default log, since a connection outlives any config's own.
func logRedisChange(cause error) {
	logger := caddy.Log().Named("http.handlers.throttle")
	if cause != nil {
		logger.Warn("Redis is down; this node limits alone until it is back", zap.Error(cause))
		return
	}
	logger.Info("Redis is back; limits are shared again")
}

// positionInConfig spells out the matchers that lead to the handler being provisioned. It
// tells unnamed throttles apart, and stays the same when other lines change.
func positionInConfig(ctx caddy.Context, server *caddyhttp.Server) string {
	levels := []caddyhttp.RouteList{server.Routes}
	for _, module := range ctx.Modules() {
		if subroute, ok := module.(*caddyhttp.Subroute); ok {
			levels = append(levels, subroute.Routes)
		}
	}
	var text []byte
	for _, routes := range levels {
		for _, route := range routes {
			// Caddy clears HandlersRaw as it finishes each route.
			if len(route.HandlersRaw) == 0 {
				continue
			}
			if matchers, err := json.Marshal(route.MatcherSets); err == nil && len(route.MatcherSets) > 0 {
				text = append(text, matchers...)
			}
			break
		}
	}
	return string(text)
}

// claim numbers the throttles of one server that are otherwise alike.
func (h *Handler) claim(server *caddyhttp.Server, description string) string {
	for n := 0; ; n++ {
		key := poolKey{kind: "claim", id: fmt.Sprintf("%s #%d", description, n), server: server}
		if _, taken := pool.References(key); !taken {
			pool.LoadOrStore(key, struct{}{})
			h.held = append(h.held, key)
			return key.id
		}
	}
}

// Cleanup frees what no other config uses.
func (h *Handler) Cleanup() error {
	var failed error
	for _, key := range h.held {
		_, err := pool.Delete(key)
		failed = errors.Join(failed, err)
	}
	h.held = nil
	return failed
}
