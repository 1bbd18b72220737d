package identity

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	pingTimeout  = 2 * time.Second
	checkTimeout = 10 * time.Second
	closeTimeout = 3 * time.Second
)

// Node is what one process holds of one database: the pool, the session cache and
// the counters. It outlives the Services that reloads put on it.
type Node struct {
	db      *store.DB
	cache   *session.Cache
	metrics *api.Metrics
	log     *zap.Logger

	checked   atomic.Bool
	migrating sync.Mutex
	migrated  bool

	// A pointer, so that Node stays comparable.
	*watcher
}

// CheckDatabaseURL reports whether OpenNode would accept the URL.
func CheckDatabaseURL(url string) error {
	_, err := store.ParseURL(url)
	return err
}

// OpenNode prepares to use a database. It connects on first use.
func OpenNode(url string, log *zap.Logger) (*Node, error) { return OpenNodeInSchema(url, "", log) }

// OpenNodeInSchema is OpenNode for an installation that keeps all its tables in one schema.
func OpenNodeInSchema(url, schema string, log *zap.Logger) (*Node, error) {
	db, err := store.OpenInSchema(url, schema)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	n := &Node{db: db, cache: session.NewCache(db, log), metrics: api.NewMetrics(), log: log, watcher: &watcher{id: uuid.New(), stopWatching: stop}}
	n.watching.Go(func() { n.watch(ctx) })
	return n, nil
}

// Check reports why the database cannot be used now, and changes nothing in it. Refused
// means that waiting cannot help. It is for a caller that must decide before it starts a
// Service: after it, Start keeps trying whatever the database says.
func (n *Node) Check(ctx context.Context) (refused bool, err error) {
	n.checked.Store(true)
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	if err = n.db.Pool.Ping(ctx); err != nil {
		err = fmt.Errorf("database: %w", err)
	} else if _, err = n.db.Inspect(ctx); err == nil {
		err = n.db.Pool.CheckWritable(ctx)
	}
	return store.Misconfigured(err), err
}

// Migrate brings the schema up to date, once, and returns how many migrations it
// applied.
func (n *Node) Migrate(ctx context.Context) (int, error) {
	n.migrating.Lock()
	defer n.migrating.Unlock()
	pinging, cancel := context.WithTimeout(ctx, pingTimeout)
	defer cancel()
	if err := n.db.Pool.Ping(pinging); err != nil {
		return 0, fmt.Errorf("database: %w", err)
	} else if n.migrated {
		return 0, nil
	}
	applied, err := n.db.Migrate(ctx, func(warning string) { n.log.Warn("database: " + warning) })
	n.migrated = err == nil
	return applied, err
}

// MoveFrom moves the installation in another schema of the database to this node's. No
// other node may be running on it.
func (n *Node) MoveFrom(ctx context.Context, schema string) error { return n.db.MoveFrom(ctx, schema) }

// Close saves what is pending and disconnects. Stop the Services first.
func (n *Node) Close() {
	n.stopWatching()
	n.watching.Wait()
	n.cache.Close()
	if n.cache.Current() {
		ctx, cancel := context.WithTimeout(context.Background(), pingTimeout)
		defer cancel()
		_ = n.db.ForgetNodes(ctx, n.id) // the others stop counting it in seconds anyway
	}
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
