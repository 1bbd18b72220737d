package transfer

import (
	"encoding/hex"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

// check tries each input. A result that begins with ! is part of the error that is wanted.
func check[T any](t *testing.T, parse func(string) (T, error), show func(T) string, cases map[string]string) {
	t.Helper()
	for input, want := range cases {
		got, err := parse(input)
		if cause, refused := strings.CutPrefix(want, "!"); refused && (err == nil || !strings.Contains(err.Error(), cause)) || !refused && (err != nil || show(got) != want) {
			t.Errorf("%q gives %s and %v, want %s", input, show(got), err, want)
		}
	}
}

func TestTimes(t *testing.T) {
	const nine, day = "2025-01-31T09:00:00Z", "2025-01-31T00:00:00Z"
	check(t, parseTime, func(micros int64) string { return time.UnixMicro(micros).UTC().Format(time.RFC3339Nano) }, map[string]string{
		nine: nine, "2025-01-31 09:00:00+00": nine, "2025-01-31 14:30:00+05:30": nine, "2025-01-31T04:00:00-0500": nine, "2025-01-31 09:00:00 UTC": nine,
		"2025-01-31 10:00:00 +0100": nine, "2025-01-31t09:00:00z": nine, "2025/01/31 9:00": nine, "31.01.2025 09:00": nine, "1/31/2025 9:00 AM": nine,
		"31/01/2025 09:00:00": nine, "Fri, 31 Jan 2025 09:00:00 GMT": nine, "1738314000": nine, "1738314000000": nine,
		"2025-01-31 09:00:00.123456+00": "2025-01-31T09:00:00.123456Z", "1/31/2025 9:00:00 PM": "2025-01-31T21:00:00Z",
		"2025-01-31": day, "20250131": day, "January 31, 2025": day, "31-Jan-2025": day, "02/02/2025": "2025-02-02T00:00:00Z",
		"01/02/2025": "!day or the month first", "45688": "!not a time", "31/01/25": "!not a time", "2025-02-30": "!not a time",
		"2025-01-31 09:00 EST": "!not a time", "2025-01-31 25:00": "!not a time", "infinity": "!not a time", "9999-12-31T23:00:00-05:00": "!not a time",
	})
}

func TestBytes(t *testing.T) {
	check(t, parseUserHandle, hex.EncodeToString, map[string]string{
		"-_8": "fbff", "+/8=": "fbff", "+/\n8=": "fbff", `+/\n8=`: "fbff", `\xfbFF`: "fbff", `\\xfbff`: "fbff", "xfbf": "c5f6df",
		`\x`: "!0 bytes", `\xf`: "!not base64", "user-1": "!not base64", "a b": "!not base64", strings.Repeat("A", 88): "!66 bytes",
		"123e4567-e89b-12d3-a456-426614174000": "!is a UUID",
	})
}

func TestLists(t *testing.T) {
	check(t, parseList, func(list []string) string { return fmt.Sprintf("%q", list) }, map[string]string{
		`["a", "b c"]`: `["a" "b c"]`, `{a,"b c"}`: `["a" "b c"]`, "{a, b}": `["a" "b"]`, "a, b;c|d e": `["a" "b" "c" "d" "e"]`, "{}": "[]", "{NULL}": "[]", "[null]": "[]",
		"[1]": "!list of strings", `["a"`: "!list of strings", `{"a":true}`: "!not a list", "{a": "!not a list",
	})
}

type endless byte

func (b endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

func TestAnEndlessFileIsRefused(t *testing.T) {
	for start, want := range map[string]string{"": "neither JSON Lines nor CSV", "{": "line 1: is longer", "email\n": "line 2: is longer", "email\n\"": "line 2: a quote"} {
		in := &reader{each: func(*record) error { return nil }}
		if err := in.read(io.MultiReader(strings.NewReader(start), endless('a'))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("after %q: %v", start, err)
		}
	}
}
