package api

import (
	"net/http"
	"strconv"
)

const (
	defaultPageSize = 50
	maxPageSize     = 200
)

// PageQuery names the parameters of a list, for Route.Query.
var PageQuery = []string{"cursor", "limit"}

// ErrCursor is a cursor that this list did not give out.
var ErrCursor = Fail(http.StatusBadRequest, "invalid_cursor", "The cursor is not one that this list gave out.")

// Page reads a list's cursor, with parse, and its page size. The cursor is nil for
// the first page.
func Page[T any](c *Call, parse func(string) (T, error)) (cursor *T, size int32, err error) {
	query := c.Request.URL.Query()
	size = defaultPageSize
	if written := query.Get("limit"); written != "" {
		n, err := strconv.ParseInt(written, 10, 32)
		if err != nil || n < 1 {
			return nil, 0, Invalid("limit", "must be a whole number, 1 or more.")
		}
		size = min(int32(n), maxPageSize)
	}
	if written := query.Get("cursor"); written != "" {
		parsed, err := parse(written)
		if err != nil {
			return nil, 0, ErrCursor
		}
		cursor = &parsed
	}
	return cursor, size, nil
}

// RowID parses a cursor that is a row's number.
func RowID(cursor string) (int64, error) {
	id, err := strconv.ParseUint(cursor, 10, 63)
	return int64(id), err //nolint:gosec // 63 bits fit
}

// Cut takes rows fetched with a limit of size+1, and returns one page of them with
// the cursor of the next, which is empty at the end.
func Cut[T any](rows []T, size int32, cursorOf func(T) string) ([]T, string) {
	if len(rows) <= int(size) {
		return rows, ""
	}
	return rows[:size], cursorOf(rows[size-1])
}
