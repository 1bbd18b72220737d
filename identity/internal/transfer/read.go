package transfer

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

const (
	maxLine  = 1 << 20
	maxField = 16 << 10
	// maxIgnored is how many names of unknown fields are reported.
	maxIgnored = 20
	// padding is what may surround a line or a value.
	padding = " \t\n\u00a0\ufeff"
)

var (
	errLongLine = fmt.Errorf("is longer than %d MiB", maxLine>>20)
	jsonArray   = regexp.MustCompile(`^\[\s*[{\]]`)
)

// reader takes a file apart into records, and notes what it passed over.
type reader struct {
	in   *bufio.Reader
	each func(*record) error

	ignored []string
	// windows1252 is the first line that was read in that encoding.
	windows1252 int
}

// read tells the format by the content, since a pipe has no name.
func (r *reader) read(file io.Reader) error {
	r.in = bufio.NewReaderSize(textfile.NewReader(file), maxLine+1)
	head, err := r.in.Peek(maxLine)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	start := bytes.TrimLeft(head, padding)
	switch {
	case len(start) == 0, start[0] == '{':
		return r.readJSONLines()
	case jsonArray.Match(start):
		return errors.New("the file is one JSON array, and import reads one customer a line; convert it with jq -c '.[]'")
	case bytes.HasPrefix(start, []byte("PK\x03\x04")), bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return errors.New("the file is a workbook or is compressed; save it as CSV, or unpack it")
	}
	if found, ok := findHeader(head); ok {
		return r.readCSV(found)
	} else if bytes.Contains(head, []byte("\n{")) {
		return r.readJSONLines()
	}
	return fmt.Errorf("line 1: the file is neither JSON Lines nor CSV whose header has the column email, in UTF-8 or UTF-16 and within %d lines of the top", maxTitleLines)
}

func (r *reader) ignore(name string) {
	if len(r.ignored) < maxIgnored {
		if name = quote(name); !slices.Contains(r.ignored, name) {
			r.ignored = append(r.ignored, name)
		}
	}
}

func trim(value string) string { return strings.Trim(value, padding) }

// quote makes a value from the file fit for a terminal.
func quote(value string) string { return fmt.Sprintf("%.64q", value) }
