package auditchain

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var messages = map[Kind]string{
	Changed:    "row %d was changed, or reordered with another",
	Removed:    "row %d was removed",
	Inserted:   "row %d was inserted, or its link was removed",
	UnknownKey: "row %d was sealed under an hmac_key that is not configured; list it as previous_hmac_key",
	Restarted:  "row %d records that the sealer found the chain damaged or rewound; rows before it may have been changed",
}

// Verify checks the whole chain as of one moment, and that it reaches each of the
// checkpoints. It calls progress, if given, after each page. An error means that the
// check could not be made.
func (c *Chain) Verify(ctx context.Context, checkpoints []string, progress func(done, total int64)) (Report, error) {
	points, err := c.readCheckpoints(checkpoints)
	if err != nil {
		return Report{}, err
	}
	slices.SortFunc(points, func(a, b checkpoint) int { return cmp.Compare(a.seq, b.seq) })
	v := &verifier{checker: checker{chain: c}, points: points, report: Report{Checkpoints: len(points), Keys: []KeyUse{}, Problems: []Problem{}, Restores: []Restore{}}}
	err = pgx.BeginTxFunc(ctx, c.env.DB.Pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, func(tx pgx.Tx) error {
		return v.run(ctx, store.New(tx), progress)
	})
	if v.report.OK = err == nil && v.report.ProblemCount == 0; v.report.OK && v.report.Sealed > 0 {
		v.report.Checkpoint = c.sign(v.last)
	}
	return v.report, err
}

type verifier struct {
	checker
	head head
	// last is the link before the one being checked.
	last checkpoint
	// points are the checkpoints not yet reached.
	points []checkpoint
	report Report
	// keyID and keyName spare working out the name for each row.
	keyID, keyName string
}

func (v *verifier) run(ctx context.Context, q *store.Queries, progress func(done, total int64)) (err error) {
	if err := q.WalkIndexes(ctx); err != nil {
		return err
	}
	v.head, err = v.chain.loadHead(ctx, q)
	switch {
	case errors.Is(err, errBadHead):
		v.report.add(BadHead, 0, "%v", err)
		if v.head.Signature == nil {
			v.head.Seq = math.MaxInt64 // with no head, no link is past it
		}
	case errors.Is(err, errUnknownKey):
		v.report.add(UnknownKey, 0, "%v", err)
	case err != nil:
		return err
	}
	v.report.Expired, v.last = v.head.FloorSeq, checkpoint{seq: v.head.FloorSeq, mac: v.head.FloorMac}
	v.passExpiredCheckpoints()
	for from := int64(math.MinInt64); ; {
		rows, err := q.LinksFrom(ctx, from, pageSize)
		if err != nil {
			return err
		}
		for i := range rows {
			if err := v.visit(ctx, &rows[i]); err != nil {
				return err
			}
		}
		if progress != nil && v.head.Signature != nil {
			progress(v.report.Sealed, v.head.Seq-v.head.FloorSeq)
		}
		if len(rows) < pageSize || rows[pageSize-1].QueueAuditLink.Seq == math.MaxInt64 {
			break
		}
		from = rows[pageSize-1].QueueAuditLink.Seq + 1
	}
	v.checkEnd()
	return v.checkUnlinked(ctx, q)
}

// passExpiredCheckpoints takes those from before the chain's start. Retention
// explains one only if its row is old enough.
func (v *verifier) passExpiredCheckpoints() {
	cutoff := Cutoff(v.chain.now()).Unix()
	for ; len(v.points) > 0 && v.points[0].seq <= v.head.FloorSeq; v.points = v.points[1:] {
		if point := v.points[0]; point.at > cutoff {
			v.report.add(CutHead, point.row, "row %d, of a checkpoint, is gone before its retention period has ended", point.row)
		}
	}
}

func (v *verifier) visit(ctx context.Context, row *store.LinksFromRow) error {
	link := &row.QueueAuditLink
	if link.Seq <= v.head.FloorSeq || link.Seq > v.head.Seq {
		v.report.add(Inserted, link.EventID, "row %d was inserted, with a link that is outside the chain", link.EventID)
		return nil
	}
	previous := v.last.mac
	if missing := link.Seq - v.last.seq - 1; missing > 0 {
		if previous = nil; v.report.Sealed == 0 {
			v.report.add(CutHead, link.EventID, "the start of the chain was cut: before row %d, %d link(s) are missing that retention did not delete", link.EventID, missing)
		} else {
			v.report.add(Removed, v.last.row+1, "between rows %d and %d, %d link(s) were removed", v.last.row, link.EventID, missing)
		}
	}
	kind, err := v.check(ctx, previous, row)
	if err != nil {
		return err
	}
	if kind == "" && *row.Action == string(restarted) && *row.Actor == audit.System.Name {
		kind = Restarted
	} else if kind == "" && *row.Action == string(restored) && *row.Actor == audit.System.Name {
		v.report.restored(link.EventID, unixOf(row.At))
	}
	if kind != "" {
		v.report.add(kind, link.EventID, messages[kind], link.EventID)
	} else {
		v.report.used(v.nameOf(link.KeyID), link.EventID)
	}
	if v.report.Sealed++; link.ErasedKeyID != nil {
		v.report.Erased++
	}
	v.last = checkpoint{seq: link.Seq, row: link.EventID, at: unixOf(row.At), mac: link.Mac}
	for ; len(v.points) > 0 && v.points[0].seq <= link.Seq; v.points = v.points[1:] {
		if point := v.points[0]; !bytes.Equal(point.mac, link.Mac) {
			v.report.add(Rewritten, point.row, "the chain up to row %d is not the one that the checkpoint saw: it was cut or rewritten", point.row)
		}
	}
	return nil
}

// nameOf leaves the day out of a key's id.
func (v *verifier) nameOf(keyID string) string {
	if keyID != v.keyID {
		v.keyID, v.keyName = keyID, keyID
		if parts := strings.Split(keyID, " "); len(parts) == 3 {
			v.keyName = parts[0] + " " + parts[2]
		}
	}
	return v.keyName
}

func (v *verifier) checkEnd() {
	switch {
	case v.head.Signature == nil:
	case v.last.seq < v.head.Seq:
		v.report.add(CutTail, v.last.row+1, "the tail was cut: after row %d, %d link(s) are missing", v.last.row, v.head.Seq-v.last.seq)
	case !bytes.Equal(v.last.mac, v.head.Mac):
		v.report.add(Rewritten, v.last.row, "the chain up to row %d is not the one that the head was signed for", v.last.row)
	}
	if n := len(v.points); n > 0 {
		v.report.add(CutTail, v.last.row+1, "the tail was cut: the chain ends at row %d, and a checkpoint saw it reach row %d", v.last.row, v.points[n-1].row)
	}
}

func (v *verifier) checkUnlinked(ctx context.Context, q *store.Queries) error {
	// Sequences ignore snapshots, so this is at least every visible id that was drawn.
	lastID, err := q.LastAuditID(ctx)
	if err != nil {
		return err
	}
	rows, err := q.RowsWithNoLink(ctx, store.RowsWithNoLinkParams{Settled: v.head.Settled, LastID: lastID, PageSize: maxProblems})
	if err != nil {
		return err
	}
	for _, row := range rows {
		v.report.add(Inserted, row.ID, messages[Inserted], row.ID)
	}
	if len(rows) > 0 {
		v.report.ProblemCount += rows[0].Total - int64(len(rows))
	}
	v.report.Unsealed, err = q.CountUnsealed(ctx, v.head.Settled, lastID)
	return err
}
