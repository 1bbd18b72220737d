package stripe

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// The types here read a field of the wrong type as absent. An event then fails only
// for the lack of something that matters.

// MaxIDLength is the longest id that Stripe may make.
const MaxIDLength = 255

// text is a string that PostgreSQL can store.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	var s string
	_ = json.Unmarshal(data, &s)
	*t = text(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, s))
	return nil
}

// ref is an id, given alone or as an expanded object.
type ref string

func (r *ref) UnmarshalJSON(data []byte) error {
	var expanded struct {
		ID text `json:"id"`
	}
	if json.Unmarshal(data, &expanded) != nil {
		_ = expanded.ID.UnmarshalJSON(data)
	}
	if len(expanded.ID) > MaxIDLength {
		expanded.ID = ""
	}
	*r = ref(strings.TrimSpace(string(expanded.ID)))
	return nil
}

type number int64

func (n *number) UnmarshalJSON(data []byte) error {
	const exact = 1 << 53
	*n = 0
	if f, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64); err == nil && f > -exact && f < exact {
		*n = number(f)
	}
	return nil
}

// time reads Unix seconds, within the years that RFC 3339 can write.
func (n number) time() *time.Time {
	const year10000 = 253402300800
	if n <= 0 || n >= year10000 {
		return nil
	}
	return new(time.Unix(int64(n), 0).UTC())
}

type flag bool

func (f *flag) UnmarshalJSON(data []byte) error {
	*f = string(data) == "true"
	return nil
}

type metadata struct{ customerID text }

func (m *metadata) UnmarshalJSON(data []byte) error {
	var pairs map[string]text
	_ = json.Unmarshal(data, &pairs)
	m.customerID = pairs["customer_id"]
	return nil
}
