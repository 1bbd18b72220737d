// Package textfile reads small text files as editors and shells really save them: any
// text, env files and certificates.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// maxSize is far above any key or list, and stops a path such as /dev/zero.
const maxSize = 4 << 20

var (
	newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// Files that were joined have a byte-order mark wherever one began.
	marks = regexp.MustCompile(`(?m)^\x{feff}+`)
)

// Read returns the file's text as [Decode] does. Errors name the file.
func Read(path string) (string, error) {
	f, err := os.Open(path) //nolint:gosec // The operator names the file.
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxSize {
		return "", fmt.Errorf("%s: larger than %d MiB", path, maxSize>>20)
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// Decode turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8
// with \n line ends. Errors never quote the text, which may be a secret.
func Decode(data []byte) (string, error) {
	text := string(data)
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return "", errors.New("UTF-16 text is cut short; save it again as UTF-8")
		}
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	text = marks.ReplaceAllString(newlines.Replace(text), "")
	number := 0
	for line := range strings.Lines(text) {
		number++
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return "", fmt.Errorf("line %d is neither UTF-8 nor UTF-16 text; save it as UTF-8", number)
		}
	}
	return text, nil
}

// utf16Order is nil for UTF-8. Without a mark, UTF-16 shows in the zero half
// of its first character, which in our files is ASCII.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	}
	return nil
}
