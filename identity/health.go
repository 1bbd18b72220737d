package identity

import (
	"context"
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

type health struct {
	Status string `json:"status"`
}

func (s *Service) mountHealth() {
	api.Handle(s.router, api.Route{Bundle: api.Health, Method: http.MethodGet, Path: "/health", Access: api.Anyone, Offline: true,
		Summary: "The process is serving"}, func(*api.Call, api.Nothing) (health, error) {
		return health{"ok"}, nil
	})
	api.Handle(s.router, api.Route{Bundle: api.Health, Method: http.MethodGet, Path: "/health/ready", Access: api.Anyone, Offline: true,
		Summary: "The database takes writes, and the node's hmac_key is the others'"}, func(c *api.Call, _ api.Nothing) (health, error) {
		ctx, cancel := context.WithTimeout(c, pingTimeout)
		defer cancel()
		switch {
		case !s.awaitStart(ctx):
			return health{}, api.ErrUnavailable
		case s.node.wrongKey.Load():
			return health{}, notReady("This node's hmac_key is not that of a node which was running before it.")
		case s.ready.Load() && s.node.cache.Current() && s.node.db.Pool.CheckWritable(ctx) == nil:
			return health{"ready"}, nil
		case s.node.db.Pool.ReadOnly():
			return health{}, notReady("The database is read-only.")
		}
		return health{}, api.ErrUnavailable
	})
}

func notReady(cause string) *api.Error {
	refusal := *api.ErrUnavailable
	refusal.Message = cause
	return &refusal
}
