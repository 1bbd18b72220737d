package directive_test

import (
	"os"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

func TestParseBool(t *testing.T) {
	for want, words := range map[bool]string{true: "true 1 ON Yes", false: "FALSE 0 off nO"} {
		for word := range strings.FieldsSeq(words) {
			if got, err := directive.ParseBool(word); got != want || err != nil {
				t.Errorf("%s: got %v, %v", word, got, err)
			}
		}
	}
	for _, word := range []string{"", "t", "ture", "2", "enabled"} {
		if _, err := directive.ParseBool(word); err == nil {
			t.Errorf("%q was accepted", word)
		}
	}
}

func TestResolve(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PADDED", " s3\r\n")
	t.Setenv("NESTED", "{env.PADDED}")
	t.Setenv("BLANK", " \n")
	for name, content := range map[string]string{"utf16": "\xff\xfes\x003\x00\r\x00\n\x00", "empty": "\r\n"} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for value, want := range map[string]string{
		"{env.PADDED}": "s3", "{file.utf16}": "s3", " s3 ": "s3", "redis://:{env.PADDED}@h": "redis://:s3@h", "{env.NESTED}": "{env.PADDED}",
	} {
		if got, err := directive.Resolve("option", value); got != want || err != nil {
			t.Errorf("%s: got %q, %v", value, got, err)
		}
	}
	for value, want := range map[string]string{
		"": "is empty", "{env.BLANK}": "BLANK is unset or empty", "a{env.NOT_SET}": "NOT_SET is unset",
		"{file.empty}": "file empty is empty", "{file.absent}": "absent",
		"{evn.PADDED}": "cannot hold", "{PADDED}": "cannot hold", "${PADDED}": "cannot hold", "{env.PADDED": "cannot hold", "{env.}": "cannot hold",
	} {
		if got, err := directive.Resolve("option", value); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "option") {
			t.Errorf("%q: got %q, %v; want %q", value, got, err, want)
		}
	}
}
