package transfer

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/tidwall/gjson"

	"github.com/queue-origin/queue-origin/identity/internal/passkey"
)

// Each parser here gets text that is not empty. Its error goes on from the field's name.

func parseBool(value string) (bool, error) {
	switch strings.ToLower(value) {
	case "true", "t", "yes", "y", "on", "1", "1.0", "vrai", "oui", "wahr", "ja", "verdadero", "sí":
		return true, nil
	case "false", "f", "no", "n", "off", "0", "0.0", "faux", "non", "falsch", "nein", "falso":
		return false, nil
	}
	return false, fmt.Errorf("%s is neither true nor false", quote(value))
}

func parseCounter(value string) (uint32, error) {
	// A spreadsheet may write 1234 as 1234.0 or 1.234E+03.
	count, err := strconv.ParseFloat(value, 64)
	if err != nil || count != math.Trunc(count) || count < 0 || count > math.MaxUint32 {
		return 0, fmt.Errorf("%s is not a whole number from 0 to %d", quote(value), uint32(math.MaxUint32))
	}
	return uint32(count), nil
}

func parseUUID(value string) (uuid.UUID, error) {
	id, err := uuid.Parse(value)
	if err != nil {
		return id, errors.New("is not a UUID")
	}
	return id, nil
}

func isDigits(value string) bool { return strings.Trim(value, "0123456789") == "" }

var (
	// PostgreSQL wraps base64, and \copy then writes each line end as a backslash and an n.
	unwrap    = strings.NewReplacer(`\n`, "", "\n", "", "\r", "")
	toURLSafe = strings.NewReplacer("+", "-", "/", "_")
	base64URL = base64.RawURLEncoding.Strict()
)

// parseBytes reads base64url, base64 or PostgreSQL's hex, whose backslash \copy may have doubled.
func parseBytes(value string) (decoded []byte, err error) {
	if digits, ok := strings.CutPrefix(strings.TrimLeft(value, `\`), "x"); ok && value[0] == '\\' {
		decoded, err = hex.DecodeString(digits)
	} else if decoded, err = base64URL.DecodeString(value); err != nil {
		decoded, err = base64URL.DecodeString(toURLSafe.Replace(strings.TrimRight(unwrap.Replace(value), "=")))
	}
	if err != nil {
		return nil, errors.New(`is not base64url, base64 or \x hex`)
	}
	return decoded, nil
}

// parseID reads the bytes of a passkey's id or of a user handle.
func parseID(longest int) func(string) ([]byte, error) {
	return func(value string) ([]byte, error) {
		// It is good base64url too, and would be read as 27 wrong bytes.
		if len(value) == 36 && uuid.Validate(value) == nil {
			return nil, errors.New("is a UUID, which may stand for its text or for its 16 bytes; give the bytes in base64url")
		}
		id, err := parseBytes(value)
		if err == nil && (len(id) == 0 || len(id) > longest) {
			err = fmt.Errorf("has %d bytes, and must have 1 to %d", len(id), longest)
		}
		return id, err
	}
}

var pemBegins = []byte("-----BEGIN")

func parseKey(value string) (key []byte, err error) {
	if key = []byte(value); !bytes.HasPrefix(key, pemBegins) {
		if key, err = parseBytes(value); err != nil {
			return nil, err
		}
	}
	if bytes.HasPrefix(key, pemBegins) {
		block, _ := pem.Decode(bytes.ReplaceAll(key, []byte(`\n`), []byte("\n")))
		if block == nil || block.Type != "PUBLIC KEY" {
			return nil, errors.New("is PEM, but not a whole PUBLIC KEY")
		}
		key = block.Bytes
	}
	return passkey.COSEKey(key)
}

// parseList reads a JSON array, a PostgreSQL array, or words between commas, semicolons, bars or spaces.
func parseList(value string) (list []string, err error) {
	add := func(item string) {
		if item = trim(item); item != "" {
			list = append(list, item)
		}
	}
	switch value[0] {
	case '[':
		array, ok := parseNested(value)
		for _, item := range array.Array() {
			ok = ok && (item.Type == gjson.String || item.Type == gjson.Null)
			add(item.Str)
		}
		if !ok {
			return nil, errors.New("is not a JSON list of strings")
		}
	case '{':
		var items []pgtype.Text
		if strings.Contains(value, `":`) || pgtype.NewMap().Scan(pgtype.TextArrayOID, pgtype.TextFormatCode, []byte(value), &items) != nil {
			return nil, errors.New(`is not a list such as ["a","b"] or {a,b}`)
		}
		for _, item := range items {
			add(item.String)
		}
	default:
		list = strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(",;|"+padding, r) })
	}
	return list, nil
}

