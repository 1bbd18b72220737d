package language

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

// The built-in messages are in one file for each subject and language, such as login.fr.toml.
//
//go:embed messages
var builtInFiles embed.FS

// Catalogue is the languages of one configuration. It never changes.
type Catalogue struct {
	// languages begins with English.
	languages []*Language
	matcher   language.Matcher
	// ids are those of the built-in English, in order.
	ids []string
}

// All lists the languages, English first.
func (c *Catalogue) All() []*Language { return c.languages }

// Names returns each language's own name, by its tag.
func (c *Catalogue) Names() map[string]string {
	names := map[string]string{}
	for _, l := range c.languages {
		names[l.Tag()] = l.Name()
	}
	return names
}

// English is the language of last resort.
func (c *Catalogue) English() *Language { return c.languages[0] }

// BuiltIn returns English and French.
func BuiltIn() *Catalogue { return builtIn() }

var builtIn = sync.OnceValue(func() *Catalogue {
	c, err := readBuiltIn()
	if err != nil {
		panic(err)
	}
	return c
})

func readBuiltIn() (*Catalogue, error) {
	// Glob fails only on a malformed pattern.
	names, _ := fs.Glob(builtInFiles, "messages/*.toml")
	all, ids := messageSets{}, []string{}
	for _, name := range names {
		text, err := builtInFiles.ReadFile(name)
		if err != nil {
			return nil, err
		}
		tag, messages, err := readFile(name, string(text))
		if err != nil {
			return nil, err
		}
		for _, m := range messages {
			m.builtIn = true
			if err := all.add(tag, m); err != nil {
				return nil, err
			}
			if tag == language.English {
				ids = append(ids, m.ID)
			}
		}
	}
	return all.catalogue(ids)
}

// Load returns the built-in languages with the files of an operator's directory laid over
// them. An error names the file and the line. The warnings are of what has no effect.
func Load(dir string) (c *Catalogue, warnings []string, err error) {
	base := builtIn()
	if dir == "" {
		return base, nil, nil
	}
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, err
	}
	own := messageSets{}
	for _, file := range files {
		name := filepath.Join(dir, file.Name())
		if strings.HasPrefix(file.Name(), ".") {
			continue
		}
		if readers[strings.ToLower(filepath.Ext(name))] == nil {
			warnings = append(warnings, name+" is not read, as it is no .toml, .json or .yaml file")
			continue
		}
		unknown, err := own.addFile(name, base.English())
		if err != nil {
			return nil, nil, err
		}
		warnings = append(warnings, unknown...)
	}
	if len(own) == 0 {
		return nil, nil, fmt.Errorf("%s holds no file such as de.toml or de.json; `queue-origin messages` prints one to start from", dir)
	}
	for _, l := range base.languages {
		merged := maps.Clone(l.messages)
		maps.Copy(merged, own[l.tag])
		own[l.tag] = merged
	}
	c, err = own.catalogue(base.ids)
	return c, warnings, err
}

// messageSets holds each language's messages by id.
type messageSets map[language.Tag]map[string]*message

func (sets messageSets) add(tag language.Tag, m *message) error {
	if sets[tag] == nil {
		sets[tag] = map[string]*message{}
	}
	if first := sets[tag][m.ID]; first != nil {
		return fmt.Errorf("%s: %s is also at %s", m.place(), m.ID, first.place())
	}
	sets[tag][m.ID] = m
	return nil
}

// addFile only warns of a message that we do not have, so that a file outlives an upgrade which drops one.
func (sets messageSets) addFile(name string, english *Language) (warnings []string, err error) {
	text, err := textfile.Read(name)
	if err != nil {
		return nil, err
	}
	tag, messages, err := readFile(name, text)
	if err != nil {
		return nil, err
	}
	if sets[tag] == nil {
		sets[tag] = map[string]*message{}
	}
	var unknown []*message
	for _, m := range messages {
		original := english.messages[m.ID]
		if original == nil {
			unknown = append(unknown, m)
			continue
		}
		if err := m.fits(original); err != nil {
			return nil, err
		}
		if err := sets.add(tag, m); err != nil {
			return nil, err
		}
	}
	const mostListed = 10
	for _, m := range unknown[:min(len(unknown), mostListed)] {
		warnings = append(warnings, fmt.Sprintf("%s: there is no message %q; `queue-origin messages` lists them", m.place(), m.ID))
	}
	if len(unknown) > mostListed {
		warnings = append(warnings, fmt.Sprintf("%s: %d more messages are unknown", name, len(unknown)-mostListed))
	}
	return warnings, nil
}

func (sets messageSets) catalogue(ids []string) (*Catalogue, error) {
	tags := slices.SortedFunc(maps.Keys(sets), func(a, b language.Tag) int { return strings.Compare(a.String(), b.String()) })
	tags = slices.Insert(slices.DeleteFunc(tags, func(tag language.Tag) bool { return tag == language.English }), 0, language.English)
	c := &Catalogue{matcher: language.NewMatcher(tags), ids: ids}
	for _, tag := range tags {
		// A bundle of its own keeps go-i18n from matching the language a second time.
		bundle := i18n.NewBundle(tag)
		for _, m := range sets[tag] {
			if err := bundle.AddMessages(tag, m.Message); err != nil {
				return nil, fmt.Errorf("%s: %w", m.file, err)
			}
		}
		l := &Language{tag: tag, messages: sets[tag], localizer: i18n.NewLocalizer(bundle)}
		// In this order English comes first, and fr before fr-CA.
		for _, earlier := range c.languages {
			if earlier.tag == language.English || strings.HasPrefix(l.Tag(), earlier.Tag()+"-") {
				l.fallback = earlier
			}
		}
		c.languages = append(c.languages, l)
	}
	return c, nil
}
