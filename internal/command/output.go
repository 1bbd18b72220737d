package command

import (
	"encoding/json"
	"io"
)

// PrintJSON writes value indented, for people and jq alike.
func PrintJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
