package auditchain

import (
	"bytes"
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	sealEvery    = 500 * time.Millisecond
	batchTimeout = time.Minute
	// keyLifetime bounds how long sealing goes on after KMS access is withdrawn.
	keyLifetime     = time.Minute
	checkpointEvery = 10 * time.Second
	// longestPause is the wait between tries while the database or KMS is down.
	longestPause = 4 * time.Second
	// stopGrace is how long a stop waits for the last rows to be sealed.
	stopGrace = time.Second

	// restarted is sealed into the chain when the sealer could not go on from where it
	// should have. It is what keeps new links from making a damaged chain look whole.
	restarted audit.Action = "audit.chain_restarted"
	// restored is sealed in its place when the chain went back because the whole database did.
	restored audit.Action = "audit.database_restored"
)

type sealer struct {
	*Chain
	horizon horizon
	key     *linkKey
	keyAt   time.Time
	// seen is the newest good head that this node has read or written.
	seen head
	// seenIn is the database as it was then.
	seenIn incarnation
	// unlogged is the newest link of this node's that is in no checkpoint yet.
	unlogged *checkpoint
	loggedAt time.Time
}

// runSealer seals rows until ctx ends, and once more then: a row left unsealed could be changed
// unnoticed for as long as no node runs. It is not a job, because each node must watch the
// chain itself: only the head that a node remembers shows it that the chain was rewound.
func (c *Chain) runSealer(ctx context.Context) {
	s := &sealer{Chain: c}
	defer s.logCheckpoint()
	work, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	context.AfterFunc(ctx, func() { time.AfterFunc(stopGrace, cancel) })
	var failingSince, reportedAt time.Time
	for pause := sealEvery; ; {
		last := ctx.Err() != nil
		switch err := s.round(work); {
		case last || work.Err() != nil:
			return
		case err != nil:
			if failingSince.IsZero() {
				failingSince = time.Now()
			}
			if pause = min(2*pause, longestPause); time.Since(reportedAt) > time.Minute {
				reportedAt = time.Now()
				c.env.Log.Error("audit_sealing_failed", zap.Error(err))
			}
		case !failingSince.IsZero():
			c.env.Log.Info("audit_sealing_resumed", zap.Duration("after", time.Since(failingSince)))
			pause, failingSince, reportedAt = sealEvery, time.Time{}, time.Time{}
		}
		if time.Since(s.loggedAt) >= checkpointEvery {
			s.logCheckpoint()
		}
		store.Pause(ctx, pause)
	}
}

func (s *sealer) logCheckpoint() {
	if point := s.unlogged; point != nil {
		s.env.Log.Info("audit_checkpoint", zap.String("checkpoint", s.sign(*point)), zap.Int64("row", point.row))
		s.unlogged, s.loggedAt = nil, time.Now()
	}
}

// round seals every row that is visible.
func (s *sealer) round(ctx context.Context) error {
	last, due, err := s.prepare(ctx)
	for after := int64(0); due && err == nil; {
		after, due, err = s.batch(ctx, after, last)
	}
	return err
}

// prepare finds whether there is work, and the last id to look at.
func (s *sealer) prepare(ctx context.Context) (last int64, due bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	db := s.env.DB
	h, found, err := s.inspect(ctx, db.Pool)
	if err != nil {
		return 0, false, err
	}
	if last, err = db.LastAuditID(ctx); err != nil || found == nil && last <= h.Settled {
		return 0, false, err
	}
	return last, true, s.horizon.advance(ctx, db, last)
}

// interruption is why the sealer cannot simply go on from the head.
type interruption struct {
	action audit.Action
	reason string
	// in is the database in which it was found.
	in incarnation
}

// inspect reads the head, and says why it cannot be trusted, if so.
func (s *sealer) inspect(ctx context.Context, db store.DBTX) (h head, found *interruption, err error) {
	q := store.New(db)
	now, err := readIncarnation(ctx, db)
	if err != nil {
		return h, nil, err
	}
	replaced := now.replaces(s.seenIn)
	if replaced && !now.Complete {
		return h, nil, errRestoring
	} else if replaced {
		s.horizon = horizon{} // ids that were final there may be drawn again here
	}
	if h, err = s.loadHead(ctx, q); errors.Is(err, errBadHead) {
		return blankHead(), &interruption{restarted, "the head was missing or changed", now}, nil
	} else if err != nil {
		return h, nil, err
	}
	rewound := h.Seq < s.seen.Seq || h.Seq == s.seen.Seq && s.seen.Seq > 0 && !bytes.Equal(h.Mac, s.seen.Mac)
	if h.Seq > s.seen.Seq && s.seen.Seq > h.FloorSeq {
		link, err := q.LinkAtOrBefore(ctx, s.seen.Seq)
		if err != nil && !store.NoRows(err) {
			return h, nil, err
		}
		rewound = link.Seq == s.seen.Seq && !bytes.Equal(link.Mac, s.seen.Mac)
	}
	if rewound {
		found = &interruption{restarted, "the chain no longer reached link " + strconv.FormatInt(s.seen.Seq, 10) + ", which a running node had seen", now}
		if replaced {
			found.action = restored
		}
		return h, found, nil
	}
	s.seen, s.seenIn = h, now
	return h, nil, nil
}

