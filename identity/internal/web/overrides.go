package web

import (
	"bytes"
	"fmt"
	"html/template"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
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

// checkOverrides renders each customer page, so that a template that would fail,
// or that lacks an element which the page's script needs, stops the start and not a
// customer's sign-in.
func (site *Site) checkOverrides(cfg *config.Config) error {
	l := site.languages.English()
	originals, err := site.parsePages(nil, l)
	if err != nil {
		return err
	}
	// The operators' pages share these two, and have other Data.
	for _, part := range []string{"header.html", "footer.html"} {
		if err := site.pages[l][loginPage.Template].ExecuteTemplate(io.Discard, part, site.templateData(Page{Admin: true, Data: struct{}{}}, l)); err != nil {
			return err
		}
	}
	for _, page := range []Page{loginPage, signupPage, recoverPage, accountPage} {
		page.Data = pageState{Blocked: cfg.BlockedJurisdictions}
		needed, err := elementsByID(originals[page.Template], site.templateData(page, l))
		if err != nil {
			return err
		}
		found, err := elementsByID(site.pages[l][page.Template], site.templateData(page, l))
		if err != nil {
			return fmt.Errorf("%s: %w", page.Template, err)
		}
		var missing []string
		for _, id := range slices.Sorted(maps.Keys(needed)) {
			if tag := needed[id]; found[id] == "" || slices.Contains(controls, tag) && found[id] != tag {
				missing = append(missing, fmt.Sprintf("<%s id=%q>", tag, id))
			}
		}
		if len(missing) > 0 {
			return fmt.Errorf("%s lacks elements that the page needs: %s", page.Template, strings.Join(missing, ", "))
		}
		// This takes the other branch of a template's conditions.
		page.Query, page.Data = "?return_to=/app", pageState{
			Enrolment: account.Enrolment{Scope: session.Full}, Email: "name@example.com", HardwareKeys: true, Disabled: true, Unavailable: true, StepUp: true,
		}
		if err := site.pages[l][page.Template].Execute(io.Discard, site.templateData(page, l)); err != nil {
			return err
		}
	}
	return nil
}

// controls are the elements that a script needs under their own tag.
var controls = []string{"form", "input", "select", "button"}

// elementsByID renders a page, and returns the tag of each element that has an id. It leaves
// out those marked data-optional, which came after a release and which scripts do without.
func elementsByID(t *template.Template, v templateData) (map[string]string, error) {
	var page bytes.Buffer
	if err := t.Execute(&page, v); err != nil {
		return nil, err
	}
	document, err := html.Parse(&page)
	if err != nil {
		return nil, err
	}
	tags := map[string]string{}
	for node := range document.Descendants() {
		if slices.ContainsFunc(node.Attr, func(a html.Attribute) bool { return a.Key == "data-optional" }) {
			continue
		}
		for _, attribute := range node.Attr {
			if attribute.Key == "id" {
				tags[attribute.Val] = node.Data
			}
		}
	}
	return tags, nil
}
