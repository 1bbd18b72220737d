// Package language holds the words of the pages, their scripts and the mail, in English,
// French and whatever an operator adds, and chooses the language for a reader.
package language

import (
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	i18ntemplate "github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

// count is the placeholder whose value chooses among a message's plural forms.
const count = "Count"

// A placeholder is all that a message may hold besides text, so that a script can fill it too.
var placeholder = regexp.MustCompile(`\{\{\s*\.(\w+)\s*\}\}`)

// Language is the messages of one language.
type Language struct {
	tag       language.Tag
	messages  map[string]*message
	localizer *i18n.Localizer
	// fallback has what this one lacks. Every chain ends in English.
	fallback *Language
}

// Tag is the language's BCP 47 tag, such as fr or pt-BR.
func (l *Language) Tag() string { return l.tag.String() }

// Name is what the language's own readers call it.
func (l *Language) Name() string {
	if own := l.messages["language.name"]; own != nil {
		return own.Other
	}
	if name := display.Self.Name(l.tag); name != "" {
		return name
	}
	return l.Tag()
}

// RightToLeft reports whether the language is written in that direction.
func (l *Language) RightToLeft() bool {
	script, _ := l.tag.Script()
	return slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm"}, script.String())
}

// source returns the first language in the chain that has the message, or nil.
func (l *Language) source(id string) *Language {
	for l != nil && l.messages[id] == nil {
		l = l.fallback
	}
	return l
}

// Has reports whether there is such a message, if only in English.
func (l *Language) Has(id string) bool { return l.source(id) != nil }

// Translates reports whether a message is other than the built-in English. If not, the
// API's own words for an error say more.
func (l *Language) Translates(id string) bool {
	source := l.source(id)
	return source != nil && (source.fallback != nil || !source.messages[id].builtIn)
}

// T returns a message as plain text. values are each placeholder's name and then its value.
// An unknown message reads as its id.
func (l *Language) T(id string, values ...any) string {
	return fill(l.form(id, values), values, func(value any) string { return fmt.Sprint(value) })
}

// html/template escapes the quotes too where a message stands in an attribute.
var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// HTML is T for a template. The message stays text, and so does each value that is not template.HTML.
func (l *Language) HTML(id string, values ...any) template.HTML {
	return template.HTML(fill(markup.Replace(l.form(id, values)), values, Escape)) //nolint:gosec // Both are escaped.
}

// Escape writes a value as HTML, unless it is template.HTML already.
func Escape(value any) string {
	if html, ok := value.(template.HTML); ok {
		return string(html)
	}
	return template.HTMLEscapeString(fmt.Sprint(value))
}

// form is the message with its placeholders, in the plural form that the values call for.
func (l *Language) form(id string, values []any) string {
	source := l.source(id)
	if source == nil {
		return id
	}
	// For a form that the message lacks, this gives "other" along with the error.
	text, _ := source.localizer.Localize(&i18n.LocalizeConfig{MessageID: id, PluralCount: valueOf(count, values), TemplateParser: i18ntemplate.IdentityParser{}})
	if text == "" {
		return source.messages[id].Other
	}
	return text
}

func fill(form string, values []any, write func(any) string) string {
	return placeholder.ReplaceAllStringFunc(form, func(found string) string {
		if value := valueOf(strings.Trim(found, "{}. \t\n"), values); value != nil {
			return write(value)
		}
		return found
	})
}

func valueOf(name string, values []any) any {
	for i := 0; i+1 < len(values); i += 2 {
		if values[i] == name {
			return values[i+1]
		}
	}
	return nil
}

// Date writes a day in UTC, such as 2 January 2027.
func (l *Language) Date(t time.Time) string {
	t = t.UTC()
	return l.T("date.day", count, t.Day(), "Month", l.T("date."+strings.ToLower(t.Month().String())), "Year", t.Year())
}

// Time writes a moment, such as 2 January 2027 at 15:04 UTC.
func (l *Language) Time(t time.Time) string {
	return l.T("date.time", "Date", l.Date(t), "Time", t.UTC().Format("15:04"))
}

// Entry is a message as it is written, for a script or a translator.
type Entry struct {
	ID string
	// Forms holds the text under "other", and under each further plural form.
	Forms map[string]string
	// Tag names the language that it is in, which is another if it fell back.
	Tag string
}

// Entries lists every message, in the order of the built-in English.
func (l *Language) Entries() []Entry {
	var entries []Entry
	for _, id := range builtIn().ids {
		source := l.source(id)
		entries = append(entries, Entry{id, source.messages[id].forms, source.Tag()})
	}
	return entries
}