func (s *sealer) refreshKey(ctx context.Context) (err error) {
	if id := s.keyID(); s.key == nil || s.key.id != id || time.Since(s.keyAt) > keyLifetime {
		s.key, err = s.fetchKey(ctx, id)
		s.keyAt = time.Now()
	}
	return err
}

// batch seals one page of the rows in (after, last], and returns where it stopped.
func (s *sealer) batch(ctx context.Context, after, last int64) (reached int64, more bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	// Before the lock, for which erasure must never wait behind KMS.
	if err := s.refreshKey(ctx); err != nil {
		return 0, false, err
	}
	var (
		saved *head
		point *checkpoint
		found *interruption
	)
	err = s.env.DB.Tx(ctx, func(tx *store.Tx) error {
		if mine, err := tx.TryLockChain(ctx); err != nil || !mine {
			return err
		}
		if err := tx.WalkIndexes(ctx); err != nil {
			return err
		}
		var h head
		if h, found, err = s.inspect(ctx, tx.Conn); err != nil {
			return err
		}
		newest, err := tx.LinkAtOrBefore(ctx, math.MaxInt64)
		if err != nil && !store.NoRows(err) {
			return err
		}
		if newest.Seq > h.Seq {
			if h.Seq, h.Mac = newest.Seq, newest.Mac; found == nil {
				found = &interruption{reason: "there were links past the head", in: s.seenIn}
			}
			found.action = restarted // no backup is in that state
		}
		if found != nil {
			saved = &h
			point, err = s.restart(ctx, tx, &h, found)
			return err
		}
		rows, err := tx.UnsealedRows(ctx, store.UnsealedRowsParams{After: max(after, h.Settled), Through: last, PageSize: pageSize})
		if err != nil {
			return err
		}
		if reached, more = last, len(rows) == pageSize; more {
			reached = rows[pageSize-1].ID
		}
		settled := max(h.Settled, min(reached, s.horizon.final))
		if len(rows) == 0 && settled == h.Settled {
			return nil
		}
		h.Settled, saved = settled, &h
		point, err = s.extend(ctx, tx, &h, rows)
		return err
	})
	if err != nil || saved == nil {
		return 0, false, err
	}
	if s.seen = *saved; point != nil {
		s.unlogged = point
	}
	if found != nil {
		s.horizon, s.seenIn = horizon{}, found.in
		s.env.Log.Error(strings.ReplaceAll(string(found.action), ".", "_"), zap.String("reason", found.reason))
	}
	return reached, more, nil
}

// restart seals a row that tells of the interruption, in the transaction that replaces the
// head, so that there is never a good head without it.
func (s *sealer) restart(ctx context.Context, tx *store.Tx, h *head, found *interruption) (*checkpoint, error) {
	id, err := tx.InsertAuditEvent(ctx, store.InsertAuditEventParams{
		Action: string(found.action), Dimension: string(audit.System.Dimension), Actor: audit.System.Name,
		Metadata: []byte(`{"reason":` + strconv.Quote(found.reason) + `}`),
	})
	if err != nil {
		return nil, err
	}
	rows, err := tx.UnsealedRows(ctx, store.UnsealedRowsParams{After: id - 1, Through: id, PageSize: 1})
	if err != nil {
		return nil, err
	}
	if len(rows) != 1 || rows[0].Action != string(found.action) || rows[0].Actor != audit.System.Name {
		return nil, errors.New("the row that tells of a damaged chain was not stored as written")
	}
	return s.extend(ctx, tx, h, rows)
}

// extend links the rows and saves the head.
func (s *sealer) extend(ctx context.Context, tx *store.Tx, h *head, rows []store.UnsealedRowsRow) (*checkpoint, error) {
	if len(rows) == 0 {
		return nil, s.saveHead(ctx, tx, *h)
	}
	links := store.InsertLinksParams{SealedAt: s.now().Unix(), KeyID: s.key.id}
	for _, row := range rows {
		link := store.QueueAuditLink{Seq: h.Seq + 1, EventID: row.ID, SealedAt: links.SealedAt,
			Digest: Content{row.CustomerID, row.Metadata}.digest(s.key.content, row.ID)}
		h.Seq, h.Mac = link.Seq, s.key.mac(h.Mac, &link, facts{row.At, row.Action, row.Dimension, row.Actor})
		links.Seqs, links.EventIds = append(links.Seqs, link.Seq), append(links.EventIds, row.ID)
		links.Digests, links.Macs = append(links.Digests, link.Digest), append(links.Macs, h.Mac)
	}
	if err := tx.InsertLinks(ctx, links); err != nil {
		return nil, err
	}
	last := rows[len(rows)-1]
	return &checkpoint{seq: h.Seq, row: last.ID, at: unixOf(last.At), mac: h.Mac}, s.saveHead(ctx, tx, *h)
}
