package web

import (
	"fmt"
	"html/template"
	"io/fs"
	"path"

	"github.com/queue-origin/queue-origin/internal/language"
)

// pageSet holds the pages of one language, by file name.
type pageSet map[string]*template.Template

// parsePages puts each file of templates/ inside the layout, with all of
// templates/parts/ to call on by file name.
func (site *Site) parsePages(overrides map[string]string, l *language.Language) (pageSet, error) {
	add := func(set *template.Template, file string) error {
		text, overridden := overrides[path.Base(file)]
		if !overridden {
			content, err := builtIn.ReadFile(file)
			if err != nil {
				return err
			}
			text = string(content)
		}
		_, err := set.New(path.Base(file)).Parse(text)
		return err
	}
	// Glob fails only on a malformed pattern.
	parts, _ := fs.Glob(builtIn, "templates/parts/*.html")
	files, _ := fs.Glob(builtIn, "templates/*.html")
	shared := template.New("").Option("missingkey=error").Funcs(template.FuncMap{"path": site.prefixes.Move, "t": l.HTML, "h": element})
	for _, file := range parts {
		if err := add(shared, file); err != nil {
			return nil, err
		}
	}
	pages := pageSet{}
	for _, file := range files {
		set, err := shared.Clone()
		if err != nil {
			return nil, err
		}
		if err := add(set, file); err != nil {
			return nil, err
		}
		name := path.Base(file)
		if _, err := set.New("page").Parse(`{{template "` + name + `" .}}`); err != nil {
			return nil, err
		}
		pages[name] = set.Lookup("layout.html")
	}
	return pages, nil
}

// element makes the markup that a message takes as a value, such as a link in a sentence.
// attributes are each one's name and then its value, which is escaped but not checked as a URL.
func element(tag string, content any, attributes ...any) template.HTML {
	html := "<" + tag
	for i := 0; i+1 < len(attributes); i += 2 {
		html += fmt.Sprintf(` %s="%s"`, attributes[i], template.HTMLEscaper(attributes[i+1]))
	}
	return template.HTML(html + ">" + language.Escape(content) + "</" + tag + ">") //nolint:gosec // Only a template's own words are not escaped.
}
