package auditchain

import (
	"context"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Expire deletes about limit rows that are past retention from the start of the
// chain, signs the new start, and returns how many links went.
//
// A row's time counts only if its link is good, or anyone could have a row deleted by
// backdating it. A damaged link stays as evidence until a good link after it was
// itself sealed before the cutoff.
func (c *Chain) Expire(ctx context.Context, q *store.Queries, now time.Time, limit int32) (int64, error) {
	before, err := c.loadHead(ctx, q)
	if err != nil {
		return 0, err
	}
	floor, err := c.lastExpired(ctx, q, before, Cutoff(now).Unix(), int64(limit))
	if err != nil || floor.seq == before.FloorSeq {
		return 0, err
	}
	var deleted int64
	err = c.env.DB.Tx(ctx, func(tx *store.Tx) error {
		if err := tx.LockChain(ctx); err != nil {
			return err
		}
		h, err := c.loadHead(ctx, tx.Queries)
		if err != nil || h.FloorSeq != before.FloorSeq || h.Seq < floor.seq {
			return err
		}
		if err := tx.DeleteLinks(ctx, h.FloorSeq, floor.seq); err != nil {
			return err
		}
		deleted, h.FloorSeq, h.FloorMac = floor.seq-h.FloorSeq, floor.seq, floor.mac
		return c.saveHead(ctx, tx, h)
	})
	return deleted, err
}

// lastExpired holds no lock, as it may call KMS.
func (c *Chain) lastExpired(ctx context.Context, q *store.Queries, h head, cutoff, limit int64) (checkpoint, error) {
	floor := checkpoint{seq: h.FloorSeq, mac: h.FloorMac}
	last, checker := floor, checker{chain: c}
	for {
		rows, err := q.LinksFrom(ctx, last.seq+1, pageSize)
		if err != nil {
			return floor, err
		}
		for i := range rows {
			row, link := &rows[i], &rows[i].QueueAuditLink
			if link.Seq > h.Seq || floor.seq-h.FloorSeq >= limit || row.Present && unixOf(row.At) >= cutoff && link.SealedAt >= cutoff {
				return floor, nil
			}
			kind, err := checker.check(ctx, last.mac, row)
			if err != nil {
				return floor, err
			}
			unbroken := floor.seq == last.seq && link.Seq == last.seq+1
			last = checkpoint{seq: link.Seq, mac: link.Mac}
			if kind == "" && (unbroken || link.SealedAt < cutoff) {
				floor = last
			}
		}
		if len(rows) < pageSize {
			return floor, nil
		}
	}
}
