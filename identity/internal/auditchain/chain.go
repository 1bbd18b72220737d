// Package auditchain makes tampering with the audit trail evident.
//
// A sealer gives each row a link: an HMAC over the row and the link before. A signed
// head says where the chain begins and ends, and up to which id no row is left to
// seal. Someone who has the database and no key can therefore only put back an older
// state of the whole, and checkpoints, which are kept elsewhere, show that.
package auditchain

import (
	"context"
	"crypto/hmac"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const pageSize = 2000

// Chain is the chain under one configuration.
type Chain struct {
	env  *api.Env
	ring keyring.Ring
	arn  string
	kms  kmsClient
}

// New checks the settings, and has each node run the sealer. It does not call KMS.
func New(env *api.Env) (*Chain, error) {
	arn := env.Config.AuditKMS
	if arn != "" && !kmsARN.MatchString(arn) {
		return nil, fmt.Errorf("audit_kms: %q is not a key's ARN, such as arn:aws:kms:us-east-1:111122223333:key/KEY_ID", arn)
	}
	c := &Chain{env: env, ring: env.Keyring, arn: arn}
	env.Jobs.OnEachNode(c.runSealer)
	env.AddGauge("queue_origin_audit_sealer_lag_seconds", "How long the oldest unsealed audit row has waited.", func(ctx context.Context) (float64, error) {
		return env.DB.SealerLag(ctx)
	})
	return c, nil
}

func (c *Chain) now() time.Time { return c.env.Now() }

// Cutoff is the time before which rows are not kept.
func Cutoff(now time.Time) time.Time { return now.AddDate(-RetentionYears, 0, 0) }

// RetentionYears is how long an audit row is kept.
const RetentionYears = 2

type head = store.ChainHeadRow

var errBadHead = errors.New("the chain's head is missing or was changed")

func headSignature(key keyring.Key, h head) []byte {
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	return key.MAC("audit head", number(h.FloorSeq), string(h.FloorMac), number(h.Seq), string(h.Mac), number(h.Settled))
}

// loadHead reads and checks the head. With errBadHead and errUnknownKey it returns
// what it read.
func (c *Chain) loadHead(ctx context.Context, q *store.Queries) (head, error) {
	h, err := q.ChainHead(ctx)
	if store.NoRows(err) {
		return blankHead(), errBadHead
	} else if err != nil {
		return h, err
	}
	key, ok := c.ring.ByID(h.KeyID)
	if !ok {
		return h, fmt.Errorf("the chain's head was %w", errUnknownKey)
	}
	if !hmac.Equal(h.Signature, headSignature(key, h)) {
		return h, errBadHead
	}
	return h, nil
}

// saveHead needs the chain's lock.
func (c *Chain) saveHead(ctx context.Context, tx *store.Tx, h head) error {
	h.KeyID, h.Signature = c.ring.Current().ID, headSignature(c.ring.Current(), h)
	return tx.PutChainHead(ctx, store.PutChainHeadParams(h))
}

func blankHead() head { return head{FloorMac: []byte{0}, Mac: []byte{0}} }

// Begin gives a new database its head. Call it before any row is written, so that
// rows with no head always mean that it was removed.
func (c *Chain) Begin(ctx context.Context) error {
	if blank, err := c.env.DB.ChainIsBlank(ctx); err != nil || !blank {
		return err
	}
	return c.env.DB.Tx(ctx, func(tx *store.Tx) error {
		if err := tx.LockChain(ctx); err != nil {
			return err
		}
		if blank, err := tx.ChainIsBlank(ctx); err != nil || !blank {
			return err
		}
		return c.saveHead(ctx, tx, blankHead())
	})
}
