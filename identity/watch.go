package identity

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	watchEvery   = time.Second
	watchTimeout = 10 * time.Second
)

// watcher is the state of a Node's watch.
type watcher struct {
	// id names the node to the others, and ring is the hmac_keys that it reports.
	id        uuid.UUID
	comparing sync.Mutex
	ring      keyring.Ring
	wrongKey  atomic.Bool

	stopWatching context.CancelFunc
	watching     sync.WaitGroup
}

// watch keeps the node on a host that takes writes, and compares its hmac_key with the
// other nodes'. It is not a job, because each node must do it for itself, even
// while it can work no jobs.
func (n *Node) watch(ctx context.Context) {
	for warned := false; store.Pause(ctx, watchEvery); {
		round, cancel := context.WithTimeout(ctx, watchTimeout)
		// The feed reports an outage, and the next round tries again.
		if n.db.Pool.ReadOnly() {
			if !warned {
				n.log.Error("database_read_only", zap.Error(store.ErrReadOnly))
			}
			if warned = n.db.Pool.MoveToWritable(round) != nil; !warned {
				n.log.Info("database_writable")
			}
		}
		if !n.db.Pool.ReadOnly() {
			_ = n.compareKeys(round, nil)
		}
		cancel()
	}
}

// compareKeys reports the node's ring, after replacing it if one is given.
func (n *Node) compareKeys(ctx context.Context, replacement keyring.Ring) error {
	n.comparing.Lock()
	defer n.comparing.Unlock()
	if replacement != nil {
		n.ring = replacement
	}
	if n.ring == nil {
		return nil
	}
	other, err := n.ring.Compare(ctx, n.db, n.id)
	if err != nil {
		return fmt.Errorf("comparing hmac_key with the other nodes': %w", err)
	}
	switch was := n.wrongKey.Swap(other != ""); {
	case other != "" && !was:
		n.log.Error("hmac_key_differs", zap.String("key_id", n.ring.Current().ID), zap.String("other_key_id", other),
			zap.String("advice", "a running node has another hmac_key, so this one is not ready and works no jobs; "+
				"give every node the same hmac_key, or list the other as previous_hmac_key"))
	case other == "" && was:
		n.log.Info("hmac_key_agrees")
	}
	return nil
}

// awaitKey waits until the node's hmac_key is wrong, or until it is right. It returns
// false if ctx ends first.
func (n *Node) awaitKey(ctx context.Context, wrong bool) bool {
	for n.wrongKey.Load() != wrong && store.Pause(ctx, watchEvery/10) {
	}
	return ctx.Err() == nil
}
