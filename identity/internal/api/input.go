package api

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	netmail "net/mail"
	"os"
	"reflect"
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/queue-origin/queue-origin/identity/internal/mail"
)

const (
	maxBody     = 64 << 10
	bodyTimeout = 10 * time.Second
	maxEmail    = 254
)

// Body reads the request's body, up to a limit in bytes.
func (c *Call) Body(limit int64) ([]byte, error) {
	tooLarge := Fail(http.StatusRequestEntityTooLarge, "body_too_large", fmt.Sprintf("The body is over the limit of %d KiB.", limit>>10))
	if c.Request.ContentLength > limit {
		return nil, tooLarge
	}
	control := http.NewResponseController(c.Writer)
	_ = control.SetReadDeadline(time.Now().Add(bodyTimeout))
	body, err := io.ReadAll(http.MaxBytesReader(c.Writer, c.Request.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	} else if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, Fail(http.StatusRequestTimeout, "body_timeout", "The body did not arrive within "+bodyTimeout.String()+".")
	} else if err != nil {
		return nil, Fail(http.StatusBadRequest, "unreadable_body", "The body ended early or is badly framed.")
	}
	_ = control.SetReadDeadline(time.Time{})
	c.startClock()
	return body, nil
}

// decode reads a JSON object. An empty body is an empty object, and unknown fields
// are ignored.
func (c *Call) decode(into any) error {
	body, err := c.Body(maxBody)
	if err != nil {
		return err
	}
	if body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\uFEFF"))); len(body) == 0 {
		body = []byte("{}")
	}
	if err := c.checkEncoding(body); err != nil {
		return err
	}
	err = json.Unmarshal(body, into)
	if err == nil {
		return nil
	}
	problem := "The body is not valid JSON: " + err.Error() + "."
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		problem = "The body must be a JSON object."
		if mismatch.Field != "" {
			problem = fmt.Sprintf("The field %s cannot be a JSON %s.", jsonPath(into, mismatch.Field), mismatch.Value)
		}
	}
	return Fail(http.StatusBadRequest, "invalid_json", problem)
}

// jsonPath leaves out the name of an embedded struct, which encoding/json puts before its fields.
func jsonPath(body any, path string) string {
	first, rest, nested := strings.Cut(path, ".")
	if t := reflect.TypeOf(body).Elem(); nested && t.Kind() == reflect.Struct {
		if field, ok := t.FieldByName(first); ok && field.Anonymous {
			return rest
		}
	}
	return path
}

// escapes matches each escape in JSON, and captures half of a UTF-16 pair that stands alone.
var escapes = regexp.MustCompile(`(?i)\\(?:ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(ud[89a-f][0-9a-f]{2})|.)`)

// checkEncoding refuses what encoding/json would silently turn into U+FFFD. It judges the
// bytes, since the charset in a Content-Type is often wrong in either direction.
func (c *Call) checkEncoding(body []byte) error {
	if !utf8.Valid(body) || bytes.IndexByte(body, 0) >= 0 {
		return Fail(http.StatusBadRequest, "invalid_json", "The body's encoding is not UTF-8. It may be Latin-1 (ISO-8859-1) or UTF-16. Send it as UTF-8.")
	}
	if c.route.Access == ServiceToken {
		return nil // an app that cuts a string inside an emoji must not lose its audit row
	}
	for _, escape := range escapes.FindAllSubmatch(body, -1) {
		if escape[1] != nil {
			return Fail(http.StatusBadRequest, "invalid_json", fmt.Sprintf("The body holds %s, which is half of a character and has no encoding in UTF-8.", escape[0]))
		}
	}
	return nil
}

// Text trims a line that a person typed, and refuses one that is too long or holds
// characters that could break out of a header or reverse the text around it.
func Text(field, value string, maxRunes int) (string, error) {
	value = strings.TrimSpace(value)
	if utf8.RuneCountInString(value) > maxRunes {
		return "", Invalid(field, fmt.Sprintf("is longer than %d characters.", maxRunes))
	}
	if !utf8.ValidString(value) {
		return "", Invalid(field, "is not encoded in UTF-8.")
	}
	if strings.ContainsFunc(value, func(r rune) bool {
		return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) || r == '\u202D' || r == '\u202E'
	}) {
		return "", Invalid(field, "must be one line of text, with no control characters.")
	}
	return value, nil
}

// Email checks an address, and returns it in its canonical form.
func Email(value string) (string, error) {
	value = mail.Canonical(value)
	if value == "" {
		return "", Invalid("email", "is required.")
	}
	parsed, err := netmail.ParseAddress(value)
	_, domain, _ := strings.Cut(value, "@")
	if err != nil || parsed.Address != value || len(value) > maxEmail || !strings.Contains(domain, ".") || strings.HasPrefix(domain, "[") ||
		strings.ContainsFunc(domain, func(r rune) bool { return r > unicode.MaxASCII }) ||
		strings.ContainsFunc(value, func(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }) {
		return "", Invalid("email", "is not an address such as name@example.com.")
	}
	return value, nil
}

// HashToken is the form in which a link's token is stored and looked up.
func HashToken(token string) []byte {
	hash := sha256.Sum256([]byte(Code(token)))
	return hash[:]
}

// Code returns a code as it was issued: in ASCII capitals and digits, whichever keyboard
// typed it, and without the spaces and dashes that people type or paste.
func Code(typed string) string {
	return strings.Map(func(r rune) rune {
		switch {
		// A Japanese keyboard's dash key gives a minus sign or the long-vowel mark.
		case unicode.IsSpace(r), unicode.In(r, unicode.Pd, unicode.Cf), r == '\u2212', r == '\u30FC':
			return -1
		case unicode.IsDigit(r):
			// Each script's digits run from zero to nine, one set after another.
			zero := r
			for unicode.IsDigit(zero - 1) {
				zero--
			}
			return '0' + (r-zero)%10
		}
		return unicode.ToUpper(r)
	}, norm.NFKC.String(typed))
}
