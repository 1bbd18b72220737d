package identity

import (
	"context"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// startWait is how long a request that arrives before Start has run will wait.
	startWait      = 5 * time.Second
	prepareTimeout = 2 * time.Minute
	retryEvery     = time.Second
)

// Start migrates the database and begins the background work. A database that
// refuses us is an error. One that cannot be reached is not, since other sites and
// issued tokens can be served without it: Start keeps trying in the background,
// and whatever needs the database answers 503 until then.
func (s *Service) Start(node *Node) error {
	if err := s.attach(node); err != nil {
		return err
	}
	defer close(s.started)
	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop

	err := s.prepare(ctx)
	if store.Misconfigured(err) && !node.checked.Load() {
		stop()
		return err
	}
	if err != nil {
		s.env.Log.Error("database_unreachable", zap.Error(err))
		if !node.cache.Informed() {
			s.env.Log.Warn("revocations_unknown", zap.String("advice",
				"this node started without its database, so until that is back it admits JWTs that were revoked and have not expired"))
		}
	}
	s.tasks.Go(func() {
		for err != nil && store.Pause(ctx, retryEvery) {
			last := err.Error()
			if err = s.prepare(ctx); err == nil {
				s.env.Log.Info("database_back")
			} else if err.Error() != last && ctx.Err() == nil {
				s.env.Log.Error("database_unreachable", zap.Error(err))
			}
		}
		for node.awaitKey(ctx, false) {
			s.work(ctx)
		}
	})
	return nil
}

func (s *Service) attach(node *Node) error {
	if want := s.env.Config.Schema; want != "" && want != node.db.JobSchema() {
		return fmt.Errorf("schema: the node was not opened in %s; use OpenNodeInSchema", want)
	}
	s.node, s.env.DB, s.env.Metrics = node, node.db, node.metrics
	s.env.Sessions = session.NewManager(s.env.Config, s.env.Tokens, node.cache, s.env.AdmitsClient)
	if err := s.env.Jobs.Connect(node.db); err != nil {
		return err
	}
	node.db.BeforeCommit(s.hooks.Announce)
	return nil
}

// migrate brings the schema up to date, and returns how many migrations it applied. It is the
// one place that begins the audit chain, which must happen before any audit row is written.
func (s *Service) migrate(ctx context.Context) (int, error) {
	applied, err := s.node.Migrate(ctx)
	if err != nil {
		return applied, err
	}
	ctx, cancel := context.WithTimeout(ctx, prepareTimeout)
	defer cancel()
	return applied, s.chain.Begin(ctx)
}

// prepare does what must be done before a request may use the database.
func (s *Service) prepare(ctx context.Context) error {
	applied, err := s.migrate(ctx)
	if applied > 0 {
		s.env.Log.Info("migrated", zap.Int("migrations", applied))
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, prepareTimeout)
	defer cancel()
	if err := s.node.cache.Follow(ctx); err != nil {
		return err
	}
	if err := s.node.compareKeys(ctx, s.env.Keyring); err != nil {
		return err
	}
	if err := s.env.Tokens.BeginOverlap(ctx, s.env.DB); err != nil {
		return err
	}
	ended, err := s.env.Sessions.ApplyRevokeAll(ctx, s.env.Jobs)
	if err != nil {
		return err
	}
	if ended > 0 {
		s.env.Log.Warn("revoke_all", zap.Int64("sessions_ended", ended))
	}
	s.ready.Store(!s.node.wrongKey.Load())
	return nil
}

// work runs the background work until ctx ends, or the node's hmac_key proves wrong.
func (s *Service) work(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.ready.Store(true)
	s.tasks.Go(func() {
		if s.node.awaitKey(ctx, true) {
			s.ready.Store(false)
			stop()
		}
	})
	s.env.Jobs.Run(ctx)
}

// Stop ends the background work. Requests in flight may go on until the Node closes.
func (s *Service) Stop() {
	if s.stop != nil {
		s.stop()
		s.tasks.Wait()
	}
}

// awaitStart holds a request that overtook Start, as on a reload, where the HTTP
// server may begin first. It reports whether Start has run.
func (s *Service) awaitStart(ctx context.Context) bool {
	if s.ready.Load() {
		return true
	}
	select {
	case <-s.started:
		return true
	case <-ctx.Done():
	case <-time.After(startWait):
	}
	return false
}

// Attach readies the Service for a one-off command in place of Start. It migrates,
// and neither works jobs nor acts on a switch.
func (s *Service) Attach(ctx context.Context, node *Node) error {
	if err := s.attach(node); err != nil {
		return err
	}
	_, err := s.migrate(ctx)
	return err
}
