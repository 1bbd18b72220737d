// Package web serves the pages: the customers' own, and the layout, styles and
// scripts that they share with the operators'. A page is a template that needs no
// database, and a script that calls the public API.
package web

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/internal/language"
	"github.com/queue-origin/queue-origin/internal/prefix"
	"github.com/queue-origin/queue-origin/internal/reply"
)

//go:embed templates assets
var builtIn embed.FS

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// Site is the pages under one configuration.
type Site struct {
	name      string
	prefixes  prefix.Prefixes
	languages *language.Catalogue
	pages     map[*language.Language]pageSet
	assets    *assets
	refusals  *reply.Site
}

// New reads the operator's logo, colour and templates, or says which is wrong.
func New(cfg *config.Config, languages *language.Catalogue) (*Site, error) {
	overrides, err := readOverrides(cfg.Pages.Templates)
	if err != nil {
		return nil, fmt.Errorf("templates: %w", err)
	}
	site := &Site{name: cfg.RPName, prefixes: cfg.Prefixes, languages: languages, pages: map[*language.Language]pageSet{}}
	if site.assets, err = newAssets(cfg.Pages, overrides[customCSS], languages); err != nil {
		return nil, err
	}
	for _, l := range languages.All() {
		if site.pages[l], err = site.parsePages(overrides, l); err != nil {
			break
		}
	}
	if err == nil && len(overrides) > 0 {
		err = site.checkOverrides(cfg)
	}
	if err == nil {
		site.refusals, err = site.refusalSite(cfg)
	}
	if err != nil {
		return nil, fmt.Errorf("templates: %w", err)
	}
	return site, nil
}

// Page is one page to render.
type Page struct {
	// Template is the name of a file in templates/.
	Template string
	// Title names a message. A template sees its text.
	Title string
	// Script is the page's module, as a path under assets/.
	Script string
	// Styles is a further stylesheet, as a path under assets/.
	Styles string
	// Wide gives the page the window's width, not a card's.
	Wide bool
	// Admin has the page load its assets from the admin bundle.
	Admin bool
	// Query is added to links between pages. It is empty or begins with "?". Render adds lang.
	Query template.URL
	// Data is for the template, and as JSON for the script's pageData().
	Data any

	// policy replaces contentSecurityPolicy.
	policy string
}

// templateData is what a template sees.
type templateData struct {
	Page
	// Name is the site's name.
	Name     string
	Language *language.Language
	// Messages is the URL of the module that gives a script its words.
	Messages string
	// Assets is the URL of the assets' folder, with no final slash.
	Assets string
	// Logo is the URL of the operator's logo, or of the built-in mark.
	Logo string
	// CustomCSS is the URL of the operator's stylesheet, if there is one.
	CustomCSS string
}

func (site *Site) templateData(page Page, l *language.Language) templateData {
	page.Title = l.T(page.Title)
	v := templateData{Page: page, Name: site.name, Language: l, Assets: site.prefixes.Move(customerAssets) + site.assets.version}
	if page.Admin {
		v.Assets = site.prefixes.Move(adminAssets) + site.assets.version
	}
	v.Logo, v.Messages = v.Assets+"/"+site.assets.logo, v.Assets+"/"+messagesFile(l, page.Admin)
	if _, ok := site.assets.files[themeFolder+customCSS]; ok {
		v.CustomCSS = v.Assets + "/" + themeFolder + customCSS
	}
	return v
}

// Render answers the call with a page in the caller's language.
func (site *Site) Render(c *api.Call, page Page) error {
	l := c.Language()
	page.Query = template.URL(c.CarryLanguage(string(page.Query))) //nolint:gosec // A tag needs no escaping.
	t, ok := site.pages[l][page.Template]
	if !ok {
		return fmt.Errorf("no template %s", page.Template)
	}
	var body bytes.Buffer
	if err := t.Execute(&body, site.templateData(page, l)); err != nil {
		return err
	}
	h := c.Writer.Header()
	h.Set("Content-Type", "text/html; charset=utf-8")
	l.Announce(h)
	h.Set("Content-Security-Policy", cmp.Or(page.policy, contentSecurityPolicy))
	h.Set("X-Frame-Options", "DENY")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("X-Robots-Tag", "noindex")
	h.Set("Permissions-Policy", "camera=(), microphone=(), geolocation=(), publickey-credentials-create=(self), publickey-credentials-get=(self)")
	c.Writer.WriteHeader(http.StatusOK)
	_, _ = c.Writer.Write(body.Bytes())
	return nil
}

// Mount adds the assets of both bundles, the customers' pages, the pages of refusals and
// the documents under /.well-known/.
func (site *Site) Mount(r *api.Router) {
	r.Env.Refusals = site.refusals
	site.assets.mount(r)
	site.mountCustomer(r)
	site.mountSignOut(r)
	mountWellKnown(r)
}
