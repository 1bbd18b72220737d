package auditchain

import (
	"context"
	"errors"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Rewrite is erasure's change to one row.
type Rewrite struct {
	Row           int64
	Before, After Content
}

// CheckKey fails if the chain's head was signed under an hmac_key that is not configured.
func (c *Chain) CheckKey(ctx context.Context, q *store.Queries) error {
	if _, err := c.loadHead(ctx, q); !errors.Is(err, errBadHead) {
		return err
	}
	return nil
}

// Erase changes rows and vouches for the change. It needs no KMS. A row that was not
// as sealed is changed too, but not vouched for, so erasure never hides tampering.
func (c *Chain) Erase(ctx context.Context, tx *store.Tx, rewrites []Rewrite) error {
	if len(rewrites) == 0 {
		return nil
	}
	// Without the lock, a sealer could link what it read before this commits.
	if err := tx.LockChain(ctx); err != nil {
		return err
	}
	var rows store.RewriteAuditRowsParams
	byRow := make(map[int64]*Rewrite, len(rewrites))
	for _, rewrite := range rewrites {
		var customer string
		if rewrite.After.CustomerID != nil {
			customer = *rewrite.After.CustomerID
		}
		rows.Ids, rows.Metadata = append(rows.Ids, rewrite.Row), append(rows.Metadata, rewrite.After.Metadata)
		rows.HasCustomers, rows.CustomerIds = append(rows.HasCustomers, rewrite.After.CustomerID != nil), append(rows.CustomerIds, customer)
		byRow[rewrite.Row] = &rewrite
	}
	stored, err := tx.RewriteAuditRows(ctx, rows)
	if err != nil {
		return err
	}
	for _, row := range stored {
		byRow[row.ID].After.Metadata = row.Metadata // as PostgreSQL prints it
	}
	links, err := tx.LinksOfRows(ctx, rows.Ids)
	if err != nil {
		return err
	}
	vouched := store.VouchForErasuresParams{KeyID: c.ring.Current().ID}
	for _, link := range links {
		rewrite := byRow[link.EventID]
		key, known := c.localKey(link.KeyID)
		if !known {
			continue
		}
		if intact, _ := c.contentIntact(&link, rewrite.Before, contentSigner(key)); intact {
			vouched.Seqs, vouched.Macs = append(vouched.Seqs, link.Seq), append(vouched.Macs, erasedMAC(c.ring.Current(), &link, rewrite.After))
		}
	}
	return tx.VouchForErasures(ctx, vouched)
}
