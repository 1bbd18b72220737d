package visitor

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"testing"
)

// Reply is an answer, read whole.
type Reply struct {
	Status int
	Header http.Header
	Body   string

	t       testing.TB
	request string
}

// Want fails the test unless the reply has the status.
func (r *Reply) Want(status int) *Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got %d %s, want %d", r.request, r.Status, r.Body, status)
	}
	return r
}

// OK is Want(200).
func (r *Reply) OK() *Reply {
	r.t.Helper()
	return r.Want(http.StatusOK)
}

// Refused fails the test unless the reply is the error with that status and code.
func (r *Reply) Refused(status int, code string) *Reply {
	r.t.Helper()
	return r.Want(status).Has("error", code)
}

// Has fails the test unless Field(path) is want.
func (r *Reply) Has(path, want string) *Reply {
	r.t.Helper()
	if got := r.Field(path); got != want {
		r.t.Fatalf("%s: %s is %q, want %q, in %s", r.request, path, got, want, r.Body)
	}
	return r
}

// Field returns the JSON value at a path such as "passkeys.0.id": a string as its
// text, anything else as JSON, and nothing as "". A last step of "#" is an array's
// length.
func (r *Reply) Field(path string) string {
	value := json.RawMessage(r.Body)
	for step := range strings.SplitSeq(path, ".") {
		var object map[string]json.RawMessage
		var array []json.RawMessage
		switch i, err := strconv.Atoi(step); {
		case json.Unmarshal(value, &object) == nil:
			value = object[step]
		case json.Unmarshal(value, &array) != nil:
			return ""
		case step == "#":
			return strconv.Itoa(len(array))
		case err != nil || i >= len(array):
			return ""
		default:
			value = array[i]
		}
	}
	var text string
	if len(value) > 0 && value[0] == '"' && json.Unmarshal(value, &text) == nil {
		return text
	}
	return string(value)
}

// Decode reads the body into a value.
func (r *Reply) Decode(into any) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.Body), into); err != nil {
		r.t.Fatalf("%s: %v in %s", r.request, err, r.Body)
	}
}
