package pseudonym

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"
)

const (
	// mark replaces an address, a name or an alias.
	mark = "[erased]"
	// dropped replaces metadata that is not ours, and so may hold anything.
	dropped = `{"erased": true}`
	// shortestName keeps a name such as "e" from blanking other people's rows.
	shortestName = 3
)

// freeText are the keys, in rows of our own, whose values an operator typed.
var freeText = []string{"reason", "note", "summary", "query", "ticket"}

// idPattern matches an id with or without its dashes. Patterns here mean the same to
// Go and to PostgreSQL, and both are told to ignore case.
func idPattern(id uuid.UUID) string { return strings.ReplaceAll(id.String(), "-", "-?") }

// textPattern matches text however it was escaped in JSON or, for @ and +, in a URL.
// Other cases are spelled out, since a database in the C locale folds only ASCII.
func textPattern(text string) string {
	var pattern strings.Builder
	for _, r := range text {
		switch {
		case r == '@':
			pattern.WriteString("(?:@|%40)")
		case r == '+':
			pattern.WriteString(`(?:\+|%2b)`)
		case r == '"' || r == '\\':
			pattern.WriteString(`\\?` + regexp.QuoteMeta(string(r)))
		case r < utf8.RuneSelf:
			pattern.WriteString(regexp.QuoteMeta(string(r)))
		default:
			pattern.WriteString("(?:" + string(r))
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				pattern.WriteString("|" + string(other))
			}
			pattern.WriteString(")")
		}
	}
	return pattern.String()
}

// replaceWhole replaces the matches that are not part of a longer word, so that
// ann@example.com leaves joann@example.com alone.
func replaceWhole(pattern *regexp.Regexp, text string) string {
	// Scripts that are written without spaces have no such boundary.
	joins := func(r rune) bool {
		return unicode.IsDigit(r) || unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic)
	}
	var out strings.Builder
	done := 0
	for _, at := range pattern.FindAllStringIndex(text, -1) {
		before, _ := utf8.DecodeLastRuneInString(text[:at[0]])
		after, _ := utf8.DecodeRuneInString(text[at[1]:])
		escaped := at[0] >= 3 && text[at[0]-3] == '%'
		if (escaped || !joins(before)) && !joins(after) {
			out.WriteString(text[done:at[0]] + mark)
			done = at[1]
		}
	}
	return out.String() + text[done:]
}

// rewriteJSON passes every key and string of a JSON text through change, with the
// nearest key above it. It returns the text itself if nothing changed.
func rewriteJSON(text string, change func(key, value string) string) (string, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var tree any
	if err := decoder.Decode(&tree); err != nil {
		return "", err
	}
	changed := false
	var walk func(key string, value any) any
	walk = func(key string, value any) any {
		switch value := value.(type) {
		case string:
			after := change(key, value)
			changed = changed || after != value
			return after
		case []any:
			for i := range value {
				value[i] = walk(key, value[i])
			}
		case map[string]any:
			object := make(map[string]any, len(value))
			for name, member := range value {
				after := change("", name)
				changed = changed || after != name
				object[after] = walk(name, member)
			}
			return object
		}
		return value
	}
	if tree = walk("", tree); !changed {
		return text, nil
	}
	out, err := json.Marshal(tree)
	return string(out), err
}

// scrubber takes one person out of metadata.
type scrubber struct {
	pseudonym string
	id        *regexp.Regexp
	// aliases and name are nil if there are none.
	aliases, name *regexp.Regexp
	fullName      bool
	// search finds, in PostgreSQL, the rows that may need it.
	search string
}

func newScrubber(person Person, pseudonym string) (*scrubber, error) {
	s := &scrubber{pseudonym: pseudonym, search: idPattern(person.ID)}
	s.id = regexp.MustCompile("(?i)" + s.search)
	compile := func(texts ...string) (*regexp.Regexp, error) {
		var patterns []string
		for _, text := range texts {
			if utf8.RuneCountInString(text) >= shortestName || len(text) > 2*shortestName-1 {
				patterns = append(patterns, textPattern(text))
			}
		}
		if patterns == nil {
			return nil, nil
		}
		s.search += "|" + strings.Join(patterns, "|")
		return regexp.Compile("(?i)" + strings.Join(patterns, "|"))
	}
	var err error
	if s.aliases, err = compile(person.Aliases...); err != nil {
		return nil, err
	}
	search := s.search
	s.name, err = compile(person.Name)
	if s.fullName = strings.ContainsFunc(person.Name, unicode.IsSpace); !s.fullName {
		s.search = search
	}
	return s, err
}

// scrub looks for the name only where people write, and for a one-word name only in
// rows that are about the person. A customer chooses their name, and could otherwise
// blank "admin" in every grant, or "refund" in every service's rows.
func (s *scrubber) scrub(metadata string, theirs, byService bool) (string, error) {
	named := s.name != nil && (theirs || s.fullName || s.id.MatchString(metadata) || s.aliases != nil && s.aliases.MatchString(metadata))
	return rewriteJSON(metadata, func(key, value string) string {
		value = s.id.ReplaceAllLiteralString(value, s.pseudonym)
		if s.aliases != nil {
			value = replaceWhole(s.aliases, value)
		}
		if named && (byService || slices.Contains(freeText, key)) {
			value = replaceWhole(s.name, value)
		}
		return value
	})
}
