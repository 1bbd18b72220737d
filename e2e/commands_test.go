package e2e

import (
	"encoding/base64"
	"encoding/binary"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

var commandsVersionLine = regexp.MustCompile(`^queue-origin (v\d\S+|\(devel\)), Caddy v2\.\d+\.\d+`)

func TestVersionNamesBoth(t *testing.T) {
	t.Parallel()
	result := origin.Run(t, origin.Options{}, "version")
	if !commandsVersionLine.MatchString(result.Stdout) {
		t.Errorf("version printed %q", result.Output())
	}
}

func TestKeygen(t *testing.T) {
	t.Parallel()
	keygen := func(args ...string) map[string]string {
		result := origin.Run(t, origin.Options{}, append([]string{"keygen"}, args...)...)
		// Docker keeps quotes and systemd drops backslashes, so there must be neither.
		if !regexp.MustCompile(`^([A-Z_]+=[A-Za-z0-9+/=]{32,}\n)+$`).MatchString(result.Stdout) {
			t.Fatalf("keygen printed:\n%s", result.Output())
		}
		vars, err := textfile.ParseEnv(result.Stdout)
		if err != nil {
			t.Fatal(err)
		}
		return vars
	}

	first, second := keygen("--service", "billing-worker"), keygen()
	for _, name := range []string{
		"QUEUE_JWT_SIGNING_KEY", "QUEUE_JWT_PUBLIC_KEY", "QUEUE_HMAC_KEY", "QUEUE_ORIGIN_SECRET", "QUEUE_SERVICE_TOKEN_BILLING_WORKER",
	} {
		if first[name] == "" || first[name] == second[name] {
			t.Errorf("%s is missing or not fresh", name)
		}
	}
	privatePEM, _ := base64.StdEncoding.DecodeString(first["QUEUE_JWT_SIGNING_KEY"])
	private, err := jwt.ParseRSAPrivateKeyFromPEM(privatePEM)
	if err != nil {
		t.Fatal(err)
	}
	publicPEM, _ := base64.StdEncoding.DecodeString(first["QUEUE_JWT_PUBLIC_KEY"])
	if public, err := jwt.ParseRSAPublicKeyFromPEM(publicPEM); err != nil || !private.PublicKey.Equal(public) {
		t.Errorf("the public key is not the signing key's: %v", err)
	}
	if only := keygen("--service", "a,b", "--services-only"); len(only) != 2 {
		t.Errorf("--services-only printed %d variables", len(only))
	}

	for _, args := range [][]string{{"--service", "a=b"}, {"--service", "a,A"}, {"--services-only"}, {"billing"}} {
		result := origin.Run(t, origin.Options{}, append([]string{"keygen"}, args...)...)
		if result.Code == 0 || result.Stdout != "" || result.Stderr == "" {
			t.Errorf("keygen %q: %+v", args, result)
		}
	}
}

func TestKeygenAppendsToAFileWithNoLastNewline(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "secrets.env")
	script := `printf LAST=kept > "$1" && "$0" keygen --service reports --services-only >> "$1"`
	if out, err := exec.CommandContext(t.Context(), "sh", "-c", script, origin.Binary(t), path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if vars, err := textfile.ReadEnv(path); err != nil || vars["LAST"] != "kept" || vars["QUEUE_SERVICE_TOKEN_REPORTS"] == "" {
		t.Errorf("the file holds %v, %v", vars, err)
	}
}

// commandsSavedForms is text as various editors and shells save it.
func commandsSavedForms(text string) map[string]string {
	windows := "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")
	wide := func(order binary.AppendByteOrder) string {
		var out []byte
		for _, unit := range utf16.Encode([]rune(windows)) {
			out = order.AppendUint16(out, unit)
		}
		return string(out)
	}
	return map[string]string{
		"BOM and CRLF": windows, "UTF-16LE": wide(binary.LittleEndian), "UTF-16BE": wide(binary.BigEndian),
		"stray spaces": strings.ReplaceAll(text, "\n", "  \n "),
	}
}