var (
	// A day, then perhaps a time of day and a zone.
	timeParts = regexp.MustCompile(`^(.+?)(?:(?:T|,? +)(\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([AP]M)? ?(?:UTC|GMT|Z)?([+-]\d\d(?::?\d\d)?)?(?: UTC)?)?$`)
	dayFirst  = regexp.MustCompile(`^(\d\d?)[/-](\d\d?)[/-](\d{4})$`)

	dayLayouts = []string{"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006",
		"2 Jan 2006", "2 January 2006", "2-Jan-2006", "Jan 2, 2006", "January 2, 2006", "Jan 2 2006", "Mon, 2 Jan 2006"}
	clockLayouts = []string{"15:04:05", "15:04", "3:04:05PM", "3:04PM"}
	zoneLayouts  = []string{"", "-07", "-07:00", "-0700"}
)

// parseTime returns Unix microseconds.
func parseTime(value string) (int64, error) {
	t, err := parseAnyTime(value)
	if year := t.UTC().Year(); errors.Is(err, errNoTime) || year < 1 || year > 9999 { // JSON could not carry it
		err = fmt.Errorf("%s is not a time such as 2025-01-31T09:00:00Z", quote(value))
	}
	return t.UnixMicro(), err
}

var errNoTime = errors.New("not a time")

// parseAnyTime takes a time with no zone to be in UTC.
func parseAnyTime(value string) (time.Time, error) {
	if t, err := time.Parse(time.RFC3339, value); err == nil {
		return t, nil
	}
	if whole, fraction, _ := strings.Cut(value, "."); isDigits(whole) && isDigits(fraction) {
		// Shorter numbers may be a spreadsheet's count of days, which begins in 1900 or in 1904.
		if micros, known := map[int]float64{9: 1e6, 10: 1e6, 12: 1e3, 13: 1e3}[len(whole)]; known {
			number, err := strconv.ParseFloat(value, 64)
			return time.UnixMicro(int64(math.Round(number * micros))), err
		}
	}
	parts := timeParts.FindStringSubmatch(strings.ToUpper(value))
	if parts == nil {
		return time.Time{}, errNoTime
	}
	day, isDay := parseAny(dayLayouts, parts[1])
	if dayFirst.MatchString(parts[1]) {
		slashed := strings.ReplaceAll(parts[1], "-", "/")
		day, isDay = parseAny([]string{"2/1/2006", "1/2/2006"}, slashed)
		if other, _ := parseAny([]string{"1/2/2006", "2/1/2006"}, slashed); !other.Equal(day) {
			return day, fmt.Errorf("%s may have the day or the month first; write it as 2025-01-31", quote(value))
		}
	}
	clock, isClock := parseAny(clockLayouts, parts[2]+parts[3])
	zone, isZone := parseAny(zoneLayouts, parts[4])
	if !isDay || !isZone || !isClock && parts[2] != "" {
		return time.Time{}, errNoTime
	}
	return time.Date(day.Year(), day.Month(), day.Day(), clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), zone.Location()), nil
}

func parseAny(layouts []string, value string) (time.Time, bool) {
	for _, layout := range layouts {
		if t, err := time.ParseInLocation(layout, value, time.UTC); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
