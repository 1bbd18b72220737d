package identity

import (
	"context"
	"net/http"

	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/operator"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

// mount has each subject add its routes and its jobs.
func (s *Service) mount() error {
	r := s.router
	relyingParty, err := passkey.New(s.env.Config)
	if err != nil {
		return err
	}
	site, err := web.New(s.env.Config)
	if err != nil {
		return err
	}
	site.Mount(r)
	s.mountHealth()
	s.mountGauges()
	jobs.Handle(s.env.Jobs, func(ctx context.Context, job *river.Job[session.Revoked]) error {
		return s.env.Sessions.RecordRevoked(ctx, job.Args)
	})
	if err := s.mountRecords(); err != nil {
		return err
	}
	api.MountOpenAPI(r)
	account.Mount(r, relyingParty)
	operator.Mount(r, relyingParty, site)
	rbac.Mount(r)
	s.mountBilling()
	return nil
}

func (s *Service) mountBilling() {
	b := billing.Mount(s.router, s.privacy)
	s.background = append(s.background, b.Work, b.Reconcile)
	s.addGauge("queue_origin_billing_events_parked", "Stripe events that failed and wait for an operator.", b.Parked)
	s.addGauge("queue_origin_billing_subscriptions_lapsed", "Subscriptions that earn a role although their period ended over an hour ago.", b.Lapsed)
	s.addGauge("queue_origin_billing_subscriptions_to_cancel", "Subscriptions that still charge a customer who asked for erasure.", b.ToCancel)
}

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
