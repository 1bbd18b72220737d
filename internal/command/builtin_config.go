package command

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/posture"
)

// warnOfFiles gives the warnings that only a command can, since a server is sent
// JSON and never sees the files behind it. The server gives the others.
func warnOfFiles(cmd *cobra.Command) {
	if cmd.Parent() == cmd.Root() && slices.Contains([]string{"run", "reload", "validate", "adapt"}, cmd.Name()) {
		posture.Log(posture.FileWarnings(ConfigNamedBy(cmd).Caddyfile()))
	}
}

// checkConfig refuses a configuration saved in a form that Caddy would misread in
// silence, or refuse without naming the cause. Caddy opens the files itself, so
// they cannot be decoded for it.
func checkConfig(cmd *cobra.Command, args []string) error {
	flag := cmd.Flags().Lookup("config")
	if flag == nil {
		return nil
	}
	path := flag.Value.String()
	if cmd.Name() == "fmt" && len(args) == 1 {
		path = args[0]
	}
	path = cmp.Or(path, "Caddyfile")
	text, ok := readRegular(path)
	if !ok {
		return nil
	}
	adapter, _ := cmd.Flags().GetString("adapter")
	isJSON := adapter == "" && strings.EqualFold(filepath.Ext(path), ".json")
	switch {
	case isJSON && bytes.HasPrefix(text, []byte("\ufeff")):
		return fmt.Errorf("%s begins with a byte-order mark, which JSON forbids; save it as UTF-8 without one", path)
	case !IsCaddyfile(path, adapter):
		return checkNotWide(path, text)
	case len(text) == 0:
		return fmt.Errorf("%s is empty", path)
	}
	return checkCaddyfile(path, text, map[string]bool{})
}

// readRegular leaves a pipe, which can be read only once, and a missing file to Caddy.
func readRegular(path string) (text []byte, ok bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	text, err := os.ReadFile(path)
	return text, err == nil
}

func checkNotWide(path string, text []byte) error {
	if bytes.IndexByte(text, 0) >= 0 {
		return fmt.Errorf("%s is in UTF-16, or is not text; save it as UTF-8", path)
	}
	return nil
}

// Caddy drops a carriage return, so the comment before a lone one swallows the next line.
var loneReturn = regexp.MustCompile(`\r[^\r\n]`)

// checkCaddyfile checks one file and those that it imports.
func checkCaddyfile(path string, text []byte, seen map[string]bool) (err error) {
	if err := checkNotWide(path, text); err != nil {
		return err
	}
	if at := loneReturn.FindIndex(text); at != nil {
		return fmt.Errorf("%s: line %d ends in a carriage return alone; save it with LF or CRLF line ends", path, 1+bytes.Count(text[:at[0]], []byte("\n")))
	}
	seen[path] = true
	tokens, _ := caddyfile.Tokenize(text, path) // Caddy reports what does not parse.
	valid := utf8.Valid(text)
	for i, token := range tokens {
		// A comment in another encoding does no harm, and is no token.
		if !valid && strings.ContainsRune(token.Text, utf8.RuneError) {
			return fmt.Errorf("%s: line %d is not UTF-8 text; save it as UTF-8", path, token.Line)
		}
		if token.Text != "import" || i+1 == len(tokens) || i > 0 && tokens[i-1].Line == token.Line {
			continue
		}
		for _, imported := range importedBy(path, tokens[i+1].Text) {
			if text, ok := readRegular(imported); ok && !seen[imported] {
				err = errors.Join(err, checkCaddyfile(imported, text, seen))
			}
		}
	}
	return err
}

// importedBy finds the files of an import line, as Caddy does.
func importedBy(path, pattern string) (files []string) {
	if !filepath.IsAbs(pattern) {
		pattern = filepath.Join(filepath.Dir(path), pattern)
	}
	matches, _ := filepath.Glob(pattern)
	for _, match := range matches {
		// A leading wildcard skips hidden files, such as an editor's swap file.
		if filepath.Base(pattern)[0] != '*' || filepath.Base(match)[0] != '.' {
			files = append(files, match)
		}
	}
	return files
}
