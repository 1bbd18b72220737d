package language_test

import (
	"html/template"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/queue-origin/queue-origin/internal/language"
)

func load(t *testing.T, namesAndTexts ...string) (*language.Catalogue, []string, error) {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(namesAndTexts); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, namesAndTexts[i]), []byte(namesAndTexts[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return language.Load(dir)
}

func mustLoad(t *testing.T, namesAndTexts ...string) *language.Catalogue {
	t.Helper()
	c, warnings, err := load(t, namesAndTexts...)
	if err != nil || warnings != nil {
		t.Fatalf("%s: %v %v", namesAndTexts[0], warnings, err)
	}
	return c
}

func TestChoosingALanguage(t *testing.T) {
	c := mustLoad(t, "pt_br.json", "{}", "de.toml", "")
	for _, row := range []struct{ query, account, accept, want string }{
		{"", "", "", "en"},
		{"", "", "fr-CA", "fr"},
		{"", "", "FR_ca", "fr"},
		{"", "", "en-GB;q=0.9, fr;q=0.8", "en"},
		{"", "", "en;q=0.5,fr;Q=0.8", "fr"},
		{"", "", "fr, en", "fr"},
		{"", "", "ja, xx, fr;q=0.1", "fr"},
		{"", "", "fr;q=0", "en"},
		{"", "", "fr;q=high, de", "de"},
		{"", "", "*", "en"},
		{"", "", "*, fr;q=0.5", "fr"},
		{"", "", "pt", "pt-BR"},
		{"", "", "fr," + strings.Repeat("ja-JP,", 10_000), "fr"},
		{"", "", strings.Repeat("a", 10_000), "en"},
		{"", "fr", "en", "fr"},
		{"", "it", "de-AT", "de"},
		{"lang=en", "fr", "fr", "en"},
		{"lang=fr-CA", "en", "en", "fr"},
		{"lang=ja", "fr", "en", "fr"},
		{"lang=und", "", "fr", "fr"},
		{"lang=%22%3E%0d%0a", "", "fr", "fr"},
	} {
		r := httptest.NewRequest(http.MethodGet, "/?"+row.query, nil)
		r.Header.Set("Accept-Language", row.accept)
		if got := c.For(r, row.account).Tag(); got != row.want {
			t.Errorf("?%s, account %q, Accept-Language %.40q: got %s, want %s", row.query, row.account, row.accept, got, row.want)
		}
	}
}

func TestPluralsDatesAndFallbacks(t *testing.T) {
	c := mustLoad(t,
		"pl.toml", `account.codes_left = { one = "Jeden kod", few = "{{.Count}} kody", other = "{{ .PluralCount }} kodów" }`,
		"fr-CA.yaml", "kit.email: Courriel\nkit.name:\n", "en.json", `{"login": {"title": "Log in"}}`, "ja.json", "{}", "ar.json", "{}")
	en, fr, pl, ca, ja := c.English(), c.Find("fr"), c.Find("pl"), c.Find("fr-CA"), c.Find("ja")
	left := func(l *language.Language, n int) string { return l.T("account.codes_left", "Count", n) }
	first := time.Date(2027, 8, 2, 1, 5, 0, 0, time.FixedZone("", 2*60*60))
	for _, row := range [][2]string{
		{left(en, 0), "0 codes left."}, {left(en, 1), "1 code left."},
		{left(fr, 0), "0 code restant."}, {left(fr, 2), "2 codes restants."}, {left(fr, 1_000_000), "1000000 codes restants."},
		{left(pl, 1), "Jeden kod"}, {left(pl, 22), "22 kody"}, {left(pl, 5), "5 kodów"},
		{left(ja, 1), "1 code left."},
		{en.Time(first), "1 August 2027 at 23:05 UTC"}, {fr.Time(first), "1er août 2027 à 23:05 UTC"}, {fr.Date(first.AddDate(0, 0, 1)), "2 août 2027"},
		{ca.T("kit.email"), "Courriel"}, {ca.T("kit.name"), "Nom"}, {fr.T("kit.email"), "E-mail"},
		{en.T("login.title"), "Log in"}, {pl.T("login.title"), "Log in"}, {language.BuiltIn().English().T("login.title"), "Sign in"},
		{pl.Name(), "polski"}, {fr.Name(), "Français"},
	} {
		if row[0] != row[1] {
			t.Errorf("got %q, want %q", row[0], row[1])
		}
	}
	if !c.Find("ar").RightToLeft() || fr.RightToLeft() {
		t.Error("only Arabic is written from right to left")
	}
}

func TestMessagesAndValuesStayText(t *testing.T) {
	l := mustLoad(t, "de.toml", `login.already = "<i>&</i> {{.Email}}"`).Find("de")
	for value, want := range map[any]template.HTML{
		"<b>{{.Email}}$1":         "&lt;i&gt;&amp;&lt;/i&gt; &lt;b&gt;{{.Email}}$1",
		template.HTML("<b>a</b>"): "&lt;i&gt;&amp;&lt;/i&gt; <b>a</b>",
	} {
		if got := l.HTML("login.already", "Email", value); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFilesAsPeopleWriteThem(t *testing.T) {
	var notepad []byte
	for _, unit := range utf16.Encode([]rune("\ufeff[login]\r\ntitle = \"Grüß Gott\"\r\n")) {
		notepad = append(notepad, byte(unit&0xff), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"de.toml":        string(notepad),
		"DE.TOML":        `"login.title" = ' Grüß Gott '`,
		"active.de.toml": "[\"login.title\"]\nhash = \"sha1-0\"\ndescription = \"A heading\"\nother = \"Grüß Gott\"",
		"de.json":        "\ufeff{\"login.title\": \"Gr\\u00fcß Gott\", \"login.text\": \"\", \"login.lost\": null}",
		"app.de.json":    `{"login": {"title": {"other": "Grüß Gott"}}}`,
		"de.yml":         "# Deutsch\nlogin:\n  title: Grüß Gott\n",
	} {
		l := mustLoad(t, name, text).Find("de")
		if got := l.T("login.title") + "|" + l.T("login.lost"); got != "Grüß Gott|Lost your passkeys?" {
			t.Errorf("%s gives %q", name, got)
		}
	}
}

func TestABrokenFileIsRefusedByItsLine(t *testing.T) {
	for _, row := range []struct{ name, text, want string }{
		{"de.toml", "[login]\ntitle = \"a\"\ntext = \"b\n", "de.toml:3: "},
		{"de.toml", "[login]\ntitle = \"a\"\ntitle = \"b\"\n", "de.toml:3: "},
		{"de.toml", "[login]\n\ntitle = 3\n", "de.toml:3: login.title must be text"},
		{"de.toml", "\n[[login]]\ntitle = \"a\"\n", "de.toml:2: login must be text"},
		{"de.toml", "[login]\ntitle = \"a\"\nnew = \"{{.Site\"\n", "de.toml:3: login.new has a broken placeholder"},
		{"de.toml", "\nlogin.new = \"{{if .Site}}a{{end}}\"", "de.toml:2: login.new has a broken placeholder"},
		{"de.toml", "\n\nlogin.already = \"{{.Mail}}\"", "de.toml:3: login.already has no value {{.Mail}}"},
		{"de.toml", "\nlogin.already = \"{Email}\"", "de.toml:2: login.already lacks {{.Email}}"},
		{"de.toml", "\naccount.codes_left = { one = \"a\" }", `de.toml:2: account.codes_left lacks the form "other"`},
		{"de.toml", "[account.codes_left]\none = \"a\"\nother = \"{{.N}}\"", "de.toml:3: account.codes_left has no value {{.N}}"},
		{"de.toml", "\nlogin.title = { one = \"a\", other = \"b\" }", "de.toml:2: login.title counts nothing"},
		{"de.toml", "\nlogin.title = \"a\\u0000\"", "de.toml:2: login.title holds a control character"},
		{"de.toml", "\nlogin.title = \"Gr\xfc\xdf\"", "de.toml: line 2 is neither UTF-8"},
		{"de.json", "{\n\"login.title\": \"a\"\n\"login.text\": \"b\"}", "de.json:3: "},
		{"de.json", "{\n\"login.title\": \"a\",\n", "de.json:2: "},
		{"de.json", "", "de.json:1: "},
		{"de.json", "[]", "de.json:1: the file must give"},
		{"de.json", "{\"login\": {\n\"title\": [\"a\"]}}", "de.json:2: login.title must be text"},
		{"de.json", "{\"login.title\": \"a\",\n\"login\": {\"title\": \"b\"}}", "de.json:2: login.title is also on line 1"},
		{"de.json", "{\n\"no.such\": \"{{\"}", "de.json:2: no.such has a broken placeholder"},
		{"de.json", strings.Repeat(`{"a":`, 5000) + `""` + strings.Repeat("}", 5000), "de.json:1: a.a.a.a.a.a.a.a must be text"},
		{"de.yaml", "login:\n  title: a\n  new: {{.Site}}\n", "de.yaml:3: login.new must be text"},
		{"de.yaml", "login:\n  title: a\n  text: b: c\n", "de.yaml:3: "},
		{"german.toml", "", "german.toml is not named after a language"},
		{"de.txt", "", "holds no file such as de.toml"},
	} {
		if _, _, err := load(t, row.name, row.text); err == nil || !strings.Contains(err.Error(), row.want) {
			t.Errorf("%.60q: got %v, want %q", row.text, err, row.want)
		}
	}
	if _, _, err := load(t, "de.json", `{"login.title": "a"}`, "de.toml", `login.title = "b"`); err == nil || !strings.Contains(err.Error(), "de.toml:1: login.title is also at ") {
		t.Errorf("a message in two files: %v", err)
	}
}

func TestWhatHasNoEffectIsWarnedOf(t *testing.T) {
	_, warnings, err := load(t, "de.toml", "login.title = \"a\"\nlogin.titel = \"b\"", "it.toml.txt", "", ".gitkeep", "")
	if err != nil || len(warnings) != 2 || !strings.Contains(warnings[0], `de.toml:2: there is no message "login.titel"`) || !strings.Contains(warnings[1], "it.toml.txt is not read") {
		t.Errorf("%q, %v", warnings, err)
	}
}
