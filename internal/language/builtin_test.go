package language

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestFrenchHasEveryMessageWithItsPlaceholders(t *testing.T) {
	c, err := readBuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	english, french := c.English(), c.Find("fr")
	for _, id := range c.ids {
		original, translation := english.messages[id], french.messages[id]
		if translation == nil {
			t.Errorf("%s: %s is not in French", original.place(), id)
			continue
		}
		for _, m := range []*message{original, translation} {
			if err := m.fits(original); err != nil {
				t.Error(err)
			}
		}
		if a, b := placeholdersOf(original.Other), placeholdersOf(translation.Other); !slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b))) {
			t.Errorf("%s: %s has %v, and in English %v", translation.place(), id, b, a)
		}
		if len(original.forms) > len(translation.forms) {
			t.Errorf("%s: %s has no singular in French", translation.place(), id)
		}
		for _, text := range translation.forms {
			if found := regexp.MustCompile(`'| [:;?!»]|« `).FindString(text); found != "" {
				t.Errorf("%s: French has ’ for an apostrophe, and a no-break space beside : ; ? ! « and », not %q", translation.place(), found)
			}
		}
	}
	for id, m := range french.messages {
		if english.messages[id] == nil {
			t.Errorf("%s: %s is not in English", m.place(), id)
		}
	}
}

// sources returns the product's Go, scripts and templates, by path.
func sources(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, dir := range []string{"../../identity", "../../internal", "../../caddymodules"} {
		if err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !slices.Contains([]string{".go", ".js", ".html"}, filepath.Ext(path)) || strings.HasSuffix(path, "_test.go") {
				return err
			}
			text, err := os.ReadFile(path)
			files[path] = string(text)
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestEveryMessageInUseIsDefinedAndEveryOneDefinedIsInUse(t *testing.T) {
	english := BuiltIn().English()
	// The names of these are put together from a code, a status or the like.
	computed := regexp.MustCompile(`^(error|refusal|activity|region|date|admin\.status|admin\.built_in|plan\.status)\.`)
	use := regexp.MustCompile(`\b(?:[tT]\(|pieces\(|t )"(\w+\.[\w.]+)"([^+]|$)|"(mail\.\w+\.\w+|[\w.]+\.title)"`)
	var all strings.Builder
	for path, text := range sources(t) {
		all.WriteString(text)
		for _, found := range use.FindAllStringSubmatch(text, -1) {
			if id := found[1] + found[3]; !english.Has(id) {
				t.Errorf("%s uses the message %s, which no file in internal/language/messages has", path, id)
			}
		}
	}
	for id, m := range english.messages {
		if !computed.MatchString(id) && !strings.Contains(all.String(), `"`+id+`"`) {
			t.Errorf("%s: nothing uses %s", m.place(), id)
		}
	}
}

func TestEveryErrorThatAPageMayShowHasAMessage(t *testing.T) {
	// No page calls the routes that give these, or a page words them itself.
	elsewhere := []string{
		"rate_limited", "paper_gate_required", "paper_cycles_off", "invalid_service_token", "invalid_signature", "idempotency_key_reused",
		"invalid_token", "not_linked", "already_linked", "external_id_set", "external_id_taken", "thin_event", "invalid_event", "wrong_mode",
	}
	found := 0
	for path, text := range sources(t) {
		for _, code := range regexp.MustCompile(`\bFail\([\w.]+, "(\w+)",`).FindAllStringSubmatch(text, -1) {
			if found++; !BuiltIn().English().Has("error."+code[1]) && !slices.Contains(elsewhere, code[1]) {
				t.Errorf("%s refuses with %s: add the message error.%[2]s, or list the code here if no page can show it", path, code[1])
			}
		}
	}
	if found < 50 {
		t.Errorf("found only %d refusals in the source", found)
	}
}

func TestTemplatesHoldNoWordsOfTheirOwn(t *testing.T) {
	notWords, spoken := regexp.MustCompile(`(?s)\{\{.*?\}\}`), regexp.MustCompile(`>[^<]*\pL[^<]*<|(aria-label|placeholder|title|alt)="[^"]*[a-z]{2}`)
	for path, text := range sources(t) {
		if strings.Contains(path, "/web/templates/") || strings.Contains(path, "/reply/") && strings.HasSuffix(path, ".html") {
			for _, words := range spoken.FindAllString(notWords.ReplaceAllString(text, ""), -1) {
				t.Errorf("%s: %s is in no catalogue", path, words)
			}
		}
	}
}

func TestScriptsHoldNoWordsOfTheirOwn(t *testing.T) {
	comment, spoken := regexp.MustCompile(`(?s)/\*.*?\*/|(^|\s)// [^\n]*`), regexp.MustCompile("[\"`] ?[A-Z][a-z]+[ .\"`].*")
	// The first two hold proper names, and the third tidies the API's own English.
	exempt := []string{"device.js", "regions.js", "api.js"}
	for path, text := range sources(t) {
		if strings.Contains(path, "/web/assets/") && !slices.Contains(exempt, filepath.Base(path)) {
			for _, words := range spoken.FindAllString(comment.ReplaceAllString(text, ""), -1) {
				t.Errorf("%s: %s is in no catalogue", path, words)
			}
		}
	}
}
