package web

import (
	"html/template"
	"io/fs"
	"path"
)

// parsePages puts each file of templates/ inside the layout, with all of
// templates/parts/ to call on by file name.
func (site *Site) parsePages(overrides map[string]string) (map[string]*template.Template, error) {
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
	shared := template.New("").Option("missingkey=error").Funcs(template.FuncMap{"path": site.prefixes.Move})
	for _, file := range parts {
		if err := add(shared, file); err != nil {
			return nil, err
		}
	}
	pages := map[string]*template.Template{}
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
