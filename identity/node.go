package identity

import (
	"context"
	"fmt"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	pingTimeout  = 2 * time.Second
	closeTimeout = 3 * time.Second
)

// Node is what one process holds of one database: the pool, the session cache and
// the counters. It outlives the Services that reloads put on it.
type Node struct {
	db      *store.DB
	cache   *session.Cache
	metrics *api.Metrics

	migrating sync.Mutex
	migrated  bool
}

// CheckDatabaseURL reports whether OpenNode would accept the URL.
func CheckDatabaseURL(url string) error {
	_, err := store.ParseURL(url)
	return err
}

// OpenNode prepares to use a database. It connects on first use.
func OpenNode(url string, log *zap.Logger) (*Node, error) {
	db, err := store.Open(url)
	if err != nil {
		return nil, err
	}
	return &Node{db: db, cache: session.NewCache(db, log), metrics: api.NewMetrics()}, nil
}

func (n *Node) ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, pingTimeout)
	defer cancel()
	if err := n.db.Pool.Ping(ctx); err != nil {
		return fmt.Errorf("database: %w", err)
	}
	return nil
}

// Migrate brings the schema up to date, once, and returns how many migrations it
// applied.
func (n *Node) Migrate(ctx context.Context) (int, error) {
	n.migrating.Lock()
	defer n.migrating.Unlock()
	if err := n.ping(ctx); err != nil || n.migrated {
		return 0, err
	}
	applied, err := n.db.Migrate(ctx)
	n.migrated = err == nil
	return applied, err
}

// Close saves what is pending and disconnects. Stop the Services first.
func (n *Node) Close() {
	n.cache.Close()
	// Closing waits for connections in use, which a frozen database never frees.
	closed := make(chan struct{})
	go func() {
		n.db.Pool.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(closeTimeout):
	}
}
