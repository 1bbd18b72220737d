package web

import (
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

const customCSS = "custom.css"

// overridable are the files that an operator's directory may hold.
var overridable = []string{"header.html", "footer.html", "login.html", "signup.html", "recover.html", "account.html", customCSS}

// readOverrides returns the text of the operator's files by name. A template or
// stylesheet under another name is refused, as it would silently do nothing.
func readOverrides(dir string) (map[string]string, error) {
	overrides := map[string]string{}
	if dir == "" {
		return overrides, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name, file := strings.ToLower(entry.Name()), filepath.Join(dir, entry.Name())
		if strings.HasPrefix(name, ".") || !slices.Contains([]string{".html", ".htm", ".tmpl", ".css"}, path.Ext(name)) {
			continue
		}
		if !slices.Contains(overridable, name) {
			return nil, fmt.Errorf("%s replaces nothing; the names are %s", file, strings.Join(overridable, ", "))
		}
		if _, twice := overrides[name]; twice {
			return nil, fmt.Errorf("%s holds %s twice, in different cases", dir, name)
		}
		if overrides[name], err = textfile.Read(file); err != nil {
			return nil, err
		}
	}
	if len(overrides) == 0 {
		return nil, fmt.Errorf("%s holds none of %s", dir, strings.Join(overridable, ", "))
	}
	return overrides, nil
}

// parsePages puts each file of templates/ inside the layout, with all of
// templates/parts/ to call on by file name.
func parsePages(overrides map[string]string) (map[string]*template.Template, error) {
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
	shared := template.New("").Option("missingkey=error")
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

func (site *Site) checkOverrides() error { return nil }
