package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	netmail "net/mail"
	"os"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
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
	err = json.Unmarshal(body, into)
	if err == nil {
		return nil
	}
	problem := "The body is not valid JSON: " + err.Error() + "."
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		problem = "The body must be a JSON object."
		if mismatch.Field != "" {
			problem = fmt.Sprintf("The field %s cannot be a JSON %s.", mismatch.Field, mismatch.Value)
		}
	}
	return Fail(http.StatusBadRequest, "invalid_json", problem)
}

// Text trims a line that a person typed, and refuses one that is too long or holds
// characters that could break out of a header or reverse the text around it.
func Text(field, value string, maxRunes int) (string, error) {
	value = strings.TrimSpace(value)
	if utf8.RuneCountInString(value) > maxRunes {
		return "", Invalid(field, fmt.Sprintf("is longer than %d characters.", maxRunes))
	}
	if !utf8.ValidString(value) || strings.ContainsFunc(value, func(r rune) bool {
		return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) || r == '\u202D' || r == '\u202E'
	}) {
		return "", Invalid(field, "must be one line of text, with no control characters.")
	}
	return value, nil
}

// Email returns an address trimmed and in lower case, as it is stored and matched.
func Email(value string) (string, error) {
	value = strings.ToLower(strings.TrimSpace(value))
	if value == "" {
		return "", Invalid("email", "is required.")
	}
	parsed, err := netmail.ParseAddress(value)
	_, domain, _ := strings.Cut(value, "@")
	if err != nil || parsed.Address != value || len(value) > maxEmail || !strings.Contains(domain, ".") || strings.HasPrefix(domain, "[") ||
		strings.ContainsFunc(value, func(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }) {
		return "", Invalid("email", "is not an address such as name@example.com.")
	}
	return value, nil
}

// Code returns a code as it was issued: in capitals, without the spaces and dashes
// that people type or paste.
func Code(typed string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.In(r, unicode.Pd, unicode.Cf) {
			return -1
		}
		return unicode.ToUpper(r)
	}, typed)
}
