package transfer

import (
	"bufio"
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/fxamacker/cbor/v2"
	"github.com/google/uuid"
)

// A batch ends at either size. It is one transaction, which should take a fraction of a second.
const (
	batchCustomers = 1000
	batchBytes     = 4 << 20
)

// spool keeps the file's customers on disk between the passes over them, with some tens of
// bytes for each in memory. Temporary tables would need a privilege, and would not outlast
// a transaction behind PgBouncer.
type spool struct {
	file *os.File
	out  *bufio.Writer
	seed maphash.Seed

	// Row i lies between offsets i and i+1.
	offsets []int64
	// firsts are the rows that begin a customer. next leads from a CSV row to the same
	// customer's next, wherever that stands, and latest finds their last row so far.
	firsts, next []int32
	latest       map[uint64]int32
	// marks holds a short hash for each use of a key.
	marks []uint32
}

func newSpool() (*spool, error) {
	file, err := os.CreateTemp("", "queue-origin-import-")
	if err != nil {
		return nil, spoolError(err)
	}
	// With no name, personal data cannot outlive a run that is killed. Windows refuses this.
	_ = os.Remove(file.Name())
	return &spool{file: file, out: bufio.NewWriterSize(file, 1<<20), seed: maphash.MakeSeed(), offsets: []int64{0}, latest: map[uint64]int32{}}, nil
}

func spoolError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("keeping a working copy of the file (TMPDIR says where): %w", err)
}

func (s *spool) close() {
	_ = errors.Join(s.file.Close(), os.Remove(s.file.Name())) // it has been read, and is most likely gone
}

func (s *spool) add(rec *record, c *customer) error {
	row, joined := int32(len(s.next)), false //nolint:gosec // memory ends long before
	if rec.hasPasskeyColumns() {
		// With no id, addresses that differ only in case may be two people. They collide later.
		who := [...]string{rec.fields[customerID], rec.fields[externalID], rec.fields[email]}
		if who[0] != "" || who[1] != "" {
			who[2] = strings.ToLower(who[2])
		}
		var before int32
		hash := maphash.Comparable(s.seed, who)
		if before, joined = s.latest[hash]; joined {
			s.next[before] = row
		}
		s.latest[hash] = row
	}
	if s.next = append(s.next, 0); !joined {
		s.firsts = append(s.firsts, row)
	}
	for k := range c.keys() {
		if !joined || k.field == passkeyKey {
			s.marks = append(s.marks, uint32(s.hash(k))) //nolint:gosec // the low half will do
		}
	}
	encoded, err := cbor.Marshal(c)
	if err == nil {
		_, err = s.out.Write(encoded)
	}
	s.offsets = append(s.offsets, s.offsets[row]+int64(len(encoded)))
	return spoolError(err)
}

// finish ends the adding.
func (s *spool) finish() error {
	s.latest = nil
	slices.Sort(s.marks)
	return spoolError(s.out.Flush())
}

// batches passes all customers to each, in the order of the file.
func (s *spool) batches(each func([]*customer) error) error {
	var batch []*customer
	var buffer []byte
	size := 0
	read := func(row int32) (c *customer, err error) {
		length := int(s.offsets[row+1] - s.offsets[row])
		buffer, size = slices.Grow(buffer[:0], length)[:length], size+length
		if _, err = s.file.ReadAt(buffer, s.offsets[row]); err == nil {
			err = cbor.Unmarshal(buffer, &c)
		}
		return c, spoolError(err)
	}
	for i, row := range s.firsts {
		c, err := read(row)
		for row = s.next[row]; row != 0 && err == nil; row = s.next[row] {
			var more *customer
			if more, err = read(row); err == nil {
				c.join(more)
			}
		}
		if err != nil {
			return err
		}
		if batch = append(batch, c); len(batch) == batchCustomers || size >= batchBytes || i == len(s.firsts)-1 {
			if err := each(batch); err != nil {
				return err
			}
			batch, size = nil, 0
		}
	}
	return nil
}

// key is a value that only one customer may have.
type key struct{ field, value string }

// The kinds of key, as messages name them.
const (
	idKey         = "customer_id"
	externalIDKey = "external_id"
	emailKey      = "email"
	stripeKey     = "stripe_customer_id"
	passkeyKey    = "the passkey"
)

// keys lists the customer's keys, each with its line.
func (c *customer) keys() iter.Seq2[key, int] {
	return func(yield func(key, int) bool) {
		more := true
		give := func(field, value string, line int) {
			more = more && (value == "" || yield(key{field, value}, line))
		}
		if c.ID != uuid.Nil {
			give(idKey, c.ID.String(), c.Line)
		}
		give(externalIDKey, c.ExternalID, c.Line)
		give(emailKey, c.Email, c.Line)
		for _, id := range c.StripeIDs {
			give(stripeKey, id, c.Line)
		}
		for _, p := range c.Passkeys {
			give(passkeyKey, string(p.ID), p.Line)
		}
	}
}

func (s *spool) hash(k key) uint64 { return maphash.Comparable(s.seed, k) }

// mayRecur reports false if the file certainly holds the key no more than so many times.
func (s *spool) mayRecur(k key, times int) bool {
	mark := uint32(s.hash(k)) //nolint:gosec // the low half will do
	first, _ := slices.BinarySearch(s.marks, mark)
	return first+times < len(s.marks) && s.marks[first+times] == mark
}