func TestEnvfileAsPeopleSaveIt(t *testing.T) {
	t.Parallel()
	adapt := func(vars string) origin.Result {
		return origin.Run(t, origin.Options{
			Caddyfile: ":80 {\n\trespond \"{$FIRST} {$SECOND}\"\n}\n",
			Files:     map[string]string{"vars": vars},
		}, "adapt", "--envfile", "vars")
	}
	for form, vars := range commandsSavedForms("FIRST=one\nSECOND=two#2 # a comment\n") {
		if result := adapt(vars); !strings.Contains(result.Stdout, `"one two#2"`) {
			t.Errorf("%s: %s", form, result.Output())
		}
	}
	result := adapt("FIRST=one\nhunter2\n")
	if result.Code == 0 || !strings.Contains(result.Stderr, "vars: line 2") || strings.Contains(result.Output(), "hunter2") {
		t.Errorf("a broken file: %+v", result)
	}
}

func TestCaddyfileAsPeopleSaveIt(t *testing.T) {
	t.Parallel()
	const caddyfile = ":80 {\n\torigin_guard {\n\t\tenforce off\n\t}\n\tthrottle 5/1m\n}\n"
	clean := origin.Run(t, origin.Options{Caddyfile: caddyfile}, "adapt")
	if clean.Code != 0 {
		t.Fatal(clean.Output())
	}
	for form, text := range commandsSavedForms(caddyfile) {
		result := origin.Run(t, origin.Options{Caddyfile: text}, "adapt")
		if strings.HasPrefix(form, "UTF-16") {
			if result.Code == 0 || !strings.Contains(result.Stderr, "save it as UTF-8") {
				t.Errorf("%s: %s", form, result.Output())
			}
		} else if result.Stdout != clean.Stdout {
			t.Errorf("%s: %s", form, result.Output())
		}
	}
}

// Caddy would read most of these as another config, or as none, and say nothing.
func TestConfigThatCaddyWouldMisread(t *testing.T) {
	t.Parallel()
	const importer = ":80 {\n\timport parts/*\n}\n"
	for name, c := range map[string]struct {
		config string
		files  map[string]string
		want   string // in the error; none if the config is good
	}{
		"CR line ends":           {"Caddyfile", map[string]string{"Caddyfile": "# ours\r:80 {\r\torigin_guard\r}\r"}, "Caddyfile: line 1 ends in a carriage return"},
		"a code page":            {"Caddyfile", map[string]string{"Caddyfile": ":80 {\n\trespond Caf\xe9\n}\n"}, "Caddyfile: line 2 is not UTF-8"},
		"a code page in comment": {"Caddyfile", map[string]string{"Caddyfile": "# Caf\xe9\n:80\n"}, ""},
		"empty":                  {"Caddyfile", map[string]string{"Caddyfile": ""}, "Caddyfile is empty"},
		"an import with CR":      {"Caddyfile", map[string]string{"Caddyfile": importer, "parts/guard": "# ours\rorigin_guard\r"}, "parts/guard: line 1"},
		"an import in UTF-16":    {"Caddyfile", map[string]string{"Caddyfile": importer, "parts/guard": commandsSavedForms("origin_guard\n")["UTF-16LE"]}, "parts/guard is in UTF-16"},
		"an editor's swap file":  {"Caddyfile", map[string]string{"Caddyfile": importer, "parts/guard": "origin_guard\n", "parts/.guard.swp": "b0VIM\x00"}, ""},
		"an import of itself":    {"Caddyfile", map[string]string{"Caddyfile": "import Caddyfile\n"}, "cycle"},
		"JSON with a BOM":        {"config.json", map[string]string{"config.json": "\ufeff{}"}, "byte-order mark"},
	} {
		result := origin.Run(t, origin.Options{Files: c.files}, "validate", "--config", c.config)
		if (result.Code == 0) != (c.want == "") || !strings.Contains(result.Stderr, c.want) {
			t.Errorf("%s: exit %d\n%s", name, result.Code, result.Output())
		}
	}
}
