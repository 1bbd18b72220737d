// Package output prints a command's result for --json.
package output

import (
	"encoding/json"
	"io"
)

// JSON writes value indented, for people and jq alike.
func JSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
