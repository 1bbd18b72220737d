package edge

import (
	"strconv"
	"time"
)

// timestamp reads the time formats of Caddy's log encoder that carry a zone.
// Any other is the zero time: the entry still counts.
type timestamp time.Time

// year5000 in Unix seconds. A larger number is in milliseconds or nanoseconds.
const year5000 = 1e11

func (t *timestamp) UnmarshalJSON(data []byte) error {
	if seconds, err := strconv.ParseFloat(string(data), 64); err == nil && seconds > 0 {
		for seconds > year5000 {
			seconds /= 1000
		}
		*t = timestamp(time.Unix(int64(seconds), 0).UTC())
		return nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "02/Jan/2006:15:04:05 -0700"} {
		if parsed, err := time.Parse(`"`+layout+`"`, string(data)); err == nil {
			*t = timestamp(parsed.UTC().Truncate(time.Second))
			break
		}
	}
	return nil
}
