package keyring

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// liveFor is how long a node counts as running after it last called Compare.
const liveFor = 5 * time.Second

// Compare tells the database that a node is running with this ring. It returns the id
// of another hmac_key, if a live node that came earlier holds one and no rotation
// explains it.
func (r Ring) Compare(ctx context.Context, db *store.DB, node uuid.UUID) (otherKey string, err error) {
	ids := make([]string, len(r))
	for i, key := range r {
		ids[i] = key.ID
	}
	if err := db.ReportNode(ctx, node, ids); err != nil {
		return "", err
	}
	return db.JudgeNode(ctx, node, liveFor.Seconds())
}
