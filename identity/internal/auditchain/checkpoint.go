package auditchain

import (
	"crypto/hmac"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

// checkpoint says that the chain once reached a link.
type checkpoint struct {
	seq, row int64
	// at is the row's time in Unix seconds, which tells whether retention can have
	// deleted it.
	at  int64
	mac []byte
}

// ErrCheckpoint is a checkpoint that cannot be used.
var ErrCheckpoint = errors.New("checkpoint")

var checkpointText = regexp.MustCompile(`(qoc1\.(\d{1,18})\.(\d{1,18})\.(-?\d{1,18})\.([0-9a-f]{64})\.([0-9a-f]{16}))\.([0-9a-f]{64})\b`)

func (c *Chain) sign(point checkpoint) string {
	key := c.ring.Current()
	text := fmt.Sprintf("qoc1.%d.%d.%d.%x.%s", point.seq, point.row, point.at, point.mac, key.ID)
	return fmt.Sprintf("%s.%x", text, key.MAC("audit checkpoint", text))
}

// readCheckpoints finds the checkpoints in texts, each of which may be whole lines of
// the log.
func (c *Chain) readCheckpoints(texts []string) ([]checkpoint, error) {
	var points []checkpoint
	for _, text := range texts {
		all := checkpointText.FindAllStringSubmatch(text, -1)
		if all == nil {
			return nil, fmt.Errorf("%w: not found in what was given; copy the whole value, from qoc1. on, of an audit_checkpoint line in the log", ErrCheckpoint)
		}
		for _, m := range all {
			key, ok := c.ring.ByID(m[6])
			if !ok {
				return nil, fmt.Errorf("%w: %w", ErrCheckpoint, errUnknownKey)
			}
			if signature, _ := hex.DecodeString(m[7]); !hmac.Equal(signature, key.MAC("audit checkpoint", m[1])) {
				return nil, fmt.Errorf("%w: its signature is wrong, so it was changed after it was logged", ErrCheckpoint)
			}
			// The pattern admits only what parses.
			var point checkpoint
			point.seq, _ = strconv.ParseInt(m[2], 10, 64)
			point.row, _ = strconv.ParseInt(m[3], 10, 64)
			point.at, _ = strconv.ParseInt(m[4], 10, 64)
			point.mac, _ = hex.DecodeString(m[5])
			points = append(points, point)
		}
	}
	return points, nil
}

// unixOf reads PostgreSQL's binary time, microseconds from the year 2000, as Unix seconds.
func unixOf(at []byte) int64 {
	const year2000 = 946684800
	if len(at) != 8 {
		return 0
	}
	return int64(binary.BigEndian.Uint64(at))/1e6 + year2000 //nolint:gosec // the value is signed
}
