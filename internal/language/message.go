package language

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// PluralForms are the categories of Unicode's CLDR, in its order.
var PluralForms = []string{"zero", "one", "two", "few", "many", "other"}

// A translation may leave these out, as "a code" does the count. Any other value is
// something that the reader or the page needs.
var optionalPlaceholders = []string{count, "Site"}

// message is one message of one file.
type message struct {
	*i18n.Message
	forms map[string]string
	file  string
	// lines finds the line of each form.
	lines   map[string]func() int
	builtIn bool
}

func (m *message) place() string { return m.placeOf(slices.Max(slices.Collect(maps.Keys(m.lines)))) }

func (m *message) placeOf(form string) string { return fmt.Sprintf("%s:%d", m.file, m.lines[form]()) }

// readFile reads the text of a file that is named as go-i18n names them: de.toml, or active.de.json.
func readFile(name, text string) (language.Tag, []*message, error) {
	extension := filepath.Ext(name)
	stem := strings.TrimSuffix(filepath.Base(name), extension)
	tag, err := language.Parse(stem[strings.LastIndexByte(stem, '.')+1:])
	if err != nil || i18n.NewBundle(language.English).AddMessages(tag) != nil || tag == language.Und {
		return tag, nil, fmt.Errorf("%s is not named after a language that we know, as de%[2]s or pt-BR%[2]s is", name, extension)
	}
	values, fault := readers[strings.ToLower(extension)](text)
	if fault != nil {
		return tag, nil, fmt.Errorf("%s:%d: %s", name, fault.line, fault.problem)
	}
	var messages []*message
	byID, present := map[string]*message{}, map[string]bool{}
	for _, v := range values {
		present[v.key] = true
	}
	for _, v := range values {
		id, form := v.key, "other"
		if dot := strings.LastIndexByte(id, '.'); dot >= 0 {
			if last := strings.ToLower(id[dot+1:]); slices.Contains(PluralForms, last) {
				id, form = id[:dot], last
			} else if last == "hash" || last == "description" && present[id[:dot]+".other"] {
				continue // go-i18n's notes for a translator
			}
		}
		written, problem := tidy(v.text)
		if problem == "" && byID[id] != nil && byID[id].forms[form] != "" {
			problem = fmt.Sprintf("is also on line %d", byID[id].lines[form]())
		}
		if problem != "" {
			return tag, nil, fmt.Errorf("%s:%d: %s %s", name, v.line(), v.key, problem)
		}
		if written == "" {
			continue // not translated yet
		}
		if byID[id] == nil {
			byID[id] = &message{forms: map[string]string{}, file: name, lines: map[string]func() int{}}
			messages = append(messages, byID[id])
		}
		byID[id].forms[form], byID[id].lines[form] = written, v.line
	}
	for id, m := range byID {
		m.Message = i18n.MustNewMessage(m.forms) // which accepts any map of strings
		m.ID = id
	}
	for _, m := range messages {
		if m.Other == "" {
			return tag, nil, fmt.Errorf("%s: %s lacks the form \"other\"", m.place(), m.ID)
		}
	}
	return tag, messages, nil
}

// tidy writes each placeholder in one way, or says what is wrong with a text.
func tidy(text string) (tidied, problem string) {
	if rest := placeholder.ReplaceAllString(text, " "); strings.Contains(rest, "{{") || strings.Contains(rest, "}}") {
		return "", "has a broken placeholder; write one as {{.Name}}, with nothing else between the braces"
	}
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
		return "", "holds a control character"
	}
	text = placeholder.ReplaceAllString(strings.TrimSpace(text), "{{.$1}}")
	return strings.ReplaceAll(text, "{{.PluralCount}}", "{{.Count}}"), ""
}

func placeholdersOf(text string) (names []string) {
	for _, found := range placeholder.FindAllStringSubmatch(text, -1) {
		names = append(names, found[1])
	}
	return names
}

// fits checks that a translation takes the values that the original is given.
func (m *message) fits(original *message) error {
	given := placeholdersOf(original.Other)
	if len(m.forms) > 1 && !slices.Contains(given, count) {
		return fmt.Errorf("%s: %s counts nothing, so it has no plural forms", m.place(), m.ID)
	}
	for _, form := range PluralForms {
		if m.forms[form] == "" {
			continue
		}
		used := placeholdersOf(m.forms[form])
		for _, name := range used {
			if !slices.Contains(given, name) {
				return fmt.Errorf("%s: %s has no value {{.%s}}; in English it is %q", m.placeOf(form), m.ID, name, original.Other)
			}
		}
		for _, name := range given {
			if !slices.Contains(used, name) && !slices.Contains(optionalPlaceholders, name) {
				return fmt.Errorf("%s: %s lacks {{.%s}}; in English it is %q", m.placeOf(form), m.ID, name, original.Other)
			}
		}
	}
	return nil
}
