package textfile_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

var savedForms = map[string]string{
	"plain":            "a\né\n",
	"BOM":              "\xef\xbb\xbfa\né\n",
	"two files joined": "\xef\xbb\xbfa\r\n\xef\xbb\xbfé\n",
	"CRLF":             "a\r\né\r\n",
	"CR":               "a\ré\r",
	"UTF-16LE":         "\xff\xfea\x00\r\x00\n\x00\xe9\x00\n\x00",
	"UTF-16BE":         "\xfe\xff\x00a\x00\n\x00\xe9\x00\n",
	"UTF-16LE, no BOM": "a\x00\n\x00\xe9\x00\n\x00",
	"UTF-16BE, no BOM": "\x00a\x00\n\x00\xe9\x00\n",
}

func TestEveryFormReadsAlike(t *testing.T) {
	for name, saved := range savedForms {
		if got, err := textfile.Decode([]byte(saved)); got != "a\né\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestWhatIsNotTextIsRefusedUnquoted(t *testing.T) {
	for saved, want := range map[string]string{
		"ok\nhunter2\xe9":    "line 2",
		"hunter2\x00":        "line 1",
		"\xff\xfeh\x00unter": "cut short",
	} {
		_, err := textfile.Decode([]byte(saved))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "unter") {
			t.Errorf("%q: got %v, want %q", saved, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, saved := range savedForms {
		f.Add([]byte(saved))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := textfile.Decode(data)
		if err != nil {
			return
		}
		if again, err := textfile.Decode([]byte(text)); again != text || err != nil || !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Errorf("%q is not clean: read again as %q, %v", text, again, err)
		}
	})
}
