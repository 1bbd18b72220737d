package auditchain

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"strconv"

	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// signer is HMAC-SHA-256 over fields that cannot run into each other. It keeps its
// state from row to row, so one goroutine uses it.
type signer struct {
	hash    hash.Hash
	message []byte
}

func newSigner(key []byte) *signer { return &signer{hash: hmac.New(sha256.New, key)} }

func (s *signer) number(n int64) *signer {
	s.message = binary.AppendVarint(s.message, n)
	return s
}

func (s *signer) text(field string) *signer {
	s.number(int64(len(field)))
	s.message = append(s.message, field...)
	return s
}

func (s *signer) bytes(field []byte) *signer { return s.text(string(field)) }

func (s *signer) sum() []byte {
	s.hash.Reset()
	s.hash.Write(s.message)
	s.message = s.message[:0]
	return s.hash.Sum(nil)
}

// Content is the part of a row that erasure may change. Metadata is as PostgreSQL
// prints it.
type Content struct {
	CustomerID *string
	Metadata   string
}

func (c Content) digest(s *signer, id int64) []byte {
	s.number(id).text(c.Metadata)
	if c.CustomerID != nil {
		s.text(*c.CustomerID)
	}
	return s.sum()
}

// facts are the part of a row that nothing may change. The time is in PostgreSQL's
// binary form, which no setting affects.
type facts struct {
	at                       []byte
	action, dimension, actor string
}

func (k *linkKey) mac(previous []byte, link *store.QueueAuditLink, f facts) []byte {
	return k.link.bytes(previous).number(link.Seq).number(link.EventID).number(link.SealedAt).
		bytes(f.at).text(f.action).text(f.dimension).text(f.actor).bytes(link.Digest).sum()
}

// erasedMAC vouches that erasure gave a link's row this content.
func erasedMAC(key keyring.Key, link *store.QueueAuditLink, content Content) []byte {
	return key.MAC("audit erasure", strconv.FormatInt(link.Seq, 10), string(link.Digest), string(content.digest(contentSigner(key), link.EventID)))
}

// contentIntact reports whether content is what was sealed, or what erasure made of it.
func (c *Chain) contentIntact(link *store.QueueAuditLink, content Content, sealedUnder *signer) (bool, error) {
	if link.ErasedKeyID == nil {
		return link.ErasedMac == nil && hmac.Equal(link.Digest, content.digest(sealedUnder, link.EventID)), nil
	}
	key, ok := c.ring.ByID(*link.ErasedKeyID)
	if !ok {
		return false, errUnknownKey
	}
	return hmac.Equal(link.ErasedMac, erasedMAC(key, link, content)), nil
}

// checker checks links in order. It holds the key of the link before, which is
// nearly always that of the next.
type checker struct {
	chain *Chain
	key   *linkKey
}

// check returns what is wrong with a link or its row, or "". If previous is nil the
// link before is lost, and only the content can be checked.
func (k *checker) check(ctx context.Context, previous []byte, row *store.LinksFromRow) (Kind, error) {
	link := &row.QueueAuditLink
	if !row.Present {
		return Removed, nil
	}
	if k.key == nil || k.key.id != link.KeyID {
		key, err := k.chain.fetchKey(ctx, link.KeyID)
		if errors.Is(err, errUnknownKey) {
			return UnknownKey, nil
		} else if err != nil {
			return "", fmt.Errorf("row %d: %w", link.EventID, err)
		}
		k.key = key
	}
	if row.Action == nil || row.Dimension == nil || row.Actor == nil {
		return Changed, nil
	}
	if previous != nil && !hmac.Equal(link.Mac, k.key.mac(previous, link, facts{row.At, *row.Action, *row.Dimension, *row.Actor})) {
		return Changed, nil
	}
	if ok, err := k.chain.contentIntact(link, Content{row.CustomerID, row.Metadata}, k.key.content); err != nil {
		return UnknownKey, nil
	} else if !ok {
		return Changed, nil
	}
	return "", nil
}
