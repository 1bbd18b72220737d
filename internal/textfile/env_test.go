package textfile

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"A=b":                        "b",
		"\n  # note\n\nA=b\n":        "b",
		"export A=b":                 "b",
		"  A = b  \n":                "b",
		"A=b\u00a0":                  "b",
		"A=":                         "",
		"A= # nothing":               "",
		"A=b # note":                 "b",
		"A=pass#word":                "pass#word",
		"A=c2VjcmV0==":               "c2VjcmV0==",
		`A="b # c" # note`:           "b # c",
		`A='say "hi"'`:               `say "hi"`,
		`A="say \"hi\""`:             `say "hi"`,
		`A=one\ntwo`:                 `one\ntwo`,
		"A=\"-----\nbody\n-----\"\n": "-----\nbody\n-----",
		"A=old\nA=new":               "new",
	} {
		got, err := ParseEnv(text)
		if err != nil || !maps.Equal(got, map[string]string{"A": want}) {
			t.Errorf("Parse(%q) = %q, %v; want A=%q", text, got, err, want)
		}
	}
}

func TestErrorsNameTheLineButNoValue(t *testing.T) {
	for _, text := range []string{"A=b\nhunter2", "A=b\nKEY=\"hunter2\nC=d", "A=b\nKEY='hunter2' x", "A=b\n=hunter2", "A=b\nKEY=“hunter2”"} {
		_, err := ParseEnv(text)
		if err == nil || !strings.Contains(err.Error(), "line 2") || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("Parse(%q): %v", text, err)
		}
	}
}

func TestLoadKeepsWhatIsSet(t *testing.T) {
	t.Setenv("ENVFILE_SAME", "x")
	t.Setenv("ENVFILE_OTHER", "x")
	t.Setenv("ENVFILE_NEW", "")
	if err := os.Unsetenv("ENVFILE_NEW"); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "vars")
	if err := os.WriteFile(path, []byte("\ufeffENVFILE_NEW=y\r\nENVFILE_SAME=x\r\nENVFILE_OTHER=y\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	overruled, err := LoadEnv(path)
	if err != nil || !slices.Equal(overruled, []string{"ENVFILE_OTHER"}) {
		t.Errorf("Load = %v, %v", overruled, err)
	}
	if fresh, other := os.Getenv("ENVFILE_NEW"), os.Getenv("ENVFILE_OTHER"); fresh != "y" || other != "x" {
		t.Errorf("new = %q, other = %q", fresh, other)
	}
}
