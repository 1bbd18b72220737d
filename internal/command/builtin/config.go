package builtin

import (
	"bytes"
	"cmp"
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

// checkConfigEncoding names the cause when the configuration is in UTF-16, of
// which Caddy's own error says nothing.
func checkConfigEncoding(cmd *cobra.Command) error {
	flag := cmd.Flags().Lookup("config")
	if flag == nil {
		return nil
	}
	path := cmp.Or(flag.Value.String(), "Caddyfile")
	// A pipe can be read only once, and a missing file is the command's to report.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if text, _ := os.ReadFile(path); bytes.IndexByte(text, 0) >= 0 {
			return fmt.Errorf("%s is in UTF-16, or is not text; save it as UTF-8", path)
		}
	}
	return nil
}
