package textfile_test

import (
	"crypto/x509"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

func TestBothCAsOfARotationAreReadOrTheFileIsRefused(t *testing.T) {
	old, fresh := standin.NewAuthority(t, "old").PEM, standin.NewAuthority(t, "new").PEM
	both := x509.NewCertPool()
	both.AppendCertsFromPEM([]byte(old + fresh))
	for name, c := range map[string]struct{ text, refusal string }{
		"clean":            {old + fresh, ""},
		"no final newline": {strings.TrimSpace(old) + fresh, ""},
		"two marks":        {"\ufeff" + old + "\ufeff" + fresh, ""},
		"indented":         {old + "  " + strings.ReplaceAll(fresh, "\n", "\r\n  "), ""},
		"on one line":      {strings.ReplaceAll(old+fresh, "\n", " "), ""},
		"with notes":       {"# until May\n" + old + "subject=new\n" + fresh, ""},
		"cut short":        {old + fresh[:200], "certificate 2 is cut short"},
		"empty":            {"", "no PEM certificate"},
	} {
		path, pool := filepath.Join(t.TempDir(), "ca.pem"), x509.NewCertPool()
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		err := textfile.AddCertificates(pool, path)
		if c.refusal == "" && (err != nil || !pool.Equal(both)) || c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
